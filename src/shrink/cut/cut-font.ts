// What stands behind a subset, for an icon that it lacks.
import type { Axes } from '../../font/subset.ts';
import { encodeWoff2 } from '../../font/woff2.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import { slicePath } from '../../site/fonts/subset-name.ts';
import type { Site } from '../../site/site.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { cutSfnt } from './subset.ts';
import { slicesOf, type Slice, type Store } from './slices.ts';

export interface Behind {
  slices: Slice[];
  /** The whole font with the axes that the user fixed, in place of the original. */
  whole?: Buffer;
}

export async function behindSubset(
  site: Site,
  faces: IconFace[],
  axes: Axes,
  isSliced: boolean,
  store: Store,
): Promise<Behind> {
  const [{ font, path }] = faces;
  const earlier = (id: string): Buffer | undefined => site.original(slicePath(path, id));
  const slices = isSliced ? await slicesOf(font, axes, store, earlier) : [];
  if (Object.keys(axes).length === 0) return { slices };
  const characters = [...font.inventory.glyphs.keys()].filter((codePoint) => codePoint > 0x20);
  const texts = [...characters.map((one) => String.fromCodePoint(one)), ...font.ligatures];
  const key = `whole ${contentHash(font.reader.sfnt)} ${JSON.stringify(axes)}`;
  const whole = await store.through(key, async () =>
    encodeWoff2(await cutSfnt(faces, texts, axes)),
  );
  return { slices, whole };
}
