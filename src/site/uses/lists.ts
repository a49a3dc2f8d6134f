// A gallery, a picker or a vendor's index names most of a font's icons. Such a list is separated
// from the file's other words, so that it need not enlarge the subset that every page loads.
import { isSymbol } from '../css/cascade.ts';
import type { IconSets } from '../css/icon-sets.ts';
import type { IconFont } from '../fonts/icon-font.ts';
import { countLeading } from '../../base/text/binary-search.ts';
import { isPrivateUse } from '../../base/text/code-points.ts';
import { ensure, once } from '../../base/timing/compute-once.ts';
import type { Vocabulary } from './vocabulary.ts';
import type { Word } from './word-reader.ts';

/**
 * The collection that a list draws from: a set of classes, or a font's code points or ligatures.
 */
type Collection = ReadonlySet<string | number>;

export interface List {
  words: Word[];
  /** Whether this counts as a list only because it names nearly all icons of a small font. */
  isShort: boolean;
}

const MIN_GALLERY_ICONS = 40;
const MIN_INDEX_ICONS = 16;
/** The most characters between two names of one list: room for a picker's keywords. */
const MAX_GAP = 600;
const NEARLY_ALL = 0.85;

const pageLimit = (size: number): number => Math.max(MIN_GALLERY_ICONS, Math.min(200, size / 2));
/** Higher than for a page, because an app's script may have a long menu. */
const scriptLimit = (size: number): number =>
  Math.max(100, Math.min(size / 2, Math.max(200, size / 5)));

/** A stand-in collection for private-use code points of any font, even one that the site lacks. */
const ANY_FONT: Collection = new Set(Array.from({ length: 400 }, (_, index) => index));

export class ListFinder {
  private readonly byBareName = new Map<string, Collection[]>();
  private readonly sets: IconSets;
  private readonly fonts: IconFont[];
  private readonly vocabulary: Vocabulary;

  constructor(sets: IconSets, fonts: IconFont[], vocabulary: Vocabulary) {
    this.sets = sets;
    this.fonts = fonts;
    this.vocabulary = vocabulary;
    for (const [prefix, { classes }] of sets.byPrefix) {
      if (!prefix) continue;
      for (const name of classes)
        ensure(this.byBareName, name.slice(prefix.length + 1), () => []).push(classes);
    }
  }

  /**
   * Finds the lists among a file's words. A page is treated as one run, because any amount of
   * markup may separate two icons.
   */
  in(words: Word[], isPage: boolean): List[] {
    if (words.length < MIN_INDEX_ICONS) return [];
    const byCollection = new Map<Collection, Word[]>();
    for (const word of words)
      for (const collection of this.collectionsOf(word))
        ensure(byCollection, collection, () => []).push(word);

    const names = once(() =>
      words
        .filter(({ kind }) => kind === 'piece' || kind === 'labelled')
        .toSorted((a, b) => a.offset - b.offset),
    );
    const lists: List[] = [];
    const complete: Word[][] = [];
    for (const [{ size }, all] of byCollection) {
      // Too few for any of the limits below.
      if (all.length < Math.min(MIN_GALLERY_ICONS, NEARLY_ALL * size)) continue;
      const limit = (isPage ? pageLimit : scriptLimit)(size);
      const runs = isPage ? [all] : runsOf(all);
      const hasLong = runs.some((run) => countDistinct(run) >= limit);
      // A comment may split a list, so the file's other dense runs count as part of it.
      const isLong = (run: Word[]): boolean => hasLong && countDistinct(run) >= MIN_INDEX_ICONS;
      const long = runs.filter(isLong);
      const rest = runs.filter((run) => !isLong(run)).flat();
      // An index may have SVG paths between its names. Recognise it by its number of names instead.
      if (
        countDistinct(rest) >= Math.max(limit, Math.min(NEARLY_ALL * size, Math.max(300, size / 3)))
      )
        long.push(rest);
      else if (!hasLong && countDistinct(rest) >= Math.max(2, NEARLY_ALL * size))
        complete.push(rest);
      const listed = long.flatMap((run) => (isPage ? run : withNames(run, names())));
      // Many of one font's names are ligatures in another. Those have no fallback, so they form a
      // separate list.
      const offsets = new Set(
        listed.flatMap(({ kind, offset }) =>
          kind === 'piece' && all[0].kind !== 'ligature' ? offset : [],
        ),
      );
      const alsoLigatures = words.filter(
        ({ kind, offset }) => kind === 'ligature' && offsets.has(offset),
      );
      for (const listWords of [listed, alsoLigatures])
        if (listWords.length > 0) lists.push({ words: listWords, isShort: false });
    }
    // One font's classes may have many prefixes, such as `arrows-` and `media-`, and so be many small sets.
    if (countDistinct(complete.flat()) >= (isPage ? MIN_GALLERY_ICONS : MIN_INDEX_ICONS))
      lists.push({ words: complete.flat(), isShort: !isPage });
    return lists;
  }

  private collectionsOf({ kind, word }: Word): Collection[] {
    const { sets, fonts, vocabulary } = this;
    if (kind === 'token') {
      const set = sets.setOf(word);
      return set ? [set.codePoints] : [];
    }
    const named =
      kind === 'ligature' || kind === 'text' ? vocabulary.ligatures.get(word) : undefined;
    if (named) return named.map(([font]) => font.ligatures);
    if (kind === 'piece' || kind === 'labelled') return this.byBareName.get(word) ?? [];
    const codePoint = word.codePointAt(0) ?? 0;
    if (!isSymbol(word)) return [];
    return [
      ...(isPrivateUse(codePoint) ? [ANY_FONT] : []),
      ...fonts.flatMap(({ icons }) => (icons.has(codePoint) ? icons : [])),
    ];
  }
}

const countDistinct = (words: Word[]): number => new Set(words.map(({ word }) => word)).size;

function runsOf(words: Word[]): Word[][] {
  const runs: Word[][] = [];
  let last: number | undefined;
  for (const word of words.toSorted((a, b) => a.offset - b.offset)) {
    if (last === undefined || word.offset - last > MAX_GAP) runs.push([]);
    runs[runs.length - 1].push(word);
    last = word.offset;
  }
  return runs;
}

/** Adds the unprefixed names that lie between a list's first and last entries. */
function withNames(run: Word[], sortedNames: Word[]): Word[] {
  const start = countLeading(sortedNames, ({ offset }) => offset <= run[0].offset);
  const end = countLeading(sortedNames, ({ offset }) => offset < run[run.length - 1].offset);
  return run.concat(sortedNames.slice(start, end));
}
