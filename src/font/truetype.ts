import { ensure } from '../base/timing/compute-once.ts';
import { plural } from '../base/text/figures.ts';
import { ByteWriter, i16, record, tag, u16, u32, zeros } from './binary.ts';
import { cmapTable } from './cmap.ts';
import { colrTable, cpalTable, type ColourGlyphs } from './colr.ts';
import { contourCount, encodeGlyph, glyphBox, joinGlyphs, pointCount } from './glyf.ts';
import { gsubTable, type Ligature } from './gsub.ts';
import { familyNames, nameTable } from './name.ts';
import { ASCENT, DESCENT, ON_CURVE, UNITS_PER_EM, type Box } from './outline.ts';
import { writeSfnt, type Tables } from './sfnt.ts';
import { onGrid, shapeOf, type Glyph } from './glyph.ts';

export interface IconFont {
  family: string;
  /** A hash that tells it from the other fonts of its build, where there are any. */
  id?: string;
  unitsPerEm: number;
  glyphs: Map<number, Glyph>;
  /** ASCII text, and the code point of the glyph that it draws. */
  ligatures: Map<string, number>;
}

export class TooManyGlyphsError extends RangeError {}

export const SPACE = 0x20;
const MAX_GLYPHS = 0xffff;
const NO_INK = Buffer.alloc(0);

/** 2020-01-01 in seconds since 1904. A fixed date keeps builds equal to the byte. */
const CREATED = record({ high: u32(0), low: u32(3_660_681_600) });

export function writeTrueType(font: IconFont): Buffer {
  const { unitsPerEm } = font;
  const glyphs: Glyph[] = [{ unitsPerEm, advance: unitsPerEm, data: NO_INK }];
  const idByShape = new Map<string, number>();
  const idByCodePoint = new Map<number, number>();
  // Browsers take a line's metrics from the first font that has a space.
  const space: Glyph = { unitsPerEm, advance: unitsPerEm / 4, data: NO_INK };
  const idOf = (original: Glyph): number => {
    const glyph = onGrid(original, unitsPerEm);
    return ensure(idByShape, shapeOf(glyph), () => glyphs.push(glyph) - 1);
  };
  for (const [codePoint, glyph] of new Map([[SPACE, space], ...font.glyphs]))
    idByCodePoint.set(codePoint, idOf(glyph));
  const colours = colourTables(glyphs, idOf);
  const ligatures = addLigatures(font, glyphs, idByCodePoint);
  if (glyphs.length > MAX_GLYPHS) {
    throw new TooManyGlyphsError(`${plural(glyphs.length, 'glyph')}, and a font holds 65,535`);
  }

  // Browsers refuse an empty glyf table. One point draws nothing.
  if (glyphs.every(({ data }) => data.length === 0))
    glyphs[0] = { ...glyphs[0], data: encodeGlyph([[0, 0, ON_CURVE]]) };
  const { glyf, loca, long } = joinGlyphs(glyphs.map(({ data }) => data));
  const extremes = measure(glyphs, unitsPerEm);
  const longMetrics = glyphs.findLastIndex(({ advance }) => advance !== glyphs.at(-1)?.advance) + 2;
  const tables: Tables = new Map([
    ['OS/2', os2(extremes, [...idByCodePoint.keys()], ligatures)],
    ['cmap', cmapTable(idByCodePoint)],
    ['glyf', glyf],
    ['head', head(extremes, long)],
    ['hhea', hhea(extremes, longMetrics)],
    ['hmtx', hmtx(glyphs, longMetrics)],
    ['loca', loca],
    ['maxp', maxp(extremes, glyphs.length)],
    ['name', nameTable(familyNames(font.family, font.id))],
    ['post', post(extremes)],
    ...colours,
  ]);
  if (ligatures.length > 0) tables.set('GSUB', gsubTable(ligatures));
  return writeSfnt(tables);
}

