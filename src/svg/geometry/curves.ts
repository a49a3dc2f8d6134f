import {
  controlBox,
  ON_CURVE,
  type Box,
  type Contour,
  type Matrix,
  type Outline,
} from '../../font/outline.ts';

/** A line, quadratic or cubic, as the `x, y` of its two, three or four points. */
export type Segment = number[];

/** The segments between a contour's on-curve points; the closing line is not among them. */
export function segmentsOf(contour: Contour): Segment[] {
  const segments: Segment[] = [];
  let segment = contour.slice(0, 2);
  for (let i = 3; i < contour.length; i += 3) {
    segment.push(contour[i], contour[i + 1]);
    if (contour[i + 2] !== ON_CURVE) continue;
    segments.push(segment);
    segment = segment.slice(-2);
  }
  return segments;
}

/** The two parts of a segment before and after `t`. */
export function splitSegment(segment: Segment, t: number): [Segment, Segment] {
  const head: Segment = [];
  const tail: Segment = [];
  for (let row = segment; row.length > 0;) {
    head.push(row[0], row[1]);
    tail.unshift(row[row.length - 2], row[row.length - 1]);
    const above = row;
    row = above.slice(2).map((next, i) => above[i] + (next - above[i]) * t);
  }
  return [head, tail];
}

export function pointAt(segment: Segment, t: number): [number, number] {
  const u = 1 - t;
  const weights = [
    [u, t],
    [u * u, 2 * u * t, t * t],
    [u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t],
  ][segment.length / 2 - 2];
  let x = 0;
  let y = 0;
  weights.forEach((weight, i) => {
    x += weight * segment[2 * i];
    y += weight * segment[2 * i + 1];
  });
  return [x, y];
}

/** A polygon that stays within `tolerance` of the contour. */
export function flatten(contour: Contour, tolerance: number): Contour {
  const polygon = contour.slice(0, 3);
  for (const segment of segmentsOf(contour)) {
    let bend = 0;
    for (let i = 0; i + 4 < segment.length; i += 2) {
      const dx = segment[i] - 2 * segment[i + 2] + segment[i + 4];
      bend = Math.max(bend, Math.hypot(dx, segment[i + 1] - 2 * segment[i + 3] + segment[i + 5]));
    }
    const needed = Math.sqrt(((segment.length === 8 ? 0.75 : 0.25) * bend) / tolerance);
    const steps = Math.min(100, Math.max(1, Math.ceil(needed)));
    for (let step = 1; step <= steps; step++)
      polygon.push(...pointAt(segment, step / steps), ON_CURVE);
  }
  return polygon;
}

/** The box around the curves themselves. */
export function tightBox(outline: Outline): Box {
  const { xMin, yMin, xMax, yMax } = controlBox(outline);
  const tolerance = Math.max(xMax - xMin, yMax - yMin, 1e-6) / 4000;
  return controlBox(outline.map((contour) => flatten(contour, tolerance)));
}

export function rectangle(x: number, y: number, width: number, height: number): Outline {
  const corners = [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
    [x, y],
  ];
  return [corners.flatMap((corner) => [...corner, ON_CURVE])];
}

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

/** `inner` first, then `outer`. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  const [a, b, c, d, e, f] = outer;
  const [g, h, i, j, k, l] = inner;
  return [
    a * g + c * h,
    b * g + d * h,
    a * i + c * j,
    b * i + d * j,
    a * k + c * l + e,
    b * k + d * l + f,
  ];
}
