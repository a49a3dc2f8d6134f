// In: a site's stylesheets and uses. Out: the icon rules that can go, and the named slices that replace them.
import { contentHash } from '../../../base/text/content-hash.ts';
import type { NamedText } from '../../../base/text/source-text.ts';
import { ensure } from '../../../base/timing/compute-once.ts';
import type { StyleRule } from '../../../site/css/stylesheet.ts';
import { coverageOf, type Faces, type IconFace } from '../../../site/fonts/find-faces.ts';
import { iconCount } from '../../../site/fonts/icon-font.ts';
import type { KeptRules } from '../../../site/notices/notices.ts';
import type { Sheet } from '../../../site/sheet.ts';
import type { Survey } from '../../../site/survey.ts';
import type { Uses } from '../../../site/uses/uses.ts';
import { classRulesIn, type ClassRules } from './class-rules.ts';
import { familiesOf, type Family } from './families.ts';
import { contentOf, type Neighbours } from './neighbours.ts';
import { slicesByPrefix, type Branch } from './prefix-tree.ts';
import { hasSecondLayer, setsCharacter } from './site-rules.ts';

export interface NamingRequest {
  survey: Survey;
  faces: Faces;
  uses: Uses;
  scanned: NamedText[];
  /** Whether rules can be taken out of a stylesheet, and faces put in. */
  isEditable(sheet: Sheet): boolean;
  /** Why a set's rules must stay in this stylesheet, as far as the caller knows. */
  whyKept?(sheet: Sheet, faces: IconFace[]): KeptRules['code'] | undefined;
}

/** The slices of one family. They depend only on the vendor's fonts and names. */
export interface SlicedFamily extends Family {
  id: string;
  codePoints: Map<string, number>;
  slices: Branch[][];
}

export interface NamedSet extends ClassRules {
  sheet: Sheet;
  /** Its own stylesheet's rules, and those that may be on a page with it. */
  rulesAround: StyleRule[];
  /** Also those with too few of the icons to be sliced. */
  families: Family[];
  sliced: SlicedFamily[];
  /** The classes whose rules go. */
  removed: Set<string>;
}

/** The rules of fewer icons weigh less than what would replace them. */
const MIN_NAMES = 100;
const MIN_FAMILY_NAMES = 20;
/** What a slice's outlines and names should weigh. Its other tables add about a kilobyte. */
const SLICE_BYTES = 8400;
const BYTES_PER_NAME = 8;
/** With more different `<style>` elements than this, each would cost more time than its rules cost bytes. */
const MAX_INLINE_SHEETS = 20;

export interface Plan {
  named: NamedSet[];
  kept: (KeptRules & { sheet: Sheet })[];
}

export function planNamedSlices(request: NamingRequest, neighbours: Neighbours): Plan {
  const { survey, faces, isEditable, whyKept } = request;
  const plan: Plan = { named: [], kept: [] };
  const groups = new Map(
    candidates(request, neighbours).map((sheet) => [sheet, groupsIn(sheet, request)]),
  );
  const hasOwnRules = (sheet: Sheet, { set }: ClassRules): boolean =>
    [...groups].some(
      ([other, own]) => contentOf(other) === contentOf(sheet) && own.some((one) => one.set === set),
    );
  for (const [sheet, own] of groups) {
    if (!isEditable(sheet)) continue;
    for (const group of own) {
      // Another stylesheet with the set's rules is an alternative to this one, unless a page loads both.
      const partners = survey.sheets.filter(
        (other) =>
          neighbours.mayJoin(sheet, other) ||
          (neighbours.mayServe(sheet, other) && !hasOwnRules(other, group)),
      );
      const set = nameSet(request, sheet, group, new Set(partners), neighbours.rulesWith(sheet));
      const usedFaces = typeof set === 'string' ? [] : set.sliced.flatMap((one) => one.faces);
      const code =
        typeof set === 'string'
          ? set
          : (whyKept?.(sheet, usedFaces) ??
            (plan.named.some((other) => compete(set, other, neighbours)) ? 'family' : undefined));
      if (code) plan.kept.push({ code, sheet, file: sheet.path, prefix: group.prefix });
      else if (typeof set !== 'string') plan.named.push(set);
    }
    for (const prefix of twoLayerPrefixes(sheet, faces))
      plan.kept.push({ code: 'two-layers', sheet, file: sheet.path, prefix });
  }
  for (const set of plan.named) keepExceptions(set, plan.named, request);
  return plan;
}

