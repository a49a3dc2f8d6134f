import { isUtf8 } from 'node:buffer';
import { isIso2022, multiByteEncoding } from './multi-byte.ts';

/** Detects UTF-16 by its byte-order mark, or by the zero bytes in leading ASCII text. */
export function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

/** Decides from a file's first bytes whether it is text. */
export function isText(start: Buffer): boolean {
  return !start.subarray(0, 4096).includes(0) || Boolean(utf16Encoding(start));
}

/** Whether the bytes are UTF-8 or UTF-16, as opposed to a legacy code page. */
export function isUnicode(bytes: Buffer): boolean {
  return Boolean(utf16Encoding(bytes)) || (isUtf8(bytes) && !isIso2022(bytes));
}

export function decodeCodePage(bytes: Buffer, encoding = 'windows-1252'): string {
  // Unless it streams, Node's decoder takes Windows-1252 for Latin-1 in some versions.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

/** The text of a file as editors save it: UTF-8 or UTF-16, BOM or not, else a legacy code page. */
export function decodeText(bytes: Buffer, legacyEncoding?: string): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  if (!isUnicode(bytes)) return decodeCodePage(bytes, legacyEncoding ?? multiByteEncoding(bytes));
  const hasBom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return bytes.toString('utf8', hasBom ? 3 : 0);
}

/** Encodes text with the same Unicode encoding and byte-order mark as `original`. */
export function encodeLike(text: string, original: Buffer): Buffer {
  const utf16 = utf16Encoding(original);
  const hasBom = utf16 ? original[0] > 0xfd : original[0] === 0xef;
  const bytes = Buffer.from(hasBom ? `\ufeff${text}` : text, utf16 ? 'utf16le' : 'utf8');
  return utf16 === 'utf-16be' ? bytes.swap16() : bytes;
}
