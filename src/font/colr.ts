import { ByteWriter, record, u16, u32 } from './binary.ts';

/** Each base glyph's layers, as pairs of a glyph and a palette index. */
export type ColourGlyphs = Map<number, [glyph: number, paletteIndex: number][]>;

const MAX_LAYERS = 1e6;

/** The version 0 part of a COLR table. */
export function readColr(table: Buffer): ColourGlyphs {
  const bases = table.readUInt32BE(4);
  const layers = table.readUInt32BE(8);
  const word = (at: number): number => table.readUInt16BE(at);
  const glyphs: ColourGlyphs = new Map();
  for (let index = 0, at = bases, total = 0; index < word(2); index++, at += 6) {
    // Glyphs may share layers, so a small table can list billions.
    if ((total += word(at + 4)) > MAX_LAYERS) throw new Error('its COLR table is too large');
    const first = layers + 4 * word(at + 2);
    glyphs.set(
      word(at),
      Array.from({ length: word(at + 4) }, (_, layer) => [
        word(first + 4 * layer),
        word(first + 4 * layer + 2),
      ]),
    );
  }
  return glyphs;
}

export function colrTable(glyphs: ColourGlyphs): Buffer {
  const bases = new ByteWriter();
  const layers = new ByteWriter();
  for (const [glyph, own] of glyphs) {
    bases.u16s([glyph, layers.length / 4, own.length]);
    layers.u16s(own.flat());
  }
  return record({
    version: u16(0),
    numBaseGlyphRecords: u16(glyphs.size),
    baseGlyphRecordsOffset: u32(14),
    layerRecordsOffset: u32(14 + bases.length),
    numLayerRecords: u16(layers.length / 4),
    baseGlyphRecords: bases.toBuffer(),
    layerRecords: layers.toBuffer(),
  });
}

/** One palette of these `#rrggbbaa` colours. It may not be empty. */
export function cpalTable(colours: string[]): Buffer {
  const entries = (colours.length > 0 ? colours : ['#000000ff']).map((colour) => {
    const [red, green, blue, alpha] = Buffer.from(colour.slice(1), 'hex');
    return Buffer.from([blue, green, red, alpha]);
  });
  return record({
    version: u16(0),
    numPaletteEntries: u16(entries.length),
    numPalettes: u16(1),
    numColorRecords: u16(entries.length),
    colorRecordsArrayOffset: u32(14),
    colorRecordIndices: u16(0),
    colorRecords: Buffer.concat(entries),
  });
}
