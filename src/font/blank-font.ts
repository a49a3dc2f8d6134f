// The fonts that hide an icon's name while its slice loads, or if that fails.
// They are written into a stylesheet, so every field that browsers let be zero is zero.
import { ByteWriter, i16, record, u16, u32, zeros } from './binary.ts';
import { encodeGlyph, joinGlyphs } from './glyf.ts';
import { gsubOfLookups, ligatureLookup, MAX_LIGATURE_LETTERS, words } from './gsub.ts';
import { nameTable } from './name.ts';
import { ON_CURVE } from './outline.ts';
import { writeSfnt, type Tables } from './sfnt.ts';

const VERSION_1 = u32(0x00010000);
const UNITS_PER_EM = 256;
const BLANK_GLYPH = 1;
const HYPHEN_GLYPH = 2;
const BOX_GLYPH = 3;

interface BlankDesign {
  /** The first and last code point of each range, and the one glyph that draws it. */
  ranges: number[][];
  /** Of each glyph, starting with .notdef. */
  advances: number[];
  ascender: number;
}

/** Letters of the scripts that classes are written in. Symbols and private use are left to icon fonts. */
export const BLANK_RANGES = [
  [0x20, 0x7e],
  [0xc0, 0x1fff],
  [0x3040, 0xd7ff],
];

/** Its letters have no ink and no width. */
export function blankFont(): Buffer {
  const ranges = BLANK_RANGES.map((range) => [...range, BLANK_GLYPH]);
  // Most icon fonts put the baseline here, so a line keeps its height when the slice arrives.
  return writeSfnt(blankTables({ ranges, advances: [0, 0], ascender: 224 }));
}

/**
 * Any word in ASCII is one glyph with no ink, 1 em wide. A space has no width, nor has
 * a word that ends in a hyphen: WebKit measures the parts of `arrow-left` one by one.
 */
export function boxFont(): Buffer {
  const tables = blankTables({
    ranges: [
      [0x20, 0x20, BLANK_GLYPH],
      [0x21, 0x2c, BOX_GLYPH],
      [0x2d, 0x2d, HYPHEN_GLYPH],
      [0x2e, 0x7e, BOX_GLYPH],
    ],
    advances: [0, 0, 0, UNITS_PER_EM],
    // Material's icons stand on the baseline.
    ascender: UNITS_PER_EM,
  });
  // Each lookup replaces each pair of glyphs with its second, and so halves their number.
  const glyphs = [HYPHEN_GLYPH, BOX_GLYPH];
  const joinPairs = ligatureLookup(
    glyphs.flatMap((first) => glyphs.map((glyph) => ({ components: [first, glyph], glyph }))),
  );
  const lookups = Array.from({ length: Math.log2(MAX_LIGATURE_LETTERS) + 2 }, () => joinPairs);
  const gsub = gsubOfLookups(['rlig'], [...lookups.keys()], lookups, { isRequired: true });
  return writeSfnt(tables.set('GSUB', gsub));
}

function blankTables({ ranges, advances, ascender }: BlankDesign): Tables {
  // Browsers refuse an empty glyf table. One point draws nothing.
  const { glyf, loca } = joinGlyphs(
    advances.map((_, glyph) => (glyph === 0 ? encodeGlyph([[0, 0, ON_CURVE]]) : zeros(0))),
  );
  // A glyph after the last metric has that one's advance, and only a side bearing of its own.
  const metrics = advances.slice(0, advances.indexOf(advances[advances.length - 1]) + 1);
  const head = record({
    version: VERSION_1,
    revisionAndChecksum: zeros(8),
    magicNumber: u32(0x5f0f3cf5),
    flags: u16(0),
    unitsPerEm: u16(UNITS_PER_EM),
    datesBoxAndFormats: zeros(34),
  });
  const maxp = record({
    version: VERSION_1,
    numGlyphs: u16(advances.length),
    maxPoints: u16(1),
    maxContours: u16(1),
    compositeLimits: zeros(4),
    maxZones: u16(1),
    instructionLimits: zeros(16),
  });
  const hhea = record({
    version: VERSION_1,
    ascender: i16(ascender),
    descender: i16(ascender - UNITS_PER_EM),
    otherMetrics: zeros(26),
    numberOfHMetrics: u16(metrics.length),
  });
  const os2 = record({
    versionAndAverageWidth: zeros(4),
    usWeightClass: u16(400),
    usWidthClass: u16(5),
    rest: zeros(70),
  });
  return new Map([
    ['OS/2', os2],
    ['cmap', manyToOneCmap(ranges)],
    ['glyf', glyf],
    ['head', head],
    ['hhea', hhea],
    [
      'hmtx',
      words(...advances.flatMap((advance, glyph) => (glyph < metrics.length ? [advance, 0] : [0]))),
    ],
    ['loca', loca],
    ['maxp', maxp],
    ['name', nameTable(new Map())],
    ['post', record({ version: u32(0x00030000), rest: zeros(28) })],
  ]);
}

/** Format 13 maps a whole range to one glyph. */
function manyToOneCmap(ranges: number[][]): Buffer {
  const groups = new ByteWriter();
  for (const [first, last, glyph] of ranges) groups.u32(first).u32(last).u32(glyph);
  return record({
    version: u16(0),
    numTables: u16(1),
    platformID: u16(3),
    encodingID: u16(10),
    offset: u32(12),
    format: u16(13),
    reserved: u16(0),
    length: u32(16 + groups.length),
    language: u32(0),
    numGroups: u32(ranges.length),
    groups: groups.toBuffer(),
  });
}
