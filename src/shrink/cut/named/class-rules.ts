// Finds a stylesheet's plain icon rules: those that do nothing but give a class its character.
import { codePointsOf } from '../../../base/text/code-points.ts';
import { ensure } from '../../../base/timing/compute-once.ts';
import { MAX_LIGATURE_LETTERS } from '../../../font/gsub.ts';
import type { IconSet, IconSets } from '../../../site/css/icon-sets.ts';
import { prefixOf, type Selector } from '../../../site/css/selectors.ts';
import { stringValue } from '../../../site/css/strings.ts';
import type { StyleRule, Stylesheet } from '../../../site/css/stylesheet.ts';

/** The plain rules of one icon set that have the same form. */
export interface ClassRules {
  set: IconSet;
  /** With its separator, as in `fa-`. */
  prefix: string;
  /** A class that each selector asks for besides the icon's, as `ph-bold` in `.ph-bold.ph-acorn::before`. */
  qualifier?: string;
  /** `content`, or custom properties such as Font Awesome's `--fa`. The first holds the character. */
  properties: string[];
  codePoints: Map<string, number>;
  rules: StyleRule[];
  selectors: Set<Selector>;
}

const PLAIN_SELECTOR = /^\.([a-z][\w-]*)(?:\.([a-z][\w-]*))?(::?before)?$/i;
const STRING = /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'/g;
/** A combining mark has no width, and some characters are never drawn. A ligature would show both in full. */
const SPECIALLY_SHAPED = /[\p{Mark}\p{Default_Ignorable_Code_Point}]/u;

/** For each prefix, only the most common form counts. Rules of another form are exceptions to it. */
export function classRulesIn({ rules, text }: Stylesheet, sets: IconSets): ClassRules[] {
  const groups = new Map<string, ClassRules>();
  for (const rule of rules) {
    const codePoint = plainCodePoint(rule, text);
    if (codePoint === undefined) continue;
    const properties = rule.declarations.map(({ property }) => property);
    for (const selector of rule.selectors) {
      const [, first, second, pseudo] = PLAIN_SELECTOR.exec(selector.text) ?? [];
      const name = sets.nameOf(selector) ?? '';
      const set = sets.setOf(name);
      if (!first || !set || !prefixOf(name) || name.length > MAX_LIGATURE_LETTERS) continue;
      // Right-to-left text would part a last `-` or `_` from the name.
      if (/[_-]$/.test(name)) continue;
      if ((properties[0] === 'content') !== Boolean(pseudo)) continue;
      const prefix = name.slice(0, prefixOf(name).length + 1);
      const qualifier = name === first ? second : first;
      const group = ensure(groups, `${prefix} ${qualifier} ${properties[0]}`, () => ({
        set,
        prefix,
        qualifier,
        properties,
        codePoints: new Map<string, number>(),
        rules: [],
        selectors: new Set<Selector>(),
      }));
      // Of two rules for one class, the later wins.
      group.codePoints.set(name, codePoint);
      group.selectors.add(selector);
      if (group.rules.at(-1) !== rule) group.rules.push(rule);
    }
  }
  const bySize = [...groups.values()].toSorted((a, b) => b.codePoints.size - a.codePoints.size);
  return bySize.filter((group) => {
    const largest = bySize.find(({ set }) => set === group.set) as ClassRules;
    return group === largest || (largest.qualifier !== undefined && group.qualifier !== undefined);
  });
}

function plainCodePoint(rule: StyleRule, text: string): number | undefined {
  const { isFlat, isConditional, declarations, selectorsEnd, end } = rule;
  if (!isFlat || isConditional || text[end - 1] !== '}') return undefined;
  const isPlain = declarations.every(
    ({ property, value, isImportant }) =>
      (property === 'content' || property.startsWith('--')) &&
      !isImportant &&
      /^\s*(\/\s*)?$/.test(value.replace(STRING, '')),
  );
  // A rule lists only the declarations that matter to fonts, so the colons tell whether it has others.
  const colons = text.slice(selectorsEnd, end).replace(STRING, '').split(':').length - 1;
  if (!isPlain || colons !== declarations.length) return undefined;
  const content = stringValue(declarations[0].value) ?? '';
  if (SPECIALLY_SHAPED.test(content)) return undefined;
  const codePoints = codePointsOf(content);
  const hasLabel = declarations[0].parts.strings.slice(1).some(Boolean);
  return codePoints.length === 1 && !hasLabel ? codePoints[0] : undefined;
}
