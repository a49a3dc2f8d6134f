import { compareText } from '../../base/text/strings.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { MAX_PLACES } from '../../site/uses/sightings.ts';
import type { ShrunkFont } from './savings.ts';

const MOST_NAMED = 8;

/** `a/b/c.js` lies in `a` and `a/b`, and in itself. */
function holdersOf(file: string): string[] {
  const parts = file.split('/');
  return parts.map((_, index) => parts.slice(0, index + 1).join('/'));
}

/** The files and folders that alone keep the most icons, which is what leaving one out would save. */
export function costliest(
  uses: ShrunkFont['uses'],
  bytesPerIcon: number,
  isPage: (file: string) => boolean,
): ShrunkFont['costliest'] {
  const byHolder = new Map<string, { icons: number; hasPages: boolean }>();
  // Where the places were too many to note, some other file may well have the icon too.
  for (const { places } of uses.filter((use) => use.places.length < MAX_PLACES)) {
    const files = [...new Set(places.map(({ file }) => file))];
    const [first = [], ...others] = files.map(holdersOf);
    for (const holder of first.filter((one) => others.every((all) => all.includes(one)))) {
      const cost = ensure(byHolder, holder, () => ({ icons: 0, hasPages: false }));
      cost.icons++;
      cost.hasPages ||= files.some(isPage);
    }
  }
  const all = [...byHolder].map(([path, cost]) => ({ path, ...cost }));
  return (
    all
      .filter(
        ({ path, icons }) =>
          !all.some((inner) => inner.path.startsWith(`${path}/`) && inner.icons === icons),
      )
      // That would be the site itself.
      .filter(({ icons, hasPages }) => !hasPages || icons < uses.length)
      .toSorted((a, b) => b.icons - a.icons || compareText(a.path, b.path))
      .slice(0, MOST_NAMED)
      .map((cost) => ({ ...cost, bytes: Math.round(bytesPerIcon * cost.icons) }))
  );
}
