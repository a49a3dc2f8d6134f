import { decodeHTML } from 'entities/decode';

/**
 * Letters up to Armenian are part of a word. Later scripts form separate tokens, because text
 * without spaces would otherwise merge with a class name next to it.
 */
const TOKEN = /[\w\u00c0-\u052f-]+|[\u0530-\u1fff\u3040-\ud7a3]+/g;

/** Splits text into everything that may be a class name or part of one. */
export function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

/** Matches only at the first of a run of backslashes, or a long run would take quadratic time. */
const ESCAPE =
  /\\(?<!\\\\)\\*(?:u\{([\da-f]{1,6})\}|u([\da-f]{4})|x([\da-f]{2})|(0{0,2}[ef][\da-f]{3,4}|10?[\da-f]{4})(?![\da-f])|([nrt])|(?=["'`/]))|&(?:amp;)?(#?\w{2,32};?)|%(2[027c]|3[ce])/gi;

/** Decodes JavaScript, CSS, HTML and URL escapes, in any mix. */
export function unescaped(text: string): string {
  return text.replace(ESCAPE, (all, braced, unit, byte, css, blank, entity, percent) => {
    // Never add a line break, so that line numbers stay the same.
    if (entity) return /^#|;$/.test(entity) ? decodeHTML(`&${entity}`).replace('\n', ' ') : all;
    const digits: string | undefined = braced ?? unit ?? byte ?? css ?? percent;
    if (digits === undefined) return blank ? ' ' : '';
    const codePoint = Number.parseInt(digits, 16);
    return codePoint > 0x10ffff || codePoint < 0x20 ? ' ' : String.fromCodePoint(codePoint);
  });
}
