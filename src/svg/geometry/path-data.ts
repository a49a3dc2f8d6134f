import { Pen, type Contour } from '../../font/outline.ts';
import { SvgFault } from '../faults.ts';

export interface Subpath {
  points: Contour;
  closed: boolean;
}

const ARGUMENT_COUNTS: Record<string, number | undefined> = {
  m: 2,
  l: 2,
  h: 1,
  v: 1,
  c: 6,
  s: 4,
  q: 4,
  t: 2,
  a: 7,
  z: 0,
};
const SPACE = /\s*/y;
const SEPARATOR = /\s*,?\s*/y;
const NUMBER = /[+-]?(?:\d*\.\d+|\d+(?![.\d]))(?:[eE][+-]?\d+)?/y;

/** Told of each command: its lower-case letter, where it ends in the text, and its subpath so far. */
type CommandListener = (kind: string, end: number, contour: Contour) => void;

/** Browsers draw a path up to its first fault. */
export function drawnPart(data: string): string {
  let drawn = 0;
  try {
    parsePathData(data, (_kind, end) => (drawn = end));
  } catch (error) {
    if (!(error instanceof SvgFault)) throw error;
  }
  return data.slice(0, drawn);
}

/** Parses a `d` attribute. By hand: this is the hot path for plain icons, and it gives outlines directly. */
export function parsePathData(data: string, onCommand?: CommandListener): Subpath[] {
  const pen = new Pen();
  const closed = new Set<Contour | undefined>();
  let at = 0;
  const skip = (gap = SEPARATOR): void => {
    gap.lastIndex = at;
    gap.test(data);
    at = gap.lastIndex;
  };
  const fault = (): SvgFault =>
    new SvgFault(
      `its path data is malformed at "${data.slice(Math.max(0, at - 12), at + 12)}". Mend it or export it again`,
    );
  const readNumber = (isFlag: boolean): number => {
    NUMBER.lastIndex = at;
    if (isFlag ? data[at] !== '0' && data[at] !== '1' : !NUMBER.test(data)) throw fault();
    const value = Number(data.slice(at, (at = isFlag ? at + 1 : NUMBER.lastIndex)));
    if (!Number.isFinite(value)) throw fault();
    skip();
    return value;
  };

  let [x, y, startX, startY, controlX, controlY] = [0, 0, 0, 0, 0, 0];
  let [command, previous] = ['', ''];
  const values = [0, 0, 0, 0, 0, 0, 0];
  for (skip(SPACE); at < data.length;) {
    if (data.charCodeAt(at) >= 65) {
      command = data[at++];
      skip(SPACE);
    } else if (previous === 'z') throw fault();
    else if (previous === 'm') command = command === 'm' ? 'l' : 'L';
    const kind = command.toLowerCase();
    const count = ARGUMENT_COUNTS[kind];
    if (count === undefined || (previous === '' && kind !== 'm')) throw fault();
    for (let i = 0; i < count; i++) values[i] = readNumber(kind === 'a' && (i === 3 || i === 4));
    if (previous === 'z' && kind !== 'm' && kind !== 'z') pen.moveTo(x, y);

    const dx = kind === command ? x : 0;
    const dy = kind === command ? y : 0;
    const toX =
      kind === 'z' ? startX : kind === 'v' ? x : dx + values[kind === 'h' ? 0 : count - 2];
    const toY = kind === 'z' ? startY : kind === 'h' ? y : dy + values[count - 1];
    const smooth =
      kind === 's' ? previous === 'c' || previous === 's' : previous === 'q' || previous === 't';
    const mirroredX = smooth ? 2 * x - controlX : x;
    const mirroredY = smooth ? 2 * y - controlY : y;
    controlX = kind === 't' ? mirroredX : dx + values[kind === 'c' ? 2 : 0];
    controlY = kind === 't' ? mirroredY : dy + values[kind === 'c' ? 3 : 1];

    if (kind === 'm') pen.moveTo((startX = toX), (startY = toY));
    else if (kind === 'z') closed.add(pen.outline.at(-1));
    else if (kind === 'c')
      pen.cubicTo(dx + values[0], dy + values[1], controlX, controlY, toX, toY);
    else if (kind === 's') pen.cubicTo(mirroredX, mirroredY, controlX, controlY, toX, toY);
    else if (kind === 'q' || kind === 't') pen.quadraticTo(controlX, controlY, toX, toY);
    else if (kind === 'a') arcTo(pen, x, y, values, toX, toY);
    else pen.lineTo(toX, toY);
    x = toX;
    y = toY;
    previous = kind;
    onCommand?.(kind, at, pen.outline.at(-1) ?? []);
  }
  return pen.outline.map((points) => ({ points, closed: closed.has(points) }));
}

/** SVG's endpoint arc (appendix B.2 of the spec) as cubics of at most a quarter turn. */
function arcTo(pen: Pen, x0: number, y0: number, arc: number[], x: number, y: number): void {
  const [, , degrees, large, sweep] = arc;
  let [rx, ry] = [Math.abs(arc[0]), Math.abs(arc[1])];
  if (x0 === x && y0 === y) return;
  if (rx === 0 || ry === 0) return pen.lineTo(x, y);
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  // Half the chord, where the ellipse is a unit circle.
  let u = (cos * (x0 - x) + sin * (y0 - y)) / 2 / rx;
  let v = (cos * (y0 - y) - sin * (x0 - x)) / 2 / ry;
  const stretch = Math.max(1, Math.hypot(u, v));
  [rx, ry, u, v] = [rx * stretch, ry * stretch, u / stretch, v / stretch];
  const reach = (large === sweep ? -1 : 1) * Math.sqrt(Math.max(0, 1 / (u * u + v * v) - 1));
  const [cu, cv] = [reach * v, -reach * u];
  const start = Math.atan2(v - cv, u - cu);
  let turn = Math.atan2(-v - cv, -u - cu) - start;
  if (sweep ? turn < 0 : turn > 0) turn += sweep ? 2 * Math.PI : -2 * Math.PI;

  const pieces = Math.max(1, Math.ceil(Math.abs(turn) / (Math.PI / 2) - 0.02));
  const handle = (4 / 3) * Math.tan(turn / pieces / 4);
  const point = (angle: number, along: number): [number, number] => {
    const px = rx * (cu + Math.cos(angle) - along * Math.sin(angle));
    const py = ry * (cv + Math.sin(angle) + along * Math.cos(angle));
    return [(x0 + x) / 2 + cos * px - sin * py, (y0 + y) / 2 + sin * px + cos * py];
  };
  for (let piece = 1; piece <= pieces; piece++) {
    const [from, to] = [start + (turn * (piece - 1)) / pieces, start + (turn * piece) / pieces];
    const end: [number, number] = piece === pieces ? [x, y] : point(to, 0);
    pen.cubicTo(...point(from, handle), ...point(to, -handle), ...end);
  }
}
