import { decodeGlyph, encodeGlyph } from './glyf.ts';
import { transformOutline, UNITS_PER_EM, type Drawing, type Outline } from './outline.ts';
import { toTrueTypeContours } from './quadratic.ts';

/** A glyph ready to store: `data` is its entry in the glyf table. */
export interface Glyph {
  unitsPerEm: number;
  advance: number;
  data: Buffer;
}

function scaled(outline: Outline, factor: number): Outline {
  return factor === 1 ? outline : transformOutline(outline, [factor, 0, 0, factor, 0, 0]);
}

/** One layer of a drawing as a glyph. */
export function toGlyph(layer: Outline, drawing: Drawing): Glyph {
  const { unitsPerEm = UNITS_PER_EM, advance } = drawing;
  const factor = unitsPerEm / UNITS_PER_EM;
  const contours = toTrueTypeContours(scaled(layer, factor), drawing.exact);
  return { unitsPerEm, advance: Math.round(advance * factor), data: encodeGlyph(contours) };
}

export function onGrid(glyph: Glyph, unitsPerEm: number): Glyph {
  if (glyph.unitsPerEm === unitsPerEm) return glyph;
  const factor = unitsPerEm / glyph.unitsPerEm;
  const contours = toTrueTypeContours(scaled(decodeGlyph(glyph.data).contours, factor), true);
  return { unitsPerEm, advance: Math.round(glyph.advance * factor), data: encodeGlyph(contours) };
}
