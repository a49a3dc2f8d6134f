// IcoMoon's new app saves an SVG as a tree of `{ tag, args }`. This turns the tree back into markup.
import * as v from 'valibot';
import { escapeMarkup } from '../../../base/text/strings.ts';

/** The format has no specification. An unknown part is reported, never guessed at or skipped. */
export class UnknownPart extends Error {}

const MAX_DEPTH = 100;

const number = v.number();
const point = v.strictTuple([number, number]);
const xmlName = v.pipe(v.string(), v.regex(/^[a-z][\w:-]*$/i));
const tagged = v.object({ tag: v.string(), args: v.optional(v.array(v.unknown()), []) });
const element = v.object({
  tagName: xmlName,
  attributes: v.optional(v.record(xmlName, v.unknown()), {}),
  children: v.optional(v.array(v.unknown()), []),
});
const subpaths = v.array(v.object({ start: point, endings: tagged, cmds: v.array(tagged) }));
const line = v.object({ point });
const cubic = v.object({ c1: point, c2: point, end: point });
const quadratic = v.object({ c: point, end: point });
const arc = v.object({
  rx: number,
  ry: number,
  phi: number,
  fA: v.boolean(),
  fS: v.boolean(),
  end: point,
});
const fraction = v.pipe(number, v.minValue(0), v.maxValue(1));
const colour = v.object({ r: fraction, g: fraction, b: fraction, a: fraction });
/** Each row has a palette's settings, then its colours. `index` is the row in use. */
const palettes = v.object({
  index: number,
  table: v.array(v.tuple([v.unknown(), v.array(tagged)])),
});
const viewBox = v.object({ minX: number, minY: number, width: number, height: number });
const matrix = v.object({ a: number, b: number, c: number, d: number, e: number, f: number });

const KEYWORDS = new Map([
  ['CurrentColor', 'currentColor'],
  ['NoPaint', 'none'],
  ['ButtCap', 'butt'],
  ['RoundCap', 'round'],
  ['SquareCap', 'square'],
  ['MiterJoin', 'miter'],
  ['RoundJoin', 'round'],
  ['BevelJoin', 'bevel'],
  ['EvenOdd', 'evenodd'],
  ['NonZero', 'nonzero'],
]);

const PLAIN_WRAPPERS = new Set(['Value', 'StringValue', 'Px', 'Number', 'Float', 'Opacity']);

function read<Schema extends v.GenericSchema>(
  schema: Schema,
  data: unknown,
  part: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, data);
  if (result.success) return result.output;
  throw new UnknownPart(part);
}

function arcOf(data: unknown): string {
  const { rx, ry, phi, fA, fS, end } = read(arc, data, 'EllipticArcTo');
  // The unit of the angle is not known, and a small one could be in degrees or in radians.
  if (rx !== ry && phi !== 0 && Math.abs(phi) <= 2 * Math.PI)
    throw new UnknownPart('the angle of an arc');
  return `A${[rx, ry, phi, Number(fA), Number(fS), ...end].join(' ')}`;
}

function commandOf({ tag, args: [data] }: v.InferOutput<typeof tagged>): string {
  if (tag === 'LineTo') return `L${read(line, data, tag).point.join(' ')}`;
  if (tag === 'EllipticArcTo') return arcOf(data);
  if (tag === 'BezierCurveTo') return commandOf(read(tagged, data, tag));
  if (tag === 'QParams') {
    const { c, end } = read(quadratic, data, tag);
    return `Q${[...c, ...end].join(' ')}`;
  }
  if (tag !== 'CParams') throw new UnknownPart(tag);
  const { c1, c2, end } = read(cubic, data, tag);
  return `C${[...c1, ...c2, ...end].join(' ')}`;
}

function pathDataOf(groups: unknown[]): string {
  return groups
    .flatMap((group) => read(subpaths, group, 'Paths'))
    .map(({ start, cmds, endings }) => {
      const close = endings.tag === 'Connected' ? 'Z' : '';
      return `M${start.join(' ')}${cmds.map(commandOf).join('')}${close}`;
    })
    .join('');
}

function colourOf(data: unknown, tag: string): string {
  const { r, g, b, a } = read(colour, data, tag);
  const channels = a === 1 ? [r, g, b] : [r, g, b, a];
  return `#${Buffer.from(channels.map((channel) => Math.round(channel * 255))).toString('hex')}`;
}

/** The colours that a glyph's drawing refers to by number. */
class Palette {
  isUsed = false;
  private readonly data: unknown;

  constructor(data: unknown) {
    this.data = data;
  }

  colourAt(position: unknown): v.InferOutput<typeof tagged> {
    const { index, table } = read(palettes, this.data, 'palettes');
    const entry = table[index]?.[1][read(number, position, 'ColorReference')];
    if (!entry || entry.tag === 'ColorReference') throw new UnknownPart('ColorReference');
    this.isUsed = true;
    return entry;
  }
}

function valueOf(value: unknown, attribute: string, palette: Palette): string {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  const { tag, args } = read(tagged, value, attribute);
  const [data] = args;
  const keyword = KEYWORDS.get(tag);
  if (keyword) return keyword;
  if (tag === 'ViewBox') return Object.values(read(viewBox, data, tag)).join(' ');
  if (tag === 'Transform') return `matrix(${Object.values(read(matrix, data, tag)).join(' ')})`;
  if (tag === 'Paths') return pathDataOf(args);
  if (tag === 'PlainColor' || tag === 'Color') return colourOf(data, tag);
  if (tag === 'ColorReference') return valueOf(palette.colourAt(data), attribute, palette);
  if (Array.isArray(data) && (tag === 'StrokeDashArray' || attribute === 'points'))
    return data
      .flat()
      .map((item) => valueOf(item, attribute, palette))
      .join(' ');
  // Any other tag just wraps its value. Around a number or a text it may carry meaning, such as a
  // unit, which must not be dropped.
  const mayCarryMeaning = typeof data !== 'object' && !PLAIN_WRAPPERS.has(tag);
  if (args.length !== 1 || mayCarryMeaning) throw new UnknownPart(`${tag} in ${attribute}`);
  return valueOf(data, attribute, palette);
}

function markupOf(node: unknown, palette: Palette, depth: number): string {
  const { tag, args } = read(tagged, node, 'no drawing');
  if (tag === 'Comment') return '';
  if (tag === 'Text') return escapeMarkup(read(v.string(), args[0], tag));
  if (tag !== 'Element' || depth > MAX_DEPTH) throw new UnknownPart(tag);
  const { tagName, attributes, children } = read(element, args[0], tag);
  const all = depth === 0 ? { ...attributes, xmlns: 'http://www.w3.org/2000/svg' } : attributes;
  const written = Object.entries(all).map(
    ([name, value]) => ` ${name}="${escapeMarkup(valueOf(value, name, palette))}"`,
  );
  // Without its empty path, a glyph such as the space is recognised as a spacer.
  if (tagName === 'path' && written.includes(' d=""')) return '';
  const inner = children.map((child) => markupOf(child, palette, depth + 1)).join('');
  return `<${tagName}${written.join('')}${inner.trim() ? `>${inner}</${tagName}>` : '/>'}`;
}

/** A glyph that uses its palette has `colors`, since IcoMoon's font shows it in colour. */
export function drawingOf(node: unknown, glyphPalettes: unknown): { svg: string; colors: boolean } {
  const palette = new Palette(glyphPalettes);
  const svg = `${markupOf(node, palette, 0)}\n`;
  return { svg, colors: palette.isUsed };
}
