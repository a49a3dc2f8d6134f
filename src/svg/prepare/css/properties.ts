// The list of what is understood. Any other property of a drawn element is harmless or warned of.
import { transformOrigin, transformProperty } from './transform.ts';
import {
  colour,
  degrees,
  every,
  fraction,
  length,
  paint,
  reference,
  split,
  UNKNOWN,
  type FontSizes,
  type Reading,
} from './values.ts';

type Parser = (text: string, font: FontSizes) => Reading;

function oneOf(...words: string[]): Parser {
  return (text) => words.find((word) => word.toLowerCase() === text.toLowerCase());
}

const size: Parser = (text, font) => {
  const read = length(text, font);
  return typeof read === 'string' && read.startsWith('-') ? undefined : read;
};

const sizeOrAuto: Parser = (text, font) => (text === 'auto' ? text : size(text, font));

const opacity: Parser = (text) => {
  const read = fraction(text);
  return typeof read === 'string' ? String(Math.min(1, Math.max(0, Number(read)))) : read;
};

const dashes: Parser = (text, font) => {
  if (text === 'none') return text;
  const read = every(split(text, /[\s,]/).map((part) => size(part, font)));
  return Array.isArray(read) ? read.join(' ') : read;
};

const paintOrder: Parser = (text) => {
  const usual = ['fill', 'stroke', 'markers'];
  const words = text === 'normal' ? [] : text.split(/\s+/);
  const order = new Set([...words, ...usual]);
  return order.size === 3 && new Set(words).size === words.length
    ? [...order].join(' ')
    : undefined;
};

/** A size that we cannot tell spoils only the lengths in ems. */
const fontSizeOf: Parser = (text, inherited) => {
  const read = text === 'medium' ? '16' : size(text, inherited);
  if (typeof read !== 'string') return 'NaN';
  return read.endsWith('%') ? String((Number.parseFloat(read) * inherited.em) / 100) : read;
};

/** `translate: 1px 2px` is `transform: translate(1px, 2px)`. */
function step(name: string): Parser {
  return (text, font) => {
    if (text === 'none') return '';
    if (name === 'rotate' && degrees(text) === undefined) return UNKNOWN;
    return transformProperty(`${name}(${split(text, /\s/).slice(0, 2).join()})`, font);
  };
}

const asWritten: Parser = (text) => text;

export const INHERITED: Record<string, Parser | undefined> = {
  'font-size': fontSizeOf,
  color: colour,
  fill: paint,
  'fill-opacity': opacity,
  'fill-rule': oneOf('nonzero', 'evenodd'),
  'clip-rule': oneOf('nonzero', 'evenodd'),
  stroke: paint,
  'stroke-opacity': opacity,
  'stroke-width': size,
  'stroke-linecap': oneOf('butt', 'round', 'square'),
  'stroke-linejoin': oneOf('miter', 'round', 'bevel'),
  'stroke-miterlimit': (text) =>
    Number(text) >= 0 ? String(Math.max(1, Number(text))) : undefined,
  'stroke-dasharray': dashes,
  'stroke-dashoffset': length,
  'paint-order': paintOrder,
  'marker-start': reference,
  'marker-mid': reference,
  'marker-end': reference,
  visibility: oneOf('visible', 'hidden', 'collapse'),
  'color-interpolation': oneOf('auto', 'sRGB', 'linearRGB'),
};

/** They may be attributes too. */
export const OWN: Record<string, Parser | undefined> = {
  display: (text) => text.toLowerCase(),
  opacity,
  overflow: oneOf('visible', 'auto', 'hidden', 'scroll', 'clip'),
  'clip-path': reference,
  mask: reference,
  'mask-type': oneOf('luminance', 'alpha'),
  filter: reference,
  'vector-effect': oneOf('none', 'non-scaling-stroke'),
  'stop-color': colour,
  'stop-opacity': opacity,
  transform: transformProperty,
  'transform-origin': transformOrigin,
  x: length,
  y: length,
  cx: length,
  cy: length,
  r: size,
  rx: sizeOrAuto,
  ry: sizeOrAuto,
  width: sizeOrAuto,
  height: sizeOrAuto,
  d: (text) => (text === 'none' ? '' : /^path\(\s*(["'])([^]*)\1\s*\)$/.exec(text)?.[2]),
};

export const ONLY_IN_CSS: Record<string, Parser | undefined> = {
  'transform-box': oneOf('view-box', 'fill-box', 'content-box', 'stroke-box', 'border-box'),
  translate: step('translate'),
  rotate: step('rotate'),
  scale: step('scale'),
  'mix-blend-mode': asWritten,
  'animation-name': asWritten,
  'background-color': asWritten,
};

/** Shorthands and older names, with what they set. */
export const STANDS_FOR: Record<string, string[] | undefined> = {
  marker: ['marker-start', 'marker-mid', 'marker-end'],
  font: ['font-size'],
  background: ['background-color'],
  animation: ['animation-name'],
  'mask-image': ['mask'],
};

/** They act on text, on a page around the picture or on nothing, or only through one that is understood. */
export const HARMLESS = new RegExp(
  `^(-.*|(${[
    'font|text|line|letter|word|white-space|writing-mode|direction|unicode-bidi|kerning|hyphens',
    'baseline|alignment-baseline|dominant-baseline|glyph-orientation|block-progression|tab-size',
    'inline-size|shape|image-rendering|color|solid|flood|lighting-color|enable-background|clip',
    'isolation|cursor|pointer-events|user-select|touch-action|will-change|transition|animation',
    'position|top|right|bottom|left|inset|z-index|float|clear|margin|vertical-align|box-sizing',
    'flex|grid|align|justify|order|gap|min|max|aspect-ratio|object|overflow|contain|content',
    'background|forced-color-adjust|backface-visibility|transform-style|msfilter|speak|paint',
    'stroke-(alignment|align|position|location|color)|fill-color|marker-offset|layer|zoom',
  ].join('|')})(-.*)?)$`,
);

/** They show on the root alone, which is a box on a page. */
export const OF_A_BOX = /^(border|padding|outline|box-shadow|background-image)/;
