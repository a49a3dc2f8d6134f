/** Decodes the backslash escapes in CSS text. */
export function unescapeCss(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6})\s?|([^]))/gi, (_, code?: string, literal?: string) => {
    const codePoint = Number.parseInt(code ?? '', 16);
    return literal ?? (codePoint > 0x10ffff ? '\ufffd' : String.fromCodePoint(codePoint));
  });
}

/** The text of a value that is one string, with or without alternative text. */
export function stringValue(value: string): string | undefined {
  const match = /^(["'])((?:\\[^]|(?!\1)[^\\])*)\1\s*(?:$|\/|!|var\()/.exec(value.trim());
  return match ? unescapeCss(match[2]) : undefined;
}
