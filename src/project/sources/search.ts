import { compareText } from '../../base/text/strings.ts';
import type { AvailableSource } from './available-sources.ts';
import { nearNames } from '../../base/errors/did-you-mean.ts';

export interface SearchEntry {
  /** Such as `fa:clock`. */
  id: string;
  source: string;
  name: string;
  styles: readonly string[];
  aliases: string[];
  keywords: string[];
}

export function searchEntries(availableSources: AvailableSource[]): SearchEntry[] {
  const entries = availableSources.flatMap(({ catalogue, handle }) =>
    catalogue.names().flatMap((name): SearchEntry[] => {
      const icon = catalogue.find(name);
      const { aliases = [], keywords = [] } = icon?.details?.() ?? {};
      return icon
        ? [
            {
              id: `${handle}:${name}`,
              source: handle,
              name,
              styles: icon.styles,
              aliases,
              keywords,
            },
          ]
        : [];
    }),
  );
  return [...new Map(entries.map((entry) => [entry.id, entry])).values()];
}

const wordsOf = (text: string): string[] =>
  text
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);

interface Indexed {
  entry: SearchEntry;
  /** Words between dashes, so that `-word-` finds a whole one and `-word` the start of one. */
  name: string;
  aliases: string;
  keywords: string;
}

/** Returns a search over these entries, best first. An empty query finds them all. */
export function searcher(entries: SearchEntry[]): (query: string) => SearchEntry[] {
  const dashed = (...texts: string[]): string =>
    texts.map((text) => `-${wordsOf(text).join('-')}-`).join('|');
  const index = entries.map((entry): Indexed => ({
    entry,
    name: dashed(entry.name),
    aliases: dashed(...entry.aliases),
    keywords: dashed(...entry.keywords),
  }));
  // Some packages have no keywords, so an icon borrows those of icons with the same name.
  const keywordsByName = new Map<string, string>();
  for (const { name, keywords } of index)
    keywordsByName.set(name, (keywordsByName.get(name) ?? '') + keywords);

  const wordScore = ({ name, aliases, keywords }: Indexed, word: string): number => {
    if (name.includes(`-${word}-`)) return 50;
    if (aliases.includes(`-${word}-`)) return 35;
    if (keywords.includes(`-${word}-`)) return 30;
    if (name.includes(`-${word}`)) return 25;
    if (keywordsByName.get(name)?.includes(`-${word}-`)) return 20;
    return name.includes(word) || aliases.includes(`-${word}`) || keywords.includes(`-${word}`)
      ? 10
      : 0;
  };
  const search = (query: string): SearchEntry[] => {
    const words = wordsOf(query);
    const phrase = dashed(query);
    return index
      .flatMap((indexed) => {
        const scores = words.map((word) => wordScore(indexed, word));
        if (scores.includes(0)) return [];
        const bonus =
          indexed.name === phrase ? 1000 : indexed.aliases.split('|').includes(phrase) ? 20 : 0;
        return [{ entry: indexed.entry, score: scores.reduce((a, b) => a + b, bonus) }];
      })
      .toSorted(
        (a, b) =>
          b.score - a.score ||
          a.entry.name.length - b.entry.name.length ||
          compareText(a.entry.name, b.entry.name),
      )
      .map(({ entry }) => entry);
  };
  return (query) => {
    if (query.trim() === '') return entries;
    if (wordsOf(query).length === 0) return [];
    const found = search(query);
    if (found.length > 0) return found;
    const [nearest] = nearNames(wordsOf(query).join('-'), new Set(entries.map(({ name }) => name)));
    return nearest ? search(nearest) : [];
  };
}
