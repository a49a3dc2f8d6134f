import { isUtf8 } from 'node:buffer';
import { Parser } from 'htmlparser2';
import { decodeCodePage, decodeText, utf16Encoding } from '../base/text/encodings.ts';

/** The charset from `@charset`, an XML declaration or a `<meta>`. */
function declaredCharset(bytes: Buffer): string | undefined {
  const text = bytes.toString('latin1');
  let label = /^(?:@charset\s*|<\?xml[^>]*encoding\s*=\s*)["']([^"']+)/.exec(text)?.[1];
  const parser: Parser = new Parser({
    onopentag(name, { charset, content = '', 'http-equiv': header }) {
      if (name !== 'meta') return;
      label ??= charset ?? (header && /charset\s*=\s*["']?([\w:.-]+)/i.exec(content)?.[1]);
    },
  });
  parser.end(text);
  try {
    return label ? new TextDecoder(label).encoding : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Decodes a file in the charset that it declares, or else in that of the page that links it.
 * `isGuess` is true if neither has one.
 */
export function decodeDeclared(
  bytes: Buffer,
  inherited?: string,
): { text: string; charset?: string; isGuess?: boolean } {
  if (utf16Encoding(bytes)) return { text: decodeText(bytes) };
  const isAscii = bytes.every((byte) => byte < 0x80);
  // Valid UTF-8 wins over the declaration: text in a code page is hardly ever valid UTF-8, while
  // outdated declarations are common.
  if (!isAscii && isUtf8(bytes)) return { text: decodeText(bytes) };
  const declared = declaredCharset(bytes) ?? inherited;
  const charset = declared?.startsWith('utf-') ? undefined : declared;
  return { text: decodeCodePage(bytes, charset), charset, isGuess: !charset && !isAscii };
}
