import { chmodSync, chownSync, statSync } from 'node:fs';
import { codeOf } from '../errors/errors.ts';

/** What the system says where this process, or this disk, cannot give a file away. */
const REFUSED = new Set(['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS']);
const UNCHANGED = -1;

/** Gives `path` the mode of `model`, if that exists, and its owner and group as far as we may. */
export function copyPermissions(model: string, path: string): void {
  const wanted = statSync(model, { throwIfNoEntry: false });
  if (!wanted) return;
  const own = statSync(path);
  if (own.gid !== wanted.gid) ifAllowed(() => chownSync(path, UNCHANGED, wanted.gid));
  // A folder must stay open to the run that fills it.
  const mode = wanted.mode | (own.isDirectory() ? 0o700 : 0);
  if (own.mode !== mode) chmodSync(path, mode);
  // Last, since a file that is given away may no longer be ours to change.
  if (own.uid !== wanted.uid) ifAllowed(() => chownSync(path, wanted.uid, UNCHANGED));
}

function ifAllowed(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!REFUSED.has(codeOf(error) ?? '')) throw error;
  }
}
