import { fontSizesOf, notUnderstood, type Style } from './css/style.ts';
import { length, NUMBER, resolved, UNKNOWN } from './css/values.ts';
import type { Element } from '../xml.ts';

export const SHAPES = /^(path|rect|circle|ellipse|line|polyline|polygon)$/;

/** A length by its name, in user units. Undefined where it is absent or `auto`. */
export type Measure = (name: string, fallback?: string) => number | undefined;

const NUMBERS = new RegExp(NUMBER, 'gi');
const POINT = new RegExp(String.raw`\s*(${NUMBER})(?!\d)\s*,?\s*(${NUMBER})\s*,?`, 'giy');

/** What 100% of a length of this name is, in a viewport of this size. */
export function wholeOf(name: string, [width, height]: number[]): number {
  if (/^(stroke|r$)/.test(name)) return Math.hypot(width, height) / Math.SQRT2;
  return /x|width/i.test(name) ? width : height;
}

export function measurer({ attributes }: Element, style: Style, viewport: number[]): Measure {
  return (name, fallback) => {
    const written = attributes[name]?.trim() ?? '';
    let value = style.values[name] ?? length(written, fontSizesOf(style));
    if (value === UNKNOWN) style.losses.set(name, notUnderstood(name, written));
    if (typeof value !== 'string' || value === 'auto') value = fallback;
    return value === undefined ? undefined : resolved(value, wholeOf(name, viewport));
  };
}

export function rectanglePath([x, y, width, height]: number[]): string {
  return `M${x} ${y}H${x + width}V${y + height}H${x}Z`;
}

/** Any shape as path data, which starts and runs as its dashes do. Empty for one that is not drawn. */
export function pathDataOf(element: Element, { values, losses }: Style, measure: Measure): string {
  const { name, attributes } = element;
  const all = (...names: string[]): number[] => names.map((one) => measure(one) ?? 0);
  if (name === 'path') return values.d ?? '';
  if (name === 'line') return `M${all('x1', 'y1').join(' ')}L${all('x2', 'y2').join(' ')}`;
  if (name.startsWith('poly')) {
    if (/[^\s,]/.test(attributes.points?.replace(NUMBERS, '') ?? '')) {
      losses.set(
        'points',
        `its <${name}> has malformed points, and is left out as in a browser. Mend it`,
      );
      return '';
    }
    const points = [...(attributes.points ?? '').matchAll(POINT)].map(([, x, y]) => `${x} ${y}`);
    return points.length > 0 ? `M${points.join('L')}${name === 'polygon' ? 'Z' : ''}` : '';
  }
  const radius = (own: string, other: string): number => {
    const given = (name === 'circle' ? ['r'] : [own, other]).map((one) => measure(one) ?? -1);
    return given.find((value) => value >= 0) ?? 0;
  };
  let rx = radius('rx', 'ry');
  let ry = radius('ry', 'rx');
  const arc = (x: number, y: number): string => `A${rx} ${ry} 0 0 1 ${x} ${y}`;
  if (name !== 'rect') {
    const [x, y] = all('cx', 'cy');
    if (rx <= 0 || ry <= 0) return '';
    return `M${x + rx} ${y}${arc(x, y + ry)}${arc(x - rx, y)}${arc(x, y - ry)}${arc(x + rx, y)}Z`;
  }
  const [x, y, width, height] = all('x', 'y', 'width', 'height');
  if (width <= 0 || height <= 0) return '';
  if (rx === 0 || ry === 0) return rectanglePath([x, y, width, height]);
  rx = Math.min(rx, width / 2);
  ry = Math.min(ry, height / 2);
  const right = x + width;
  const bottom = y + height;
  return (
    `M${x + rx} ${y}H${right - rx}${arc(right, y + ry)}V${bottom - ry}${arc(right - rx, bottom)}` +
    `H${x + rx}${arc(x, bottom - ry)}V${y + ry}${arc(x + rx, y)}Z`
  );
}
