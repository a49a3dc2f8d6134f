import { compareText } from '../../base/text/strings.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { MAX_PLACES } from '../../site/uses/sightings.ts';
import type { ShrunkFont } from './savings.ts';

const MAX_LISTED = 8;
const MAX_GROUPS = 4;

type Uses = ShrunkFont['uses'];
export type Costs = Pick<ShrunkFont, 'costliest' | 'sharedCosts' | 'otherCosts'>;

/** `uses` has one entry for each icon, with all of its known places. */
export function costsOf(
  uses: Uses,
  bytesPerIcon: number,
  isPage: (file: string) => boolean,
): Costs {
  const listed = {
    costliest: costliest(uses, bytesPerIcon, isPage),
    sharedCosts: sharedCosts(uses, bytesPerIcon),
  };
  const isListed = (files: string[]): boolean =>
    listed.costliest.some(({ path }) =>
      files.every((file) => foldersAndFile(file).includes(path)),
    ) || listed.sharedCosts.some(({ paths }) => paths.join('\0') === files.join('\0'));
  const icons =
    uses.filter(({ keptBy }) => !keptBy).length - filesOfRemovable(uses).filter(isListed).length;
  return { ...listed, otherCosts: { icons, bytes: icons && Math.round(bytesPerIcon * icons) } };
}

/** The narrowest file, folder or group of files that alone keeps at least that many icons. */
export function mainCauses(costs: Costs, fewest: number): string[] {
  const path = costs.costliest.findLast(({ icons }) => icons >= fewest)?.path;
  if (path !== undefined) return [path];
  return costs.sharedCosts.find(({ icons }) => icons >= fewest)?.paths ?? [];
}

/**
 * For each icon that exclusions could remove, the files that name it. An icon whose list of places was
 * cut short is skipped, since any other file may use it too.
 */
function filesOfRemovable(uses: Uses): string[][] {
  return uses
    .filter(({ places, keptBy }) => !keptBy && places.length < MAX_PLACES)
    .map(({ places }) => [...new Set(places.map(({ file }) => file))].toSorted(compareText));
}

/** Ranks the groups of files that name the same icons, as a script and its minified copy do. */
function sharedCosts(uses: Uses, bytesPerIcon: number): ShrunkFont['sharedCosts'] {
  const groups = new Map<string, { paths: string[]; icons: number }>();
  for (const paths of filesOfRemovable(uses))
    if (paths.length > 1) ensure(groups, paths.join('\0'), () => ({ paths, icons: 0 })).icons++;
  return [...groups.values()]
    .toSorted((a, b) => b.icons - a.icons)
    .slice(0, MAX_GROUPS)
    .map((group) => ({ ...group, bytes: Math.round(bytesPerIcon * group.icons) }));
}

/** `a/b/c.js` gives `a`, `a/b` and `a/b/c.js`. */
function foldersAndFile(file: string): string[] {
  const parts = file.split('/');
  return parts.map((_, index) => parts.slice(0, index + 1).join('/'));
}

/**
 * Ranks files and folders by the number of icons that are used nowhere else, since excluding one
 * would save those icons.
 */
function costliest(
  uses: Uses,
  bytesPerIcon: number,
  isPage: (file: string) => boolean,
): ShrunkFont['costliest'] {
  const costByPath = new Map<string, { icons: number; hasPages: boolean }>();
  for (const files of filesOfRemovable(uses)) {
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
