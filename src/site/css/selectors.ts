import { parse, type Selector as Part } from 'css-what';
import { tokensOf } from '../../base/text/tokens.ts';

export interface Selector {
  /** With its outer rules' selectors, if it is nested. */
  text: string;
  /** The tokens without which no element matches it. */
  needs: string[];
  /** The classes and attribute values of the element that it styles. */
  subject: string[];
  /** Of those, the one that names an icon if it is an icon's selector: the longest, or the last. */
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
    return ofParts(parse(text)[0] ?? [], text);
  } catch {
    // It is taken to match anything, which can only cost bytes.
    return { text, needs: [], subject: [], isPseudo: false };
  }
}

function ofParts(parts: Part[], text: string): Selector {
  const selector: Selector = { text, needs: [], subject: [], isPseudo: false };
  for (const part of parts) {
    if (COMBINATORS.has(part.type)) {
      selector.subject = [];
      selector.key = undefined;
    } else if (part.type === 'pseudo-element') {
      selector.isPseudo = true;
    } else if (part.type === 'attribute') {
      const tokens = tokensOf(part.value);
      const isWhole =
        (part.action === 'element' || part.action === 'equals') && part.ignoreCase !== true;
      selector.subject.push(...tokens);
      if (!isWhole) continue;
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
      const choices = part.data.map((choice) => ofParts(choice, text));
      selector.subject.push(...choices.flatMap(({ subject }) => subject));
      if (choices.length === 1) selector.needs.push(...choices[0].needs);
      if (choices.length === 1) selector.key ??= choices[0].key;
    }
  }
  return selector;
}

/** A selector that asks only for tags and classes. */
export interface ClassPath {
  /** The classes of each element, from the outermost to the one that is styled. */
  elements: string[][];
  pseudo?: string;
}

/** Undefined where it also asks for a state, an attribute or a sibling. */
export function classPathOf({ text }: Selector): ClassPath | undefined {
  const [, name, pseudo] = ONE_CLASS.exec(text) ?? [];
  if (name) return { elements: [[name]], pseudo: pseudo?.replaceAll(':', '').toLowerCase() };
  let parts: Part[];
  try {
    parts = parse(text)[0] ?? [];
  } catch {
    // A browser drops it too.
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

/** `:where(.a)` asks for what `.a` does. */
function unwrapped(part: Part): Part[] {
  const isWrapper = part.type === 'pseudo' && /^(is|where)$/.test(part.name);
  return isWrapper && Array.isArray(part.data) && part.data.length === 1 ? part.data[0] : [part];
}

/** What the classes of one icon set begin with: `fa` of `fa-user`. Empty where there is no dash. */
export function prefixOf(className: string): string {
  return /^[^_-]+(?=[_-])/.exec(className)?.[0] ?? '';
}