/** COLR and CPAL, where a glyph has layers. `idOf` adds each layer's own glyph. */
function colourTables(glyphs: Glyph[], idOf: (glyph: Glyph) => number): [string, Buffer][] {
  const TEXT_COLOUR = 0xffff;
  const palette = new Map<string, number>();
  const bases: ColourGlyphs = new Map();
  let total = 0;
  glyphs.forEach(({ layers }, id) => {
    if (!layers) return;
    total += layers.length;
    bases.set(
      id,
      layers.map(({ glyph, colour }) => [
        idOf(glyph),
        colour === undefined ? TEXT_COLOUR : ensure(palette, colour, () => palette.size),
      ]),
    );
  });
  if (total >= MAX_GLYPHS)
    throw new TooManyGlyphsError(`${plural(total, 'layer')} of colour, and a font holds 65,534`);
  return bases.size === 0
    ? []
    : [
        ['COLR', colrTable(bases)],
        ['CPAL', cpalTable([...palette.keys()])],
      ];
}

/** Gives each letter a blank glyph. `_` types as `-`, unless a name has one itself. */
function addLigatures(
  font: IconFont,
  glyphs: Glyph[],
  idByCodePoint: Map<number, number>,
): Ligature[] {
  const letterGlyph = (letter: string): number =>
    ensure(
      idByCodePoint,
      letter.charCodeAt(0),
      () => glyphs.push({ ...glyphs[0], advance: 0 }) - 1,
    );
  const ligatures = [...font.ligatures].map(([text, codePoint]) => ({
    components: [...text].map(letterGlyph),
    glyph: idByCodePoint.get(codePoint) ?? 0,
  }));
  if (ligatures.length > 0) ensure(idByCodePoint, '_'.charCodeAt(0), () => letterGlyph('-'));
  return ligatures;
}

interface Extremes extends Box {
  unitsPerEm: number;
  ascent: number;
  descent: number;
  maxAdvance: number;
  meanAdvance: number;
  minRightBearing: number;
  maxPoints: number;
  maxContours: number;
}

function measure(glyphs: Glyph[], unitsPerEm: number): Extremes {
  const inked = glyphs
    .filter(({ data }) => data.length > 0)
    .map(({ data, advance }) => ({ data, advance, box: glyphBox(data) }));
  const advances = glyphs.map(({ advance }) => advance).filter((advance) => advance > 0);
  const most = (value: (glyph: (typeof inked)[number]) => number): number =>
    inked.length === 0 ? 0 : inked.reduce((best, glyph) => Math.max(best, value(glyph)), -Infinity);
  return {
    unitsPerEm,
    ascent: (ASCENT * unitsPerEm) / UNITS_PER_EM,
    descent: (DESCENT * unitsPerEm) / UNITS_PER_EM,
    xMin: -most(({ box }) => -box.xMin),
    yMin: -most(({ box }) => -box.yMin),
    xMax: most(({ box }) => box.xMax),
    yMax: most(({ box }) => box.yMax),
    maxAdvance: advances.reduce((a, b) => Math.max(a, b)),
    meanAdvance: Math.round(advances.reduce((a, b) => a + b) / advances.length),
    minRightBearing: -most(({ box, advance }) => box.xMax - advance),
    maxPoints: most(({ data }) => pointCount(data)),
    maxContours: most(({ data }) => contourCount(data)),
  };
}

function head({ unitsPerEm, xMin, yMin, xMax, yMax }: Extremes, longOffsets: boolean): Buffer {
  return record({
    version: u32(0x00010000),
    fontRevision: u32(0x00010000),
    checksumAdjustment: u32(0),
    magicNumber: u32(0x5f0f3cf5),
    flags: u16(0b11), // The baseline is at y = 0 and the left side bearing point at x = 0.
    unitsPerEm: u16(unitsPerEm),
    created: CREATED,
    modified: CREATED,
    xMin: i16(xMin),
    yMin: i16(yMin),
    xMax: i16(xMax),
    yMax: i16(yMax),
    macStyle: u16(0),
    lowestRecPPEM: u16(8),
    fontDirectionHint: i16(2),
    indexToLocFormat: i16(longOffsets ? 1 : 0),
    glyphDataFormat: i16(0),
  });
}

