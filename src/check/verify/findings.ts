import { vendorMarkupIn } from '../../core/scan/vendor-markup.ts';
import { isSymbol } from '../../site/css/cascade.ts';
import { IconSets } from '../../site/css/icon-sets.ts';
import { descriptorOf, usableUrls, type Stylesheet } from '../../site/css/stylesheet.ts';
import { parseRanges } from '../../site/css/unicode-range.ts';
import { isSliceName } from '../../site/fonts/subset-name.ts';
import { tokensOf } from '../../base/text/tokens.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { prefixOf } from '../../site/css/selectors.ts';
import { codePointsOf, unicodeLabel } from '../../base/text/code-points.ts';
import type { Drawing } from './draw-in-page.ts';
import type { Part } from './texts-in-page.ts';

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
  /** Its class, its ligature or its code point, as `--keep` takes it. */
  icon: string;
  outcome: Outcome;
  page: string;
  /** As a selector, such as `i.fa.fa-user::before`. */
  element: string;
}

export interface ShownIcon extends Finding {
  family: string;
  /** The classes that choose its font, such as `fa-solid`. */
  styles: string[];
}

/** A part that may be an icon, and how it came out. */
export interface Sighting extends Part {
  page: string;
  drawing?: Drawing;
}

/** What the site's stylesheets have. */
interface Rules {
  sets: IconSets;
  tokens: ReadonlySet<string>;
  /** The ranges of the faces that are slices. */
  slices: ReadonlySet<string>;
}

const rangeKey = (range: string): string => String(parseRanges(range));

export function rulesOf(sheets: Stylesheet[]): Rules {
  const slices = sheets
    .flatMap(({ faces }) => faces)
    .filter((face) => usableUrls(face).some(({ url }) => isSliceName(url)))
    .flatMap((face) => descriptorOf(face, 'unicode-range')?.value ?? []);
  return {
    sets: new IconSets(sheets),
    tokens: new Set(sheets.flatMap(({ text }) => tokensOf(text))),
    slices: new Set(slices.map(rangeKey)),
  };
}

export const ICON_FAMILY = /icon|symbols|awesome|glyph/;
const MIN_SET_SIZE = 5;
/** Font Awesome's styles and sizes, which look like its icons where its stylesheet is lost. */
const MODIFIER =
  /^fa-(solid|regular|light|thin|brands|duotone|sharp|fw|spin|lg|sm|\d?x[sl]?|\d+x)$/;
const isPrivate = (text: string): boolean => /\p{Co}/u.test(text);
const isWord = (text: string): boolean => /^[\w-]{2,64}$/.test(text);

/** Where Windows-1252 differs from Latin-1. */
const FROM_0X80 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The private-use character that a text was, before its UTF-8 was read as Windows-1252. */
function ungarbled(text: string): string | undefined {
  if (!/^[îïóô].{2}/su.test(text)) return undefined;
  const bytes = [...text].map((one) =>
    FROM_0X80.includes(one) ? 0x80 + FROM_0X80.indexOf(one) : codePointsOf(one)[0],
  );
  return /^\p{Co}/u.exec(Buffer.from(bytes).toString())?.[0];
}

/** The texts of a part that are worth drawing: each private-use character, or one short text. */
export function candidatesOf({ text, pseudo }: Part): string[] {
  if (ungarbled(text)) return [text];
  if (isPrivate(text))
    return [...text].length <= 2 && pseudo ? [text] : [...new Set(text.match(/\p{Co}/gu))];
  return isWord(text) || (pseudo && [...text].length === 1) ? [text] : [];
}

