// What `verify` found, as `--json` prints it, and the words that the terminal and the report share.
import { plural } from '../../base/text/figures.ts';
import type { Crawled } from './crawl.ts';
import type { Finding, Outcome } from './findings.ts';
import type { IconBytes, IconFile } from './icon-bytes.ts';
import type { Saved } from './saved-icons.ts';

/** An icon that is drawn differently from the original. */
export interface Change extends Omit<Finding, 'outcome' | 'inOriginal'> {
  change: 'drawing' | 'box' | 'gone';
  /** The element's sizes in pixels, where they changed. */
  boxes?: { before: string[]; after: string[] };
  /** The same fault is listed in `missing`. */
  isMissing?: true;
}

/** PNGs as `data:` URLs. */
export interface Images {
  before?: string;
  after?: string;
}

/** Each file counts once, however many pages load it. */
interface Cost extends IconBytes {
  files: IconFile[];
}

interface Comparison {
  original: string;
  /** How many different drawings of icons the original has. */
  icons: number;
  changed: Change[];
  /** The stylesheets, scripts and fonts that fail to load, and did not in the original. */
  lost: string[];
  /** The download sizes of the pages that both sites have. */
  before: Cost;
  after: Cost;
  /** The pages whose first visit downloads more for icons than in the original. */
  heavier: string[];
}

export interface Verified extends Crawled {
  passed: boolean;
  /** How many different icons the pages ask for. */
  icons: number;
  missing: Finding[];
  /** The icons that draw only from a slice or the whole font. */
  fallback: Finding[];
  /** Every font that the pages downloaded, text fonts too. */
  fonts: { url: string; bytes: number }[];
  bytes: number;
  /** The names to pass to `--keep` to fix `missing` and `fallback`. */
  keep: string[];
  /** A stylesheet, script or font failed to load, which `--keep` cannot fix. */
  unloaded: boolean;
  downloaded: Cost;
  /** What a first visit to each page downloads for icons. */
  visits: (IconBytes & { page: string; original?: IconBytes })[];
  budget?: { maxBytes: number; over: { page: string; bytes: number }[] };
  against?: Comparison;
  saved?: Saved;
}

const OUTCOMES: Record<Outcome, string> = {
  drawn: 'is drawn',
  slice: 'needs a slice of the font',
  fallback: 'needs the whole font',
  blank: 'is blank',
  box: 'is a box, since its element has no font that draws it',
  letters: 'is left as letters',
  'no rule': 'has no rule in any stylesheet',
  garbled: 'shows as stray letters, since its UTF-8 is read in another encoding',
  'too early': 'is drawn on a canvas before its font has loaded',
};

/** The rest of a sentence that starts with the icon's name. */
export function whatHappened(one: Finding | Change): string {
  if ('outcome' in one)
    return OUTCOMES[one.outcome] + (one.inOriginal ? ', as in the original' : '');
  if (one.boxes)
    return `has a box of ${one.boxes.after.join(' or ')} px, where the original has ${one.boxes.before.join(' or ')} px`;
  return one.change === 'gone'
    ? 'is only in the original'
    : 'is drawn otherwise than in the original';
}

/** The changes that are not already reported as missing icons. */
export function otherChanges({ against }: Verified): Change[] {
  return against?.changed.filter(({ isMissing }) => !isMissing) ?? [];
}

/** Puts the faults that the original has too after the new ones. */
export function newFirst(findings: Finding[]): Finding[] {
  return findings.toSorted((a, b) => Number(a.inOriginal ?? false) - Number(b.inOriginal ?? false));
}

/** Such as `3 missing (1 in the original too)`. */
export function missingCount({ missing }: Verified): string {
  const all = iconCountOf(missing);
  const old = all - iconCountOf(missing.filter(({ inOriginal }) => !inOriginal));
  return `${all} missing${old > 0 ? ` (${old} in the original too)` : ''}`;
}

/** A pass says how much of the site it holds for. */
export function verdictOf({ passed, pages, unopened, unvisited }: Verified): string {
  if (!passed) return 'Failed.';
  const unchecked = unopened + unvisited;
  return unchecked === 0
    ? 'Passed.'
    : `Passed on only ${pages.length} of ${plural(pages.length + unchecked, 'page')}.`;
}

export function iconCountOf(some: { icon: string }[]): number {
  return new Set(some.map(({ icon }) => icon)).size;
}

export const COST_LABELS: [keyof IconBytes, string][] = [
  ['fonts', 'Icon fonts'],
  ['css', 'Icon CSS, gzipped'],
  ['guard', 'The guard, gzipped'],
  ['total', 'In all'],
];
