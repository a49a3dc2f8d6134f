import { MAX_TONE_OPACITY } from '../../font/outline.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { contrast, lightness, type Paint, type Rgb } from './paints.ts';
import type { Part } from './parts.ts';
import type { Edge, Shading } from './shades.ts';

export const HOLE = 0;
export const TONE = 1;
export const INK = 2;

/** `HOLE`, `TONE` or `INK` for each part. The page is a hole. */
export type Levels = Map<Part | undefined, number>;

/** From a part's own level (row) to another (column), for each unit of its size across. */
const COST_OF_CHANGE = [
  [0, 1, Infinity],
  [0.5, 0, 0.2],
  [1, 0.1, 0],
];
/** Against 1 for a lost edge: one whose darker side has become the lighter. */
const COST_OF_REVERSAL = 0.3;
/** A part with less than this share of the strongest shade would look like a blot in ink. */
const PALEST_INK = 0.4;
const MAX_STARTS = 8;

function isGrey({ rgb }: Paint): boolean {
  return contrast(rgb, rgb.map(() => lightness(rgb)) as Rgb) < 0.1;
}

/** The level that a part would have if it met no other. A tone can be a grey, but not a red. */
function ownLevel({ paint }: Part, shade: number): number {
  if (shade === 0) return HOLE;
  const isSolidColour = paint.alpha > MAX_TONE_OPACITY && !isGrey(paint);
  return shade > (isSolidColour ? 0.5 : MAX_TONE_OPACITY) ? INK : TONE;
}

/**
 * Gives the two sides of each edge different levels, as far as three levels allow, and otherwise
 * stays near the picture's shades. Whole colours move first, so that like parts stay alike.
 */
export function levelsOf({ shades, edges }: Shading): Levels {
  const parts = [...shades.keys()];
  const shadeOf = (part?: Part): number => (part && shades.get(part)) ?? 0;
  const own: Levels = new Map(parts.map((part) => [part, ownLevel(part, shadeOf(part))]));
  const strongest = parts.reduce((most, part) => Math.max(most, shadeOf(part)), 0);
  const edgesOf = new Map<Part | undefined, Edge[]>();
  for (const edge of edges)
    for (const side of [edge.a, edge.b]) ensure(edgesOf, side, () => []).push(edge);

  const partCost = (part: Part, level = HOLE): number => {
    const from = own.get(part) ?? HOLE;
    if (level === INK && shadeOf(part) < PALEST_INK * strongest) return Infinity;
    return COST_OF_CHANGE[from][level] * Math.sqrt(Math.max(1, part.area));
  };
  const edgeCost = (edge: Edge, levels: Levels): number => {
    const step = (levels.get(edge.a) ?? HOLE) - (levels.get(edge.b) ?? HOLE);
    const isReversed = step * (shadeOf(edge.a) - shadeOf(edge.b)) < 0;
    const share = step === 0 ? 1 : isReversed ? COST_OF_REVERSAL : 0;
    return share * edge.length * (0.5 + edge.contrast);
  };
  const costOf = (group: Part[], levels: Levels): number =>
    group.reduce((sum, part) => sum + partCost(part, levels.get(part)), 0) +
    [...new Set(group.flatMap((part) => edgesOf.get(part) ?? []))].reduce(
      (sum, edge) => sum + edgeCost(edge, levels),
      0,
    );

  /** Moves one group at a time for as long as that lowers the cost. */
  const improve = (levels: Levels, groups: Part[][]): Levels => {
    for (let hasMoved = true; hasMoved;) {
      hasMoved = false;
      for (const group of groups) {
        for (const level of [HOLE, TONE, INK]) {
          const before = group.map((part) => levels.get(part) ?? HOLE);
          if (before.every((one) => one === level)) continue;
          const cost = costOf(group, levels);
          for (const part of group) levels.set(part, level);
          if (costOf(group, levels) < cost - 1e-6) hasMoved = true;
          else group.forEach((part, i) => levels.set(part, before[i]));
        }
      }
    }
    return levels;
  };

  const byPaint = new Map<Paint, Part[]>();
  for (const part of parts) ensure(byPaint, part.paint, () => []).push(part);
  const colours = [...byPaint.values()];
  const steps = [...new Set(shades.values())].toSorted((a, b) => a - b);
  const inkFrom = (least: number): Levels =>
    new Map(
      parts.map((part) => {
        const isInk = shadeOf(part) >= Math.max(least, PALEST_INK * strongest);
        return [part, shadeOf(part) === 0 ? HOLE : isInk ? INK : TONE];
      }),
    );
  const starts = steps.filter((_, i) => i % Math.ceil(steps.length / MAX_STARTS) === 0);
  const singles = parts.map((part) => [part]);
  return [new Map(own), ...starts.map(inkFrom)]
    .map((start) => improve(improve(start, colours), singles))
    .map((levels) => ({ levels, cost: costOf(parts, levels) }))
    .reduce((best, next) => (next.cost < best.cost ? next : best)).levels;
}
