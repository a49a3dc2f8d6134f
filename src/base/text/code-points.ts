export function hex(codePoint: number): string {
  return codePoint.toString(16);
}

export function unicodeLabel(codePoint: number): string {
  return `U+${hex(codePoint).toUpperCase().padStart(4, '0')}`;
}

export function isOneCharacter(text: string): boolean {
  return [...text].length === 1;
}

export function isPrivateUse(codePoint: number): boolean {
  return (
    (codePoint >= 0xe000 && codePoint <= 0xf8ff) ||
    (codePoint >= 0xf0000 && (codePoint & 0xffff) <= 0xfffd)
  );
}

export function codePointsOf(text: string): number[] {
  return [...text].map((character) => character.codePointAt(0) ?? 0);
}

/** Right-to-left text draws such a character's counterpart, if the font has it: `>` for `<`. */
export function isMirrored(codePoint: number): boolean {
  return /\p{Bidi_Mirrored}/u.test(String.fromCodePoint(codePoint));
}
