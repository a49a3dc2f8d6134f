// Legacy encodings of East Asian text, in which a later byte of a character may look like ASCII: in
// Shift_JIS, the second byte of 表 is that of a backslash.

const LEAD_AND_TRAIL = /([\x81-\xfe])([^\0-/])/g;

/** For each encoding, a pattern for Latin-1 text that captures a lead byte and its trail bytes. */
const CHARACTERS: Record<string, RegExp | undefined> = {
  shift_jis: /([\x81-\x9f\xe0-\xfc])([@-\xfc])/g,
  gbk: LEAD_AND_TRAIL,
  gb18030: LEAD_AND_TRAIL,
  big5: LEAD_AND_TRAIL,
  'euc-kr': /([\x81-\xfe])([A-Za-z\x81-\xfe])/g,
  'euc-jp': /([\x8e-\xfe])([\xa1-\xfe])/g,
  // oxlint-disable-next-line no-control-regex -- An escape switches to Japanese.
  'iso-2022-jp': /(\x1b(?:\$[@B]|\(I))([!-~]+)/g,
};

const DECLARATION =
  /(?:^@charset\s*|<\?xml[^>]*encoding\s*=\s*|<meta\s[^>]*charset\s*=\s*)["']?([\w:.-]+)/i;
const MAX_DECLARATION_OFFSET = 4096;

/**
 * Added to an ASCII trail byte, this gives a letter with no meaning in CSS, HTML or JavaScript.
 * Encoding as Latin-1 drops the high byte, which restores the original.
 */
const MASK = 0x100;

/** ISO-2022-JP needs its own test: all its bytes are below 128, so it is also valid UTF-8. */
export function isIso2022(bytes: Buffer): boolean {
  return bytes.includes('\x1b$B') || bytes.includes('\x1b$@');
}

/** The legacy encoding that a file names in `@charset`, an XML declaration or a `<meta>`. */
export function declaredEncoding(bytes: Buffer): string | undefined {
  const label = DECLARATION.exec(bytes.toString('latin1', 0, MAX_DECLARATION_OFFSET))?.[1];
  try {
    const encoding = label && new TextDecoder(label).encoding;
    return encoding?.startsWith('utf-') ? undefined : encoding;
  } catch {
    return undefined;
  }
}

/**
 * The multi-byte encoding of a file that is not Unicode: the declared one, else that of the site's
 * pages, else a guess from the bytes. Returns undefined for a single-byte encoding.
 */
export function multiByteEncoding(
  bytes: Buffer,
  encodingOfPages: () => string | undefined = () => undefined,
): string | undefined {
  if (isIso2022(bytes)) return 'iso-2022-jp';
  const encoding = declaredEncoding(bytes) ?? encodingOfPages() ?? guessedEncoding(bytes);
  return encoding && CHARACTERS[encoding] ? encoding : undefined;
}

function guessedEncoding(bytes: Buffer): string | undefined {
  // In Western text, most bytes above ASCII stand alone between letters.
  const runs = bytes.toString('latin1').match(/[\x80-\xff]+/g) ?? [];
  if (4 * runs.filter(({ length }) => length > 1).length < runs.length) return undefined;
  // EUC-JP, EUC-KR and Big5 pair their bytes as GB18030 does, and only the pairing matters here.
  return ['gb18030', 'shift_jis'].find((encoding) => {
    try {
      new TextDecoder(encoding, { fatal: true }).decode(bytes);
      return true;
    } catch {
      return false;
    }
  });
}

/**
 * Decodes one character per byte, and masks trail bytes that look like ASCII. Encoding the result
 * as Latin-1 gives the original bytes.
 */
export function maskedText(bytes: Buffer, encoding: string | undefined): string {
  const text = bytes.toString('latin1');
  const pattern = encoding && CHARACTERS[encoding];
  if (!pattern) return text;
  const mask = (byte: string): string => String.fromCharCode(MASK + byte.charCodeAt(0));
  return text.replace(
    pattern,
    (_, lead: string, rest: string) => lead + rest.replace(/[!-~]/g, mask),
  );
}

/**
 * Removes the masks, keeping all offsets. An undo journal from an earlier release may hold text in
 * this form.
 */
export function unmasked(text: string): string {
  return text.replace(/[\u0121-\u017e]/g, (masked) =>
    String.fromCharCode(masked.charCodeAt(0) - MASK),
  );
}
