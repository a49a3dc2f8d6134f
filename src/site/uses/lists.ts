// A gallery, a picker or a vendor's index names most of a font's icons. Such a list is set apart from
// a file's other words, so that it need not bloat the subset of every page.
import { isSymbol } from '../css/cascade.ts';
import type { IconSets } from '../css/icon-sets.ts';
import type { IconFont } from '../fonts/icon-font.ts';
import { countLeading } from '../../base/text/binary-search.ts';
import { isPrivateUse } from '../../base/text/code-points.ts';
import { ensure, once } from '../../base/timing/compute-once.ts';
import type { Vocabulary } from './vocabulary.ts';
import type { Word } from './words.ts';

/** What a list may be of: a set's classes, or a font's code points or ligatures. */
type Members = ReadonlySet<string | number>;

export interface List {
  words: Word[];
  /** It would be no list in a large font: it is one only by having nearly all of a small one. */
  isShort: boolean;
}

const FEWEST_IN_GALLERY = 40;
const FEWEST_IN_INDEX = 16;
/** The most characters between two names of one list: room for a picker's keywords. */
const MAX_GAP = 600;
const MOST = 0.85;

const pageLimit = (size: number): number => Math.max(FEWEST_IN_GALLERY, Math.min(200, size / 2));
/** Higher, since an app's own script may well have a long menu. */
const scriptLimit = (size: number): number =>
  Math.max(100, Math.min(size / 2, Math.max(200, size / 5)));

/** Stands for the code points of all fonts, the site's or not. */
const ANY_FONT: Members = new Set(Array.from({ length: 400 }, (_, index) => index));

export class ListFinder {
  private readonly byBareName = new Map<string, Members[]>();
  private readonly sets: IconSets;
  private readonly fonts: IconFont[];
  private readonly vocabulary: Vocabulary;

  constructor(sets: IconSets, fonts: IconFont[], vocabulary: Vocabulary) {
    this.sets = sets;
    this.fonts = fonts;
    this.vocabulary = vocabulary;
    for (const [prefix, { classes }] of sets.byPrefix)
      for (const name of prefix ? classes : [])
        ensure(this.byBareName, name.slice(prefix.length + 1), () => []).push(classes);
  }

  /** A page is one stretch, since its markup may put anything between two icons. */
  in(words: Word[], isPage: boolean): List[] {
    if (words.length < FEWEST_IN_INDEX) return [];
    const byMembers = new Map<Members, Word[]>();
    for (const word of words)
      for (const members of this.membersOf(word)) ensure(byMembers, members, () => []).push(word);

    const names = once(() =>
      words
        .filter(({ kind }) => kind === 'piece' || kind === 'labelled')
        .toSorted((a, b) => a.offset - b.offset),
    );
    const lists: List[] = [];
    const complete: Word[][] = [];
    for (const [{ size }, all] of byMembers) {
      // Too few for any of the limits below.
      if (all.length < Math.min(FEWEST_IN_GALLERY, MOST * size)) continue;
      const limit = (isPage ? pageLimit : scriptLimit)(size);
      const runs = isPage ? [all] : runsOf(all);
      const hasLong = runs.some((run) => countOf(run) >= limit);
      // A comment may part a list, so its other dense stretches go with it.
      const isLong = (run: Word[]): boolean => hasLong && countOf(run) >= FEWEST_IN_INDEX;
      const long = runs.filter(isLong);
      const rest = runs.filter((run) => !isLong(run)).flat();
      // An index may have an icon's drawing between two names, and then has far more than an app uses.
      if (countOf(rest) >= Math.max(limit, Math.min(MOST * size, Math.max(300, size / 3))))
        long.push(rest);
      else if (!hasLong && countOf(rest) >= Math.max(2, MOST * size)) complete.push(rest);
      const listed = long.flatMap((run) => (isPage ? run : withNames(run, names())));
      // Many names of one font are ligatures of another. Those cannot fall back, so they are a list apart.
      const offsets = new Set(
        listed.flatMap(({ kind, offset }) =>
          kind === 'piece' && all[0].kind !== 'ligature' ? offset : [],
        ),
      );
      const alike = words.filter(({ kind, offset }) => kind === 'ligature' && offsets.has(offset));
      for (const some of [listed, alike])
        if (some.length > 0) lists.push({ words: some, isShort: false });
    }
    // One font's classes may have many prefixes, such as `arrows-` and `media-`, and so be many small sets.
    if (countOf(complete.flat()) >= (isPage ? FEWEST_IN_GALLERY : FEWEST_IN_INDEX))
      lists.push({ words: complete.flat(), isShort: !isPage });
    return lists;
  }

  private membersOf({ kind, word }: Word): Members[] {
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

const countOf = (words: Word[]): number => new Set(words.map(({ word }) => word)).size;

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

/** The bare names that stand among a list's entries belong to it. */
function withNames(run: Word[], sortedNames: Word[]): Word[] {
  const start = countLeading(sortedNames, ({ offset }) => offset <= run[0].offset);
  const end = countLeading(sortedNames, ({ offset }) => offset < run[run.length - 1].offset);
  return run.concat(sortedNames.slice(start, end));
}
