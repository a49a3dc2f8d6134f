// This file imports nothing, so that an app does not need Node's type declarations.

export type FontFormat = 'woff2' | 'woff' | 'ttf' | 'eot' | 'svg';

export type DefaultFormat = 'woff2' | 'ttf';

/** Each font has a buffer of its own, so that a worker can transfer it. */
export type Fonts<Format extends FontFormat> = Record<Format, Uint8Array<ArrayBuffer>>;

export type Lock = [glyph: string, codePoint: number][];

/** Where a picture goes in the em box, and whether it keeps its colours. Lengths are in ems. */
interface IconOptions {
  fit?: 'viewBox' | 'ink';
  padding?: number;
  align?: 'left' | 'center' | 'right';
  verticalAlign?: 'top' | 'middle' | 'bottom' | 'baseline';
  fixedWidth?: boolean | number;
  baselineOffset?: number;
  colors?: boolean;
}

export interface FontFromSvgsOptions<
  Format extends FontFormat = DefaultFormat,
> extends IconOptions {
  formats?: readonly Format[];
  /** The font family. */
  fontName?: string;
  /** The class prefix: `si` in `si si-clock`. */
  prefix?: string;
  /** Where the stylesheet looks for the fonts. Without it, the stylesheet holds the font itself. */
  fontsUrl?: string;
  /** The fonts' name under `fontsUrl`, without the extension. */
  fontFileName?: string;
  /** An icon's name, typed as text, draws it. */
  ligatures?: boolean;
  /** Code points for some icons, by name. */
  codepoints?: Record<string, number>;
  /** An earlier result's `lock`, which keeps every glyph at its code point. */
  lock?: Lock;
  /** Options for single icons, by name. */
  perIcon?: Record<string, IconOptions>;
}

export interface FontFromSvgsResult<Format extends FontFormat = DefaultFormat> {
  fonts: Fonts<Format>;
  /** Keyed by the icon names that the caller gave. */
  codePoints: Record<string, number>;
  /** Every code point assigned so far, including those of second tones and of removed icons. */
  lock: Lock;
  /** For `<i class="si si-name">`. */
  css: string;
  warnings: string[];
}

export interface SubsetFontOptions<Format extends FontFormat = DefaultFormat> {
  /** Characters to keep. */
  text?: string;
  /** Code points to keep, as in `U+F015,U+20-7E`, or as numbers. */
  unicodes?: string | (string | number)[];
  /** Which font of a collection to take: its number from 0, or its name. */
  face?: string | number;
  formats?: readonly Format[];
}

export interface SubsetFontResult<Format extends FontFormat = DefaultFormat> {
  fonts: Fonts<Format>;
  family: string;
  /** The code points asked for that the font lacks. */
  missing: number[];
  warnings: string[];
}
