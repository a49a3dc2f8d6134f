import { checkSubset } from '../../font/check-subset.ts';
import { exactSubset, NEUTRAL_FAMILY } from '../../font/exact-subset.ts';
import { FontReader } from '../../font/reader.ts';
import type { Axes } from '../../font/subset.ts';
import { encodeWoff2 } from '../../font/woff2.ts';

/** The slices of a ligature font, as plain data for a thread. */
export interface SlicingJob {
  /** The names in each slice of each part. */
  parts: string[][][];
  letters: string[];
  axes: Axes;
  /** One shared number: the index of the first part that no thread has taken. */
  next: Int32Array;
}

/** Yields the index of each part that this thread gets, until none is left. */
export function* takeParts({ parts, next }: SlicingJob): Generator<number> {
  for (let index = Atomics.add(next, 0, 1); index < parts.length; index = Atomics.add(next, 0, 1))
    yield index;
}

/** Returns the WOFF2 file of each slice. Throws if one would not draw a name as the whole font does. */
export async function cutPart(
  whole: FontReader,
  { parts, letters, axes }: SlicingJob,
  index: number,
): Promise<Buffer[]> {
  const slices = parts[index];
  const part = await exactSubset(whole, { texts: slices.flat(), letters, axes });
  if (!part) throw new Error(`its ligature "${slices[0][0]}" draws nothing`);
  const reader = await FontReader.open(part);
  const sfnts: Buffer[] = [];
  for (const texts of slices) {
    const sfnt = await exactSubset(reader, { texts, letters, family: NEUTRAL_FAMILY });
    if (!sfnt) throw new Error(`its ligature "${texts[0]}" draws nothing`);
    await checkSubset(whole, sfnt, texts, axes);
    sfnts.push(sfnt);
  }
  return Promise.all(sfnts.map(encodeWoff2));
}
