import type { Axes } from '../font/subset.ts';
import type { SvgGlyph } from '../svg/draw-svg.ts';
import type { Layout } from '../svg/layout.ts';

/** A glyph in a font file. */
export interface FontGlyph {
  /** The absolute path of a TTF, OTF, WOFF or WOFF2 file. */
  font: string;
  /** The text that draws the glyph: one character, or a ligature. */
  text: string;
  /** The axes of a variable font. If any is a range, the output stays variable. */
  axes?: Axes;
  /** Keep the colours of a COLRv0 glyph. */
  colors?: boolean;
  /** Marks a spacer, which may draw nothing and then becomes an empty glyph of the same width. */
  blank?: boolean;
  layout?: Layout;
}

/** One of several glyphs that a stylesheet stacks to make an icon. */
export interface GlyphLayer {
  glyph: FontGlyph | SvgGlyph;
  /** The offset in ems from the end of the previous layer. */
  margin: number;
  /** The layer starts at the icon's left edge, and does not move later layers. */
  isAbsolute: boolean;
  opacity: number;
  /** A CSS colour. Without one, the layer has the text's colour. */
  colour?: string;
}

/** Several glyphs that make one icon, from the bottom up. */
export interface LayeredGlyph {
  layers: GlyphLayer[];
  /** The icon's name in messages. */
  label: string;
  colors?: boolean;
  layout?: Layout;
}

export type GlyphSource = FontGlyph | SvgGlyph | LayeredGlyph;

interface IconDetails {
  aliases?: string[];
  keywords?: string[];
  /** Goes into `metaFromPackage`. */
  meta?: Record<string, unknown>;
}

export interface Icon {
  /** The source's own name for the icon, even if it was found by an alias. */
  name: string;
  styles: readonly string[];
  /** The preferred code point. It is kept if it is free and the fonts are not merged. */
  codePoint?: number;
  /** A code point that is always kept. A clash with it is an error. */
  pinned?: number;
  /** The absolute path, for an icon that is a file of its own. */
  file?: string;
  /** @internal The same icon without its source's size and position options, if it has any. */
  unplaced?: Icon;
  glyph(style: string): GlyphSource;
  /** The vendor's SVG for the metadata. Without it, the glyph's outline is used. */
  svg?(style: string): string | undefined;
  details?(): IconDetails;
}

/** The icons that a source offers, and how to name and license them. */
export interface Catalogue {
  /** The class prefix of a standalone build, and the suffix of names that collide. */
  prefix: string;
  fontName: string;
  fontFileName: string;
  /** Such as `bootstrap-icons@1.13.2`. */
  packageInfo: string;
  license?: License;
  /** `['normal']` for a source without styles. */
  styles: readonly string[];
  /** Take every icon if there is no list of icons and no scan. */
  wholeByDefault?: boolean;
  /**
   * @internal The code points of a font that apps already use. Its icons keep them, and no other
   * icon gets one.
   */
  keptCodePoints?: number[];
  /**
   * @internal The aliases are only search keywords, so the scan tries other sources before them.
   */
  looseAliases?: boolean;
  /** @internal The original non-ASCII name of an icon, by its ASCII name. Both names work. */
  spellings?: ReadonlyMap<string, string>;
  /** @internal What `vendorClasses` needs. */
  vendor?: Vendor;
  /** The name of every icon, without aliases. */
  names(): string[];
  /** Finds an icon by name or alias. */
  find(name: string): Icon | undefined;
  /** The names of related icons to include along with this one, if they exist. */
  companions?(name: string): string[];
  /** The font file that an app would ship for a style without iconweld. */
  originalFile?(style: string): string;
}

/** How apps use a package without iconweld. */
export interface Vendor {
  /** The stylesheets, in cascade order. */
  stylesheets: string[];
  /** An extra stylesheet, included if the app uses a class that only it defines. */
  optionalStylesheet?: string;
  /** Maps each style class, or pair of them with a space between, to the style that it selects. */
  styleClasses: Record<string, string>;
  /** The markup names an icon in its text, as a ligature. */
  ligatures?: boolean;
  /** These facts were inferred from the stylesheets, so `styleClasses` may be incomplete. */
  isInferred?: boolean;
  /** The axes that the user pinned or narrowed. The rest stay variable. */
  axes?: Axes;
}

export interface License {
  /** One line: who made the icons, and under which licence. */
  attribution: string;
  text: string;
  /** Names that a modified font must not carry. */
  reservedFontNames?: string[];
}

export interface ProviderContext {
  /** The folder that relative paths and package look-ups start from. */
  cwd: string;
  /** The output folder, if it is known, so that a source can skip it. */
  outDir?: string;
  warn(message: string): void;
  /** Registers a file or folder whose change triggers a new build. */
  watch(path: string): void;
  /** Caches plain data between builds. The key must cover everything that the value depends on. */
  cached<Value>(key: string, compute: () => Value | Promise<Value>): Promise<Value>;
}