/** One sheet for each different text. Those that pages load come first, since the first of two rivals wins. */
function candidates({ survey, faces }: NamingRequest, neighbours: Neighbours): Sheet[] {
  const distinct = (sheets: Sheet[]): Sheet[] =>
    [
      ...new Map(sheets.toReversed().map((sheet) => [contentOf(sheet), sheet])).values(),
    ].toReversed();
  const inline = distinct(faces.icons.flatMap(({ sheet }) => (sheet.isInline ? sheet : [])));
  const files = distinct(survey.sheets.filter(({ isInline }) => !isInline));
  return [...files, ...(inline.length <= MAX_INLINE_SHEETS ? inline : [])].toSorted(
    (a, b) => Number(neighbours.isLoaded(b)) - Number(neighbours.isLoaded(a)),
  );
}

function groupsIn(sheet: Sheet, { survey, faces }: NamingRequest): ClassRules[] {
  if (sheet.css.rules.length < MIN_FAMILY_NAMES) return [];
  return classRulesIn(sheet.css, survey.sets).filter(
    ({ set, codePoints }) =>
      codePoints.size >= MIN_NAMES && faces.icons.some(({ font }) => font.sets.includes(set)),
  );
}

/** The sets that draw most icons with `::after` too, so that their rules stay. */
function twoLayerPrefixes(sheet: Sheet, faces: Faces): string[] {
  const layered = sheet.css.rules.flatMap(({ selectors: [first] }) =>
    first?.key && /:after$/i.test(first.text) ? first.key : [],
  );
  return [...new Set(faces.icons.flatMap(({ font }) => font.sets))].flatMap((set) => {
    const names = layered.filter((name) => set.classes.has(name));
    return names.length >= MIN_NAMES ? names[0].replace(/(?<=[_-]).*/, '') : [];
  });
}

function nameSet(
  { survey, faces, uses, isEditable }: NamingRequest,
  sheet: Sheet,
  group: ClassRules,
  partners: ReadonlySet<Sheet>,
  rulesAround: StyleRule[],
): NamedSet | KeptRules['code'] {
  if (hasSecondLayer(rulesAround, group)) return 'two-layers';
  const partnerFaces = faces.icons.filter((face) => partners.has(face.sheet));
  // A file such as `solid.css` brings the rule that sets its family.
  const partnerRules = survey.rules.filter((rule) =>
    survey.sheetsOf(rule).some((other) => partners.has(other) && other.faces.length > 0),
  );
  const rules = [...new Set([...rulesAround, ...partnerRules])];
  const found = familiesOf(group, rules, partnerFaces, faces.otherFamilies);
  if (!found) return 'family';

  const all = found.families.map((family) => sliceFamily(family, group));
  const sliced = all.filter(({ codePoints }) => codePoints.size >= MIN_FAMILY_NAMES);
  if (sliced.length === 0) return 'family';
  if (sliced.some((family) => family.faces.some((face) => !isEditable(face.sheet))))
    return 'uneditable';
  const canGo = (name: string, codePoint: number): boolean => {
    const drawing = all.filter(({ codePoints }) => codePoints.has(name));
    return (
      !uses.isUsed(name) &&
      !found.exceptions.has(name) &&
      drawing.length > 0 &&
      drawing.every((family) => sliced.includes(family) && !turnsRound(family, codePoint))
    );
  };
  const removed = [...group.codePoints].flatMap(([name, one]) => (canGo(name, one) ? name : []));
  const { families } = found;
  return { ...group, sheet, rulesAround, families, sliced, removed: new Set(removed) };
}

