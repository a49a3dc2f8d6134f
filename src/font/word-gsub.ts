// A GSUB table whose ligatures draw only as whole words.
import { record, u16 } from './binary.ts';
import { gsubOfLookups, ligatureLookup, offsetList, words, type Ligature } from './gsub.ts';

/** The font's glyphs are .notdef, the icons, the space, and then the blank letters. */
export interface WordFont {
  space: number;
  lastGlyph: number;
  /** Each must stand before any that it starts with. */
  ligatures: Ligature[];
  /** The blank letter for each icon that an ASCII character is mapped to. */
  inkedLetters: Map<number, number>;
}

/** The first and the last of some glyphs in a row. */
type Range = [number, number];

const SINGLE_LOOKUP = 1;
const CHAINED_CONTEXT_LOOKUP = 6;

/** The index of the lookup that only runs in a context. */
const MAKE_BLANK = 0;

/** What a 16-bit offset leaves for the ligatures, which another lookup follows. */
const MAX_LIGATURE_BYTES = 55_000;

/**
 * Ligatures form anywhere, and an icon that touches anything but a space is then made blank. No rule
 * matches the space itself, so the result is the same where a browser shapes word by word.
 */
export function wholeWordGsub({ space, lastGlyph, ligatures, inkedLetters }: WordFont): Buffer {
  const names = ligatureLookup(ligatures);
  if (names.length > MAX_LIGATURE_BYTES) throw new Error('one slice would hold too many names');
  const icons = Array.from({ length: space - 1 }, (_, index) => index + 1);
  const makeBlank = singleLookup(new Map(icons.map((icon) => [icon, space + 1])));
  const steps = [
    ...(inkedLetters.size > 0 ? [singleLookup(inkedLetters)] : []),
    names,
    lookup(CHAINED_CONTEXT_LOOKUP, [
      blankIfTouching('before', space, lastGlyph),
      blankIfTouching('after', space, lastGlyph),
    ]),
  ];
  const applied = steps.map((_, index) => index + 1);
  // No value of font-variant-ligatures or text-rendering turns rlig off.
  return gsubOfLookups(['rlig'], applied, [makeBlank, ...steps]);
}

function blankIfTouching(side: 'before' | 'after', space: number, lastGlyph: number): Buffer {
  const HEADER_LENGTH = 18;
  const icons = coverage([[1, space - 1]]);
  const neighbour = words(1, HEADER_LENGTH + icons.length);
  return record({
    format: u16(3),
    backtrack: side === 'before' ? neighbour : u16(0),
    input: words(1, HEADER_LENGTH),
    lookahead: side === 'after' ? neighbour : u16(0),
    lookupRecords: words(1, 0, MAKE_BLANK),
    icons,
    allButSpace: coverage([
      [0, space - 1],
      [space + 1, lastGlyph],
    ]),
  });
}

function singleLookup(substitutes: Map<number, number>): Buffer {
  const sorted = [...substitutes].toSorted(([a], [b]) => a - b);
  const ranges: Range[] = [];
  for (const [glyph] of sorted) {
    const open = ranges.at(-1);
    if (open?.[1] === glyph - 1) open[1] = glyph;
    else ranges.push([glyph, glyph]);
  }
  const subtable = record({
    format: u16(2),
    coverageOffset: u16(6 + 2 * sorted.length),
    glyphCount: u16(sorted.length),
    substitutes: words(...sorted.map(([, substitute]) => substitute)),
    coverage: coverage(ranges),
  });
  return lookup(SINGLE_LOOKUP, [subtable]);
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
