import { clockwise, CUBIC, ON_CURVE, QUADRATIC, type Contour, type Outline } from './outline.ts';

/** How far a curve may stray before rounding, in font units: 1/8 px at 64 px is one unit. */
const TOLERANCE = 0.75;
const MAX_PIECES = 32;

/**
 * Integer quadratic contours, as TrueType stores them, with as few points as keep the shape.
 * `exact` moves no curve at all: an autohinter can turn the smallest change into a pixel.
 */
export function toTrueTypeContours(outline: Outline, exact = false): Outline {
  return (exact ? outline : clockwise(outline))
    .map(withoutCubics)
    .map((contour) =>
      exact ? roundAndImply(contour, 0.01) : roundAndImply(joinCurves(contour), TOLERANCE),
    )
    .map(dropStraightPoints)
    .filter((contour) => contour.length >= 9)
    .map(startAtLeft);
}

/** Like shapes then give like bytes, which compress about 2% better. */
function startAtLeft(contour: Contour): Contour {
  let start = 0;
  for (let i = 3; i < contour.length; i += 3) {
    if ((contour[i] - contour[start] || contour[i + 1] - contour[start + 1]) < 0) start = i;
  }
  return contour.slice(start).concat(contour.slice(0, start));
}

function withoutCubics(contour: Contour): Contour {
  const result: Contour = [];
  for (let i = 0; i < contour.length; i += 3) {
    if (contour[i + 2] === CUBIC) {
      const end = (i + 6) % contour.length;
      const xs: Cubic = [contour[i - 3], contour[i], contour[i + 3], contour[end]];
      const ys: Cubic = [contour[i - 2], contour[i + 1], contour[i + 4], contour[end + 1]];
      appendSpline(result, xs, ys);
      i += 3;
    } else {
      result.push(contour[i], contour[i + 1], contour[i + 2]);
    }
  }
  // A contour closes by itself, so a last point on top of the first is one too many.
  const last = result.length - 3;
  const gap = Math.abs(result[last] - result[0]) + Math.abs(result[last + 1] - result[1]);
  if (last > 0 && result[last + 2] === ON_CURVE && gap < 0.01) result.length = last;
  return result;
}

/** One coordinate of a cubic curve's four points. */
type Cubic = [number, number, number, number];

function valueAt(p: Cubic, t: number): number {
  const u = 1 - t;
  return u * u * (u * p[0] + 3 * t * p[1]) + t * t * (3 * u * p[2] + t * p[3]);
}

function slopeAt(p: Cubic, t: number): number {
  const u = 1 - t;
  return 3 * (u * u * (p[1] - p[0]) + 2 * u * t * (p[2] - p[1]) + t * t * (p[3] - p[2]));
}

/**
 * Appends the control points of the shortest quadratic spline that follows the cubic. By hand,
 * for speed: with cubic2quad a large build took a quarter longer, for at most 2% fewer bytes.
 */
function appendSpline(result: Contour, xs: Cubic, ys: Cubic): void {
  for (let pieces = 1; ; pieces++) {
    const controls = pieces === 1 ? singleControl(xs, ys) : splineControls(xs, ys, pieces);
    if (pieces < MAX_PIECES && !follows(xs, ys, controls)) continue;
    for (let i = 0; i < controls.length; i += 2) {
      result.push(controls[i], controls[i + 1], QUADRATIC);
    }
    return;
  }
}

/** The point that puts the middle of one quadratic on the middle of the cubic. */
function singleControl(xs: Cubic, ys: Cubic): number[] {
  return [(3 * (xs[1] + xs[2]) - xs[0] - xs[3]) / 4, (3 * (ys[1] + ys[2]) - ys[0] - ys[3]) / 4];
}

/** The first and last control points lie on the cubic's end tangents, so smooth joints stay so. */
function splineControls(xs: Cubic, ys: Cubic, pieces: number): number[] {
  const controls: number[] = [];
  for (let i = 0; i < 2 * pieces; i++) {
    const axis = i % 2 ? ys : xs;
    const piece = i >> 1;
    const from = piece / pieces;
    const to = (piece + 1) / pieces;
    const forward = valueAt(axis, from) + slopeAt(axis, from) / (2 * pieces);
    const backward = valueAt(axis, to) - slopeAt(axis, to) / (2 * pieces);
    controls.push(forward + (backward - forward) * (piece / (pieces - 1)));
  }
  return controls;
}

/**
 * Each piece differs from its part of the cubic by a cubic, `d0` to `d3`, which is measured at its
 * quarters and its end.
 */
function follows(xs: Cubic, ys: Cubic, controls: number[]): boolean {
  const pieces = controls.length / 2;
  let early = 0;
  let late = 0;
  let middleOrEnd = 0;
  for (let i = 0; i < controls.length; i++) {
    const axis = i % 2 ? ys : xs;
    const from = (i >> 1) / pieces;
    const to = from + 1 / pieces;
    const start = i < 2 ? axis[0] : (controls[i - 2] + controls[i]) / 2;
    const end = i + 2 >= controls.length ? axis[3] : (controls[i] + controls[i + 2]) / 2;
    const d0 = start - valueAt(axis, from);
    const d3 = end - valueAt(axis, to);
    const d1 = d0 + (2 * (controls[i] - start) - slopeAt(axis, from) / pieces) / 3;
    const d2 = d3 + (2 * (controls[i] - end) + slopeAt(axis, to) / pieces) / 3;
    early += ((27 * (d0 + d1) + 9 * d2 + d3) / 64) ** 2;
    late += ((d0 + 9 * d1 + 27 * (d2 + d3)) / 64) ** 2;
    middleOrEnd += Math.max(d3 ** 2, ((d0 + 3 * (d1 + d2) + d3) / 8) ** 2);
    if (i % 2 === 0) continue;
    if (Math.max(early, late, middleOrEnd) > TOLERANCE * TOLERANCE) return false;
    early = late = middleOrEnd = 0;
  }
  return true;
}

