import { TOKEN, unescaped } from '../../scan/tokens.ts';
import type { IconSet, IconSets } from '../css/icon-sets.ts';
import type { Words } from './words.ts';

// A theme's gallery or a picker names most of a font's icons. It is left to the whole font, so that
// it does not bloat the other pages.

const MANY_CHARACTERS = 200;
/** The most characters between two names of one list: room for a picker's keywords. */
const MAX_GAP = 600;

const pageLimit = ({ codePoints: { size } }: IconSet): number =>
  Math.max(40, Math.min(200, size / 2));

/** Higher, since an app's own script may well have a long menu. */
export const scriptLimit = ({ codePoints: { size } }: IconSet): number =>
  Math.max(100, Math.min(size / 2, Math.max(200, size / 5)));

function namesMany(
  names: Iterable<string>,
  sets: IconSets,
  limitOf: (set: IconSet) => number,
): boolean {
  const counts = new Map<IconSet | undefined, number>();
  for (const name of new Set(names)) {
    const set = sets.setOf(name);
    if (set || /^\p{Co}$/u.test(name)) counts.set(set, (counts.get(set) ?? 0) + 1);
  }
  return [...counts].some(([set, count]) => count >= (set ? limitOf(set) : MANY_CHARACTERS));
}

export function isGallery({ tokens, characters }: Words, sets: IconSets): boolean {
  return namesMany([...tokens, ...characters], sets, pageLimit);
}

/** A script or data file less its lists of icons. Undefined where it has none. */
export function withoutLists(
  source: string,
  { tokens, characters }: Words,
  sets: IconSets,
): string | undefined {
  if (!namesMany([...tokens, ...characters], sets, scriptLimit)) return undefined;
  const text = unescaped(source);
  const runs: { start: number; end: number; names: string[] }[] = [];
  for (const { 0: name, index } of text.matchAll(new RegExp(`\\p{Co}|${TOKEN.source}`, 'gu'))) {
    if (!sets.setOf(name) && !characters.has(name)) continue;
    if (index - (runs.at(-1)?.end ?? -Infinity) > MAX_GAP)
      runs.push({ start: index, end: index, names: [] });
    const run = runs[runs.length - 1];
    run.end = index + name.length;
    run.names.push(name);
  }
  const lists = runs.filter(({ names }) => namesMany(names, sets, scriptLimit));
  if (lists.length === 0) return undefined;
  return [...lists, { start: text.length }]
    .map(({ start }, index) => text.slice(lists[index - 1]?.end ?? 0, start))
    .join(' ');
}
