const ASCII_FORMS: Record<string, string> = {
  '+': '-plus-',
  '#': '-sharp-',
  '&': '-and-',
  '@': '-at-',
  '%': '-percent-',
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ł: 'l',
  ı: 'i',
};

/**
 * Converts a name to ASCII letters, digits, `-` and `_`, which need no escaping in CSS, Sass, HTML
 * or code. Letters of other scripts become code points, so that different names stay different.
 */
export function safeName(name: string): string {
  if (/^[a-z\d][\w-]*$/i.test(name)) return name;
  const safe = name
    .normalize('NFKD')
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, '')
    .normalize('NFC')
    .replace(/[^\w-]/gu, (character) => {
      const isPunctuation = /[\p{ASCII}\p{P}\p{Z}\p{C}]/u.test(character);
      const replacement = isPunctuation ? '-' : `-u${character.codePointAt(0)?.toString(16)}-`;
      return ASCII_FORMS[character.toLowerCase()] ?? replacement;
    })
    .replace(/-+/g, '-')
    .replace(/^[-_]+|-$/g, '');
  return safe || 'icon';
}

/**
 * Like `safeName`, but keeps non-ASCII letters, for a second class: `首页` beside `u9996-u9875`.
 * Returns undefined if the name has no such letters.
 */
export function ownSpelling(name: string): string | undefined {
  const spelling = name
    .normalize('NFC')
    .replace(/(?![\w-])[\p{ASCII}\p{P}\p{Z}\p{C}]/gu, (character) => ASCII_FORMS[character] ?? '-')
    .replace(/-+/g, '-')
    .replace(/^[-_]+|-$/g, '');
  return /\P{ASCII}/u.test(spelling) ? spelling : undefined;
}

/** The name itself, or else the first of `name-2`, `name-3` and so on that is free. */
export function numbered(name: string, isTaken: (name: string) => boolean): string {
  let candidate = name;
  for (let number = 2; isTaken(candidate); number++) candidate = `${name}-${number}`;
  return candidate;
}
