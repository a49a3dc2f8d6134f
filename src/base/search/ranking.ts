// The ranking of icons that the gallery, the studio, the command and the MCP server share.
import { compareText } from '../text/strings.ts';
import { ensure } from '../timing/compute-once.ts';
import { normalized, termsOf, wordsOf } from './query.ts';

/** What an icon is found by. */
export interface Searchable {
  /** Its name in its source, and then any others that it has or had. */
  names: string[];
  aliases: string[];
  keywords: string[];
  /** What may stand before a name, such as the `fa` of `fa-clock` and `fa:clock`. */
  prefixes: string[];
  /** Its styles and their classes, such as `solid` and `fas`. These match only in full. */
  styles: string[];
  /** Its own class and code point. These match only in full, or `ed` would find `f0ed`. */
  ids?: string[];
}

/** `extra` items take part in this search only. A blank query finds all, in their own order. */
export type Search<Item> = (query: string, extra?: Item[]) => Item[];

/** Texts are held as `-arrow-left-|-back-`: `-word-` finds a whole word, and `-word` a start. */
interface Texts {
  names: string;
  aliases: string;
  keywords: string;
}

interface Entry<Item = unknown> extends Texts {
  item: Item;
  name: string;
  prefixes: string[];
  labels: string[];
  ids: string[];
  /** Some packages have no aliases or keywords, so an icon borrows those of its namesakes. */
  borrowed: Omit<Texts, 'names'>;
}

/** A query's words, in the forms that are looked for. */
interface Phrase {
  words: { whole: string; start: string; part: string }[];
  dashed: string;
  exact: string;
}

const EXACT_NAME = 3000;
const EXACT_ALIAS = 2000;
const EXACT_BORROWED_ALIAS = 1000;
/** The score of a query that names only a source or a style. */
const LABELS_ONLY = 1;

const dashed = (text: string): string => `-${wordsOf(text).join('-')}-`;
const listed = (texts: string[]): string => `|${texts.map(dashed).join('|')}|`;

function phraseOf(text: string): Phrase {
  return {
    words: wordsOf(text).map((part) => ({ whole: `-${part}-`, start: `-${part}`, part })),
    dashed: dashed(text),
    exact: listed([text]),
  };
}

/** Every whole word goes before any part of a word. */
function wordScore(entry: Entry, { whole, start, part }: Phrase['words'][number]): number {
  const { names, aliases, keywords, borrowed } = entry;
  if (names.includes(whole)) return 80;
  if (aliases.includes(whole)) return 60;
  if (keywords.includes(whole)) return 55;
  if (borrowed.aliases.includes(whole) || borrowed.keywords.includes(whole)) return 40;
  if (names.includes(start)) return 30;
  if (aliases.includes(start) || keywords.includes(start)) return 20;
  return names.includes(part) ? 10 : 0;
}

function phraseBonus({ names, aliases, keywords, borrowed }: Entry, phrase: Phrase): number {
  if (names.includes(phrase.exact)) return EXACT_NAME;
  if (aliases.includes(phrase.exact)) return EXACT_ALIAS;
  if (borrowed.aliases.includes(phrase.exact)) return EXACT_BORROWED_ALIAS;
  return names.includes(phrase.dashed) || keywords.includes(phrase.exact) ? 8 : 0;
}

/** Zero unless every word matches. */
function phraseScore(entry: Entry, phrase: Phrase): number {
  let total = 0;
  for (const word of phrase.words) {
    const score = wordScore(entry, word);
    if (score === 0) return 0;
    total += score;
  }
  return total + phraseBonus(entry, phrase);
}

/** For an icon of Font Awesome, `fas fa-clock` leaves `clock`. */
function withoutLabels({ prefixes, labels, ids }: Entry, terms: string[]): string {
  return terms
    .filter((term) => !labels.includes(term) && !ids.includes(term))
    .map((term) => term.slice(prefixes.find((prefix) => term.startsWith(prefix))?.length))
    .join(' ')
    .trim();
}

/** The terms are read both as plain words and as classes, and the better reading counts. */
function scorerOf(terms: string[]): (entry: Entry) => number {
  const text = terms.join(' ');
  const plain = phraseOf(text);
  const phrases = new Map<string, Phrase>();
  const scoreAsClasses = (entry: Entry): number => {
    const rest = withoutLabels(entry, terms);
    if (rest === text) return 0;
    const phrase = ensure(phrases, rest, () => phraseOf(rest));
    const score = rest ? phraseScore(entry, phrase) : LABELS_ONLY;
    return score > 0 && terms.some((term) => entry.ids.includes(term)) ? 2 * EXACT_NAME : score;
  };
  return (entry) => Math.max(phraseScore(entry, plain), scoreAsClasses(entry));
}

/** Finds an icon's class among unknown ones, as in `fas fa-clock fa-2x me-1`. */
function classScore(entry: Entry, terms: string[]): number {
  const { names, aliases, prefixes, labels } = entry;
  const asked = terms.flatMap((term) =>
    prefixes
      .filter((prefix) => term.startsWith(prefix))
      .map((prefix) => listed([term.slice(prefix.length)])),
  );
  const labelCount = terms.filter((term) => labels.includes(term)).length;
  if (asked.some((name) => names.includes(name))) return EXACT_NAME + labelCount;
  return asked.some((name) => aliases.includes(name)) ? EXACT_ALIAS + labelCount : 0;
}

function entriesOf<Item>(items: Item[], describe: (item: Item) => Searchable): Entry<Item>[] {
  const borrowedByName = new Map<string, Entry['borrowed']>();
  return items.map((item) => {
    const { names, prefixes, styles, ids = [], ...described } = describe(item);
    const aliases = listed(described.aliases);
    const keywords = listed(described.keywords);
    const borrowed = ensure(borrowedByName, names[0], () => ({ aliases: '', keywords: '' }));
    if (!borrowed.aliases.includes(aliases)) borrowed.aliases += aliases;
    if (!borrowed.keywords.includes(keywords)) borrowed.keywords += keywords;
    return {
      item,
      name: names[0],
      names: listed(names),
      aliases,
      keywords,
      borrowed,
      prefixes: prefixes.map(normalized).flatMap((prefix) => [`${prefix}-`, `${prefix}:`]),
      labels: [...prefixes, ...styles].map(normalized),
      ids: ids.map(normalized),
    };
  });
}

/** Of equal matches, the shorter name goes first. */
function ranked<Item>(entries: Entry<Item>[], scoreOf: (entry: Entry) => number): Item[] {
  return entries
    .map((entry) => ({ entry, score: scoreOf(entry) }))
    .filter(({ score }) => score > 0)
    .toSorted(
      (a, b) =>
        b.score - a.score ||
        a.entry.name.length - b.entry.name.length ||
        compareText(a.entry.name, b.entry.name),
    )
    .map(({ entry }) => entry.item);
}

/** Returns a search over the items, best first. */
export function rankedSearch<Item>(
  items: Item[],
  describe: (item: Item) => Searchable,
): Search<Item> {
  const entries = entriesOf(items, describe);
  return (query, extra = []) => {
    if (query.trim() === '') return items;
    const terms = termsOf(query);
    if (terms.length === 0) return [];
    const all = [...entriesOf(extra, describe), ...entries];
    const found = ranked(all, scorerOf(terms));
    return found.length > 0 ? found : ranked(all, (entry) => classScore(entry, terms));
  };
}