/** Makes one quadratic of two in a row, and a line of a flat one, where the shape stays. */
function joinCurves(contour: Contour): Contour {
  const { length } = contour;
  const result: Contour = [];
  /** Where the last curve in `result` has already strayed, so that errors do not add up. */
  let strayed = 0;
  for (let i = 0; i < length; i += 3) {
    result.push(contour[i], contour[i + 1], contour[i + 2]);
    const end = (i + 3) % length;
    const at = result.length - 3;
    if (
      contour[i + 2] !== QUADRATIC ||
      contour[end + 2] !== ON_CURVE ||
      result[at - 1] !== ON_CURVE
    )
      continue;
    const x = contour[end];
    const y = contour[end + 1];
    const followsCurve = at >= 9 && result[at - 4] === QUADRATIC && result[at - 7] === ON_CURVE;
    const joined = followsCurve ? joinedControl(result.slice(at - 9), x, y) : undefined;
    if (joined && strayed + joined.error <= TOLERANCE) {
      result.length = at - 6;
      result.push(joined.x, joined.y, QUADRATIC);
      strayed += joined.error;
      continue;
    }
    strayed = 0;
    if (
      distanceToSegment(contour[i], contour[i + 1], result[at - 3], result[at - 2], x, y) <=
      TOLERANCE
    )
      result.length = at;
  }
  return result;
}

function distanceToSegment(
  x: number,
  y: number,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
): number {
  const dx = x1 - x0;
  const dy = y1 - y0;
  const t = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(x0 + t * dx - x, y0 + t * dy - y);
}

/** The control point where the outer tangents of two curves meet, and how far that curve strays. */
function joinedControl(
  points: Contour,
  x: number,
  y: number,
): { x: number; y: number; error: number } | undefined {
  const { 0: x0, 1: y0, 3: x1, 4: y1, 6: xm, 7: ym, 9: x2, 10: y2 } = points;
  const cross = (x1 - x0) * (y2 - y) - (y1 - y0) * (x2 - x);
  const out = ((x - x0) * (y2 - y) - (y - y0) * (x2 - x)) / cross;
  const back = ((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) / cross;
  if (!(out > 1 && back > 1)) return undefined;
  const cx = x0 + out * (x1 - x0);
  const cy = y0 + out * (y1 - y0);
  const t = back / (out + back);
  const u = 1 - t;
  // A curve cut at t has these three inner points; control points count half.
  const error = Math.max(
    Math.hypot(
      u * u * x0 + 2 * u * t * cx + t * t * x - xm,
      u * u * y0 + 2 * u * t * cy + t * t * y - ym,
    ),
    Math.hypot(u * x0 + t * cx - x1, u * y0 + t * cy - y1) / 2,
    Math.hypot(u * cx + t * x - x2, u * cy + t * y - y2) / 2,
  );
  return { x: cx, y: cy, error };
}

/** Rounds, and leaves out each on-curve point that lies midway between its control points. */
function roundAndImply(contour: Contour, tolerance: number): Contour {
  const { length } = contour;
  const result: Contour = [];
  for (let i = 0, before = length - 3; i < length; before = i, i += 3) {
    const after = (i + 3) % length;
    if (contour[i + 2] === ON_CURVE && contour[before + 2] && contour[after + 2]) {
      const dx = (contour[before] + contour[after]) / 2 - contour[i];
      const dy = (contour[before + 1] + contour[after + 1]) / 2 - contour[i + 1];
      if (dx * dx + dy * dy <= tolerance * tolerance) continue;
    }
    result.push(Math.round(contour[i]), Math.round(contour[i + 1]), contour[i + 2]);
  }
  return result;
}

/** Leaves out each point that lies exactly on the line between two on-curve neighbours. */
function dropStraightPoints(contour: Contour): Contour {
  const kept: Contour = [];
  for (let i = 0; i < contour.length; i += 3) {
    const earlier = kept.length > 0 ? kept : contour;
    const before = earlier.length - 3;
    const later = i + 3 < contour.length || kept.length === 0 ? contour : kept;
    const after = (i + 3) % contour.length;
    const ax = contour[i] - earlier[before];
    const ay = contour[i + 1] - earlier[before + 1];
    const bx = later[after] - contour[i];
    const by = later[after + 1] - contour[i + 1];
    const betweenAnchors = earlier[before + 2] === ON_CURVE && later[after + 2] === ON_CURVE;
    const straight = ax * by === ay * bx && ax * bx + ay * by >= 0;
    // Of two equal anchors the second goes; the first must then stay.
    const twinFollows = bx === 0 && by === 0 && contour[i + 2] === ON_CURVE;
    const repeats = ax === 0 && ay === 0 && !contour[i + 2] && !earlier[before + 2];
    if (repeats || (betweenAnchors && straight && !twinFollows)) continue;
    kept.push(contour[i], contour[i + 1], contour[i + 2]);
  }
  return kept;
}
