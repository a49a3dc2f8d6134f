import { checkSubset } from '../../font/check-subset.ts';
import { exactSubset, NEUTRAL_FAMILY } from '../../font/exact-subset.ts';
import { FontReader } from '../../font/reader.ts';
import type { Axes } from '../../font/subset.ts';
import { encodeWoff2 } from '../../font/woff2.ts';

/** Some slices of a ligature font, which are cut together. */
export interface Part {
  /** The names in each slice. */
  slices: string[][];
  letters: string[];
  axes: Axes;
}

/** Returns the WOFF2 file of each slice. Throws if one would not draw a name as the whole font does. */
export async function cutPart(
  whole: FontReader,
  { slices, letters, axes }: Part,
): Promise<Buffer[]> {
  // Browsers refuse a font that draws nothing, so a slice with no name takes another's.
  const filled = slices.map((names) => (names.length > 0 ? names : slices.flat().slice(0, 1)));
  const part = await exactSubset(whole, { texts: [...filled.flat(), ...letters], axes });
  if (!part) throw new Error('some of its ligatures draw nothing');
  const reader = await FontReader.open(part);
  const files: Promise<Buffer>[] = [];
  for (const names of filled) {
    const texts = [...names, ...letters];
    const sfnt = await exactSubset(reader, { texts, family: NEUTRAL_FAMILY });
    if (!sfnt) throw new Error(`its ligature "${names[0]}" draws nothing`);
    await checkSubset(whole, sfnt, names, axes);
    files.push(encodeWoff2(sfnt));
  }
  return Promise.all(files);
}
