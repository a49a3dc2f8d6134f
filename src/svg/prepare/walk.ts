import { lineAt } from '../../base/text/strings.ts';
import { cascade, type Declaration } from './css/cascade.ts';
import { NO_STYLE, styleOf, type Style } from './css/style.ts';
import { LIMITS, overLimit, SvgFault } from '../faults.ts';
import { node } from './plain-tree.ts';
import { byId, descendants, numbers, type Element } from '../xml.ts';

/** What an element takes from the place where it is drawn. */
export interface Context {
  style: Style;
  /** The width and height that percentages refer to. */
  viewport: number[];
  /** What `context-fill` and `context-stroke` mean. */
  paints?: { fill?: string; stroke?: string };
  inClip?: boolean;
  /** For the target of a `use`: the width and height that it is given. */
  use?: (number | undefined)[];
}

/** The state of one pass through a file, from its root along every reference. */
export class Walk {
  readonly root: Element;
  /** The part of user space that is seen. */
  readonly frame: number[];
  readonly definitions: Element[] = [];
  readonly alphaMasks = new Set<string>();
  readonly paintServers = new Map<Element, string>();
  readonly warnings: string[] = [];
  /** The elements that are being drawn, from the root down. */
  readonly open = new Set<Element>();
  readonly source: string;
  /** Turns an element into plain ones. */
  readonly draw: (element: Element, context: Context) => Element[];
  private readonly targets: Map<string, Element>;
  private readonly parents = new Map<Element, Element>();
  private readonly declared: Map<Element, Declaration[]>;
  private readonly inPlace = new Map<Element, Context>();
  private elements = 0;
  private pathCharacters = 0;

  constructor(
    root: Element,
    source: string,
    frame: number[],
    draw: (walk: Walk, element: Element, context: Context) => Element[],
  ) {
    this.root = root;
    this.source = source;
    this.frame = frame;
    this.draw = (element, context) => this.inside(element, () => draw(this, element, context));
    this.targets = byId(root);
    this.declared = cascade(root);
    for (const parent of descendants(root))
      for (const child of parent.children) this.parents.set(child, parent);
  }

  lineOf({ offset }: Element): number {
    return lineAt(this.source, offset);
  }

  /** Counts the element against the limits, which so hold for each use of it. */
  inside<Result>(element: Element, work: () => Result): Result {
    const { open } = this;
    const line = (): number => this.lineOf(element);
    if (open.has(element))
      throw new SvgFault(`its <${element.name}> refers to itself. Break the circle`, line());
    if (open.size >= LIMITS.depth) throw overLimit('levels of nesting', LIMITS.depth, line());
    if (++this.elements > LIMITS.elements)
      throw overLimit('elements, counting each use', LIMITS.elements, line());
    open.add(element);
    const result = work();
    open.delete(element);
    return result;
  }

  countPathData(element: Element, data: string): void {
    this.pathCharacters += data.length;
    if (this.pathCharacters > 100 * LIMITS.segments)
      throw overLimit('path segments', LIMITS.segments, this.lineOf(element));
  }

  styleOf(element: Element, parent: Style): Style {
    return styleOf(element, this.declared.get(element) ?? [], parent);
  }

  /** The element that `#id` names. */
  find(reference = ''): Element | undefined {
    if (!reference.startsWith('#')) return undefined;
    const id = reference.slice(1);
    const decoded = (): string =>
      id.replace(/(%[\da-f]{2})+/gi, (run) =>
        new TextDecoder().decode(
          Uint8Array.from(run.slice(1).split('%'), (byte) => Number.parseInt(byte, 16)),
        ),
      );
    return this.targets.get(id) ?? this.targets.get(decoded());
  }

  /** A clip path, mask, marker or paint of that kind, unless it lies where browsers do not look. */
  definition(reference: string | undefined, kind: RegExp): Element | undefined {
    const target = this.find(reference);
    if (!target || !kind.test(target.name)) return undefined;
    for (let at: Element | undefined = target; at; at = this.parents.get(at)) {
      const isOff = this.contextOf(at).style.values.display === 'none';
      // A hidden group still holds its definitions.
      if (isOff && at.name !== 'g' && !(at === target && at.name === 'marker')) return undefined;
    }
    return target;
  }

  /** A definition inherits from where it is written, not from what uses it. */
  contextOf(element: Element): Context {
    let context = this.inPlace.get(element);
    if (!context) {
      const parent = this.parents.get(element);
      const outer = parent
        ? this.contextOf(parent)
        : { style: NO_STYLE, viewport: this.frame.slice(2) };
      const box = element.name === 'svg' ? numbers(element.attributes.viewBox) : [];
      const viewport = box.length === 4 ? box.slice(2) : outer.viewport;
      context = { style: this.styleOf(element, outer.style), viewport };
      this.inPlace.set(element, context);
    }
    return context;
  }

  /** Adds a definition to the result, and returns its `url()`. */
  define(name: string, attributes: Element['attributes'], children: Element[]): string {
    const id = `d${this.definitions.length}`;
    this.definitions.push(node(name, { ...attributes, id }, children));
    return `url(#${id})`;
  }
}
