import { rankedSearch, type Searchable } from '../../base/search/ranking.ts';
import { styleLabels } from '../../base/search/style-labels.ts';
import { once } from '../../base/timing/compute-once.ts';
import type { Tile } from './tiles.ts';

function searchable(tile: Tile, prefix: string): Searchable {
  const { name, originalName, spelling, text, source, style, unicode } = tile;
  const classes = tile.classes.split(' ');
  // The last class names the icon, unless its text does.
  const ownClass = text ? [] : classes.splice(-1);
  return {
    names: [originalName, name, spelling, text, tile.deprecatedNames].flatMap((one) => one ?? []),
    aliases: tile.aliases ?? [],
    keywords: tile.keywords ?? [],
    prefixes: [prefix, source.prefix],
    styles: [...classes, `${prefix}-${style}`, ...styleLabels(style, source.styleClasses)],
    ids: [unicode, ...ownClass],
  };
}

/** Returns a function that finds tiles by any text that the page shows or copies, best first. */
export function searchIn(tiles: Tile[], prefix: string): (query: string) => Tile[] {
  // The index is not needed to show the page.
  const search = once(() => rankedSearch(tiles, (tile) => searchable(tile, prefix)));
  return (query) => (query === '' ? tiles : search()(query));
}
