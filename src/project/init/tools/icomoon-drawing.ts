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
const curve = v.object({ args: v.tuple([v.object({ c1: point, c2: point, end: point })]) });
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

function read<Schema extends v.GenericSchema>(
  schema: Schema,
  data: unknown,
  part: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, data);
  if (result.success) return result.output;
  throw new UnknownPart(part);
}

function commandOf({ tag, args: [data] }: v.InferOutput<typeof tagged>): string {
  if (tag === 'LineTo') return `L${read(line, data, tag).point.join(' ')}`;
  if (tag !== 'BezierCurveTo') throw new UnknownPart(tag);
  const [{ c1, c2, end }] = read(curve, data, tag).args;
  return `C${[...c1, ...c2, ...end].join(' ')}`;
}

function valueOf(value: unknown, attribute: string): string {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  const { tag, args } = read(tagged, value, attribute);
  const [data] = args;
  const keyword = KEYWORDS.get(tag);
  if (keyword) return keyword;
  if (tag === 'ViewBox') return Object.values(read(viewBox, data, tag)).join(' ');
  if (tag === 'Transform') return `matrix(${Object.values(read(matrix, data, tag)).join(' ')})`;
  if (tag === 'Paths') {
    return args
      .flatMap((group) => read(subpaths, group, tag))
      .map(({ start, cmds, endings }) => {
        const close = endings.tag === 'Connected' ? 'Z' : '';
        return `M${start.join(' ')}${cmds.map(commandOf).join('')}${close}`;
      })
      .join('');
  }
  // Any other tag just wraps its value. Around a number it may be a unit, which must not be dropped.
  const mayBeUnit = typeof data === 'number' && !/^(Px|Value|Number|Float|Opacity)$/.test(tag);
  if (args.length !== 1 || mayBeUnit) throw new UnknownPart(`${tag} in ${attribute}`);
  return valueOf(data, attribute);
}

export function markupOf(node: unknown, depth = 0): string {
  const { tag, args } = read(tagged, node, 'no drawing');
  if (tag === 'Comment') return '';
  if (tag === 'Text') return escapeMarkup(read(v.string(), args[0], tag));
  if (tag !== 'Element' || depth > MAX_DEPTH) throw new UnknownPart(tag);
  const { tagName, attributes, children } = read(element, args[0], tag);
  const all = depth === 0 ? { ...attributes, xmlns: 'http://www.w3.org/2000/svg' } : attributes;
  const written = Object.entries(all).map(
    ([name, value]) => ` ${name}="${escapeMarkup(valueOf(value, name))}"`,
  );
  const inner = children.map((child) => markupOf(child, depth + 1)).join('');
  return `<${tagName}${written.join('')}${inner ? `>${inner}</${tagName}>` : '/>'}`;
}
