// Decides which of the texts that `verify` saw in the browser are icons, and how each was drawn.
import { isSymbol } from '../../site/css/cascade.ts';
import { descriptorOf, usableUrls, type Stylesheet } from '../../site/css/stylesheet.ts';
import { parseRanges } from '../../site/css/unicode-range.ts';
import { isSliceName } from '../../site/fonts/subset-name.ts';
import { prefixOf } from '../../site/css/selectors.ts';
import { codePointsOf, unicodeLabel } from '../../base/text/code-points.ts';
import type { Drawing } from './draw-in-page.ts';
import { IconClasses, vendorsOf } from './icon-classes.ts';
import type { NamedDrawing } from './named-slices.ts';
import type { ElementText } from './texts-in-page.ts';
import { soundsLikeIconFont } from '../../site/fonts/icon-font-name.ts';

/** Every outcome but `drawn` is explained in docs/verify.md. */
export type Outcome =
  | 'drawn'
  | 'slice'
  | 'fallback'
  | 'blank'
  | 'box'
  | 'letters'
  | 'no rule'
  | 'garbled'
  | 'too early';

export interface Finding {
  /** The icon's class, ligature or code point, in the form that `--keep` takes. */
  icon: string;
  outcome: Outcome;
  page: string;
  /** As a selector, such as `i.fa.fa-user::before`. */
  element: string;
  /** The original site has this fault too, so shrinking did not cause it. */
  inOriginal?: true;
}

export interface ShownIcon extends Finding {
  family: string;
  /** The classes that select the icon's font, such as `fa-solid`. */
  styles: string[];
}

/** An element's text that may be an icon, and how the browser drew it. */
export interface IconCandidate extends ElementText {
  page: string;
  drawing?: Drawing;
  /** In place of `drawing`, where the text is the element's classes in a named slice. */
  named?: NamedDrawing;
  /** The same element shows an icon in the site of `--against`. */
  isIconInOriginal?: boolean;
}

type Verdict = [Outcome, icon: string];

export function isMissing({ outcome }: Finding): boolean {
  return outcome !== 'drawn' && outcome !== 'slice' && outcome !== 'fallback';
}

const rangeKey = (range: string): string => String(parseRanges(range));

/** The `unicode-range` of each slice, which is a part of a font that `shrink` loads on demand. */
function sliceRangesIn(sheets: Stylesheet[]): Set<string> {
  const ranges = sheets
    .flatMap(({ faces }) => faces)
    .filter((face) => usableUrls(face).some(({ url }) => isSliceName(url)))
    .flatMap((face) => descriptorOf(face, 'unicode-range')?.value ?? []);
  return new Set(ranges.map(rangeKey));
}

const hasPrivateUse = (text: string): boolean => /\p{Co}/u.test(text);
const isWord = (text: string): boolean => /^[\w-]{2,64}$/.test(text);

/** The characters from 0x80 to 0x9F, where Windows-1252 differs from Latin-1. */
const WINDOWS_1252_FROM_0X80 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Recovers a private-use character whose UTF-8 bytes were read as Windows-1252. */
function ungarbled(text: string): string | undefined {
  // In UTF-8, a private-use character starts with the byte EE, EF, F3 or F4.
  if (!/^[îïóô].{2}/su.test(text)) return undefined;
  const bytes = [...text].map((one) =>
    WINDOWS_1252_FROM_0X80.includes(one)
      ? 0x80 + WINDOWS_1252_FROM_0X80.indexOf(one)
      : codePointsOf(one)[0],
  );
  return /^\p{Co}/u.exec(Buffer.from(bytes).toString())?.[0];
}

/**
 * The pieces of an element's text that may be icons: each private-use character, or one short text.
 */
export function possibleIconTexts({ text, pseudo }: ElementText): string[] {
  if (ungarbled(text)) return [text];
  if (hasPrivateUse(text))
    return [...text].length <= 2 && pseudo ? [text] : [...new Set(text.match(/\p{Co}/gu))];
  return isWord(text) || (pseudo && [...text].length === 1) ? [text] : [];
}

/**
 * Decides which candidates are icons, and whether each is drawn. It runs after the whole crawl,
 * since any page may reveal that a family is an icon font.
 */