/** Right-to-left text draws `>` for `<`, which a ligature cannot follow. */
function turnsRound({ faces }: Family, codePoint: number): boolean {
  return faces[0].font.reader.mirrorsOf([codePoint]).length > 0;
}

export function draws({ font, face }: IconFace): (codePoint: number) => boolean {
  const covers = coverageOf(face);
  return (codePoint) => font.icons.has(codePoint) && covers(codePoint);
}

function sliceFamily(family: Family, { prefix, codePoints: all }: ClassRules): SlicedFamily {
  const distinct = [...new Map(family.faces.map((face) => [face.face, face])).values()];
  const tests = distinct.map(draws);
  const codePoints = new Map([...all].filter(([, one]) => tests.some((test) => test(one))));
  const largest = family.faces.map(({ font }) => font).toSorted((a, b) => b.size - a.size)[0];
  const capacity = Math.ceil(SLICE_BYTES / (largest.size / iconCount(largest) + BYTES_PER_NAME));
  const sorted = [...codePoints].toSorted(([a], [b]) => (a < b ? -1 : 1));
  const id = contentHash(JSON.stringify([family.name, capacity, sorted])).slice(0, 8);
  const slices = slicesByPrefix(prefix, [...codePoints.keys()], capacity);
  return { ...family, id, codePoints, slices };
}

/** Two sets compete where both would hand the same element to different slices. */
function compete(set: NamedSet, other: NamedSet, neighbours: Neighbours): boolean {
  if (set.prefix !== other.prefix || !neighbours.mayJoin(other.sheet, set.sheet)) return false;
  if (set.qualifier && other.qualifier && set.qualifier !== other.qualifier) return false;
  return set.sliced.some((one) =>
    other.sliced.some(
      (rival) =>
        rival.id !== one.id &&
        (rival.name === one.name || rival.selectors.length + one.selectors.length === 0),
    ),
  );
}

/** The icon classes that have a rule around `set`, other than a plain one of a set that is sliced. */
export function classesWithOwnRules(set: NamedSet, named: NamedSet[], survey: Survey): Set<string> {
  const classes = new Set<string>();
  const plain = new Map<StyleRule, NamedSet[]>();
  for (const one of named) for (const rule of one.rules) ensure(plain, rule, () => []).push(one);
  const isOtherStyle = (token: string): boolean =>
    set.qualifier !== undefined &&
    token !== set.qualifier &&
    token.startsWith(set.prefix.slice(0, -1)) &&
    !survey.sets.setOf(token);
  for (const rule of set.rulesAround) {
    if (!setsCharacter(rule, set)) continue;
    for (const selector of rule.selectors) {
      if (plain.get(rule)?.some(({ selectors }) => selectors.has(selector))) continue;
      if (selector.subject.some(isOtherStyle)) continue;
      const isCopy = (name: string): boolean =>
        selector.needs.length === (set.qualifier ? 2 : 1) &&
        !/[\s>+~]|:(?!:?before$)/.test(selector.text.replace('::', ':')) &&
        rule.declarations.length === set.properties.length &&
        !set.sheet.css.rules.includes(rule) &&
        rule.declarations[0].parts.strings[0]?.codePointAt(0) === set.codePoints.get(name);
      // A second copy of the vendor's rule draws the same icon, whichever of the two wins.
      for (const name of selector.needs)
        if (survey.sets.setOf(name) && !isCopy(name)) classes.add(name);
    }
  }
  return classes;
}

/** A class with any other rule keeps the vendor's too, so that the cascade between them is the original one. */
function keepExceptions(set: NamedSet, named: NamedSet[], { survey }: NamingRequest): void {
  for (const name of classesWithOwnRules(set, named, survey)) set.removed.delete(name);
}
