import { unicodeLabel } from './code-points.ts';

/** The Latin letters and common signs that Unicode does not split into ASCII and an accent. */
const SPELT: Record<string, string> = {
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

/** Text in ASCII that loses no letter: `Paweł` is `Pawel`, and another script is spelt by code point. */
export function transliterated(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, '')
    .normalize('NFC')
    .replace(/\P{ASCII}/gu, (character) => {
      const lower = character.toLowerCase();
      const spelt = SPELT[lower];
      if (!spelt) return `[${unicodeLabel(character.codePointAt(0) ?? 0)}]`;
      return lower === character ? spelt : spelt[0].toUpperCase() + spelt.slice(1);
    });
}
