import { UNITS_PER_EM, type Matrix } from '../font/outline.ts';
import { SvgFault } from './faults.ts';
import { numbers, type Element } from './xml.ts';

export const PIXELS_PER_UNIT: Record<string, number | undefined> = {
  '': 1,
  px: 1,
  pt: 4 / 3,
  pc: 16,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  q: 96 / 101.6,
  em: 16,
  rem: 16,
  ex: 8,
};

/** A font's coordinates have 16 bits. */
const MAX_ASPECT = 30;

export interface Viewport {
  /** The part of user space that is seen: more or less than the file's, where its size has another shape. */
  viewBox: number[];
  /** In font units; the height is one em. */
  width: number;
  /** From the viewBox to a box of that size, with y still downwards. */
  matrix: Matrix;
}

function pixels(length: string | undefined): number {
  if (length === undefined) return Number.NaN;
  const [, value, unit] = /^\s*([\d.e+-]*\d)\s*([a-z]*)\s*$/i.exec(length) ?? [];
  return Number(value) * (PIXELS_PER_UNIT[unit?.toLowerCase()] ?? Number.NaN);
}

export function viewBoxOf({ attributes }: Element): number[] | undefined {
  const box = numbers(attributes.viewBox ?? attributes.viewbox);
  return box.length === 4 ? box : undefined;
}

/** From a viewBox to a viewport of this size, by the element's `preserveAspectRatio`. */
export function fitting({ attributes }: Element, box: number[], size: number[]): Matrix {
  const [, none, alignX = 'Mid', alignY = 'Mid', slice] =
    /^\s*(?:(none)|x(Min|Mid|Max)Y(Min|Mid|Max))(?:\s+(?:meet|(slice)))?\s*$/.exec(
      attributes.preserveAspectRatio ?? '',
    ) ?? [];
  const stretches = [size[0] / box[2], size[1] / box[3]];
  const even = slice ? Math.max(...stretches) : Math.min(...stretches);
  const scales = none ? stretches : [even, even];
  const [x, y] = [alignX, alignY].map((align, axis) => {
    const spare = size[axis] - scales[axis] * box[2 + axis];
    return (spare * ['Min', 'Mid', 'Max'].indexOf(align)) / 2 - scales[axis] * box[axis];
  });
  return [scales[0], 0, 0, scales[1], x, y];
}

function seenPart(root: Element, box: number[], size: number[]): number[] {
  const [a, , , d, e, f] = fitting(root, box, size);
  return [-e / a, -f / d, size[0] / a, size[1] / d];
}

/** Undefined for a file with neither a viewBox nor a size. */
export function viewportOf(root: Element): Viewport | undefined {
  const { attributes } = root;
  const size = [pixels(attributes.width), pixels(attributes.height)];
  const hasSize = size.every((side) => side > 0);
  const given = viewBoxOf(root) ?? (hasSize ? [0, 0, ...size] : undefined);
  if (!given) return undefined;
  // A size that was only rounded leaves the viewBox as it is.
  const isReshaped = hasSize && Math.abs((size[0] * given[3]) / (size[1] * given[2]) - 1) > 0.002;
  const viewBox = isReshaped ? seenPart(root, given, size) : given;
  const [x, y, width, height] = viewBox;
  const aspect = isReshaped ? size[0] / size[1] : width / height;
  if (!(given[2] > 0 && given[3] > 0 && aspect <= MAX_ASPECT && aspect > 0.01)) {
    throw new SvgFault(
      `its viewBox "${given.join(' ')}" is empty, or over ${MAX_ASPECT} times as wide as high. Mend it`,
    );
  }
  const scaleX = (aspect * UNITS_PER_EM) / width;
  const scaleY = UNITS_PER_EM / height;
  return {
    viewBox,
    width: aspect * UNITS_PER_EM,
    matrix: [scaleX, 0, 0, scaleY, -x * scaleX, -y * scaleY],
  };
}
