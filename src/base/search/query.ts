/** `<i class="si">clock</i>` gives `si` and `clock`. */
const TAG = /<(?:[^<>]*?\bclass(?:name)?=["']([^"']*)["'])?[^<>]*>/g;
/** `u+f015`, `\f015`, `\uf015`, `0xf015` and `&#xf015;` give `f015`. */
const CODE_POINT = /(?:\bu\+|\\u?|\b0x|&#x)0*([\da-f]+);?/g;

export const normalized = (text: string): string => text.normalize().toLowerCase();

export function wordsOf(text: string): string[] {
  return normalized(text).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

/** Splits what was typed or pasted into terms: words, whole classes and code points. */
export function termsOf(query: string): string[] {
  return normalized(query)
    .replace(TAG, ' $1 ')
    .replace(CODE_POINT, ' $1 ')
    .replace(/\p{Private_Use}/gu, (glyph) => ` ${glyph.codePointAt(0)?.toString(16)} `)
    .split(/[\s.,·"']+/)
    .filter((term) => wordsOf(term).length > 0);
}
