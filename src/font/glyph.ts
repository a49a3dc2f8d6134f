import { IconweldError } from '../base/errors/errors.ts';
import { decodeGlyph, encodeGlyph, MAX_POINTS } from './glyf.ts';
import {
  controlBox,
  transformOutline,
  UNITS_PER_EM,
  type Drawing,
  type Outline,
} from './outline.ts';
import { toTrueTypeContours } from './quadratic.ts';

/** The markup of a `<symbol>` element. Each attribute has a space before it. */
export interface SvgSymbol {
  attributes: string;
  content: string;
}

/** A glyph ready to store: `data` is its entry in the glyf table. */
export interface Glyph {
  unitsPerEm: number;
  advance: number;
  data: Buffer;
  /** Drawn in its place where colour fonts are known. With no `colour`, a layer has the text's. */
  layers?: { glyph: Glyph; colour?: string }[];
  /** The same picture in the strokes of its SVG file, where those are plain. */
  strokes?: SvgSymbol;
}

export class OversizedGlyphError extends IconweldError {}

function scaled(outline: Outline, factor: number): Outline {
  return factor === 1 ? outline : transformOutline(outline, [factor, 0, 0, factor, 0, 0]);
}

/** One layer of a drawing as a glyph. */
export function toGlyph(layer: Outline, drawing: Drawing): Glyph {
  const { unitsPerEm = UNITS_PER_EM, advance } = drawing;
  const factor = unitsPerEm / UNITS_PER_EM;
  const contours = toTrueTypeContours(scaled(layer, factor), drawing.exact);
  const { xMin, yMin, xMax, yMax } = controlBox(contours);
  // Points and the steps between them have 16 bits, also on the grid of a merged font.
  const reach = Math.max(advance * factor, xMax, yMax, -xMin, -yMin, xMax - xMin, yMax - yMin);
  if (reach / Math.min(1, factor) > 0x7fff)
    throw new OversizedGlyphError('it reaches further than a glyph can. Crop or shrink it');
  if (contours.reduce((sum, { length }) => sum + length / 3, 0) > MAX_POINTS)
    throw new OversizedGlyphError('it has more points than a glyph can. Simplify it');
  return { unitsPerEm, advance: Math.round(advance * factor), data: encodeGlyph(contours) };
}

/** Unmerged, a vendor's outlines stay exact. Merged, bytes count for more than an eighth of a pixel. */
export function commonGrid(glyphs: Iterable<Glyph>, merge: boolean): number {
  const grids = [...new Set(Array.from(glyphs, ({ unitsPerEm }) => unitsPerEm))];
  return grids.length > 1 ? UNITS_PER_EM : Math.min(grids[0], merge ? UNITS_PER_EM : Infinity);
}

export function onGrid(glyph: Glyph, unitsPerEm: number): Glyph {
  if (glyph.unitsPerEm === unitsPerEm) return glyph;
  const factor = unitsPerEm / glyph.unitsPerEm;
  const contours = toTrueTypeContours(scaled(decodeGlyph(glyph.data).contours, factor), true);
  const { advance, layers } = glyph;
  return { unitsPerEm, advance: Math.round(advance * factor), data: encodeGlyph(contours), layers };
}

/** The same for two glyphs of one grid that look alike. */
export function shapeOf({ advance, data, layers = [] }: Glyph): string {
  const colours = layers.map(
    ({ glyph, colour }) => `${colour} ${glyph.data.length} ${glyph.data.toString('latin1')}`,
  );
  return `${advance} ${data.length} ${data.toString('latin1')}${colours.join('')}`;
}
