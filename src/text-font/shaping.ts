// Checks that text shapes the same in a subset as in the whole font.
import type { FontReader } from '../font/reader.ts';
import { ensure } from '../base/timing/compute-once.ts';

/** ASCII punctuation ends a word, since markup and code would otherwise make endless words. */
const WORD = /[^\s!-/:-@[-`{-~]+/gu;
const CLUSTER = /\P{M}\p{M}*/gu;

/**
 * The pieces to shape: each word, and also each letter with its marks, since a word may mix
 * scripts.
 */
export function piecesOf(text: string): string[] {
  const pieces = new Set<string>();
  for (const pattern of [WORD, CLUSTER])
    for (const [piece] of text.matchAll(pattern)) pieces.add(piece);
  return [...pieces].filter((piece) => !/\p{Cc}/u.test(piece));
}

/** The pieces that get different glyphs in the subset or, with `positions`, different positions. */
export function shapedDifferently(
  whole: FontReader,
  subset: FontReader,
  pieces: string[],
  positions: boolean,
): string[] {
  // A subset renumbers its glyphs, so compare them by outline.
  const outlines = new Map<string, number>();
  const [before, after] = [whole, subset].map((reader) => {
    const known = new Map<number, number>();
    const outlineOf = (glyph: number): number =>
      ensure(known, glyph, () =>
        ensure(outlines, reader.rawGlyph(glyph).path, () => outlines.size),
      );
    return (piece: string): string =>
      reader
        .shape(piece)
        .map(({ glyph, place }) => `${glyph ? outlineOf(glyph) : 'none'} ${positions ? place : ''}`)
        .join();
  });
  return pieces.filter((piece) => before(piece) !== after(piece));
}
