import { byId, descendants, referencedId, type Element } from '../xml.ts';

/** Each channel from 0 to 1. */
export type Rgb = [number, number, number];

export interface Paint {
  rgb: Rgb;
  alpha: number;
  /** How much of it is `currentColor`, which `rgb` has as black. */
  current: number;
  /** It stands for a gradient. */
  flattened: boolean;
}

export const WHITE: Paint = { rgb: [1, 1, 1], alpha: 1, current: 0, flattened: false };

/** resvg resolves `currentColor` and the default fill, so each goes in as a black of its own. */
const CURRENT = '#010002';
const UNPAINTED = '#020001';
const INHERITED_COLOR = /(?<![\w-])color\s*:\s*(inherit|currentColor)[^;}]*;?/gi;
const PROPERTIES = ['fill', 'stroke'] as const;

function rgbOf(colour: string): Rgb {
  if (colour === CURRENT || colour === UNPAINTED) return [0, 0, 0];
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255) as Rgb;
}

export function hexOf(channels: number[]): string {
  const bytes = channels.map((channel) => Math.round(255 * channel).toString(16));
  return `#${bytes.map((byte) => byte.padStart(2, '0')).join('')}`;
}

export function lightness([red, green, blue]: Rgb): number {
  return 0.2125 * red + 0.7154 * green + 0.0721 * blue;
}

/** The difference in the channel that differs most. */
export function contrast(a: Rgb, b: Rgb): number {
  return Math.max(...a.map((channel, i) => Math.abs(channel - b[i])));
}

export function onWhite({ rgb, alpha }: Paint): Rgb {
  return rgb.map((channel) => 1 - alpha * (1 - channel)) as Rgb;
}

/** Changes a file so that, once it is normalised, `flattenPaints` can tell what follows the text's colour. */
export function markDefaults(root: Element): void {
  // resvg takes a `color` that only hands the outer one on for black.
  for (const element of descendants(root)) {
    const { attributes } = element;
    if (/^\s*(inherit|currentColor)\s*$/i.test(attributes.color ?? ''))
      attributes.color = undefined;
    attributes.style &&= attributes.style.replace(INHERITED_COLOR, '');
    if (element.name === 'style') element.text = element.text.replace(INHERITED_COLOR, '');
  }
  root.attributes.color ??= CURRENT;
  root.attributes.fill ??= UNPAINTED;
}

/** What a path is filled or stroked with. A pattern is no paint that a font can hold. */
export type Paints = Map<Element, { fill?: Paint | 'pattern'; stroke?: Paint | 'pattern' }>;

/** Reads the paints of a normalised file, and repaints it in them, to be checked against. */
export function flattenPaints(root: Element, alphaMasks: ReadonlySet<string>): Paints {
  const targets = byId(root);
  const pathsIn = (parent: Element): Element[] =>
    [...descendants(parent)].filter(({ name }) => name === 'path');
  const byAlpha = new Set([...alphaMasks].flatMap((id) => targets.get(id) ?? []).flatMap(pathsIn));
  const isUnpainted = shownPaints(root).every((value) => value === UNPAINTED);

  const paints: Paints = new Map();
  for (const path of pathsIn(root)) {
    const { attributes } = path;
    const [fill, stroke] = PROPERTIES.map((property) => {
      const value = attributes[property] ?? 'none';
      const paint = paintOf(isUnpainted && value === UNPAINTED ? CURRENT : value, targets);
      const opacity = Number(attributes[`${property}-opacity`] ?? 1);
      attributes[property] = 'none';
      if (opacity === 0) return undefined;
      if (typeof paint !== 'object') return paint;
      paint.alpha *= opacity;
      if (byAlpha.has(path)) paint.rgb = WHITE.rgb;
      attributes[property] = hexOf(paint.rgb);
      attributes[`${property}-opacity`] = String(paint.alpha);
      return paint;
    });
    paints.set(path, { fill, stroke });
  }
  return paints;
}

function shownPaints({ name, attributes, children }: Element): string[] {
  if (name === 'defs' || Number(attributes.opacity ?? 1) === 0) return [];
  if (name !== 'path') return children.flatMap(shownPaints);
  if ((attributes.visibility ?? 'visible') !== 'visible') return [];
  return PROPERTIES.filter((property) => Number(attributes[`${property}-opacity`] ?? 1) > 0)
    .map((property) => attributes[property] ?? 'none')
    .filter((value) => value !== 'none');
}

function paintOf(value: string, targets: Map<string, Element>): Paint | 'pattern' | undefined {
  if (value.startsWith('#'))
    return { rgb: rgbOf(value), alpha: 1, current: Number(value === CURRENT), flattened: false };
  const server = targets.get(referencedId(value) ?? '');
  if (!server) return undefined;
  return server.name === 'pattern' ? 'pattern' : meanOf(server);
}

/** The mean of what shows along a gradient. SVG blends colour and opacity each by itself. */
function meanOf({ children }: Element): Paint | undefined {
  const stops = children.map(({ attributes }) => {
    const colour = attributes['stop-color'] ?? '#000000';
    return {
      offset: Number(attributes.offset ?? 0),
      opacity: Number(attributes['stop-opacity'] ?? 1),
      values: [...rgbOf(colour), Number(colour === CURRENT)],
    };
  });
  if (stops.length === 0) return undefined;
  const padded = [{ ...stops[0], offset: 0 }, ...stops, { ...stops[stops.length - 1], offset: 1 }];
  const sums = [0, 0, 0, 0];
  let alpha = 0;
  padded.slice(1).forEach((to, i) => {
    const from = padded[i];
    const length = to.offset - from.offset;
    alpha += (length * (from.opacity + to.opacity)) / 2;
    // The integral of a product of two straight lines.
    const near = 2 * from.opacity + to.opacity;
    const far = from.opacity + 2 * to.opacity;
    for (const k of sums.keys())
      sums[k] += (length * (near * from.values[k] + far * to.values[k])) / 6;
  });
  if (!(alpha > 0)) return undefined;
  const [red, green, blue, current] = sums.map((sum) => Math.min(1, sum / alpha));
  const looks = new Set(stops.map(({ opacity, values }) => [opacity, ...values].join()));
  return {
    rgb: [red, green, blue],
    alpha: stops.every(({ opacity }) => opacity === 1) ? 1 : alpha,
    current,
    flattened: looks.size > 1,
  };
}
