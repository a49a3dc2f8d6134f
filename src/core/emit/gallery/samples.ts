import { decodeGlyph } from '../../../font/glyf.ts';
import type { Glyph } from '../../../font/glyph.ts';
import { controlBox } from '../../../font/outline.ts';
import { markupOf, ownIcons } from '../markup.ts';
import type { Plan } from '../plan.ts';
import type { GallerySamples } from './page-data.ts';

/** A wider icon overflows a list bullet or a fixed-width box. */
const MAX_EMS = 1.25;
const MAX_CANDIDATES = 100;
/** A flip is hard to see on an icon that is more symmetric than this. */
const MIN_ASYMMETRY = 0.015;

/**
 * Picks sample icons that do not overlap the text beside them, follow `color`, and visibly change
 * when flipped or rotated.
 */
export function samplesOf(plan: Plan): GallerySamples {
  const candidates = ownIcons(plan)
    .filter(({ variants: [{ glyph }] }) => !glyph.layers && emsOf(glyph) <= MAX_EMS)
    .slice(0, MAX_CANDIDATES)
    .map((icon) => {
      const [variant] = icon.variants;
      const { classes } = markupOf(plan.settings.prefix, icon, variant);
      return { classes, ems: emsOf(variant.glyph), asymmetry: asymmetryOf(variant.glyph) };
    });
  const lopsided = candidates.filter(({ asymmetry }) => asymmetry >= MIN_ASYMMETRY);
  return {
    lopsided: lopsided.toSorted((a, b) => b.asymmetry - a.asymmetry).at(0)?.classes,
    narrowest: candidates.toSorted((a, b) => a.ems - b.ems).at(0)?.classes,
  };
}

function emsOf({ advance, unitsPerEm }: Glyph): number {
  return advance / unitsPerEm;
}

/** The distance from the glyph's centre of mass to the nearer centre line of its box, in ems. */
function asymmetryOf({ data, unitsPerEm }: Glyph): number {
  const { contours } = decodeGlyph(data);
  let area = 0;
  let xMoment = 0;
  let yMoment = 0;
  for (const points of contours) {
    for (let at = 0; at < points.length; at += 3) {
      const next = (at + 3) % points.length;
      const cross = points[at] * points[next + 1] - points[next] * points[at + 1];
      area += cross / 2;
      xMoment += ((points[at] + points[next]) * cross) / 6;
      yMoment += ((points[at + 1] + points[next + 1]) * cross) / 6;
    }
  }
  if (area === 0) return 0;
  const { xMin, yMin, xMax, yMax } = controlBox(contours);
  const offsets = [xMoment / area - (xMin + xMax) / 2, yMoment / area - (yMin + yMax) / 2];
  return Math.min(...offsets.map(Math.abs)) / unitsPerEm;
}
