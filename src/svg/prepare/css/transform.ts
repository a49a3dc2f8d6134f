import type { Matrix } from '../../../font/outline.ts';
import { IDENTITY, multiply } from '../../geometry/curves.ts';
import {
  degrees,
  every,
  fraction,
  length,
  NUMBER,
  resolved,
  split,
  UNKNOWN,
  type FontSizes,
  type Reading,
} from './values.ts';

const COUNTS: Record<string, number[] | undefined> = {
  matrix: [6],
  translate: [1, 2],
  scale: [1, 2],
  rotate: [1, 3],
  skewX: [1],
  skewY: [1],
};
const NUMBERS = new RegExp(NUMBER, 'gi');
const EDGES: Record<string, string | undefined> = {
  left: '0%',
  top: '0%',
  center: '50%',
  right: '100%',
  bottom: '100%',
};

export function translation(x: number, y: number): Matrix {
  return [1, 0, 0, 1, x, y];
}

export function rotation(angle: number): Matrix {
  const cos = Math.cos((angle * Math.PI) / 180);
  const sin = Math.sin((angle * Math.PI) / 180);
  return [cos, sin, -sin, cos, 0, 0];
}

export function around(matrix: Matrix, x: number, y: number): Matrix {
  return [translation(x, y), matrix, translation(-x, -y)].reduce(multiply);
}

/** The `transform` attribute, as a list of steps that `matrixOf` takes. */
export function transformAttribute(text: string): Reading {
  const steps = [...text.matchAll(/[\s,]*([a-zA-Z]+)\s*\(([^()]*)\)/gy)];
  if (steps.map(([all]) => all).join('') !== text.replace(/,$/, '')) return undefined;
  const read = every(
    steps.map(([, name, list]) => {
      const values = list.match(NUMBERS) ?? [];
      const isValid =
        !/[^\s,]/.test(list.replace(NUMBERS, '')) && COUNTS[name]?.includes(values.length);
      return isValid ? [name, ...values].join(' ') : undefined;
    }),
  );
  return Array.isArray(read) ? read.join() : read;
}

/** The `transform` property, which has units and more functions. */
export function transformProperty(text: string, font: FontSizes): Reading {
  if (text.toLowerCase() === 'none') return '';
  const read = every(
    split(text.toLowerCase().replace(/\)(?=[a-z])/g, ') '), /\s/).map((step): Reading => {
      const [, kind, axis, list] =
        /^(matrix|translate|scale|rotate|skew|perspective)([xyz]|3d)?\(([^]*)\)$/.exec(step) ?? [];
      if (!kind) return undefined;
      const isAngle = kind === 'rotate' || kind === 'skew';
      const parts = split(list, /,/);
      if (kind === 'perspective' || (axis === '3d' && /matrix|rotate/.test(kind))) return UNKNOWN;
      if ((isAngle || kind === 'translate') && parts.some(Number)) return undefined;
      const parse = isAngle ? degrees : kind === 'translate' ? length : fraction;
      const values = every(parts.map((part) => parse(part, font)));
      return Array.isArray(values) ? flatStep(kind, axis, values) : values;
    }),
  );
  return Array.isArray(read) ? read.join() : read;
}

/** As it looks from the front. */
function flatStep(kind: string, axis: string | undefined, values: string[]): Reading {
  const [first, second] = values;
  if (kind === 'matrix') return values.length === 6 ? `matrix ${values.join(' ')}` : undefined;
  if (values.length > (axis === '3d' ? 3 : axis || kind === 'rotate' ? 1 : 2)) return undefined;
  if (kind === 'rotate' && axis !== 'x' && axis !== 'y') return `rotate ${first}`;
  if (kind === 'rotate')
    return flatStep('scale', axis === 'x' ? 'y' : 'x', [String(rotation(Number(first))[0])]);
  const neutral = kind === 'scale' ? 1 : 0;
  if (axis === 'z') return 'scale 1';
  if (axis === 'y') return `${kind} ${neutral} ${first}`;
  return `${kind} ${first} ${axis === 'x' ? neutral : (second ?? (neutral && first))}`;
}

export function transformOrigin(text: string, font: FontSizes): Reading {
  const [first = '', second = 'center'] = split(text.toLowerCase(), /\s/);
  const isSwapped = /top|bottom/.test(first) || /left|right/.test(second);
  const words = isSwapped ? [second, first] : [first, second];
  const read = every(words.map((word) => EDGES[word] ?? length(word, font)));
  return Array.isArray(read) ? read.join(' ') : read;
}

/** Percentages are of a box of this size. */
export function matrixOf(steps: string, size: number[]): Matrix {
  const tan = (angle = 0): number => Math.tan((angle * Math.PI) / 180);
  const matrices = steps.split(',').map((step): Matrix => {
    const [name, ...words] = step.split(' ');
    const [a, b, c, d, e, f] = words.map((word, axis) => resolved(word, size[axis]));
    if (name === 'matrix') return [a, b, c, d, e, f];
    if (name === 'translate') return translation(a, b ?? 0);
    if (name === 'scale') return [a, 0, 0, b ?? a, 0, 0];
    if (name === 'rotate') return around(rotation(a), b ?? 0, c ?? 0);
    if (name === 'skewY') return [1, tan(a), 0, 1, 0, 0];
    return name ? [1, tan(b), tan(a), 1, 0, 0] : IDENTITY;
  });
  return matrices.reduce(multiply);
}
