import { UNITS_PER_EM, type Matrix } from '../font/outline.ts';
import { SvgFault } from './faults.ts';
import { numbers, type Element } from './xml.ts';

const PIXELS_PER_UNIT: Record<string, number | undefined> = {
  '': 1,
  px: 1,
  pt: 4 / 3,
  pc: 16,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  em: 16,
  rem: 16,
  ex: 8,
};

/** A font's coordinates have 16 bits. */
const MAX_ASPECT = 30;

export interface Viewport {
  viewBox: number[];
  /** In font units; the height is one em. */
  width: number;
  /** From the viewBox to a box of that size, with y still downwards. */
  matrix: Matrix;
}

function pixels(length: string | undefined): number {
  const [, value, unit] = /^\s*([\d.e+-]*\d)\s*([a-z]*)\s*$/i.exec(length ?? '') ?? [];
  return Number(value) * (PIXELS_PER_UNIT[unit?.toLowerCase()] ?? Number.NaN);
}

/** Undefined for a file with neither a viewBox nor a size. */
export function viewportOf({ attributes }: Element): Viewport | undefined {
  const size = [pixels(attributes.width), pixels(attributes.height)];
  const hasSize = size.every((side) => side > 0);
  const given = numbers(attributes.viewBox ?? attributes.viewbox);
  if (given.length !== 4 && !hasSize) return undefined;
  const viewBox = given.length === 4 ? given : [0, 0, ...size];
  const [x, y, width, height] = viewBox;
  const isStretched = hasSize && attributes.preserveAspectRatio?.trim() === 'none';
  const aspect = isStretched ? size[0] / size[1] : width / height;
  if (!(width > 0 && height > 0 && aspect <= MAX_ASPECT && aspect > 0.01)) {
    throw new SvgFault(
      `its viewBox "${viewBox.join(' ')}" is empty, or over ${MAX_ASPECT} times as wide as high. Mend it`,
    );
  }
  const [scaleX, scaleY] = [(aspect * UNITS_PER_EM) / width, UNITS_PER_EM / height];
  return {
    viewBox,
    width: aspect * UNITS_PER_EM,
    matrix: [scaleX, 0, 0, scaleY, -x * scaleX, -y * scaleY],
  };
}
