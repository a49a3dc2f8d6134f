import type { KeptRules } from '../../site/notices/notices.ts';
import type { Use } from '../../site/uses/uses.ts';

/** An icon font that was cut. Paths are from the site's root. */
export interface ShrunkFont {
  file: string;
  subset: string;
  family: string;
  /** The icons kept, each by its class, its ligature or its code point. */
  icons: string[];
  /** For each of them, the first places that name it. One that only `keep` names has none. */
  uses: (Pick<Use, 'places' | 'keptBy'> & {
    icon: string;
    text: string;
    /** Set where `places` is cut short: at least this many more name the icon. */
    morePlaces?: number;
  })[];
  /** The files and folders that alone keep the most of them, with an estimate of what leaving each out saves. */
  costliest: { path: string; icons: number; bytes: number; hasPages: boolean }[];
  /** The groups of files that together keep the most of the others. Only leaving out a whole group saves its bytes. */
  sharedCosts: { paths: string[]; icons: number; bytes: number }[];
  /** The icons that files keep, and that neither of those lists accounts for. */
  otherCosts: { icons: number; bytes: number };
  /** How many icons the whole font has. */
  total: number;
  /** The bytes of `file` and of `subset`. */
  before: number;
  after: number;
  /** False where no file seems to show an icon in it, so that it is left out of the estimate. */
  used: boolean;
  /** Whether an icon outside the subset still draws. It does not with `prune`, or in a ligature font with no guard. */
  fallback: boolean;
  /** Set where a name outside the subset shows as letters, with whether the guard would mend that. */
  showsLetters?: { canGuard: boolean };
  /** What such an icon then downloads: a slice on average, or the whole font. */
  miss?: number;
  /** Set where `miss` holds only for a ligature's name, and a missed code point loads the whole font. */
  missByCodePoint?: number;
  /** A service worker still fetches the whole font, which the totals then count. */
  precached?: boolean;
  /** How many slices stand behind the subset. */
  slices: number;
  /** For a variable font: what `after` would be with these axes fixed. */
  fixedAxes?: { axes: Record<string, number>; after: number };
}

/** An icon font that visitors seem to download, and that was not cut. `leftAlone` has the reason. */
export interface WholeFont extends Pick<
  ShrunkFont,
  'file' | 'costliest' | 'sharedCosts' | 'otherCosts'
> {
  bytes: number;
}

export interface BeforeAndAfter {
  before: number;
  after: number;
}

/** Estimates, since what a visitor downloads is known only in a browser. CSS and scripts are gzipped. */
export interface Savings {
  fonts: ShrunkFont[];
  wholeFonts: WholeFont[];
  /** The sums over the fonts that are `used`, and over `wholeFonts`. */
  bytes: BeforeAndAfter;
  /** The stylesheets that bring their icons. */
  stylesheetBytes: BeforeAndAfter;
  /** The part of those that is there for the icons. */
  iconCssBytes: BeforeAndAfter;
  /** Fonts, icon CSS and the guard together. */
  totalBytes: BeforeAndAfter;
  /** Set where the files leave open which fonts load: `totalBytes` with the fewest, and with the most. */
  range?: Record<'least' | 'most', BeforeAndAfter & { fonts: number }>;
  /** Set where stylesheets count on the guard. */
  guard?: {
    bytes: number;
    /** Always 0, since a missed class needs no guard. */
    miss: number;
    /** How many pages got its tags. */
    pages: number;
    /** The programs and templates that make pages. They are never edited, so the user must add the tags. */
    templates: string[];
    /** What a page that is not in the site needs in its head. */
    tags: string;
  };
  /** The stylesheets in which the rules of a set's unused icons stay, each with the code of the reason. */
  keptRules: KeptRules[];
  /** Always 0, since the rules of unused icons go without the guard. */
  guardWouldSave: number;
  /** How many pages were read. */
  pages: number;
}

export function noSavings(pages: number): Savings {
  const none = (): BeforeAndAfter => ({ before: 0, after: 0 });
  return {
    fonts: [],
    wholeFonts: [],
    bytes: none(),
    stylesheetBytes: none(),
    iconCssBytes: none(),
    totalBytes: none(),
    keptRules: [],
    guardWouldSave: 0,
    pages,
  };
}
