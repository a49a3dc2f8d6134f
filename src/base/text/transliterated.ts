import { unicodeLabel } from './code-points.ts';

/** The Latin letters and common signs that Unicode does not split into ASCII and an accent. */
const ASCII_FORMS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ł: 'l',
  ı: 'i',
  ŋ: 'ng',
  '©': '(c)',
  '®': '(R)',
  '‘': "'",
  '’': "'",
  '“': '"',
  '”': '"',
  '–': '-',
  '—': '-',
};

/**
 * Converts text to ASCII without dropping letters: `Paweł` becomes `Pawel`, and letters of other
 * scripts become code points.
 */
export function transliterated(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, '')
    .normalize('NFC')
    .replace(/\P{ASCII}/gu, (character) => {
      const lower = character.toLowerCase();
      const ascii = ASCII_FORMS[lower];
      if (!ascii) return `[${unicodeLabel(character.codePointAt(0) ?? 0)}]`;
      return lower === character ? ascii : ascii[0].toUpperCase() + ascii.slice(1);
    });
}
