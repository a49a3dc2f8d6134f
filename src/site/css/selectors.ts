import { parse, type Selector as Part } from 'css-what';
import { tokensOf } from '../../base/text/tokens.ts';

export interface Selector {
  /** The selector's text. In a nested rule, this includes the parent selectors. */
  text: string;
  /**
   * The class names and attribute values that the markup must contain for the selector to match.
   */
  needs: string[];
  /** The classes and attribute values of the element that it styles. */
  subject: string[];
  /** The subject token most likely to name an icon: the longest, or else the last. */
  key?: string;
  isPseudo: boolean;
}

const COMBINATORS = new Set([
  'descendant',
  'child',
  'sibling',
  'adjacent',
  'parent',
  'column-combinator',
]);

/** Nearly every selector of an icon stylesheet is one class. Not parsing those saves a third of a run. */
const ONE_CLASS = /^\.([a-z][\w-]*)(::?(?:before|after))?$/i;

export function readSelector(text: string): Selector {
  const [, name, pseudo] = ONE_CLASS.exec(text) ?? [];
  if (name)
    return { text, needs: [name], subject: [name], key: name, isPseudo: pseudo !== undefined };
  try {
    return selectorFromParts(parse(text)[0] ?? [], text);
  } catch {
    // Treat an invalid selector as matching everything, which at worst keeps an extra icon.
    return { text, needs: [], subject: [], isPseudo: false };
  }
}

function selectorFromParts(parts: Part[], text: string): Selector {
  const selector: Selector = { text, needs: [], subject: [], isPseudo: false };
  for (const part of parts) {
    if (COMBINATORS.has(part.type)) {
      selector.subject = [];
      selector.key = undefined;
    } else if (part.type === 'pseudo-element') {
      selector.isPseudo = true;
    } else if (part.type === 'attribute') {
      const tokens = tokensOf(part.value);
      const isExactMatch =
        (part.action === 'element' || part.action === 'equals') && part.ignoreCase !== true;
      selector.subject.push(...tokens);
      if (!isExactMatch) continue;
      selector.needs.push(...tokens);
      for (const token of tokens) {
        const isPlain = !token.includes('-') && !selector.key?.includes('-');
        if (isPlain || token.length >= (selector.key?.length ?? 0)) selector.key = token;
      }
    } else if (
      part.type === 'pseudo' &&
      Array.isArray(part.data) &&
      /^(is|where)$/.test(part.name)
    ) {
      const choices = part.data.map((choice) => selectorFromParts(choice, text));
      selector.subject.push(...choices.flatMap(({ subject }) => subject));
      if (choices.length === 1) {
        selector.needs.push(...choices[0].needs);
        selector.key ??= choices[0].key;
      }
    }
  }
  return selector;
}

/** A selector that consists only of tags and classes. */
export interface ClassPath {
  /** The classes of each element, from the outermost to the one that is styled. */
  elements: string[][];
  pseudo?: string;
}

/** Returns undefined if the selector also tests a state, an attribute or a sibling. */
export function classPathOf({ text }: Selector): ClassPath | undefined {
  const [, name, pseudo] = ONE_CLASS.exec(text) ?? [];
  if (name) return { elements: [[name]], pseudo: pseudo?.replaceAll(':', '').toLowerCase() };
  let parts: Part[];
  try {
    parts = parse(text)[0] ?? [];
  } catch {
    // A browser ignores an invalid selector too.
    return undefined;
  }
  const path: ClassPath = { elements: [[]] };
  for (const part of parts.flatMap(unwrapped)) {
    if (part.type === 'descendant' || part.type === 'child') path.elements.push([]);
    else if (part.type === 'pseudo-element') path.pseudo = part.name;
    else if (part.type === 'attribute' && part.name === 'class' && part.action === 'element')
      path.elements.at(-1)?.push(part.value);
    else if (part.type !== 'tag' && part.type !== 'universal') return undefined;
  }
  return path;
}

/** Unwraps `:is()` or `:where()` around one selector: `:where(.a)` matches what `.a` does. */
function unwrapped(part: Part): Part[] {
  const isWrapper = part.type === 'pseudo' && /^(is|where)$/.test(part.name);
  return isWrapper && Array.isArray(part.data) && part.data.length === 1 ? part.data[0] : [part];
}

/**
 * The prefix of an icon class: `fa` for `fa-user`. Empty if the class has no dash or underscore.
 */
export function prefixOf(className: string): string {
  return /^[^_-]+(?=[_-])/.exec(className)?.[0] ?? '';
}

/** As one number, so that the more specific of two selectors has the greater. */
export function specificityOf(selector: string): number {
  try {
    return specificityOfParts(parse(selector)[0] ?? []);
  } catch {
    return 0;
  }
}

function specificityOfParts(parts: Part[]): number {
  const valueOf = (part: Part): number => {
    if (part.type === 'tag' || part.type === 'pseudo-element') return 1;
    // The parser gives `#a` as an attribute, with this mark.
    if (part.type === 'attribute')
      return part.name === 'id' && part.ignoreCase === 'quirks' ? 1e6 : 1e3;
    if (part.type !== 'pseudo' || part.name === 'where') return 0;
    return Array.isArray(part.data) ? Math.max(...part.data.map(specificityOfParts)) : 1e3;
  };
  return parts.reduce((sum, part) => sum + valueOf(part), 0);
}
