import { fontOptions } from '../core/config/font-options.ts';
import { parseOptions, show, unknownKeyWarnings } from '../base/options/validate.ts';
import { ConfigError, IconweldError } from '../base/errors/errors.ts';
import { decodeFont, NAMELESS_FONT, unreadableFont } from '../font/decode.ts';
import { FontReader } from '../font/reader.ts';
import { characterOptions, cutFont, parseUnicodes, reportLosses } from '../text-font/cut-font.ts';
import { encodeFonts } from './encode-fonts.ts';
import type { DefaultFormat, FontFormat, SubsetFontOptions, SubsetFontResult } from './types.ts';

const OPTIONS = { ...characterOptions, formats: fontOptions.formats };

/** Cuts a TTF, OTF, WOFF or WOFF2 font to some characters or, given none, only converts it. */
export async function subsetFont<Name extends FontFormat = DefaultFormat>(
  bytes: ArrayBuffer | ArrayBufferView,
  given: SubsetFontOptions<Name> = {},
): Promise<SubsetFontResult<Name>> {
  const file = copyOf(bytes);
  const { text, unicodes, face, formats } = parseOptions(OPTIONS, given, 'subsetFont');
  const warnings = unknownKeyWarnings(given, Object.keys(OPTIONS), 'subsetFont');
  const characters =
    (text ?? unicodes) === undefined
      ? undefined
      : { text: text ?? '', codePoints: parseUnicodes(unicodes) };
  const reader = await FontReader.open(
    await decodeFont(file, NAMELESS_FONT, { face, allowsBitmaps: true }),
  );
  const font = await cutFont(NAMELESS_FONT, reader, characters);
  reportLosses(NAMELESS_FONT, font, formats, (message) => warnings.push(message));
  const fonts = await encodeFonts<Name>(font.sfnt, formats).catch((error: unknown) => {
    throw error instanceof IconweldError ? error : unreadableFont(NAMELESS_FONT, error);
  });
  return { fonts, family: font.family, missing: font.missing, warnings };
}

/** A copy is needed: the caller may change or transfer its buffer while WebAssembly loads. */
function copyOf(bytes: unknown): Buffer {
  if (ArrayBuffer.isView(bytes))
    return Buffer.from(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength));
  if (bytes instanceof ArrayBuffer) return Buffer.from(new Uint8Array(bytes));
  throw new ConfigError(
    `subsetFont takes the bytes of a font, such as \`await file.arrayBuffer()\`, not ${show(bytes)}.`,
  );
}
