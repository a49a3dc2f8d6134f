// Works out in which families an icon set's classes are drawn, and which selectors choose each.
import { ensure } from '../../../base/timing/compute-once.ts';
import type { Selector } from '../../../site/css/selectors.ts';
import { descriptorOf, type StyleRule } from '../../../site/css/stylesheet.ts';
import { familiesIn, type ValueParts } from '../../../site/css/values.ts';
import type { IconFace } from '../../../site/fonts/find-faces.ts';
import type { ClassRules } from './class-rules.ts';

export interface Family {
  name: string;
  faces: IconFace[];
  /** The selectors that choose it. The main family has none: it draws whatever no other is chosen for. */
  selectors: string[];
}

export interface Families {
  /** The main one comes first. */
  families: Family[];
  /** The icons that a rule of their own gives another family than the main one. */
  exceptions: Set<string>;
}

/** A selector whose rule has a say in the family, directly or through a custom property. */
interface Setter {
  selector: Selector;
  /** More than one where a custom property decides. */
  families: string[];
  /** The rule lists these families, so that a browser tries each in turn. */
  isList: boolean;
}

const styleOf = ({ face }: IconFace): string =>
  ['font-weight', 'font-style', 'font-stretch']
    .map((name) => descriptorOf(face, name)?.value.replace(/^(normal|400)$/i, '') ?? '')
    .join();

export const withoutPseudo = ({ text }: Selector): string =>
  text.replace(/::?before$/i, '').replace(/(?<=^|[\s>+~])$/, '*');

/** `unreadable` has the families whose fonts could not be opened. Undefined where the family cannot be told. */
export function familiesOf(
  group: ClassRules,
  rules: StyleRule[],
  faces: IconFace[],
  unreadable: ReadonlySet<string>,
): Families | undefined {
  const own = faces.filter(({ font }) => font.sets.includes(group.set));
  const facesOf = (name: string): IconFace[] => faces.filter(({ face }) => face.family === name);
  const all = settersIn(rules, new Set([...own.map(({ face }) => face.family), ...unreadable]));
  const named = all.filter(({ selector }) => isNamedAfterSet(selector, group));
  if (named.some(({ families: [first], isList }) => isList && unreadable.has(first)))
    return undefined;
  // A base class may have any name, as `.feather` beside `.icon-home`. Then the font must be mainly this set's.
  const isOfSet = (name: string): boolean =>
    named.length > 0 || facesOf(name).some(({ font }) => font.sets[0] === group.set);
  const names = [...new Set((named.length > 0 ? named : all).flatMap(({ families }) => families))]
    .filter((name) => !unreadable.has(name) && isOfSet(name))
    .toSorted((a, b) => iconsIn(facesOf(b)) - iconsIn(facesOf(a)));
  if (names.length === 0 || names.some((name) => isComposite(facesOf(name)))) return undefined;

  // A vendor declares the same fonts under an old family name too.
  const canonicalNames = new Map<string, string>();
  const canonical = (name: string): string =>
    ensure(
      canonicalNames,
      name,
      () => names.find((other) => hasSameFonts(facesOf(other), facesOf(name))) ?? name,
    );
  const [main] = names;
  const chosen = new Map<string, string>();
  const exceptions = new Set<string>();
  let isOpen = false;
  for (const { selector, families, isList } of group.qualifier ? named : all) {
    const choices = [...new Set(families.map(canonical))].filter((name) => names.includes(name));
    const icon = selector.subject.find((token) => group.codePoints.has(token));
    if (icon !== undefined) {
      if (choices.join() !== main) exceptions.add(icon);
    } else if (choices.length > 1) {
      if (isList) return undefined;
      isOpen = true;
    } else if (choices.length === 1) {
      // Two versions of a font, or two fonts with one prefix, compete for these elements.
      if (ensure(chosen, withoutPseudo(selector), () => choices[0]) !== choices[0])
        return undefined;
    }
  }
  const families = [...new Set(names.map(canonical))].map((name) => ({
    name,
    faces: facesOf(name),
    selectors: [...chosen].flatMap(([text, one]) => (one === name && name !== main ? text : [])),
  }));
  // Where two families draw the same icons, a guess at the default would give the wrong style.
  const isRival = ({ faces: others }: Family): boolean => sharesMost(facesOf(main), others, group);
  if (isOpen && families.slice(1).some(isRival)) return undefined;
  if (families.slice(1).some(({ selectors }) => selectors.length === 0)) return undefined;
  return { families, exceptions };
}

