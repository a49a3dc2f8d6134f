import { decodeGlyph } from '../../../font/glyf.ts';
import type { Glyph } from '../../../font/glyph.ts';
import { controlBox } from '../../../font/outline.ts';
import { markupOf, ownIcons } from '../markup.ts';
import type { Plan } from '../plan.ts';
import type { GallerySamples } from './page-data.ts';
import { shadeOf } from './shade.ts';

/** A wider icon overflows a list bullet or a fixed-width box. */
const MAX_EMS = 1.25;
const MAX_CANDIDATES = 100;
/** Cells across a glyph. It is odd, so that no centre line falls between two. */
const GRID = 5;
/** Points taken along each edge. */
const STEPS = 8;

/**
 * Picks sample icons that show in both themes and do not overlap the text beside them. The best
 * follow `color`, and visibly change when flipped or rotated.
 */
export function samplesOf(plan: Plan): GallerySamples {
  const own = ownIcons(plan);
  const usable = own.filter(
    ({ variants: [{ glyph }] }) => emsOf(glyph) <= MAX_EMS && !shadeOf(glyph),
  );
  const plain = usable.filter(({ variants: [{ glyph }] }) => !glyph.layers);
  const candidates = (plain.length > 0 ? plain : usable).slice(0, MAX_CANDIDATES).map((icon) => {
    const [variant] = icon.variants;
    const { classes } = markupOf(plan.settings.prefix, icon, variant);
    const { glyph } = variant;
    return { name: icon.name, classes, ems: emsOf(glyph), asymmetry: asymmetryOf(glyph) };
  });
  const lopsided = candidates.toSorted((a, b) => b.asymmetry - a.asymmetry).at(0);
  return {
    lopsided: lopsided?.classes,
    narrowest: candidates.toSorted((a, b) => a.ems - b.ems).at(0)?.classes,
    name: (lopsided ?? own.at(0))?.name,
  };
}

function emsOf({ advance, unitsPerEm }: Glyph): number {
  return advance / unitsPerEm;
}

/** The share of the glyph's outline that lies in each cell of a grid over its box, row by row. */
function outlineByCell({ data }: Glyph): number[] {
  const { contours } = decodeGlyph(data);
  const { xMin, yMin, xMax, yMax } = controlBox(contours);
  const cellOf = (value: number, min: number, max: number): number =>
    Math.floor((GRID * (value - min + 0.5)) / (max - min + 1));
  const lengths = Array.from({ length: GRID * GRID }, () => 0);
  for (const points of contours) {
    for (let at = 0; at < points.length; at += 3) {
      const next = (at + 3) % points.length;
      const dx = points[next] - points[at];
      const dy = points[next + 1] - points[at + 1];
      for (let step = 0.5; step < STEPS; step++) {
        const column = cellOf(points[at] + (dx * step) / STEPS, xMin, xMax);
        const row = cellOf(points[at + 1] + (dy * step) / STEPS, yMin, yMax);
        lengths[row * GRID + column] += Math.hypot(dx, dy);
      }
    }
  }
  const total = lengths.reduce((sum, length) => sum + length) || 1;
  return lengths.map((length) => length / total);
}

/**
 * How much the glyph changes under the flip that changes it least. The flip that changes it most
 * counts a little, so that an arrow beats a circle.
 */
function asymmetryOf(glyph: Glyph): number {
  const shares = outlineByCell(glyph);
  const across = (cell: number): number => cell + GRID - 1 - 2 * (cell % GRID);
  const around = (cell: number): number => shares.length - 1 - cell;
  const changes = [across, around, (cell: number) => across(around(cell))].map((flip) =>
    shares.reduce((sum, share, cell) => sum + Math.abs(share - shares[flip(cell)]), 0),
  );
  return Math.min(...changes) + Math.max(...changes) / 10;
}
