import { didYouMean } from '../../base/errors/did-you-mean.ts';
import { codePointsOf, isOneCharacter } from '../../base/text/code-points.ts';
import { parseRanges } from '../css/unicode-range.ts';
import type { Notices } from '../notices/notices.ts';
import type { IconSets } from '../css/icon-sets.ts';
import type { IconFont } from '../fonts/icon-font.ts';

/** The first line of the file that `verify --save` writes. */
export const SAVED_ICONS_HEADING =
  '# Icons that pages showed. Give this file to: iconweld shrink --scan';

/**
 * The names in a file from `verify --save`, all of which are kept. Returns undefined for any other
 * text.
 */
export function savedIcons(text: string): string[] | undefined {
  return text.startsWith(SAVED_ICONS_HEADING) ? text.replace(/^#.*/gm, '').split(/\s+/) : undefined;
}

/** What the user's `keep` option selects. */
export interface Kept {
  /** The kept classes, and the other tokens that their selectors require. */
  tokens: Set<string>;
  /** Characters and ligatures. */
  texts: Set<string>;
}

/** A name is a class, with or without its prefix, a ligature, a character or `U+F007`. `*` stands for any text. */
export function keptBy(names: string[], fonts: IconFont[], sets: IconSets, notices: Notices): Kept {
  const keys = new Set<string>();
  const texts = new Set<string>();
  const classes = [...sets.byPrefix.values()].flatMap((set) => [...set.classes]);
  const ligatures = fonts.flatMap((font) => [...font.ligatures]);
  const codePoints = fonts.flatMap(({ icons }) => [...icons]);
  const tokens = new Set<string>();
  for (const name of names.flatMap((given) => given.split(/[\s,]+/)).filter(Boolean)) {
    const pattern = new RegExp(
      `^${name.replace(/^\./, '').replace(/[^\w]/g, (character) => (character === '*' ? '.*' : `\\${character}`))}$`,
    );
    const ranges = /^(U\+|0x)/i.test(name) ? parseRanges(name) : undefined;
    const matchedClasses = classes.filter(
      (one) => pattern.test(one) || pattern.test(one.replace(/^[^_-]+[_-]+/, '')),
    );
    const matchedLigatures = ligatures.filter(
      (one) => pattern.test(one) || pattern.test(one.replaceAll('_', '-')),
    );
    const matchedCodePoints = codePoints.filter((codePoint) =>
      ranges
        ? ranges.some(([first, last]) => codePoint >= first && codePoint <= last)
        : isOneCharacter(name) && codePointsOf(name)[0] === codePoint,
    );
    matchedClasses.forEach((one) => keys.add(one));
    [
      ...matchedLigatures,
      ...matchedCodePoints.map((codePoint) => String.fromCodePoint(codePoint)),
    ].forEach((text) => texts.add(text));
    tokens.add(name);
    const isStyle = sets.all.settings.some(({ selector }) => selector.subject.includes(name));
    if (
      matchedClasses.length + matchedLigatures.length + matchedCodePoints.length === 0 &&
      !isStyle &&
      fonts.length > 0
    )
      notices.warn({
        code: 'unknown-keep',
        name,
        hint: didYouMean(name, [...classes, ...ligatures]),
      });
  }
  for (const { selector } of sets.all.shown)
    if (keys.has(sets.nameOf(selector) ?? '')) selector.needs.forEach((token) => tokens.add(token));
  return { tokens, texts };
}