export function findingsOf(candidates: IconCandidate[], sheets: Stylesheet[]): ShownIcon[] {
  const iconClasses = new IconClasses(sheets);
  const { namedSets, familiesByClass } = iconClasses;
  const slices = sliceRangesIn(sheets);
  const familiesOf = (test: (one: IconCandidate) => unknown): Set<string> =>
    new Set(candidates.filter(test).map(({ families }) => families[0]));
  const iconFamilies = familiesOf(
    ({ text, pseudo, drawing, named }) =>
      named?.icons.length ||
      (hasPrivateUse(text) && pseudo && drawing && !drawing.isMissingFromWebFonts),
  );
  const ligatureFamilies = familiesOf(
    ({ text, drawing }) =>
      drawing?.hidesLetters || (text.length > 3 && isWord(text) && drawing?.isLigature),
  );
  const isIconFamily = (name: string): boolean =>
    iconFamilies.has(name) || ligatureFamilies.has(name) || soundsLikeIconFont(name);
  const elementKey = ({ page, element }: IconCandidate): string => `${page} ${element}`;
  const elementsWithSymbol = new Set(
    candidates
      .filter(
        ({ text, pseudo, drawing, named }) =>
          named || (pseudo && isSymbol(text) && !drawing?.isBlank),
      )
      .map(elementKey),
  );

  const elementsWithLigature = new Set(
    candidates.filter(({ drawing }) => drawing?.isLigature).map(elementKey),
  );

  const elementsWithIcon = new Set(
    candidates
      .filter(({ text, drawing }) => drawing && (drawing.isLigature || hasPrivateUse(text)))
      .map(elementKey),
  );

  const judgeNamed = (one: IconCandidate, { icons, hasFailed }: NamedDrawing): Verdict[] => {
    if (icons.length > 0) return icons.map((icon) => ['slice', icon]);
    if (hasFailed || one.isIconInOriginal) {
      const icon = namedSets.likelyIcon(one.classes);
      return icon === undefined ? [] : [['blank', icon]];
    }
    const name = elementsWithIcon.has(elementKey(one))
      ? undefined
      : iconClasses.unknownToSlices(one);
    return name === undefined ? [] : [['no rule', name]];
  };

  /** Returns undefined for a candidate that is not an icon. */
  const judge = (one: IconCandidate): Verdict | undefined => {
    const {
      text,
      pseudo,
      classes,
      families: [family],
      drawing,
    } = one;
    // With no text to draw, the element may have an icon class that lacks a rule.
    if (!drawing) {
      const name = elementsWithLigature.has(elementKey(one))
        ? undefined
        : iconClasses.withoutRule(one, isIconFamily(family));
      return name === undefined ? undefined : ['no rule', name];
    }
    const nameOf = (character: string): string =>
      (pseudo && classes.findLast((className) => iconClasses.isIcon(className, one))) ||
      unicodeLabel(codePointsOf(character)[0]);
    const intended = ungarbled(text);
    if (intended) return ['garbled', nameOf(intended)];
    const fallbackOutcome = (): Outcome =>
      drawing.ranges.some((range) => slices.has(rangeKey(range))) ? 'slice' : 'fallback';
    const outcomeIfDrawn = one.isStale
      ? 'too early'
      : drawing.needsFallback
        ? fallbackOutcome()
        : 'drawn';
    if (isWord(text)) {
      if (drawing.fromGuard === 'failed') return ['blank', text];
      if (drawing.fromGuard && drawing.isLigature) return [drawing.fromGuard, text];
      if (drawing.isLigature) return isIconFamily(family) ? [outcomeIfDrawn, text] : undefined;
      // A word next to a class-based icon is a label, and not a ligature.
      if (elementsWithSymbol.has(elementKey(one))) return undefined;
      const isMaterialMarkup = vendorsOf(classes).some((name) => name === 'mi' || name === 'ms');
      const expectsLigature =
        ligatureFamilies.has(family) ||
        (isIconFamily(family) && (one.asksForLigatures || text.includes('_'))) ||
        (!pseudo && isMaterialMarkup);
      return expectsLigature ? ['letters', text] : undefined;
    }
    // Skip an input in a text font: vendors' galleries use one to offer a character for copying.
    const isField = one.tag === 'input' || one.tag === 'textarea';
    const isFieldInTextFont =
      isField && drawing.isMissingFromWebFonts && !one.families.some(isIconFamily);
    if (!isIconFamily(family) && (!hasPrivateUse(text) || isFieldInTextFont)) return undefined;
    const name = nameOf(text);
    // A system font may draw an ordinary character correctly, and a second tone may be empty.
    if (drawing.isMissingFromWebFonts) return isSymbol(text) ? ['box', name] : undefined;
    if (drawing.isBlank)
      return elementsWithSymbol.has(elementKey(one)) || !isSymbol(text)
        ? undefined
        : ['blank', name];
    return [outcomeIfDrawn, name];
  };

  /** The element's other classes that set its font family, or set one and share the icon's prefix. */
  const stylesOf = ({ classes, families: [family] }: IconCandidate, icon: string): string[] =>
    classes
      .filter((name) => name !== icon && isWord(name) && familiesByClass.has(name))
      .filter(
        (name) =>
          familiesByClass.get(name)?.includes(family) ||
          (classes.includes(icon) && name.startsWith(prefixOf(icon) || icon)),
      )
      .toSorted();

  const findings = new Map<string, ShownIcon>();
  for (const one of candidates) {
    const verdicts = one.named ? judgeNamed(one, one.named) : [judge(one)];
    const element = one.selector + (one.drawing || one.named ? one.pseudo : '');
    for (const [outcome, icon] of verdicts.filter((verdict) => verdict !== undefined))
      findings.set(`${one.page} ${element} ${icon}`, {
        icon,
        outcome,
        page: one.page,
        element,
        family: one.families[0],
        styles: stylesOf(one, icon),
      });
  }
  return [...findings.values()];
}
