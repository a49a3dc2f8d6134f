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
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const CAPITAL_E = 69;
const SMALL_E = 101;
const SPACE = /\s*/y;
const NUMBER = /[+-]?(?:\d*\.\d+|\d+(?![.\d]))(?:[eE][+-]?\d+)?/y;
/** Up to this many digits, one division gives exactly what `Number` gives. */
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14,
];

/** Reads numbers and gaps by character code where it can, in a third of the time of patterns alone. */
class Scanner {
  at = 0;
  private readonly data: string;

  constructor(data: string) {
    this.data = data;
  }

  /** Zero at the end. */
  peek(at = this.at): number {
    return at < this.data.length ? this.data.charCodeAt(at) : 0;
  }

  skipSpace(): void {
    if (this.peek() === 32) this.at++;
    const code = this.peek();
    if (code === 0 || (code > 32 && code < 127)) return;
    SPACE.lastIndex = this.at;
    SPACE.test(this.data);
    this.at = SPACE.lastIndex;
  }

  /** A number or an arc's flag, and the gap after it. */
  read(isFlag: boolean): number {
    const value = isFlag ? this.flag() : this.number();
    this.skipSpace();
    if (this.peek() === COMMA) {
      this.at++;
      this.skipSpace();
    }
    return value;
  }

  fault(): SvgFault {
    const place = this.data.slice(Math.max(0, this.at - 12), this.at + 12);
    return new SvgFault(`its path data is malformed at "${place}". Mend it or export it again`);
  }

  private flag(): number {
    const digit = this.peek() - ZERO;
    if (digit !== 0 && digit !== 1) throw this.fault();
    this.at++;
    return digit;
  }

  private number(): number {
    const start = this.peek() === MINUS ? this.at + 1 : this.at;
    let end = start;
    let point = -1;
    let digits = 0;
    let code = this.peek(end);
    for (; ; code = this.peek(++end)) {
      if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + code - ZERO;
      else if (code === POINT && point < 0) point = end;
      else break;
    }
    const hasExponent = code === SMALL_E || code === CAPITAL_E;
    if (end === start || point === end - 1 || hasExponent || end - start >= POWERS_OF_TEN.length)
      return this.anyNumber();
    const size = point < 0 ? digits : digits / POWERS_OF_TEN[end - point - 1];
    const value = start > this.at ? -size : size;
    this.at = end;
    return value;
  }

  private anyNumber(): number {
    NUMBER.lastIndex = this.at;
    if (!NUMBER.test(this.data)) throw this.fault();
    const value = Number(this.data.slice(this.at, (this.at = NUMBER.lastIndex)));
    if (!Number.isFinite(value)) throw this.fault();
    return value;
  }
}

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
  const text = new Scanner(data);
  let x = 0;
  let y = 0;
  let startX = 0;
  let startY = 0;
  let controlX = 0;
  let controlY = 0;
  let command = '';
  let previous = '';
  const values = [0, 0, 0, 0, 0, 0, 0];
  for (text.skipSpace(); text.at < data.length;) {
    if (text.peek() >= 65) {
      command = data[text.at++];
      text.skipSpace();
    } else if (previous === 'z') throw text.fault();
    else if (previous === 'm') command = command === 'm' ? 'l' : 'L';
    const kind = command.toLowerCase();
    const count = ARGUMENT_COUNTS[kind];
    if (count === undefined || (previous === '' && kind !== 'm')) throw text.fault();
    for (let i = 0; i < count; i++) values[i] = text.read(kind === 'a' && (i === 3 || i === 4));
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
    onCommand?.(kind, text.at, pen.outline.at(-1) ?? []);
  }
  return pen.outline.map((points) => ({ points, closed: closed.has(points) }));
}

/** SVG's endpoint arc (appendix B.2 of the spec) as cubics of at most a quarter turn. */
function arcTo(pen: Pen, x0: number, y0: number, arc: number[], x: number, y: number): void {
  if (x0 === x && y0 === y) return;
  if (arc[0] === 0 || arc[1] === 0) return pen.lineTo(x, y);
  const sweep = arc[4];
  const cos = Math.cos((arc[2] * Math.PI) / 180);
  const sin = Math.sin((arc[2] * Math.PI) / 180);
  // Half the chord, where the ellipse is a unit circle.
  let u = (cos * (x0 - x) + sin * (y0 - y)) / 2 / Math.abs(arc[0]);
  let v = (cos * (y0 - y) - sin * (x0 - x)) / 2 / Math.abs(arc[1]);
  const stretch = Math.max(1, Math.hypot(u, v));
  const rx = Math.abs(arc[0]) * stretch;
  const ry = Math.abs(arc[1]) * stretch;
  u /= stretch;
  v /= stretch;
  const reach = (arc[3] === sweep ? -1 : 1) * Math.sqrt(Math.max(0, 1 / (u * u + v * v) - 1));
  const cu = reach * v;
  const cv = -reach * u;
  const start = Math.atan2(v - cv, u - cu);
  let turn = Math.atan2(-v - cv, -u - cu) - start;
  if (sweep ? turn < 0 : turn > 0) turn += sweep ? 2 * Math.PI : -2 * Math.PI;

  const pieces = Math.max(1, Math.ceil(Math.abs(turn) / (Math.PI / 2) - 0.02));
  const handle = (4 / 3) * Math.tan(turn / pieces / 4);
  const point = (angle: number, along: number): { x: number; y: number } => {
    const px = rx * (cu + Math.cos(angle) - along * Math.sin(angle));
    const py = ry * (cv + Math.sin(angle) + along * Math.cos(angle));
    return { x: (x0 + x) / 2 + cos * px - sin * py, y: (y0 + y) / 2 + sin * px + cos * py };
  };
  for (let piece = 1; piece <= pieces; piece++) {
    const to = start + (turn * piece) / pieces;
    const first = point(start + (turn * (piece - 1)) / pieces, handle);
    const second = point(to, -handle);
    const end = piece === pieces ? { x, y } : point(to, 0);
    pen.cubicTo(first.x, first.y, second.x, second.y, end.x, end.y);
  }
}
