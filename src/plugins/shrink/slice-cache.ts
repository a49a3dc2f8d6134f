import { Cache } from '../../base/cache/cache.ts';
import type { Store } from '../../shrink/cut/slices.ts';

/** A cache holds only its last build's fonts. So the client and the server each write their own, and read both. */
export function sliceCache(root: string, isServer: boolean): Store & { save(): void } {
  const open = (ofServer: boolean): Cache =>
    new Cache({ cwd: root, name: `slices ${root} ${ofServer}` });
  const own = open(isServer);
  return {
    through: (key, compute) => own.through(key, () => open(!isServer).through(key, compute)),
    save: () => own.save(),
  };
}
