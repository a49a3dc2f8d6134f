// In: an SVG file of plain strokes. Out: its own shapes, for the sprite. The outline of a stroke has
// two sides and its caps, and takes more than twice the bytes.
import { escapeMarkup } from '../base/text/strings.ts';
import type { SvgSymbol } from '../font/glyph.ts';
import { onPixelGrid } from './grid.ts';
import { parseOnePath } from './one-path.ts';
import { INERT, UNSEEN } from './plain.ts';
import { viewportOf } from './viewport.ts';
import { parseSvg, type Element } from './xml.ts';

const ELEMENT = /^(g|path|rect|circle|ellipse|line|polyline|polygon)$/;
const ROOT_GEOMETRY = /^(viewBox|width|height|x|y)$/;
const PAINT = /^(fill|stroke)$/;
const COLOUR = /^(currentcolor|black|#[\da-f]{3}|#[\da-f]{6})$/;

/** The attributes that are copied, each with the values that mean the same in any document. */
const COPIED: [name: RegExp, value: RegExp][] = [
  [/^(d|points|transform)$/, /^[\w\s.,+()-]*$/],
  [/^([cr]?[xy]|[xy][12]|r|width|height|stroke-(width|miterlimit))$/, /^-?[\d.]+(px)?$/],
  [
    /^(stroke-line(cap|join)|(fill|clip)-rule)$/,
    /^(butt|round|square|miter|bevel|evenodd|nonzero)$/,
  ],
];

type Attribute = [name: string, value: string];

function attributesOf(element: Element): Attribute[] {
  return Object.entries(element.attributes)
    .filter(([name]) => !INERT.test(name) && !(element.name === 'svg' && ROOT_GEOMETRY.test(name)))
    .map(([name, value = '']) => [name, value]);
}

function childrenOf({ children }: Element): Element[] {
  return children.filter(({ name }) => !UNSEEN.has(name));
}

function isPlain(element: Element): boolean {
  const isCopied = ([name, value]: Attribute): boolean =>
    PAINT.test(name) || COPIED.some(([names, values]) => names.test(name) && values.test(value));
  return (
    attributesOf(element).every(isCopied) &&
    childrenOf(element).every((child) => ELEMENT.test(child.name) && isPlain(child))
  );
}

/** The fill and the stroke of each shape. */
function paintsOf(element: Element, inheritedFill: string, inheritedStroke: string): string[] {
  const { fill = inheritedFill, stroke = inheritedStroke } = element.attributes;
  if (element.name !== 'svg' && element.name !== 'g') return [fill, stroke];
  return childrenOf(element).flatMap((child) => paintsOf(child, fill, stroke));
}

function hasOneColour(root: Element): boolean {
  const colours = new Set(paintsOf(root, 'black', 'none').map((paint) => paint.toLowerCase()));
  colours.delete('none');
  return colours.size === 1 && [...colours].every((colour) => COLOUR.test(colour));
}

function formatAttributes(attributes: Iterable<Attribute>): string {
  const written = Array.from(attributes, ([name, value]) => {
    const isInk = PAINT.test(name) && value.toLowerCase() !== 'none';
    return ` ${name}="${isInk ? 'currentColor' : escapeMarkup(value)}"`;
  });
  return written.join('');
}

function formatChildren(element: Element): string {
  const written = childrenOf(element).map((child) => {
    const start = `<${child.name}${formatAttributes(attributesOf(child))}`;
    return child.name === 'g' ? `${start}>${formatChildren(child)}</g>` : `${start}/>`;
  });
  return written.join('');
}

/** Figma wraps many icons in a clip that is their whole frame, and so hides nothing. */
function withoutFrameClip(root: Element, [x, y, width, height]: number[]): Element {
  const [group, defs, ...others] = childrenOf(root);
  const clip = defs?.name === 'defs' && others.length === 0 ? defs.children[0] : undefined;
  if (clip?.name !== 'clipPath' || x !== 0 || y !== 0) return root;
  const [rect, ...otherShapes] = clip.children;
  const { 'clip-path': reference, ...attributes } = group.attributes;
  const isFrame =
    reference === `url(#${clip.attributes.id})` &&
    attributes.transform === undefined &&
    attributesOf(clip).length === 0 &&
    otherShapes.length === 0 &&
    rect?.name === 'rect' &&
    Number(rect.attributes.width) === width &&
    Number(rect.attributes.height) === height &&
    attributesOf(rect).every(([name]) => /^(width|height|fill)$/.test(name));
  return isFrame ? { ...root, children: [{ ...group, attributes }] } : root;
}

/** Undefined unless the file has strokes, and nothing but shapes of one colour. */
export function strokedSymbol(svg: string): SvgSymbol | undefined {
  if (!/\sstroke\s*=\s*["'](?!none)/.test(svg)) return undefined;
  const parsed = parseOnePath(svg) ?? parseSvg(svg);
  const viewport = viewportOf(parsed);
  if (!viewport) return undefined;
  const root = withoutFrameClip(parsed, viewport.viewBox);
  if (root.attributes.transform || !isPlain(root) || !hasOneColour(root)) return undefined;

  // The picture stands where the glyph does, which may be a little off its box.
  const [x, y, width, height] = viewport.viewBox;
  const rise = Number(((onPixelGrid({}, height).baselineOffset ?? 0) * height).toFixed(3));
  // A symbol would inherit these from the page. The file's own values replace them.
  const attributes = new Map([
    ['viewBox', [x, y + rise, width, height].join(' ')],
    ['overflow', rise === 0 ? 'hidden' : 'visible'],
    ['fill', 'currentColor'],
    ['stroke', 'none'],
    ['stroke-width', '1'],
    ...attributesOf(root),
  ]);
  return { attributes: formatAttributes(attributes), content: formatChildren(root) };
}
