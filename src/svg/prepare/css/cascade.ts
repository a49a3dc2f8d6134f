import { ensure } from '../../../base/timing/compute-once.ts';
import { LIMITS, overLimit } from '../../faults.ts';
import { descendants, type Element } from '../../xml.ts';
import { selectorEngine } from './selectors.ts';
import { split } from './values.ts';

export interface Declaration {
  name: string;
  value: string;
  /** Of two, the higher wins, or else the later. */
  rank: number;
  /** We cannot tell whether its rule applies. */
  isDoubtful?: boolean;
}

const INLINE = 1e9;
const IMPORTANT = 1e10;
const MAX_DECLARATIONS = 100 * LIMITS.elements;
const UNDRAWN_RULE =
  /^@((-\w+-)?keyframes|font-[\w-]+|page|counter-style|color-profile|starting-style)\b/i;
const MEDIA_ON =
  /^((only )?(all|screen)|\(prefers-color-scheme: ?light\)|\(prefers-reduced-motion: ?no-preference\))$/;
const MEDIA_OFF =
  /^((only )?print|\(prefers-color-scheme: ?dark\)|\(prefers-reduced-motion(: ?reduce)?\)|\(forced-colors: ?active\)|\(-ms-.*)$/;

export function withoutComments(css: string): string {
  return css.replace(/("[^"\n]*"|'[^'\n]*')|\/\*[^]*?(?:\*\/|$)|<!--|-->/g, '$1');
}

function declarationsIn(block: string, rank: number): Declaration[] {
  return split(block, /;/).flatMap((text) => {
    const [, name, value] = /^([\w-]+)\s*:([^]+)/.exec(text) ?? [];
    if (!name) return [];
    const plain = value.replace(/!\s*important$/i, '');
    return {
      name: name.startsWith('--') ? name : name.toLowerCase(),
      value: plain.trim(),
      rank: rank + (plain === value ? 0 : IMPORTANT),
    };
  });
}

/** On a light screen. Undefined where it depends on more than that. */
function mediaApplies(queries: string): boolean | undefined {
  const answers = new Set(
    split(queries.toLowerCase(), /,/).map((query) => {
      const terms = query.split(' and ').map((term) => term.trim());
      if (terms.some((term) => MEDIA_OFF.test(term))) return false;
      return terms.every((term) => MEDIA_ON.test(term)) || undefined;
    }),
  );
  if (answers.size === 0 || answers.has(true)) return true;
  return answers.has(undefined) ? undefined : false;
}

/** What the style sheets and `style` attributes declare for each element. */
export function cascade(root: Element): Map<Element, Declaration[]> {
  const declared = new Map<Element, Declaration[]>();
  const select = selectorEngine(root);
  let count = 0;
  const add = (elements: Element[], declarations: Declaration[]): void => {
    count += elements.length * declarations.length;
    if (count > MAX_DECLARATIONS) throw overLimit('declarations of style', MAX_DECLARATIONS);
    for (const element of elements)
      for (const declaration of declarations) ensure(declared, element, () => []).push(declaration);
  };
  const doubt = (elements: Element[], name: string): void =>
    add(elements, [{ name, value: '', rank: 0, isDoubtful: true }]);

  const read = (css: string, applies: boolean | undefined, depth: number): void => {
    if (depth > LIMITS.depth) throw overLimit('levels of nesting', LIMITS.depth);
    for (const rule of applies === false ? [] : split(css, /\}/)) {
      const open = rule.includes('{') ? rule.indexOf('{') : rule.length;
      const statements = split(rule.slice(0, open), /;/);
      if (statements.some((text) => /^@import/i.test(text))) doubt([root], '@import');
      const prelude = statements.at(-1) ?? '';
      const block = rule.slice(open + 1);
      // After a stray semicolon, browsers drop the rule.
      const isStray = /(^|;)\s*(?!@|\s)[^;]*;\s*$/.test(rule.slice(0, open).split(prelude)[0]);
      if (isStray || UNDRAWN_RULE.test(prelude)) continue;
      if (/^@media/i.test(prelude)) {
        const inner = mediaApplies(prelude.slice('@media'.length));
        read(block, inner && applies, depth + 1);
      } else if (/^@property/i.test(prelude)) doubt([root], prelude);
      else if (prelude.startsWith('@')) read(block, undefined, depth + 1);
      else {
        for (const { elements, specificity, isDoubtful } of select(prelude)) {
          if (block.includes('{')) doubt(elements, 'a nested rule');
          const declarations = declarationsIn(block, specificity);
          for (const declaration of declarations) declaration.isDoubtful = isDoubtful || !applies;
          add(elements, declarations);
        }
      }
    }
  };

  for (const { name, text, attributes } of descendants(root)) {
    if (name === 'style' && /^(text\/css)?$/i.test(attributes.type ?? ''))
      read(withoutComments(text), mediaApplies(attributes.media ?? ''), 0);
  }
  for (const element of descendants(root)) {
    const { style } = element.attributes;
    if (style) add([element], declarationsIn(withoutComments(style), INLINE));
  }
  for (const declarations of declared.values()) declarations.sort((a, b) => a.rank - b.rank);
  return declared;
}
