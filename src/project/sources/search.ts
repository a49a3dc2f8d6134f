import { wordsOf } from '../../base/search/query.ts';
import { rankedSearch, type Search } from '../../base/search/ranking.ts';
import { styleLabels } from '../../base/search/style-labels.ts';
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

/** Returns a search over the sources' entries. If nothing matches, it tries the nearest name. */
export function searcher(
  availableSources: AvailableSource[],
  entries = searchEntries(availableSources),
): Search<SearchEntry> {
  const catalogues = new Map(availableSources.map(({ handle, catalogue }) => [handle, catalogue]));
  const search = rankedSearch(entries, ({ source, name, styles, aliases, keywords }) => {
    const { prefix = source, vendor, spellings } = catalogues.get(source) ?? {};
    const spelling = spellings?.get(name);
    return {
      names: spelling ? [name, spelling] : [name],
      aliases,
      keywords,
      prefixes: [source, prefix],
      styles: styles.flatMap((style) => styleLabels(style, vendor?.styleClasses)),
    };
  });
  return (query, extra) => {
    const found = search(query, extra);
    const words = wordsOf(query);
    if (found.length > 0 || words.length === 0) return found;
    const [nearest] = nearNames(words.join('-'), new Set(entries.map(({ name }) => name)));
    return nearest ? search(nearest, extra) : [];
  };
}
