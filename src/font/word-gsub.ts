// A GSUB table whose ligatures draw only as whole words.
import { record, u16 } from './binary.ts';
import { gsubOfLookups, ligatureLookup, offsetList, words, type Ligature } from './gsub.ts';

/** The first and the last of some glyphs in a row. */
type Range = [number, number];

const SINGLE_LOOKUP = 1;
const CHAINED_CONTEXT_LOOKUP = 6;

/** Indices of the lookups, which run in this order. */
const LIGATURES = 0;
const BLANK_IF_TOUCHING = 1;
const MAKE_BLANK = 2;

/** What is left of a 16-bit offset for the ligatures, which other lookups follow. */
const MAX_LIGATURE_BYTES = 60_000;

/**
 * The font's glyphs are .notdef, the icons, the space, and then blank letters up to `lastGlyph`.
 * A ligature must stand before any that it starts with.
 *
 * Ligatures form anywhere, and an icon that touches anything but a space is then made blank. No rule
 * matches the space itself, so the result is the same where a browser shapes word by word.
 */
export function wholeWordGsub(ligatures: Ligature[], space: number, lastGlyph: number): Buffer {
  const icons = coverage([[1, space - 1]]);
  const allButSpace = coverage([
    [0, space - 1],
    [space + 1, lastGlyph],
  ]);
  const makeBlank = record({
    format: u16(2),
    coverageOffset: u16(6 + 2 * (space - 1)),
    glyphCount: u16(space - 1),
    substitutes: words(...Array.from({ length: space - 1 }, () => space + 1)),
    icons,
  });
  const whereTouching = (side: 'before' | 'after'): Buffer => {
    const HEADER_LENGTH = 18;
    const neighbour = words(1, HEADER_LENGTH + icons.length);
    return record({
      format: u16(3),
      backtrack: side === 'before' ? neighbour : u16(0),
      input: words(1, HEADER_LENGTH),
      lookahead: side === 'after' ? neighbour : u16(0),
      lookupRecords: words(1, 0, MAKE_BLANK),
      icons,
      allButSpace,
    });
  };
  const names = ligatureLookup(ligatures);
  if (names.length > MAX_LIGATURE_BYTES) throw new Error('one slice would hold too many names');
  // No value of font-variant or text-rendering turns rlig off.
  return gsubOfLookups(
    ['rlig'],
    [LIGATURES, BLANK_IF_TOUCHING],
    [
      names,
      lookup(CHAINED_CONTEXT_LOOKUP, [whereTouching('before'), whereTouching('after')]),
      lookup(SINGLE_LOOKUP, [makeBlank]),
    ],
  );
}

function lookup(type: number, subtables: Buffer[]): Buffer {
  return record({ lookupType: u16(type), lookupFlag: u16(0), subtables: offsetList(subtables, 4) });
}

function coverage(ranges: Range[]): Buffer {
  let index = 0;
  const records = ranges.flatMap(([first, last]) => {
    const startIndex = index;
    index += last - first + 1;
    return [first, last, startIndex];
  });
  return words(2, ranges.length, ...records);
}
