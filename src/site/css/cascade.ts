import { ensure } from '../../base/timing/compute-once.ts';
import type { Selector } from './selectors.ts';
import type { StyleRule } from './stylesheet.ts';
import { familiesIn, weightsIn, type ValueParts } from './values.ts';

/** A string that a rule may display, usually through `content`. */
export interface Shown {
  text: string;
  selector: Selector;
  rule: StyleRule;
  /** The font families that the same rule sets. Usually empty, because another rule sets them. */
  families: string[];
  /** Whether the rule only stores the string in a custom property, so that any rule may show it. */
  isStored: boolean;
}

interface Fonts {
  families: string[];
  weights: number[];
}

/** The font families and weights that a rule sets for one selector. */
export interface Setting extends Fonts {
  selector: Selector;
}

export interface Cascade {
  shown: Shown[];
  settings: Setting[];
  /** The attributes whose values `content` shows. */
  attributes: Pick<Shown, 'text' | 'selector'>[];
  /** The custom properties that a `style` attribute may use to show a text. */
  properties: Set<string>;
  /** The selectors of the rules that take a text or a font from a custom property. */
  relays: Selector[];
}

const KEYWORDS = new Set(['inherit', 'initial', 'unset', 'revert', 'normal']);

/**
 * Collects the strings and fonts of all rules that may match. Specificity is ignored: a custom
 * property has every value that any rule gives it. `has` says whether a token is in the markup.
 */
export function cascadeOf(rules: StyleRule[], has: (token: string) => boolean): Cascade {
  const matched = rules.flatMap((rule) => {
    const matching = rule.selectors.filter(({ needs }) => needs.every(has));
    return matching.length > 0
      ? [{ selectors: matching, declarations: rule.declarations, rule }]
      : [];
  });
  const values = new Map<string, ValueParts[]>();
  for (const { property, parts } of matched.flatMap(({ declarations }) => declarations))
    if (property.startsWith('--')) ensure(values, property, () => []).push(parts);
  const withDependencies = (names: string[]): Set<string> => {
    const all = new Set(names);
    for (const name of all)
      for (const { variables } of values.get(name) ?? [])
        variables.forEach((next) => all.add(next));
    return all;
  };
  // Thousands of rules may each set and use one variable, so they share what it resolves to.
  const resolved = new Map<string, Fonts>();
  const fontsOf = ({ declarations }: StyleRule, longhand: string): Fonts => {
    const own = declarations.flatMap(({ property, parts }) =>
      property === 'font' || property === longhand ? parts : [],
    );
    const names = own.flatMap(({ variables }) => variables);
    const ofVariables = ensure(resolved, names.join(), () =>
      fontsIn([...withDependencies(names)].flatMap((name) => values.get(name) ?? [])),
    );
    const { families, weights } = fontsIn(own);
    return {
      families: union(families, ofVariables.families),
      weights: union(weights, ofVariables.weights),
    };
  };
  const displaysText = (property: string): boolean => !/^(font|--)/.test(property);
  const variablesUsedBy = (isWanted: (property: string) => boolean): Set<string> =>
    withDependencies(
      matched.flatMap(({ declarations }) =>
        declarations.flatMap(({ property, parts }) => (isWanted(property) ? parts.variables : [])),
      ),
    );
  const displayedVariables = variablesUsedBy(displaysText);
  const fontVariables = variablesUsedBy((property) => property.startsWith('font'));

  const cascade: Cascade = {
    shown: [],
    settings: [],
    attributes: [],
    properties: new Set(),
    relays: [],
  };
  for (const { selectors, declarations, rule } of matched) {
    const { families } = fontsOf(rule, 'font-family');
    const { weights } = fontsOf(rule, 'font-weight');
    const isRelay = declarations.some(
      ({ property, parts }) =>
        parts.variables.length > 0 &&
        (displaysText(property) || displayedVariables.has(property) || fontVariables.has(property)),
    );
    if (isRelay) cascade.relays.push(...selectors);
    for (const selector of selectors) {
      if (families.length + weights.length > 0)
        cascade.settings.push({ selector, families, weights });
      for (const { property, parts } of declarations) {
        const isStored = property.startsWith('--');
        // The rule that shows a class's custom property may stand in a stylesheet that was not read.
        const isShown =
          displaysText(property) ||
          displayedVariables.has(property) ||
          (isStored &&
            ((has(property) && !fontVariables.has(property) && !parts.strings.some(isPhrase)) ||
              (selector.key !== undefined && parts.strings.some(isSymbol))));
        if (!isShown) continue;
        if (isStored) cascade.properties.add(property);
        for (const text of parts.strings)
          if (text) cascade.shown.push({ text, selector, rule, families, isStored });
        for (const text of parts.attributes) cascade.attributes.push({ text, selector });
      }
    }
  }
  return cascade;
}

function fontsIn(values: ValueParts[]): Fonts {
  return {
    families: [...new Set(values.flatMap(familiesIn))].filter((name) => !KEYWORDS.has(name)),
    weights: [...new Set(values.flatMap(weightsIn))],
  };
}

function union<Item>(own: Item[], shared: Item[]): Item[] {
  return own.length === 0 ? shared : [...new Set([...own, ...shared])];
}

/**
 * A string of several words is usually a family, as in `--font: 900 1em "Icons 7 Free"`, and never
 * an icon.
 */
const isPhrase = (text: string): boolean => /^[\w-]+( [\w-]+)+$/.test(text);

/** Whether the text starts at or after U+E000. Large icon fonts overflow the private-use area. */
export function isSymbol(text: string): boolean {
  return (text.codePointAt(0) ?? 0) >= 0xe000;
}
