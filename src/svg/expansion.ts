import { ensure } from '../once.ts';
import { lineAt } from '../text.ts';
import { LIMITS, overLimit, SvgFault } from './faults.ts';
import { byId, referencedId, type Element } from './xml.ts';

interface Size {
  elements: number;
  pathCharacters: number;
  vertices: number;
}

const idsIn = (css = ''): (string | undefined)[] =>
  css.match(/url\([^)]*/g)?.map(referencedId) ?? [];

/** The ids that rules refer to, by the last class, id or tag of their selectors. */
function referencesInSheets(sheets: string): Map<string, Set<string | undefined>> {
  const references = new Map<string, Set<string | undefined>>();
  for (const [selectors, block] of sheets.split('}').map((rule) => rule.split('{').slice(-2))) {
    const ids = idsIn(block);
    for (const selector of ids.length > 0 ? selectors.split(',') : []) {
      const key = /[.#]?[\w-]+$/.exec(selector.trim().slice(-200))?.[0] ?? '*';
      for (const id of ids) ensure(references, key, () => new Set()).add(id);
    }
  }
  return references;
}

/** Counts elements as they will be once each reference is replaced by its target. */
export function checkExpansion(root: Element, sheets: string, source: string): void {
  const [targets, inSheets] = [byId(root), referencesInSheets(sheets)];
  const find = (ids: (string | undefined)[]): Element[] =>
    ids.flatMap((id) => targets.get(id ?? '') ?? []);
  const sizes = new Map<Element, Size | undefined>();
  const sizeOf = (element: Element, depth: number): Size => {
    const line = (): number => lineAt(source, element.offset);
    if (depth > LIMITS.depth) throw overLimit('levels of nesting', LIMITS.depth, line());
    const known = sizes.get(element);
    if (known) return known;
    if (sizes.has(element))
      throw new SvgFault(`its <${element.name}> refers to itself. Break the circle`, line());
    sizes.set(element, undefined);
    const { href, d = '', points = '', ...others } = element.attributes;
    const keys = [
      '*',
      element.name,
      `#${others.id}`,
      ...(others.class?.split(/\s+/).map((name) => `.${name}`) ?? []),
    ];
    const parts = [
      ...element.children,
      ...find([href?.trim().slice(1), ...Object.values(others).flatMap((value) => idsIn(value))]),
      // A broad selector also matches inside its own marker, which browsers ignore.
      ...find(keys.flatMap((key) => [...(inSheets.get(key) ?? [])])).filter(
        (target) => !sizes.has(target) || sizes.get(target),
      ),
    ];
    const data = `${d} ${points}`;
    const size: Size = {
      elements: 1,
      pathCharacters: data.length,
      vertices: Math.ceil((data.match(/[\d.]+/g)?.length ?? 0) / 2),
    };
    for (const part of parts) {
      const own = sizeOf(part, depth + 1);
      // A marker is drawn at each vertex.
      const times =
        part.name === 'marker' && !element.children.includes(part) ? Math.max(1, size.vertices) : 1;
      size.elements += times * own.elements;
      size.pathCharacters += times * own.pathCharacters;
      if (part.name !== 'marker') size.vertices += own.vertices;
    }
    if (size.elements > LIMITS.elements)
      throw overLimit('elements, counting each use', LIMITS.elements, line());
    if (size.pathCharacters > 100 * LIMITS.segments)
      throw overLimit('path segments', LIMITS.segments, line());
    sizes.set(element, size);
    return size;
  };
  sizeOf(root, 1);
}
