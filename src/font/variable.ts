import { contentHash } from '../base/text/content-hash.ts';
import { cmapTable } from './cmap.ts';
import { contourCount, decodeGlyph, encodeGlyph, joinGlyphs, splitGlyphs } from './glyf.ts';
import { renameFamily } from './name.ts';
import { ASCENT, DESCENT, transformOutline, UNITS_PER_EM } from './outline.ts';
import { FontReader } from './reader.ts';
import { readSfnt, requireTable, writeSfnt } from './sfnt.ts';
import { subsetSfnt, type Axes } from './subset.ts';
import { SPACE } from './truetype.ts';
import { IconweldError } from '../base/errors/errors.ts';
import { codePointsByGlyph, inventoryOf } from './inventory.ts';

export interface VariableRequest {
  family: string;
  axes: Axes;
  /** For each code point, the text that draws its glyph in the source. */
  texts: Map<number, string>;
}

/** A subset of a variable TrueType font that stays variable, moved into the em box. */
export async function variableSubset(
  source: FontReader,
  request: VariableRequest,
): Promise<Buffer> {
  const inventory = inventoryOf(source.vary({}));
  const known = codePointsByGlyph(inventory);
  const sourceCodePoints = new Map(
    [...request.texts].map(([codePoint, text]) => {
      const own = known.get(inventory.ligatures.get(text) ?? source.glyphOf(text) ?? 0);
      if (own === undefined)
        throw new IconweldError(
          `"${text}" has no code point in its font, so it cannot stay variable. Pin all "axes".`,
        );
      return [codePoint, own];
    }),
  );
  // With no letters in it, the closure adds only the glyphs that an axis swaps in.
  const subset = await subsetSfnt(source, {
    codePoints: [SPACE, ...sourceCodePoints.values()],
    axes: request.axes,
  });
  const reader = await FontReader.open(subset);
  const tables = readSfnt(Buffer.from(subset));
  const [head, hhea, os2] = ['head', 'hhea', 'OS/2'].map((name) => requireTable(tables, name));
  const scale = head.readUInt16BE(18) / UNITS_PER_EM;
  const lift = Math.round(source.lift * scale);

  // Variations are differences between points, which a move leaves true.
  const { glyf, loca, long } = joinGlyphs(
    splitGlyphs(tables).map((glyph) => {
      if (contourCount(glyph) <= 0) return glyph;
      const { contours, overlaps } = decodeGlyph(glyph);
      return encodeGlyph(transformOutline(contours, [1, 0, 0, 1, 0, lift]), overlaps);
    }),
  );
  const yMin = 38;
  const yMax = 42;
  const indexToLocFormat = 50;
  for (const field of [yMin, yMax]) head.writeInt16BE(head.readInt16BE(field) + lift, field);
  head.writeInt16BE(long ? 1 : 0, indexToLocFormat);

  const [ascent, descent] = [ASCENT, DESCENT].map((value) => Math.round(value * scale));
  const ascender = 4;
  const sTypoAscender = 68;
  [ascent, descent, 0].forEach((value, i) => hhea.writeInt16BE(value, ascender + 2 * i));
  const clipping = [
    Math.max(ascent, head.readInt16BE(yMax)),
    -Math.min(descent, head.readInt16BE(yMin)),
  ];
  const fsSelection = 62;
  const USE_TYPO_METRICS = 0x80;
  os2.writeUInt16BE(os2.readUInt16BE(fsSelection) | USE_TYPO_METRICS, fsSelection);
  [ascent, descent, 0, ...clipping].forEach((value, i) =>
    os2.writeInt16BE(value, sTypoAscender + 2 * i),
  );
  tables.delete('MVAR');

  const glyphs = [[SPACE, SPACE], ...sourceCodePoints].map(
    ([to, from]) => [to, reader.glyphAt(from) ?? 0] as const,
  );
  tables.set('cmap', cmapTable(new Map(glyphs)));
  tables.set(
    'name',
    renameFamily(requireTable(tables, 'name'), request.family, contentHash(subset)),
  );
  return writeSfnt(tables.set('glyf', glyf).set('loca', loca));
}
