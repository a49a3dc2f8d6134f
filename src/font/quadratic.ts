import { clockwise, CUBIC, ON_CURVE, QUADRATIC, type Contour, type Outline } from './outline.ts';

/** How far a curve may stray before rounding, in font units: 1/8 px at 64 px is one unit. */
const TOLERANCE = 0.75;
const MAX_PIECES = 32;

/** Integer quadratic contours, as TrueType stores them, with as few points as keep the shape. */
export function toTrueTypeContours(outline: Outline): Outline {
  return clockwise(outline)
    .map((contour) => dropStraightPoints(roundAndImply(withoutCubics(contour))))
    .filter((contour) => contour.length >= 9);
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

function valueAt([a, b, c, d]: Cubic, t: number): number {
  const u = 1 - t;
  return u * u * (u * a + 3 * t * b) + t * t * (3 * u * c + t * d);
}

function slopeAt([a, b, c, d]: Cubic, t: number): number {
  const u = 1 - t;
  return 3 * (u * u * (b - a) + 2 * u * t * (c - b) + t * t * (d - c));
}

/**
 * Appends the control points of the shortest quadratic spline that follows the cubic. By hand,
 * because every joint of this spline is implied; cubic2quad's joints must be stored (see
 * docs/architecture.md for the difference in bytes).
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
  return [xs, ys].map(([a, b, c, d]) => (3 * (b + c) - a - d) / 4);
}

/** The first and last control points lie on the cubic's end tangents, so smooth joints stay so. */
function splineControls(xs: Cubic, ys: Cubic, pieces: number): number[] {
  const controls: number[] = [];
  for (let piece = 0; piece < pieces; piece++) {
    const [from, to, blend] = [piece / pieces, (piece + 1) / pieces, piece / (pieces - 1)];
    for (const axis of [xs, ys]) {
      const forward = valueAt(axis, from) + slopeAt(axis, from) / (2 * pieces);
      const backward = valueAt(axis, to) - slopeAt(axis, to) / (2 * pieces);
      controls.push(forward + (backward - forward) * blend);
    }
  }
  return controls;
}

function follows(xs: Cubic, ys: Cubic, controls: number[]): boolean {
  const pieces = controls.length / 2;
  const splineAt = (axis: Cubic, i: number, t: number): number => {
    const start = i < 2 ? axis[0] : (controls[i - 2] + controls[i]) / 2;
    const end = i + 2 >= controls.length ? axis[3] : (controls[i] + controls[i + 2]) / 2;
    return (1 - t) * (1 - t) * start + 2 * t * (1 - t) * controls[i] + t * t * end;
  };
  for (let piece = 0; piece < pieces; piece++) {
    for (let step = 1; step <= 5; step++) {
      const along = (piece + step / 5) / pieces;
      const dx = splineAt(xs, 2 * piece, step / 5) - valueAt(xs, along);
      const dy = splineAt(ys, 2 * piece + 1, step / 5) - valueAt(ys, along);
      if (dx * dx + dy * dy > TOLERANCE * TOLERANCE) return false;
    }
  }
  return true;
}

/** Rounds, and leaves out each on-curve point that lies midway between its control points. */
function roundAndImply(contour: Contour): Contour {
  const { length } = contour;
  const result: Contour = [];
  for (let i = 0, before = length - 3; i < length; before = i, i += 3) {
    const after = (i + 3) % length;
    if (contour[i + 2] === ON_CURVE && contour[before + 2] && contour[after + 2]) {
      const dx = (contour[before] + contour[after]) / 2 - contour[i];
      const dy = (contour[before + 1] + contour[after + 1]) / 2 - contour[i + 1];
      if (dx * dx + dy * dy <= TOLERANCE * TOLERANCE) continue;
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
    const [ax, ay] = [contour[i] - earlier[before], contour[i + 1] - earlier[before + 1]];
    const [bx, by] = [later[after] - contour[i], later[after + 1] - contour[i + 1]];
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
