// What a site's own rules and classes mean for the rule that draws missed icons.
import type { NamedText } from '../../../base/text/source-text.ts';
import { isSymbol } from '../../../site/css/cascade.ts';
import { specificityOf, type Selector } from '../../../site/css/selectors.ts';
import type { StyleRule } from '../../../site/css/stylesheet.ts';
import { isScriptPath } from '../../../site/file-kinds.ts';
import type { Survey } from '../../../site/survey.ts';
import type { ClassRules } from './class-rules.ts';
import { withoutPseudo } from './families.ts';

/** More would cost every visitor more bytes than they spare a few. */
const MAX_OVERRIDES = 40;

const isBefore = ({ text }: Selector): boolean => /:before$/i.test(text);

export function setsCharacter({ declarations }: StyleRule, { properties }: ClassRules): boolean {
  return declarations.some(({ property }) => property === 'content' || property === properties[0]);
}

/** Whether a rule gives an icon's custom property to `::after`, as a second layer. */
export function hasSecondLayer(rules: StyleRule[], { properties }: ClassRules): boolean {
  return rules.some(
    ({ selectors, declarations }) =>
      declarations.some(({ parts }) => parts.variables.some((one) => properties.includes(one))) &&
      selectors.some(({ text }) => /:after$/i.test(text)),
  );
}

/** What it takes to win against the set's own rules. `isLater` tells the order of the cascade. */
function outranks(selector: Selector, { qualifier }: ClassRules, isLater: boolean): boolean {
  const own = specificityOf(qualifier ? '.a.b::before' : '.a::before');
  const other = specificityOf(selector.text);
  return other > own || (other === own && isLater);
}

/**
 * The elements whose `::before` the site fills itself, with what a slice's font would hide: a text, or
 * another font's character. A character of the same font needs nothing, since that font stands behind the slice.
 */
export function overridingSelectors(
  rules: StyleRule[],
  group: ClassRules,
  isLater: (rule: StyleRule) => boolean,
): string[] {
  const [variable] = group.properties.filter((property) => property !== 'content');
  const found = rules.flatMap((rule) => {
    const { declarations, isConditional } = rule;
    // A rule for an icon's class keeps that icon out of the slices altogether.
    const selectors = rule.selectors.filter(
      ({ subject }) => !isConditional && !subject.some((token) => group.set.classes.has(token)),
    );
    if (declarations.some(({ property }) => property === variable))
      return selectors.filter((selector) => selector.subject.length > 0);
    const content = declarations.findLast(({ property }) => property === 'content');
    if (!content || content.parts.variables.includes(variable)) return [];
    const hasFamily = declarations.some(({ property }) => /^font(-family)?$/.test(property));
    const hasText =
      content.parts.strings.some((text) => text.trim() !== '' && !isSymbol(text)) ||
      /\b(attr|counters?)\(|-quote\b/i.test(content.value);
    if (!hasFamily && !hasText) return [];
    return selectors.filter(
      (one) => isBefore(one) && (content.isImportant || outranks(one, group, isLater(rule))),
    );
  });
  // The short ones are the likeliest to match an icon.
  return [...new Set(found.map(withoutPseudo))]
    .toSorted((a, b) => a.length - b.length)
    .slice(0, MAX_OVERRIDES);
}

/** Whether a rule could take the slice's font from a missed icon, which would show the class's text. */
export function hasStrongerFamily(
  rules: StyleRule[],
  group: ClassRules,
  isEarlier: (rule: StyleRule) => boolean,
): boolean {
  return rules.some(
    (rule) =>
      rule.declarations.some((one) => one.isImportant && /^font(-family)?$/.test(one.property)) &&
      !setsCharacter(rule, group) &&
      rule.selectors.some((one) => isBefore(one) && outranks(one, group, !isEarlier(rule))),
  );
}

/**
 * The classes that contain a set's prefix and are no icons, such as `fa-spin` and `sofa-bed`, by prefix.
 * All count, however many: one that is left out would get an empty `::before`, which can move the layout.
 */
export function nonIconClassesIn(
  survey: Survey,
  scanned: NamedText[],
  prefixes: string[],
): Map<string, string[]> {
  const { site, sets, pages } = survey;
  const found = new Map(prefixes.map((prefix) => [prefix, new Set<string>()]));
  const addFrom = ({ path, text }: NamedText): void => {
    const isCss = survey.isStylesheet(path);
    for (const [prefix, known] of found)
      for (const word of wordsWith(prefix, text, isCss))
        if (!sets.setOf(word) && !known.has(word)) known.add(structuredClone(word));
  };
  const sources = [
    site.texts((path) => pages.has(path)),
    scanned,
    site.texts((path) => survey.isStylesheet(path)),
    site.texts(isScriptPath),
  ];
  for (const texts of prefixes.length > 0 ? sources : []) for (const file of texts) addFrom(file);
  return new Map([...found].map(([prefix, words]) => [prefix, [...words]]));
}

const WORD_START = /(?:^|[^\w:-])([\w:-]*)$/;
const WORD_END = /[\w-]*/y;
const MAX_LEAD = 40;

/** In CSS the classes of selectors, and elsewhere the words between quotes and spaces. */
export function wordsWith(prefix: string, text: string, isCss: boolean): string[] {
  const words: string[] = [];
  for (let at = text.indexOf(prefix); at >= 0; at = text.indexOf(prefix, WORD_END.lastIndex)) {
    WORD_END.lastIndex = at;
    const rest = WORD_END.exec(text)?.[0] ?? '';
    const isAtStart = !/[\w:-]/.test(text[at - 1] ?? '');
    const lead = isAtStart ? '' : WORD_START.exec(text.slice(Math.max(0, at - MAX_LEAD), at))?.[1];
    const before = text[at - (lead ?? '').length - 1] ?? '';
    const isClass = isCss
      ? before === '.'
      : /["'`\s=]/.test(before) && /["'`\s\\>]/.test(text[at + rest.length] ?? '');
    // A stem such as `fa-chevron-` waits for the rest of its name.
    if (isClass && /[a-z\d]$/i.test(rest)) words.push(`${lead ?? ''}${rest}`);
  }
  return words;
}
