import { isUtf8 } from 'node:buffer';
import { isIso2022, multiByteEncoding } from './multi-byte.ts';

/** UTF-16 is known by its byte-order mark or, without one, by the zero bytes of leading ASCII. */
export function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

/** Whether a file that starts so is text, whatever its name. */
export function isText(start: Buffer): boolean {
  return !start.subarray(0, 4096).includes(0) || Boolean(utf16Encoding(start));
}

/** Which legacy code page a file has cannot be told from its bytes. */
export function isUnicode(bytes: Buffer): boolean {
  return Boolean(utf16Encoding(bytes)) || (isUtf8(bytes) && !isIso2022(bytes));
}

export function decodeCodePage(bytes: Buffer, encoding = 'windows-1252'): string {
  // Unless it streams, Node's decoder takes Windows-1252 for Latin-1 in some versions.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

/** The text of a file as editors save it: UTF-8 or UTF-16, BOM or not, else a legacy code page. */
export function decodeText(bytes: Buffer, legacyEncoding?: string): string {
  const wide = utf16Encoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  if (!isUnicode(bytes)) return decodeCodePage(bytes, legacyEncoding ?? multiByteEncoding(bytes));
  return bytes.toString(
    'utf8',
    bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0,
  );
}

/** Text in the encoding of the file that it came from. */
export function encodeLike(text: string, original: Buffer): Buffer {
  const wide = utf16Encoding(original);
  const hasMark = wide ? original[0] > 0xfd : original[0] === 0xef;
  const bytes = Buffer.from(hasMark ? `\ufeff${text}` : text, wide ? 'utf16le' : 'utf8');
  return wide === 'utf-16be' ? bytes.swap16() : bytes;
}
