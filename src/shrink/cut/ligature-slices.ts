// In: a ligature font. Out: all of its names in slices, where a hash of a name tells its slice. They
// depend on nothing but the font and its axes, and so last from release to release.
import { contentHash } from '../../base/text/content-hash.ts';
import type { Axes } from '../../font/subset.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import type { OnProgress } from '../../site/site.ts';
import { sliceOfName } from '../guard/name-hash.ts';
import { cutPart } from './ligature-part.ts';
import type { Store } from './slices.ts';

export interface LigatureSlice {
  id: string;
  data: Buffer;
}

interface Options {
  store: Store;
  /** Gives a slice that a former run left. */
  earlier(id: string): Buffer | undefined;
  onProgress?: OnProgress;
}

const NAMES_IN_SLICE = 16;
/** The subsetter's time goes by the font that it starts from, so that is first cut into parts of this many slices. */
const SLICES_IN_PART = 12;

/** Slice N has the font's letters, and each name for which `sliceOfName` gives N. */
export async function ligatureSlices(
  font: IconFont,
  axes: Axes,
  { store, earlier, onProgress }: Options,
): Promise<LigatureSlice[]> {
  const count = Math.max(1, Math.ceil(font.ligatures.size / NAMES_IN_SLICE));
  const plan = Array.from({ length: count }, (): string[] => []);
  for (const name of font.ligatures) plan[sliceOfName(name.toLowerCase(), count)].push(name);
  const key = contentHash(contentHash(font.reader.sfnt) + JSON.stringify([axes, plan]));
  const ids = plan.map((_, index) => `${key.slice(0, 8)}-${index}`);

  const found = ids.flatMap((id) => {
    const data = earlier(id);
    return data ? { id, data } : [];
  });
  if (found.length === count) return found;

  return store.through(`ligature slices ${key}`, async () => {
    const files: Buffer[] = [];
    for (let start = 0; start < count; start += SLICES_IN_PART) {
      onProgress?.('Slicing ligatures', start, count);
      const slices = plan.slice(start, start + SLICES_IN_PART);
      files.push(...(await cutPart(font.reader, { slices, letters: [...font.letters], axes })));
    }
    return files.map((data, index) => ({ id: ids[index], data }));
  });
}