/** `.fa`, `.fab`, `.fa-solid` and `[class^="fa-"]` for `fa-user`, and `.bx` for `bxs-user`. */
function isNamedAfterSet({ subject }: Selector, { prefix, qualifier }: ClassRules): boolean {
  if (qualifier !== undefined) return subject.includes(qualifier);
  const stem = prefix.slice(0, -1);
  return subject.some(
    (token) =>
      token.startsWith(prefix) ||
      (token.startsWith(stem) && token.length <= stem.length + 2) ||
      (stem.startsWith(token) && token.length >= 2),
  );
}

function settersIn(rules: StyleRule[], known: ReadonlySet<string>): Setter[] {
  const values = new Map<string, ValueParts[]>();
  for (const { declarations } of rules)
    for (const { property, parts } of declarations)
      if (property.startsWith('--')) ensure(values, property, () => []).push(parts);
  const listedIn = (parts: ValueParts): string[] =>
    familiesIn(parts).filter((name) => known.has(name));
  const resolved = new Map<string, string[]>();
  const reachedFrom = (parts: ValueParts): string[] => [
    ...listedIn(parts),
    ...parts.variables.flatMap((variable) =>
      ensure(resolved, variable, () => {
        // A variable may lead back to itself.
        resolved.set(variable, []);
        return [...new Set((values.get(variable) ?? []).flatMap(reachedFrom))];
      }),
    ),
  ];
  return rules.flatMap(({ declarations, selectors }) => {
    // Such a rule draws its own character, and not that of an icon's class.
    if (declarations.some(({ property }) => property === 'content')) return [];
    const setting = declarations.filter(({ property }) =>
      /^(font|font-family|--.*)$/.test(property),
    );
    const families = [...new Set(setting.flatMap(({ parts }) => reachedFrom(parts)))];
    if (families.length === 0) return [];
    const isList = setting.some(
      ({ parts }) => parts.variables.length === 0 && listedIn(parts).length === families.length,
    );
    return selectors
      .filter(({ text, isPseudo }) => (isPseudo ? /:before$/i.test(text) : !isRoot(text)))
      .map((selector) => ({ selector, families, isList }));
  });
}

const isRoot = (selector: string): boolean => /^(:root|:host|html|\*)$/.test(selector);

const iconsIn = (faces: IconFace[]): number =>
  Math.max(...new Set(faces.map(({ font }) => font.icons.size)));

/** Several files draw one style, each for its own characters. A class's text can go to only one. */
function isComposite(faces: IconFace[]): boolean {
  const first = new Map<string, IconFace>();
  return faces.some(
    (one) => ensure(first, `${one.sheet.path} ${styleOf(one)}`, () => one).font !== one.font,
  );
}

/** By sets, since every page's `<style>` may repeat a face. */
function hasSameFonts(some: IconFace[], others: IconFace[]): boolean {
  const areAmong = (faces: IconFace[], all: IconFace[]): boolean => {
    const styles = new Map<IconFace['font'], Set<string>>();
    for (const one of all) ensure(styles, one.font, () => new Set()).add(styleOf(one));
    return faces.every((one) => styles.get(one.font)?.has(styleOf(one)));
  };
  return others.length > 0 && areAmong(some, others) && areAmong(others, some);
}

function sharesMost(some: IconFace[], others: IconFace[], { codePoints }: ClassRules): boolean {
  const sides = [some, others].map((faces) => [...new Set(faces.map(({ font }) => font))]);
  const shared = [...codePoints.values()].filter((codePoint) =>
    sides.every((fonts) => fonts.some(({ icons }) => icons.has(codePoint))),
  );
  return 2 * shared.length > codePoints.size;
}
