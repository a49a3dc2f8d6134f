// Classes in an app's own files that look like a font's icons, and that no stylesheet has.
import { prefixOf } from '../../site/css/selectors.ts';
import { isVendorCopy } from '../../site/vendor-copies.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import type { Survey } from '../../site/survey.ts';
import { nearNames } from '../../base/errors/did-you-mean.ts';
import { SourceText, type NamedText } from '../../base/text/source-text.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { guardedSets } from '../guard/reach.ts';

/** Prose may quote anything, a selector shows no icon, and packages are not the app's to mend. */
const SHOWS_NONE =
  /\.(md|txt|rst|p?css|s[ac]ss|less|styl)$|(^|\/)(node_modules\/|package\.json$)|\.min\.js$/i;
/** What comes before a string on its line, where that is a comment, a module's name or an id. */
const NO_CLASS = /^\s*(\/\/|\/?\*|<!--)|\b(from|import|require|id=|for=|data-test\w*=)[\s(]*$/;
/** Any short word is near some icon's name. */
const MIN_SLIP_LENGTH = 4;

/** The quoted list of words around an offset, unless more is joined to it. */
function listAround(text: string, start: number, end: number): string[] | undefined {
  const before = text.slice(Math.max(0, start - 300), start).replace(/^[^]*\n/, '');
  const opening = before.search(/["'`][^"'`<>]*$/);
  const rest = /^[^"'`<>\n]*(?=["'`])/.exec(text.slice(end, end + 300))?.[0];
  if (opening < 0 || rest === undefined || NO_CLASS.test(before.slice(0, opening)))
    return undefined;
  if (/^["'`]\s*\+/.test(text.slice(end, end + 20))) return undefined;
  return `${before.slice(opening + 1)} ${rest}`.split(/\s+/);
}

export function warnOfUnknownClasses(survey: Survey, fonts: IconFont[], own: NamedText[]): void {
  const { sets, sheets, site } = survey;
  const iconSets = guardedSets(survey, fonts);
  const byPrefix = new Map([...sets.byPrefix].filter(([, set]) => iconSets.has(set)));
  if (byPrefix.size === 0 || own.length === 0) return;
  const anyClass = `(?:${[...byPrefix.keys()].join('|')})[_-][\\w-]*\\w`;
  // The vendor's helpers, and what the app styles or selects.
  const selector = new RegExp(`(?<=\\.)${anyClass}`, 'g');
  const styled = new Set([...sheets, ...own].flatMap(({ text }) => text.match(selector) ?? []));
  const word = new RegExp(`(?<=["'\`\\s])${anyClass}(?=["'\`\\s])`, 'g');
  const slips = new Map<string, string[]>();

  for (const { path, text } of own) {
    if (SHOWS_NONE.test(path) || isVendorCopy(path, text)) continue;
    const source = new SourceText(path, text);
    for (const { 0: name, index } of text.matchAll(word)) {
      // A locale, such as fa-IR.
      if (styled.has(name) || sets.setOf(name) || /^\w+-[A-Z]{2}$/.test(name)) continue;
      const others = listAround(text, index, index + name.length);
      // Beside an icon's class, it is the app's own.
      if (!others || others.some((other) => sets.setOf(other)) || source.isIgnoredAt(index))
        continue;
      const prefix = prefixOf(name);
      const bare = (one: string): string => one.slice(prefix.length + 1);
      const near = ensure(slips, name, () =>
        nearNames(bare(name), [...(byPrefix.get(prefix)?.classes ?? [])].map(bare)),
      );
      const hasBaseClass = others.some(
        (other) => other === prefix || (styled.has(other) && prefixOf(other) === prefix),
      );
      const isSlip = near.length > 0 && bare(name).length >= MIN_SLIP_LENGTH;
      // Apps name much else `icon-…`, so there it takes both signs.
      if (prefix.startsWith('ico') ? !(isSlip && hasBaseClass) : !(isSlip || hasBaseClass))
        continue;
      site.notices.warn({
        code: 'unknown-class',
        name,
        near: near.map((one) => name.slice(0, prefix.length + 1) + one),
        ...source.placeAt(index),
      });
    }
  }
}
