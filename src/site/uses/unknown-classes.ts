// Finds the classes in an app's own files that look like a font's icons, and that no stylesheet has.
import { nearNames } from '../../base/errors/did-you-mean.ts';
import { SourceText, type NamedText } from '../../base/text/source-text.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { prefixOf } from '../css/selectors.ts';
import type { IconFont } from '../fonts/icon-font.ts';
import { prefixedSets } from '../fonts/prefixed-sets.ts';
import type { Warning } from '../notices/notices.ts';
import type { Survey } from '../survey.ts';
import { isVendorCopy } from '../vendor-copies.ts';

type UnknownClass = Extract<Warning, { code: 'unknown-class' }>;

/** Prose may quote anything, a selector shows no icon, and the app's author cannot fix a package. */
const SKIPPED_FILE =
  /\.(md|txt|rst|p?css|s[ac]ss|less|styl)$|(^|\/)(node_modules\/|package\.json$)|\.min\.js$/i;
/** The start of a line whose next string holds no class: a comment, an import or an id. */
const BEFORE_NON_CLASS =
  /^\s*(\/\/|\/?\*|<!--)|\b(from|import|require|id=|for=|data-test\w*=)[\s(]*$/;
/** Such as `fa-IR`. */
const LOCALE = /^\w+-[A-Z]{2}$/;
/** Any shorter word is close to some icon's name. */
const MIN_TYPO_LENGTH = 4;
/** A file with more is likely a list of another version's icons, and gets a single warning. */
const MAX_WARNINGS_PER_FILE = 5;

/** The other words of the quoted string around a word. Undefined if the string is no whole list of classes. */
function classesBeside(text: string, start: number, end: number): string[] | undefined {
  const before = text.slice(Math.max(0, start - 300), start).replace(/^[^]*\n/, '');
  const opening = before.search(/["'`][^"'`<>]*$/);
  const rest = /^[^"'`<>\n]*(?=["'`])/.exec(text.slice(end, end + 300))?.[0];
  if (opening < 0 || rest === undefined || BEFORE_NON_CLASS.test(before.slice(0, opening)))
    return undefined;
  const isConcatenated = /^["'`]\s*\+/.test(text.slice(end, end + 20));
  return isConcatenated ? undefined : `${before.slice(opening + 1)} ${rest}`.split(/\s+/);
}

/** Gives one warning for each unknown class of each file, at the first line that has it. */
export function findUnknownClasses(
  survey: Survey,
  fonts: IconFont[],
  appFiles: NamedText[],
): UnknownClass[] {
  const { sets, sheets } = survey;
  const iconSets = prefixedSets(survey, fonts);
  const byPrefix = new Map([...sets.byPrefix].filter(([, set]) => iconSets.has(set)));
  if (byPrefix.size === 0 || appFiles.length === 0) return [];
  const anyPrefix = `(?:${[...byPrefix.keys()].join('|')})`;
  const anyClass = `${anyPrefix}[_-][\\w-]*\\w`;
  const candidate = new RegExp(`(?<=["'\`\\s])${anyClass}(?=["'\`\\s])`, 'g');
  // The vendor's helpers and styles, such as `fa-spin` and `fas`, and what the app styles or selects.
  const selector = new RegExp(`(?<=\\.)(?:${anyClass}|${anyPrefix}[a-z]\\b)`, 'g');
  const styled = new Set(
    [...sheets, ...appFiles].flatMap(({ text }) => text.match(selector) ?? []),
  );

  const nearByClass = new Map<string, string[]>();
  const nearClasses = (name: string): string[] =>
    ensure(nearByClass, name, () => {
      const prefix = prefixOf(name);
      const withoutPrefix = (one: string): string => one.slice(prefix.length + 1);
      const icons = [...(byPrefix.get(prefix)?.classes ?? [])].map(withoutPrefix);
      const start = name.slice(0, prefix.length + 1);
      return nearNames(withoutPrefix(name), icons).map((icon) => start + icon);
    });

  const isMeantAsIcon = (name: string, others: string[]): boolean => {
    // Beside a real icon's class, it is a class of the app's own.
    if (others.some((other) => sets.setOf(other))) return false;
    const prefix = prefixOf(name);
    const hasBaseClass = others.some(
      (other) => other === prefix || (styled.has(other) && other.startsWith(prefix)),
    );
    const isTypo = name.length > prefix.length + MIN_TYPO_LENGTH && nearClasses(name).length > 0;
    // Apps name many other things `icon-…`, so that prefix needs both signs.
    return prefix.startsWith('ico') ? isTypo && hasBaseClass : isTypo || hasBaseClass;
  };

  return appFiles.flatMap(({ path, text }) => {
    if (SKIPPED_FILE.test(path) || isVendorCopy(path, text)) return [];
    const source = new SourceText(path, text);
    const found = new Map<string, UnknownClass>();
    for (const { 0: name, index } of text.matchAll(candidate)) {
      if (found.has(name) || styled.has(name) || sets.setOf(name) || LOCALE.test(name)) continue;
      const others = classesBeside(text, index, index + name.length);
      if (!others || source.isIgnoredAt(index) || !isMeantAsIcon(name, others)) continue;
      const near = nearClasses(name);
      found.set(name, { code: 'unknown-class', name, near, more: [], ...source.placeAt(index) });
    }
    if (found.size <= MAX_WARNINGS_PER_FILE) return [...found.values()];
    const [first, ...rest] = found.values();
    return { ...first, more: rest.map(({ name }) => name) };
  });
}
