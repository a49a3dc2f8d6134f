import type { Tile } from './tiles.ts';

/** `<i class="si">clock</i>` gives `si` and `clock`. */
const TAG = /<(?:[^>]*?\bclass="([^"]*)")?[^>]*>/g;
/** `u+f015`, `\f015`, `\uf015`, `0xf015` and `&#xf015;` give `f015`. */
const CODE_POINT = /(?:\bu\+|\\u?|\b0x|&#x)0*([\da-f]+);?/g;

const normalized = (text: string): string => text.normalize().toLowerCase();

function wordsOf(text: string): string[] {
  return normalized(text)
    .split(/[\s_.·-]+/)
    .filter(Boolean);
}

interface Entry {
  tile: Tile;
  names: string[];
  searchText: string;
  /** These match only as whole words, or `ed` would find every code point that has those digits. */
  labels: string[];
}

function entryOf(tile: Tile): Entry {
  const { name, spelling = '', keywords, source, style, unicode, classes, text = '' } = tile;
  const names = [name, spelling, text, ...(tile.deprecatedNames ?? [])].filter(Boolean);
  return {
    tile,
    names: names.map((one) => wordsOf(one).join('-')),
    searchText: normalized(`${names.join(' ')} ${keywords}`),
    labels: wordsOf(`${classes} ${source.prefix} ${style} ${unicode}`),
  };
}

/** Lower is better: the exact name, then the class, then a part of either, and last a keyword. */
function rankOf({ tile, names, labels }: Entry, words: string[]): number {
  const phrase = words.join('-');
  if (names.includes(phrase) || tile.unicode === phrase) return 0;
  if (phrase.endsWith(`-${names[0]}`) && words.every((word) => labels.includes(word))) return 1;
  if (names.some((name) => name.includes(phrase))) return 2;
  return words.every((word) => labels.includes(word) || names[0].includes(word)) ? 3 : 4;
}

/** Returns a function that finds tiles by any text that the page shows or copies, best match first. */
export function searchIn(tiles: Tile[]): (query: string) => Tile[] {
  let entries: Entry[] | undefined;
  return (query) => {
    const words = wordsOf(
      normalized(query)
        .replace(TAG, ' $1 ')
        .replace(CODE_POINT, ' $1 ')
        .replace(/\p{Private_Use}/gu, (glyph) => ` ${glyph.codePointAt(0)?.toString(16)} `),
    );
    if (words.length === 0) return tiles;
    entries ??= tiles.map(entryOf);
    return entries
      .filter(({ searchText, labels }) =>
        words.every((word) => searchText.includes(word) || labels.includes(word)),
      )
      .map((entry) => ({ tile: entry.tile, rank: rankOf(entry, words) }))
      .toSorted((a, b) => a.rank - b.rank)
      .map(({ tile }) => tile);
  };
}
