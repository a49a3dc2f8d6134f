import { compareText } from '../../base/text/strings.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { MAX_PLACES } from '../../site/uses/sightings.ts';
import type { ShrunkFont } from './savings.ts';

const MAX_LISTED = 8;

/** `a/b/c.js` gives `a`, `a/b` and `a/b/c.js`. */
function foldersAndFile(file: string): string[] {
  const parts = file.split('/');
  return parts.map((_, index) => parts.slice(0, index + 1).join('/'));
}

/**
 * Ranks files and folders by the number of icons that are used nowhere else, since excluding one
 * would save those icons. `uses` has one entry for each icon.
 */
export function costliest(
  uses: ShrunkFont['uses'],
  bytesPerIcon: number,
  isPage: (file: string) => boolean,
): ShrunkFont['costliest'] {
  const costByPath = new Map<string, { icons: number; hasPages: boolean }>();
  // Skip an icon whose list of places was cut short, since any other file may use it too.
  for (const { places } of uses.filter((use) => use.places.length < MAX_PLACES)) {
    const files = [...new Set(places.map(({ file }) => file))];
    const [first = [], ...others] = files.map(foldersAndFile);
    const commonPaths = first.filter((path) => others.every((paths) => paths.includes(path)));
    for (const path of commonPaths) {
      const cost = ensure(costByPath, path, () => ({ icons: 0, hasPages: false }));
      cost.icons++;
      cost.hasPages ||= files.some(isPage);
    }
  }
  const all = [...costByPath].map(([path, cost]) => ({ path, ...cost }));
  return (
    all
      // Skip a folder if one file or subfolder accounts for all of its icons.
      .filter(
        ({ path, icons }) =>
          !all.some((inner) => inner.path.startsWith(`${path}/`) && inner.icons === icons),
      )
      // Skip a path that has pages and accounts for every icon, since it is the site itself.
      .filter(({ icons, hasPages }) => !hasPages || icons < uses.length)
      .toSorted((a, b) => b.icons - a.icons || compareText(a.path, b.path))
      .slice(0, MAX_LISTED)
      .map((cost) => ({ ...cost, bytes: Math.round(bytesPerIcon * cost.icons) }))
  );
}
