import { ASCENT, UNITS_PER_EM } from '../font/outline.ts';
import type { Layout } from './layout.ts';

/** Most sets are drawn on 24 units. On a multiple of that, their points are whole and compress well. */
const GRID_OF_24 = 384;

/** Whether an icon of so many units is meant to be shown at as many pixels. */
function isPixelGrid(height: number): boolean {
  return Number.isInteger(height) && height >= 10 && height <= 64;
}

/** A grid on which the drawing's units and the baseline are whole. Undefined for the em box's own. */
export function unitsPerEmFor(height: number, hasStrokes: boolean): number | undefined {
  // A stroke's edges are on no grid, and need the finer one.
  if (height % 24 === 0) return hasStrokes ? undefined : GRID_OF_24;
  if (!isPixelGrid(height) || UNITS_PER_EM % height === 0) return undefined;
  let step = height;
  while (step % 8 !== 0) step += height;
  const grid = UNITS_PER_EM - (UNITS_PER_EM % step);
  return grid >= GRID_OF_24 ? grid : undefined;
}

/**
 * Browsers put the baseline on a whole pixel, and of 20 units it would lie at 17.5. So a drawing that
 * the layout leaves in place moves by up to half a unit, until a line of its grid is the baseline.
 */
export function onPixelGrid(layout: Layout, height: number): Layout {
  const { fit, padding, verticalAlign, baselineOffset } = layout;
  const isPlaced = fit === 'ink' || padding || verticalAlign || baselineOffset !== undefined;
  const above = (height * ASCENT) / UNITS_PER_EM;
  if (isPlaced || !isPixelGrid(height) || Number.isInteger(above)) return layout;
  return { ...layout, baselineOffset: (Math.ceil(above - 0.5) - above) / height };
}