/** Judged after the whole crawl, since one page may show that a family is an icon font. */
export function findingsOf(sightings: Sighting[], { sets, tokens, slices }: Rules): ShownIcon[] {
  const familiesOf = (test: (one: Sighting) => unknown): Set<string> =>
    new Set(sightings.filter(test).map(({ families }) => families[0]));
  const iconFamilies = familiesOf(
    ({ text, pseudo, drawing }) => isPrivate(text) && pseudo && drawing && !drawing.isForeign,
  );
  const spelling = familiesOf(
    ({ text, drawing }) =>
      drawing?.hidesLetters || (text.length > 3 && isWord(text) && drawing?.isLigature),
  );
  const isIconFamily = (name: string): boolean =>
    iconFamilies.has(name) || spelling.has(name) || ICON_FAMILY.test(name);
  const prefixes = new Set(
    [...sets.byPrefix].flatMap(([prefix, { codePoints }]) =>
      prefix && [...codePoints].some((one) => one >= 0xe000) ? prefix : [],
    ),
  );
  const keyOf = ({ page, element }: Sighting): string => `${page} ${element}`;
  const withSymbol = new Set(
    sightings
      .filter(({ text, pseudo, drawing }) => pseudo && isSymbol(text) && !drawing?.isBlank)
      .map(keyOf),
  );

  const withLigature = new Set(sightings.filter(({ drawing }) => drawing?.isLigature).map(keyOf));

  /** The class that should have given an element its icon. */
  const ruleless = (
    { tag, classes, families, hasContent }: Sighting,
    isVendors: boolean,
  ): string | undefined => {
    const hasIconFont = isIconFamily(families[0]);
    const unknown = classes.filter(
      (name) => prefixOf(name) && !tokens.has(name) && !MODIFIER.test(name),
    );
    const ofSet = unknown.find((name) => prefixes.has(prefixOf(name)));
    if (ofSet && (hasIconFont || (tag === 'i' && !hasContent))) return ofSet;
    if (hasContent || !(hasIconFont || isVendors)) return undefined;
    return (
      unknown.find((name) => classes.includes(prefixOf(name)) || name.startsWith('fa-')) ??
      unknown.findLast(
        (name) =>
          isVendors || classes.some((other) => other !== name && other.startsWith(prefixOf(name))),
      )
    );
  };

  /** A component such as `dropdown-menu` may show a glyph too, but is no icon's name. */
  const isIconClass = (name: string, { tag, classes }: Sighting): boolean => {
    const size = sets.setOf(name)?.codePoints.size ?? 0;
    return (
      size > 0 &&
      prefixes.has(prefixOf(name)) &&
      (size >= MIN_SET_SIZE || tag === 'i' || (classes.includes(prefixOf(name)) && tag === 'span'))
    );
  };

  const judge = (one: Sighting): [Outcome, icon: string] | undefined => {
    const {
      text,
      pseudo,
      classes,
      families: [family],
      drawing,
    } = one;
    const vendors = vendorMarkupIn(`class="${classes.join(' ')}"`).map(([provider]) => provider);
    if (!drawing) {
      const name = withLigature.has(keyOf(one)) ? undefined : ruleless(one, vendors.length > 0);
      return name === undefined ? undefined : ['no rule', name];
    }
    const nameOf = (character: string): string =>
      (pseudo && classes.findLast((className) => isIconClass(className, one))) ||
      unicodeLabel(codePointsOf(character)[0]);
    const meant = ungarbled(text);
    if (meant) return ['garbled', nameOf(meant)];
    const behind = (): Outcome =>
      drawing.ranges.some((range) => slices.has(rangeKey(range))) ? 'slice' : 'fallback';
    const good = one.isStale ? 'too early' : drawing.needsFallback ? behind() : 'drawn';
    if (isWord(text)) {
      if (drawing.isLigature) return isIconFamily(family) ? [good, text] : undefined;
      // Beside a class's icon it is a label.
      if (withSymbol.has(keyOf(one))) return undefined;
      const isAsked =
        spelling.has(family) ||
        (isIconFamily(family) && (one.asksForLigatures || text.includes('_'))) ||
        (!pseudo && (vendors.includes('mi') || vendors.includes('ms')));
      return isAsked ? ['letters', text] : undefined;
    }
    // A field in a text font offers a character to copy, as the vendors' galleries do.
    const isField = one.tag === 'input' || one.tag === 'textarea';
    if (
      !isIconFamily(family) &&
      (!isPrivate(text) || (isField && drawing.isForeign && !one.families.some(isIconFamily)))
    )
      return undefined;
    const name = nameOf(text);
    // A system font draws a plain sign rightly, and a second tone may be empty.
    if (drawing.isForeign) return isSymbol(text) ? ['box', name] : undefined;
    if (drawing.isBlank)
      return withSymbol.has(keyOf(one)) || !isSymbol(text) ? undefined : ['blank', name];
    return [good, name];
  };

  const familiesByClass = new Map<string, string[]>();
  for (const { selector, families } of sets.all.settings)
    for (const name of selector.subject) ensure(familiesByClass, name, () => []).push(...families);
  const stylesOf = ({ classes, families: [family] }: Sighting, icon: string): string[] =>
    classes
      .filter((name) => name !== icon && isWord(name) && familiesByClass.has(name))
      .filter(
        (name) =>
          familiesByClass.get(name)?.includes(family) ||
          (classes.includes(icon) && name.startsWith(prefixOf(icon) || icon)),
      )
      .toSorted();

  const findings = new Map<string, ShownIcon>();
  for (const one of sightings) {
    const [outcome, icon] = judge(one) ?? [];
    const element = one.selector + (one.drawing ? one.pseudo : '');
    if (outcome && icon)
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
