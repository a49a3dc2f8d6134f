import type { CssChoice } from './choices.ts';
import type { Format } from '../../font/formats.ts';
import type { Glyph } from '../../font/glyph.ts';
import type { Catalogue, FontGlyph, Icon } from '../../providers/contract.ts';
import type { KeptRules } from '../../site/notices/notices.ts';

/** The options that shape the files. */
export interface Settings {
  prefix: string;
  fontName: string;
  fontFileName: string;
  webfontDir: string;
  fontsUrl?: string;
  generateMinCss: boolean;
  generateCssMap: boolean;
  cssChoices: readonly CssChoice[];
  writeOutFiles: readonly string[];
  baseSelector?: string;
  cssLayer?: string;
  fontDisplay?: string;
  merge: boolean;
  inline: boolean;
  ligatures: boolean;
  /** The outputs that `paths` moves, each with its folder relative to `root`. */
  folders?: Record<string, string | undefined>;
  /** The outputs whose main file `paths` renames, each with the new name. */
  mainFiles?: Record<string, string | undefined>;
  /** The output folder, with forward slashes. */
  root?: string;
}

export interface PlannedSource {
  /** Unique in a build, such as `fa` or `fa4`. */
  id: string;
  fontFileName: string;
  catalogue: Catalogue;
}

export interface Markup {
  classes: string;
  text?: string;
}

export interface Variant {
  style: string;
  codePoint: number;
  /** Code points that were published for this glyph and still draw it. No class uses them. */
  extraCodePoints?: number[];
  glyph: Glyph;
  unhinted: boolean;
  /** Set if the glyph stays in a variable font. `glyph` is then its default instance. */
  variable?: FontGlyph;
  /**
   * In a build with `asStyle`: the source of this style, which may differ from the icon's `source`.
   */
  origin?: { group: PlannedSource; catalogue: Catalogue };
  /** Set if the icon is shown with the vendor's classes. */
  markup?: Markup;
  tone?: { codePoint: number; extraCodePoints?: number[]; glyph: Glyph; opacity: number };
}

export interface PlannedIcon {
  name: string;
  /** The name that was requested, before `rename` and collision suffixes. */
  originalName: string;
  /** The old names that the option `aliases` keeps working. */
  deprecatedNames?: string[];
  /** Set if the option `mirrorInRtl` names the icon. */
  mirrorInRtl?: true;
  /** The name with `_` for `-`, or the other way round, if that draws the icon too. */
  otherSpelling?: string;
  source: PlannedSource;
  icon: Icon;
  /** The first is the default style. */
  variants: Variant[];
}

export interface EncodedFont {
  format: Format;
  name: string;
  /** The query string that follows the name in a URL. */
  query: string;
  data: Buffer;
}

/** One `@font-face` rule: the same font in each format. */
export interface Font {
  files: EncodedFont[];
  /** For `unicode-range`; left out where the build has one font. */
  codePoints?: number[];
  /** The font exists only as a data URL. */
  embedded?: boolean;
  /** A vendor's whole font, or a slice of it. It is neither inlined nor preloaded. */
  isWhole?: boolean;
  /** For a slice: the whole font, which is its second `src` in case the slice cannot be loaded. */
  sliceOf?: Font;
}

/** The fonts of one stylesheet: a source's style, or everything when merged. */
export interface Face {
  sheet: string;
  family: string;
  style: string;
  weight: number;
  /** For a variable font that keeps a range of weights. */
  weightRange?: [number, number];
  /** True if every glyph in the face is unhinted. */
  unhinted: boolean;
  fonts: Font[];
}

export interface VendorFont extends Font {
  original: string;
  /** No page seems to download this font, so it does not count towards the saving. */
  isIdle?: boolean;
}

/** What a visitor downloads when a page uses an icon that is not in the subset. */
export interface Miss {
  /** The name of the vendor's file. */
  font: string;
  /**
   * The size of the average slice, or else of the whole font. Absent if such an icon does not draw.
   */
  bytes?: number;
  slices: number;
}

/** A vendor's own rules, cut down. In a font's, `IW_SRC` stands for the value of `src`. */
export interface VendorPlan {
  source: PlannedSource;
  rules: { expanded: string; min: string; font?: VendorFont }[];
  /** The app loads the vendor's own stylesheet too, so that nothing is saved. */
  isStillLoaded: boolean;
  /** The gzipped size of the vendor's own stylesheets. */
  cssBytes: number;
  misses: Miss[];
  /** The sets whose rules all stay, because named slices cannot replace them. */
  keptRules: KeptRules[];
}

export interface Plan {
  settings: Settings;
  /** False for `makeFonts`. */
  combined: boolean;
  sources: PlannedSource[];
  /** Every style class, default styles first. */
  styles: string[];
  icons: PlannedIcon[];
  faces: Face[];
  vendors: VendorPlan[];
  /**
   * Font sizes: the vendors' WOFF2 files for the styles in use, and our fonts in their most compact
   * format.
   */
  bytes: { before: number; after: number };
}

export interface OutputFile {
  /** Relative to the output's own folder, with forward slashes. */
  name: string;
  data: string | Buffer;
}

/** The source of each of an icon's styles. */
export function sourcesOf({ source, variants }: PlannedIcon): PlannedSource[] {
  return variants.map(({ origin }) => origin?.group ?? source);
}

/** With no icon and no vendor's font, nothing is written. */
export function isEmpty({ icons, vendors }: Plan): boolean {
  return icons.length === 0 && !vendors.some(({ rules }) => rules.some(({ font }) => font));
}
