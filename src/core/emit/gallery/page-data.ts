import type { CssChoice } from '../choices.ts';

/** Fields that only some styles have. */
export interface GalleryExtras {
  /** A vendor's own markup. */
  classes?: string;
  text?: string;
  /** The classes with which the icon's name, as text, draws this style in full. */
  ligatureClasses?: string;
  /** The glyph's width in ems, if it is wider than it is high. */
  ems?: number;
  mirrorInRtl?: true;
  /** Set if the icon's own colours need a backdrop in one of the themes. */
  shade?: 'dark' | 'pale';
}

/** What else an icon is called. */
export interface IconWords {
  /** Its name in its source, if it was renamed. */
  originalName?: string;
  /** The icon's original non-ASCII name, if it had to be transliterated. */
  spelling?: string;
  deprecatedNames?: string[];
  aliases?: string[];
  keywords?: string[];
}

/** These are tuples, since a page may hold 13,000 icons. */
export type GalleryStyle = [style: string, unicode: string, source: number, extras?: GalleryExtras];

export type GalleryIcon = [name: string, styles: GalleryStyle[], words: IconWords];

/** The classes of the sample icons that demonstrate the helper classes. */
export interface GallerySamples {
  lopsided?: string;
  narrowest?: string;
  /** An icon's name, for `data-icon`. */
  name?: string;
}

export interface GalleryData {
  prefix: string;
  cssChoices: readonly CssChoice[];
  sources: { name: string; prefix: string; styleClasses?: Record<string, string> }[];
  icons: GalleryIcon[];
  samples: GallerySamples;
}
