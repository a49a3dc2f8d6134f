import { transliterated } from '../../../base/text/transliterated.ts';

/** A CSS string in pure ASCII. It is also safe inside a Sass or Less string and an HTML `<style>`. */
export function cssString(text: string): string {
  const escaped = text.replace(
    /[^ -~]|["'\\<{]/gu,
    (character) => `\\${(character.codePointAt(0) ?? 0).toString(16).padStart(6, '0')} `,
  );
  return `"${escaped}"`;
}

/** A Sass string whose value is this ASCII text. */
export function sassString(text: string): string {
  return `'${text.replace(/['\\#]/g, '\\$&')}'`;
}

/** In ASCII, like the rest of a stylesheet, so that it needs no `@charset`. */
export function bannerComment(text: string): string {
  const ascii = transliterated(text).replace(/[^ -~]|[<#*]/g, '');
  return `/* ${ascii} */`;
}
