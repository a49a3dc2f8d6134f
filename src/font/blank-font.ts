// The font that hides a class attribute's text while its slice loads, or if that fails.
// It is written into a stylesheet, so every field that browsers let be zero is zero.
import { ByteWriter, i16, record, u16, u32, zeros } from './binary.ts';
import { encodeGlyph, joinGlyphs } from './glyf.ts';
import { nameTable } from './name.ts';
import { ON_CURVE } from './outline.ts';
import { writeSfnt } from './sfnt.ts';

const VERSION_1 = u32(0x00010000);
const BLANK_GLYPH = 1;

/** Letters of the scripts that classes are written in. Symbols and private use are left to icon fonts. */
export const BLANK_RANGES = [
  [0x20, 0x7e],
  [0xc0, 0x1fff],
  [0x3040, 0xd7ff],
];

/** Its letters have no ink and no width. */
export function blankFont(): Buffer {
  // Browsers refuse an empty glyf table. One point draws nothing.
  const { glyf, loca } = joinGlyphs([encodeGlyph([[0, 0, ON_CURVE]]), zeros(0)]);
  const head = record({
    version: VERSION_1,
    revisionAndChecksum: zeros(8),
    magicNumber: u32(0x5f0f3cf5),
    flags: u16(0),
    unitsPerEm: u16(256),
    datesBoxAndFormats: zeros(34),
  });
  const maxp = record({
    version: VERSION_1,
    numGlyphs: u16(2),
    maxPoints: u16(1),
    maxContours: u16(1),
    compositeLimits: zeros(4),
    maxZones: u16(1),
    instructionLimits: zeros(16),
  });
  // Most icon fonts put the baseline here, so a line keeps its height when the slice arrives.
  const hhea = record({
    version: VERSION_1,
    ascender: i16(224),
    descender: i16(-32),
    otherMetrics: zeros(26),
    numberOfHMetrics: u16(1),
  });
  const os2 = record({
    versionAndAverageWidth: zeros(4),
    usWeightClass: u16(400),
    usWidthClass: u16(5),
    rest: zeros(70),
  });
  return writeSfnt(
    new Map([
      ['OS/2', os2],
      ['cmap', manyToOneCmap()],
      ['glyf', glyf],
      ['head', head],
      ['hhea', hhea],
      ['hmtx', zeros(6)],
      ['loca', loca],
      ['maxp', maxp],
      ['name', nameTable(new Map())],
      ['post', record({ version: u32(0x00030000), rest: zeros(28) })],
    ]),
  );
}

/** Format 13 maps a whole range to one glyph. */
function manyToOneCmap(): Buffer {
  const groups = new ByteWriter();
  for (const [first, last] of BLANK_RANGES) groups.u32(first).u32(last).u32(BLANK_GLYPH);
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
    numGroups: u32(BLANK_RANGES.length),
    groups: groups.toBuffer(),
  });
}
