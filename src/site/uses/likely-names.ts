// Many ligatures are ordinary words, such as `list` and `error`, which every library has in its
// strings. This tells them from the names that a page is likely to show.
import { countLeading } from '../../base/text/binary-search.ts';
import type { Cascade } from '../css/cascade.ts';
import { spellingOf, type IconFont } from '../fonts/icon-font.ts';
import type { Sightings } from './sightings.ts';
import { folded } from './vocabulary.ts';
import type { Word } from './word-reader.ts';

/** As in `icon: 'home'`, `iconRight="home"`, `'icons/home'` and `:material/home:`. */
const AFTER_ICON_MARK =
  /(?<=(?:icon|glyph)[\w-]{0,20}\\?["']?\s{0,9}[:=(]\s{0,9}\\?["'`{]{0,2}|(?:icon|symbol|material)s?[/:]|:[\w-]{1,30}\/)/iy;
/**
 * The most characters from a marked name to another name of the same table or condition. It is
 * generous, because one missed name costs as much as some 40 that are kept in vain.
 */
const MAX_DISTANCE = 60;

function isMarked({ kind, word, offset }: Word, text: string): boolean {
  if (kind !== 'ligature') return true;
  // `arrow_back` is hardly anything but an icon, whereas `fontSize` and `font-size` are.
  const written = /^[\w-]*/.exec(text.slice(offset, offset + 80))?.[0] ?? '';
  if (written.includes('_') && written.endsWith(word)) return true;
  AFTER_ICON_MARK.lastIndex = offset;
  return AFTER_ICON_MARK.test(text);
}

/** The words that could be ligatures: quoted names, and what an icon's element or attribute holds. */
export function namesAmong(words: Word[]): Word[] {
  return words.filter(({ kind }) => ['ligature', 'text', 'attribute'].includes(kind));
}

/** The names that code marks as icons, and their close neighbours. */
export function markedNames(names: Word[], text: string): Word[] {
  const marks = names
    .filter((name) => isMarked(name, text))
    .map(({ offset }) => offset)
    .toSorted((a, b) => a - b);
  return names.filter(({ offset }) => {
    const next = countLeading(marks, (mark) => mark < offset - MAX_DISTANCE);
    return next < marks.length && marks[next] <= offset + MAX_DISTANCE;
  });
}

/**
 * Whether the site may show its names in a way that the guard cannot see: through `attr()`, or by
 * the code points of a script's table. Then no name may be left to the guard.
 */
export function hidesNamesFromGuard(
  { icons }: IconFont,
  { attributes }: Cascade,
  lists: { names: ReadonlySet<string>; isLoaded: boolean }[],
): boolean {
  const hasCodePoints = (names: ReadonlySet<string>): boolean =>
    2 * [...icons].filter((one) => names.has(String.fromCodePoint(one))).length > icons.size;
  return (
    attributes.some(({ text }) => /^data-|icon/.test(text)) ||
    lists.some(({ names, isLoaded }) => isLoaded && hasCodePoints(names))
  );
}

/** `certain` has the texts that stylesheets show and that the user keeps. */
export function unlikelyAmong(
  texts: Iterable<string>,
  font: IconFont,
  seen: Sightings,
  certain: string[],
): Set<string> {
  const spellings = new Set(
    certain.flatMap((text) => text.split(/\s+/)).map((word) => spellingOf(font, word)),
  );
  const isUnlikely = (text: string): boolean =>
    font.ligatures.has(text) &&
    seen.of('ligature').has(folded(text)) &&
    !seen.of('likely').has(folded(text)) &&
    !spellings.has(text);
  return new Set([...texts].filter(isUnlikely));
}