function hhea(extremes: Extremes, longMetrics: number): Buffer {
  return record({
    version: u32(0x00010000),
    ascender: i16(extremes.ascent),
    descender: i16(extremes.descent),
    lineGap: i16(0),
    advanceWidthMax: u16(extremes.maxAdvance),
    minLeftSideBearing: i16(extremes.xMin),
    minRightSideBearing: i16(extremes.minRightBearing),
    xMaxExtent: i16(extremes.xMax),
    caretSlopeRise: i16(1),
    caretSlopeRun: i16(0),
    caretOffset: i16(0),
    reserved: zeros(8),
    metricDataFormat: i16(0),
    numberOfHMetrics: u16(longMetrics),
  });
}

function hmtx(glyphs: Glyph[], longMetrics: number): Buffer {
  const table = new ByteWriter();
  glyphs.forEach(({ advance, data }, id) => {
    if (id < longMetrics) table.u16(advance);
    table.u16(glyphBox(data).xMin);
  });
  return table.toBuffer();
}

function maxp({ maxPoints, maxContours }: Extremes, numGlyphs: number): Buffer {
  return record({
    version: u32(0x00010000),
    numGlyphs: u16(numGlyphs),
    maxPoints: u16(maxPoints),
    maxContours: u16(maxContours),
    compositeLimits: zeros(4),
    maxZones: u16(1),
    instructionLimits: zeros(16),
  });
}

/** Every platform sets the line by the same metrics. Windows' own pair only says where GDI clips. */
function os2(
  { meanAdvance, ascent, descent, yMin, yMax }: Extremes,
  codePoints: number[],
  ligatures: Ligature[],
): Buffer {
  const REGULAR = 0x40;
  const USE_TYPO_METRICS = 0x80;
  const NON_PLANE_0 = 1 << 25;
  const PRIVATE_USE = 1 << 28;
  const last = codePoints.reduce((a, b) => Math.max(a, b));
  return record({
    version: u16(4),
    xAvgCharWidth: i16(meanAdvance),
    usWeightClass: u16(400),
    usWidthClass: u16(5),
    fsType: u16(0),
    subscriptAndSuperscript: zeros(16),
    yStrikeoutSize: i16(-descent / 2),
    yStrikeoutPosition: i16((ascent + descent) / 2),
    sFamilyClass: i16(0),
    panose: zeros(10),
    ulUnicodeRange1: u32(1),
    ulUnicodeRange2: u32(PRIVATE_USE | (last > 0xffff ? NON_PLANE_0 : 0)),
    ulUnicodeRange3And4: zeros(8),
    achVendID: tag('    '),
    fsSelection: u16(REGULAR | USE_TYPO_METRICS),
    usFirstCharIndex: u16(SPACE),
    usLastCharIndex: u16(Math.min(last, 0xffff)),
    sTypoAscender: i16(ascent),
    sTypoDescender: i16(descent),
    sTypoLineGap: i16(0),
    usWinAscent: u16(Math.max(ascent, yMax)),
    usWinDescent: u16(-Math.min(descent, yMin)),
    ulCodePageRange1: u32(1), // Windows ignores a font that claims no code page.
    ulCodePageRange2: u32(0),
    sxHeight: i16(0),
    sCapHeight: i16(0),
    usDefaultChar: u16(0),
    usBreakChar: u16(SPACE),
    usMaxContext: u16(
      ligatures.reduce((most, { components }) => Math.max(most, components.length), 0),
    ),
  });
}

function post({ descent }: Extremes): Buffer {
  return record({
    version: u32(0x00030000), // No glyph names.
    italicAngle: u32(0),
    underlinePosition: i16(descent),
    underlineThickness: i16(-descent / 2),
    isFixedPitch: u32(0),
    memoryUsage: zeros(16),
  });
}
