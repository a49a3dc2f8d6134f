import { calc } from '@csstools/css-calc';
import { color, serializeRGB } from '@csstools/css-color-parser';
import { parseComponentValue } from '@csstools/css-parser-algorithms';
import { tokenize } from '@csstools/css-tokenizer';
import { PIXELS_PER_UNIT } from '../../viewport.ts';
import { numbers } from '../../xml.ts';

/** A value that a browser may act on, and we cannot. One that browsers drop too is undefined. */
export const UNKNOWN = Symbol('unknown');

export type Reading<Value = string> = Value | undefined | typeof UNKNOWN;

export const NUMBER = String.raw`[+-]?(?:\d*\.\d+|\d+)(?:e[+-]?\d+)?`;
const DIMENSION = new RegExp(`^(${NUMBER})([a-z]*|%)$`, 'i');
/** They depend on a font or a window. */
const OTHER_UNITS = /^(r?(ex|ch|ic|lh|cap)|([sld]?v|cq)([whib]|min|max))$/;
const SYSTEM_COLOUR =
  /^(canvas|(canvas|link|visited|active|gray|field|mark|window|menu|info|caption)text|field|mark|window|menu|background|(button|highlight|selecteditem|accentcolor|threed)\w*)$/;
const DEGREES: Record<string, number | undefined> = {
  '': 1,
  deg: 1,
  turn: 360,
  rad: 180 / Math.PI,
  grad: 0.9,
};

/** Cuts at separators that stand outside brackets and strings. */
export function split(text: string, separator: RegExp): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of text.matchAll(/"[^"\n]*"|'[^'\n]*'|\\.|[^\w-]/g)) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth = Math.max(0, depth - 1);
    if (depth > 0 || token.length > 1 || !separator.test(token)) continue;
    parts.push(text.slice(start, index));
    start = index + 1;
  }
  return [...parts, text.slice(start)].map((part) => part.trim()).filter(Boolean);
}

function dimension(text: string): Reading<[value: number, unit: string]> {
  const isFormula = /^[a-z]+\(/i.test(text);
  const [, value, unit] = DIMENSION.exec(isFormula ? calc(text) : text) ?? [];
  if (value === undefined) return isFormula ? UNKNOWN : undefined;
  return Number.isFinite(Number(value)) ? [Number(value), unit.toLowerCase()] : undefined;
}

/** The font sizes of an element and of the root. NaN where that cannot be told. */
export interface FontSizes {
  em: number;
  rem: number;
}

/** In user units, or still a percentage. */
export function length(text: string, font: FontSizes): Reading {
  const read = dimension(text);
  if (typeof read !== 'object') return read;
  const [value, unit] = read;
  if (unit === '%') return `${value}%`;
  const factor = unit === 'em' || unit === 'rem' ? font[unit] : PIXELS_PER_UNIT[unit];
  if (OTHER_UNITS.test(unit) || Number.isNaN(factor)) return UNKNOWN;
  return typeof factor === 'number' ? String(value * factor) : undefined;
}

/** What `length` gave, where 100% is `whole`. */
export function resolved(value: string, whole: number): number {
  return Number.parseFloat(value) * (value.endsWith('%') ? whole / 100 : 1);
}

export function fraction(text: string): Reading {
  const read = dimension(text);
  if (typeof read !== 'object') return read;
  return read[1] === '' || read[1] === '%' ? String(read[0] / (read[1] ? 100 : 1)) : undefined;
}

export function degrees(text: string): Reading {
  const read = dimension(text);
  if (typeof read !== 'object') return read;
  const factor = DEGREES[read[1]];
  return typeof factor === 'number' ? String(read[0] * factor) : undefined;
}

export function colour(text: string): Reading {
  const css = text.toLowerCase();
  if (/^#([\da-f]{3}|[\da-f]{6})$/.test(css)) return css;
  if (css === 'currentcolor') return 'currentColor';
  const [first, ...others] = split(css, /\s/);
  if (!first || others.length > 0) return undefined;
  if (css.startsWith('light-dark(')) return colour(split(css.slice(11, -1), /,/)[0] ?? '');
  // Browsers cap the saturation in the syntax with commas.
  const capped = css.replace(/^(hsla?\([^,]*,)\s*[1-9]\d\d+(\.\d+)?%/, '$1 100%');
  const node = parseComponentValue(tokenize({ css: capped }));
  const data = node && color(node);
  if (!data || typeof data.alpha !== 'number') {
    const isPlainlyInvalid = /^(#.*|[^(]+|(rgb|hsl)a?\([^()a-z]*\))$/.test(css);
    return isPlainlyInvalid && !SYSTEM_COLOUR.test(css) ? undefined : UNKNOWN;
  }
  const [red, green, blue, alpha = 1] = numbers(serializeRGB(data, false).toString());
  return `rgba(${[red, green, blue].map(Math.round).join()},${alpha})`;
}

/** Gives `#id`, with no quotes. */
export function reference(text: string): Reading {
  if (text.toLowerCase() === 'none') return 'none';
  const [, , double, single, bare] =
    /^url\(\s*("([^"]*)"|'([^']*)'|([^\s"'()]*))\s*\)$/i.exec(text) ?? [];
  const target = (double ?? single ?? bare)?.trim();
  if (target === undefined) return /^(?!url)[\w-]+\(|-box$/i.test(text) ? UNKNOWN : undefined;
  return target.startsWith('#') ? target : UNKNOWN;
}

/** A colour, a keyword, or a reference and its fallback with a line break between them. */
export function paint(text: string): Reading {
  if (/^(none|context-fill|context-stroke)$/i.test(text)) return text.toLowerCase();
  const [, url, rest] = /^(url\([^]*?\))\s*([^]*)$/i.exec(text) ?? [];
  if (!url) return /icc-color\(/.test(text) ? undefined : colour(text);
  const target = reference(url);
  const fallback = paint(rest || 'none');
  if (typeof target !== 'string') return target;
  return typeof fallback === 'string' ? `${target}\n${fallback}` : fallback;
}

/** All of them, or else the worst outcome. */
export function every<Value>(readings: Reading<Value>[]): Reading<Value[]> {
  if (readings.length === 0 || readings.includes(undefined)) return undefined;
  return readings.includes(UNKNOWN) ? UNKNOWN : (readings as Value[]);
}
