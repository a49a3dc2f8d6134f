import { didYouMean } from '../../base/errors/did-you-mean.ts';
import { codePointsOf, isOneCharacter } from '../../base/text/code-points.ts';
import { parseRanges } from '../css/unicode-range.ts';
import type { Notices } from '../notices/notices.ts';
import type { IconSets } from '../css/icon-sets.ts';
import type { IconFont } from '../fonts/icon-font.ts';

/** The first line of the file that `verify --save` writes. */
export const SAVED_ICONS_HEADING =
  '# Icons that pages showed. Give this file to: iconweld shrink --scan';

/** Such a file's names are all to be kept, however many they are. Undefined for any other text. */
export function savedIcons(text: string): string[] | undefined {
  return text.startsWith(SAVED_ICONS_HEADING) ? text.replace(/^#.*/gm, '').split(/\s+/) : undefined;
}

/** What the user's list of names asks for. */
export interface Kept {
  /** With all else that their selectors need. */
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
      `^${name.replace(/^\./, '').replace(/[^\w]/g, (sign) => (sign === '*' ? '.*' : `\\${sign}`))}$`,
    );
    const ranges = /^(U\+|0x)/i.test(name) ? parseRanges(name) : undefined;
    const own = classes.filter(
      (one) => pattern.test(one) || pattern.test(one.replace(/^[^_-]+[_-]+/, '')),
    );
    const spelt = ligatures.filter(
      (one) => pattern.test(one) || pattern.test(one.replaceAll('_', '-')),
    );
    const numbered = codePoints.filter((codePoint) =>
      ranges
        ? ranges.some(([first, last]) => codePoint >= first && codePoint <= last)
        : isOneCharacter(name) && codePointsOf(name)[0] === codePoint,
    );
    own.forEach((one) => keys.add(one));
    [...spelt, ...numbered.map((codePoint) => String.fromCodePoint(codePoint))].forEach((text) =>
      texts.add(text),
    );
    tokens.add(name);
    const isStyle = sets.all.settings.some(({ selector }) => selector.subject.includes(name));
    if (own.length + spelt.length + numbered.length === 0 && !isStyle && fonts.length > 0)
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
