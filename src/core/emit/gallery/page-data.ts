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
}

export interface GalleryData {
  prefix: string;
  cssChoices: readonly string[];
  sources: { name: string; prefix: string; styleClasses?: Record<string, string> }[];
  icons: GalleryIcon[];
  samples: GallerySamples;
}
