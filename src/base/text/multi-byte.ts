// Legacy encodings of East Asian text, in which a later byte of a character may look like ASCII: in
// Shift_JIS, the second byte of 表 is that of a backslash.

const LEAD_AND_TRAIL = /([\x81-\xfe])([^\0-/])/g;

/** Finds bytes, read as Latin-1, that start a character, and then those that go on with it. */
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

/** Added to a byte, it gives a letter that means nothing in CSS, HTML or a script. Latin-1 drops it again. */
const MASK = 0x100;

/** Its bytes are all below 128, so that they pass for UTF-8. */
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
 * The multi-byte encoding of a file that is not Unicode: the one that it declares, else that of its
 * pages, else one that its bytes fit. Undefined where each byte is a character.
 */
export function multiByteEncoding(
  bytes: Buffer,
  ofPages: () => string | undefined = () => undefined,
): string | undefined {
  if (isIso2022(bytes)) return 'iso-2022-jp';
  const encoding = declaredEncoding(bytes) ?? ofPages() ?? guessedEncoding(bytes);
  return encoding && CHARACTERS[encoding] ? encoding : undefined;
}

function guessedEncoding(bytes: Buffer): string | undefined {
  // In Western text, most bytes above ASCII stand alone between letters.
  const runs = bytes.toString('latin1').match(/[\x80-\xff]+/g) ?? [];
  if (4 * runs.filter(({ length }) => length > 1).length < runs.length) return undefined;
  // Any text in EUC-JP, EUC-KR or Big5 has the same pairs of bytes as GB18030, which is all that counts.
  return ['gb18030', 'shift_jis'].find((encoding) => {
    try {
      new TextDecoder(encoding, { fatal: true }).decode(bytes);
      return true;
    } catch {
      return false;
    }
  });
}

/** One character for each byte, with no ASCII inside a character. Saved as Latin-1, it gives the same bytes. */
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

/** The text as plain Latin-1 reads it, at the same offsets. The records in a shrunk site may have that form. */
export function unmasked(text: string): string {
  return text.replace(/[\u0121-\u017e]/g, (one) => String.fromCharCode(one.charCodeAt(0) - MASK));
}
