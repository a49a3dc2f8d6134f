import type { Contour } from '../../font/outline.ts';
import { parsePathData } from '../geometry/path-data.ts';

export interface Vertex {
  x: number;
  y: number;
  /** The direction of the path there, in degrees. */
  angle: number;
}

/** From the first point to the next that differs from it. */
function direction(points: Contour, backwards: boolean): number {
  const [first, step] = backwards ? [points.length - 3, -3] : [0, 3];
  for (let at = first + step; at >= 0 && at < points.length; at += step) {
    const [dx, dy] = [0, 1].map((axis) => (points[at + axis] - points[first + axis]) * step);
    if (dx || dy) return (Math.atan2(dy, dx) * 180) / Math.PI;
  }
  return 0;
}

function between(a: number, b: number): number {
  return (a + b + (Math.abs(a - b) >= 180 ? 360 : 0)) / 2;
}

/** Where markers go: at the end of each command. */
export function verticesOf(data: string): Vertex[] {
  const vertices: { x: number; y: number; into?: number; out?: number }[] = [];
  let start = 0;
  let seen = 0;
  parsePathData(data, (kind, _end, contour) => {
    const isClosing = kind === 'z';
    const [x, y] = isClosing ? contour : contour.slice(-3);
    const last = vertices.at(-1);
    if (kind === 'm' || !last) {
      start = vertices.push({ x, y }) - 1;
      seen = 3;
      return;
    }
    const points = [last.x, last.y, 0, ...(isClosing ? [x, y, 0] : contour.slice(seen))];
    // A closing of no length runs as its subpath began.
    const isStill = isClosing && last.x === x && last.y === y;
    const into = isStill ? vertices[start].out : direction(points, true);
    last.out ??= isStill ? vertices[start].out : direction(points, false);
    vertices.push({ x, y, into, out: isClosing ? vertices[start].out : undefined });
    if (isClosing) vertices[start].into = into;
    seen = isClosing ? 3 : contour.length;
  });
  return vertices.map(({ x, y, into, out }) => ({
    x,
    y,
    angle: between(into ?? out ?? 0, out ?? into ?? 0),
  }));
}
