import { FORMAT_NAMES, FORMATS, type Format } from '../font/formats.ts';
import type { Fonts } from './types.ts';

/** The font in each format, most compact first. */
export async function encodeFonts<Name extends Format>(
  sfnt: Buffer,
  formats: readonly Format[],
  names?: Map<number, string>,
): Promise<Fonts<Name>> {
  const entries = FORMAT_NAMES.filter((format) => formats.includes(format)).map(async (format) => [
    format,
    new Uint8Array(await FORMATS[format].encode(sfnt, names)),
  ]);
  return Object.fromEntries(await Promise.all(entries)) as Fonts<Name>;
}
