import { encodeEot } from './eot.ts';
import { encodeWoff } from './woff.ts';
import { encodeWoff2 } from './woff2.ts';
import { encodeSvgFont } from './svg-font.ts';

interface FormatDefinition {
  /** The name in CSS's `format()`. */
  hint: string;
  mimeType: string;
  /** `names` are the glyphs' names by code point. */
  encode(sfnt: Buffer, names?: Map<number, string>): Buffer | Promise<Buffer>;
}

/** In the order in which a browser should try them. */
export const FORMATS = {
  woff2: { hint: 'woff2', mimeType: 'font/woff2', encode: encodeWoff2 },
  woff: { hint: 'woff', mimeType: 'font/woff', encode: encodeWoff },
  ttf: { hint: 'truetype', mimeType: 'font/ttf', encode: (sfnt: Buffer): Buffer => sfnt },
  eot: { hint: 'embedded-opentype', mimeType: 'application/vnd.ms-fontobject', encode: encodeEot },
  svg: { hint: 'svg', mimeType: 'image/svg+xml', encode: encodeSvgFont },
} satisfies Record<string, FormatDefinition>;

export type Format = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as Format[];
