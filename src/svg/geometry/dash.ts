import { ON_CURVE, type Contour } from '../../font/outline.ts';
import { pointAt, segmentsOf, splitSegment, type Segment } from './curves.ts';
import { LIMITS, overLimit } from '../faults.ts';
import type { Subpath } from './path-data.ts';

const STEPS = 32;

interface Measured {
  segment: Segment;
  /** The distance along the subpath at each of `STEPS` even steps of t, and at the start. */
  distances: number[];
}

function measure({ points, closed }: Subpath): Measured[] {
  let distance = 0;
  return segmentsOf(closed ? [...points, ...points.slice(0, 3)] : points).map((segment) => {
    let [x, y] = segment;
    const distances = Array.from({ length: STEPS + 1 }, (_, step) => {
      const [nextX, nextY] = pointAt(segment, step / STEPS);
      distance += Math.hypot(nextX - x, nextY - y);
      x = nextX;
      y = nextY;
      return distance;
    });
    return { segment, distances };
  });
}

function parameterAt({ distances }: Measured, distance: number): number {
  const step = distances.findIndex((reached) => reached >= distance);
  if (step <= 0) return step === 0 ? 0 : 1;
  return (
    (step - 1 + (distance - distances[step - 1]) / (distances[step] - distances[step - 1])) / STEPS
  );
}

function stretch(measured: Measured[], from: number, to: number): Contour {
  const points: Contour = [];
  for (const one of measured) {
    if (one.distances[STEPS] <= from || one.distances[0] >= to) continue;
    const start = parameterAt(one, from);
    const end = parameterAt(one, to);
    const [, part] = splitSegment(splitSegment(one.segment, end)[0], end > 0 ? start / end : 0);
    if (points.length === 0) points.push(part[0], part[1], ON_CURVE);
    // A control point's kind is the number of them in its segment.
    const kind = part.length / 2 - 2;
    for (let i = 2; i < part.length; i += 2)
      points.push(part[i], part[i + 1], i + 2 < part.length ? kind : ON_CURVE);
  }
  return points;
}

export function pathLength(subpaths: Subpath[]): number {
  return subpaths.reduce(
    (sum, subpath) => sum + (measure(subpath).at(-1)?.distances[STEPS] ?? 0),
    0,
  );
}

/** The dashes of a stroke. By hand: PathKit's take only one length and one gap. */
export function dash(subpaths: Subpath[], pattern: number[], offset: number): Subpath[] {
  const period = pattern.reduce((a, b) => a + b, 0);
  if (!(period > 0)) return subpaths;
  if ((pathLength(subpaths) / period) * pattern.length > LIMITS.segments) {
    throw overLimit('path segments', LIMITS.segments);
  }
  return subpaths.flatMap((subpath) => {
    const measured = measure(subpath);
    const length = measured.at(-1)?.distances[STEPS] ?? 0;
    let at = -(((offset % period) + period) % period);
    if (length === 0) return -at <= pattern[0] ? [subpath] : [];
    const spans: [from: number, to: number][] = [];
    for (let index = 0; at < length; at += pattern[index++ % pattern.length]) {
      // A dash of no length still has caps, which need a direction.
      const end = at + Math.max(pattern[index % pattern.length], length * 1e-5);
      if (index % 2 === 0 && end > 0) spans.push([Math.max(at, 0), Math.min(end, length)]);
    }
    const dashes = spans.map(([from, to]) => stretch(measured, from, to));
    // A gap of no length still parts two dashes.
    const endsInGap =
      spans.length > 1 && pattern.at(-1) === 0 && Math.abs(at - length) < length * 1e-6;
    if (subpath.closed && !endsInGap && spans[0]?.[0] === 0 && spans.at(-1)?.[1] === length) {
      // A dash that runs through the start of a closed path has a join there, not two caps.
      if (spans.length === 1) return [subpath];
      dashes[0] = [...(dashes.pop() ?? []), ...dashes[0].slice(3)];
    }
    return dashes
      .filter(({ length: size }) => size > 0)
      .map((points) => ({ points, closed: false }));
  });
}
