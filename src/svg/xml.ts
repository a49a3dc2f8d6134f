import { parseXml, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { escapeMarkup, lineAt } from '../base/text/strings.ts';
import { LIMITS, overLimit, SvgFault } from './faults.ts';

export interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  text: string;
  /** Where it starts in the file. */
  offset: number;
}

const SVG = 'http://www.w3.org/2000/svg';
const XHTML = 'http://www.w3.org/1999/xhtml';

/** The root `svg` element, without editors' own elements and attributes. */
export function parseSvg(text: string): Element {
  const { root } = parse(text.trimStart(), lineAt(text, text.length - text.trimStart().length) - 1);
  if (!root || !/^([\w.-]+:)?svg$/.test(root.name)) {
    throw new SvgFault(`its root element is <${root?.name}>. Save it as SVG`);
  }
  const skipped = text.length - text.trimStart().length;
  const own = namespaceOf(root, root.name);
  const convert = (node: XmlElement, depth: number): Element => {
    if (depth > LIMITS.depth) throw overLimit('levels of nesting', LIMITS.depth);
    const name = node.name.slice(node.name.indexOf(':') + 1);
    const element: Element = {
      name,
      attributes: {},
      children: [],
      text: '',
      offset: skipped + node.start,
    };
    for (const key in node.attributes) {
      if (key.endsWith(':href')) element.attributes.href ??= node.attributes[key];
      else if (!key.includes(':') && key !== 'xmlns')
        element.attributes[key] = node.attributes[key];
    }
    for (const child of node.children) {
      if (child instanceof XmlText) element.text += child.text;
      if (!(child instanceof XmlElement)) continue;
      const namespace = namespaceOf(child, child.name);
      const isStyle = namespace === XHTML && /(^|:)style$/.test(child.name);
      if (namespace === own || namespace === SVG || isStyle)
        element.children.push(convert(child, depth + 1));
    }
    return element;
  };
  return convert(root, 1);
}

/** An undeclared prefix stands for itself. */
function namespaceOf(node: XmlElement, name: string): string {
  const prefix = name.slice(0, Math.max(0, name.indexOf(':')));
  const declared = node.attributes[prefix ? `xmlns:${prefix}` : 'xmlns'];
  return declared ?? (node.parent instanceof XmlElement ? namespaceOf(node.parent, name) : prefix);
}

function parse(text: string, linesBefore: number): ReturnType<typeof parseXml> {
  if (text === '') throw new SvgFault('it is empty. Export it again');
  try {
    return parseXml(text, { includeOffsets: true, resolveUndefinedEntity: entityResolver(text) });
  } catch (error) {
    if (error instanceof RangeError) throw overLimit('levels of nesting', LIMITS.depth);
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.split('\n')[0].replace(/ \(line \d+.*/, '');
    throw new SvgFault(
      `it is not well-formed XML (${cause}). Mend it or export it again`,
      linesBefore + error.line,
    );
  }
}

/** Illustrator declares entities in the doctype. External ones stay undefined, and so are errors. */
function entityResolver(text: string): (reference: string) => string | undefined {
  let declared: Map<string, string> | undefined;
  let characters = 0;
  const resolve = (reference: string, depth: number): string | undefined => {
    declared ??= new Map(
      [...text.matchAll(/<!ENTITY\s+([\w.:-]+)\s+(?:"([^"]*)"|'([^']*)')\s*>/g)].map(
        ([, name, double, single]) => [`&${name};`, double ?? single],
      ),
    );
    const value = declared.get(reference);
    characters += 1 + (value?.length ?? 0);
    if (characters > LIMITS.entityCharacters || depth > LIMITS.depth) {
      throw overLimit('characters in expanded entities', LIMITS.entityCharacters);
    }
    if (value?.includes('<'))
      throw new SvgFault(`the entity ${reference} holds markup. Write it out in place`);
    return value?.replace(/&[\w.:-]+;/g, (inner) => resolve(inner, depth + 1) ?? inner);
  };
  return (reference) => resolve(reference, 0);
}

export function* descendants(element: Element): Generator<Element> {
  const pending = [element];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    for (let i = next.children.length - 1; i >= 0; i--) pending.push(next.children[i]);
  }
}

export function byId(root: Element): Map<string, Element> {
  const withIds = [...descendants(root)].filter(({ attributes }) => attributes.id !== undefined);
  // The first of two equal ids counts.
  return new Map(withIds.toReversed().map((element) => [element.attributes.id ?? '', element]));
}

/** The id in `url(#id)`. */
export function referencedId(value: string | undefined): string | undefined {
  return /^url\(\s*["']?#([^"')]+)/.exec(value ?? '')?.[1];
}

export function numbers(list: string | undefined): number[] {
  return (list?.match(/[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/gi) ?? []).map(Number);
}

export function serialize(root: Element): string {
  const write = ({ name, attributes, children, text }: Element, extra = ''): string => {
    const pairs = Object.entries(attributes).map(([key, value]) =>
      value === undefined ? '' : ` ${key}="${escapeMarkup(value)}"`,
    );
    const content =
      name === 'style' ? escapeMarkup(text) : children.map((child) => write(child)).join('');
    return `<${name}${extra}${pairs.join('')}>${content}</${name}>`;
  };
  return write(root, ` xmlns="${SVG}"`);
}
