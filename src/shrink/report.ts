/** An icon font that was cut. Paths are from the site's root. */
export interface ShrunkFont {
  file: string;
  subset: string;
  family: string;
  /** The icons kept, each by its class, its ligature or its code point. */
  icons: string[];
  /** How many icons the whole font has. */
  total: number;
  /** The bytes of `file` and of `subset`. */
  before: number;
  after: number;
  /** False where no page seems to download it, so that it adds nothing to the saving. */
  used: boolean;
  /** Whether an icon outside the subset still draws. It does not in a ligature font, or with `prune`. */
  fallback: boolean;
}

export interface ShrinkReport {
  fonts: ShrunkFont[];
  /** Icon fonts, and damaged files, that stay as they are. A reason is a whole sentence. */
  leftAlone: { file: string; reason: string }[];
  /** The sums over the fonts that are `used`. */
  bytes: { before: number; after: number };
  /** The stylesheets that were edited, gzipped. */
  stylesheetBytes: { before: number; after: number };
  /** How many pages were read. */
  pages: number;
  warnings: string[];
}
