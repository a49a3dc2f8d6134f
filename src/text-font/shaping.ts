// The rule of a subset: a text shapes in it as it does in the whole font.
import type { FontReader } from '../font/reader.ts';
import { ensure } from '../base/timing/compute-once.ts';

/** Markup and code would make endless words, so ASCII punctuation ends one. */
const WORD = /[^\s!-/:-@[-`{-~]+/gu;
const CLUSTER = /\P{M}\p{M}*/gu;

/** What to shape: each word, and each letter with its marks, since a word may mix scripts. */
export function piecesOf(text: string): string[] {
  const pieces = new Set<string>();
  for (const pattern of [WORD, CLUSTER])
    for (const [piece] of text.matchAll(pattern)) pieces.add(piece);
  return [...pieces].filter((piece) => !/\p{Cc}/u.test(piece));
}

/** The pieces that get other glyphs in the subset or, if `positions` count, other places. */
export function shapedOtherwise(
  whole: FontReader,
  subset: FontReader,
  pieces: string[],
  positions: boolean,
): string[] {
  // Glyphs have other numbers in a subset, so they are known by their outlines.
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
