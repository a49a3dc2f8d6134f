import { decodeHTML } from 'entities/decode';

/** Letters up to Armenian are part of a word; scripts without spaces would swallow a class. */
const TOKEN = /[\w\u00c0-\u052f-]+|[\u0530-\u1fff\u3040-\ud7a3]+/g;

/** Whatever may be a class name or a part of one. */
export function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

/** Tried only at the first of a run of backslashes, or a long run would take quadratic time. */
const ESCAPE =
  /\\(?<!\\\\)\\*(?:u\{([\da-f]{1,6})\}|u([\da-f]{4})|x([\da-f]{2})|(0{0,2}[ef][\da-f]{3,4}|10?[\da-f]{4})(?![\da-f])|([nrt])|(?=["'`/]))|&(?:amp;)?(#?\w{2,32};?)|%(2[027c]|3[ce])/gi;

/** A text with the escapes of scripts, CSS, HTML and URLs spelt out, in whichever mix it has them. */
export function unescaped(text: string): string {
  return text.replace(ESCAPE, (all, braced, unit, byte, css, blank, entity, percent) => {
    // No line is added, so that each word stays on its own.
    if (entity) return /^#|;$/.test(entity) ? decodeHTML(`&${entity}`).replace('\n', ' ') : all;
    const digits: string | undefined = braced ?? unit ?? byte ?? css ?? percent;
    if (digits === undefined) return blank ? ' ' : '';
    const codePoint = Number.parseInt(digits, 16);
    return codePoint > 0x10ffff || codePoint < 0x20 ? ' ' : String.fromCodePoint(codePoint);
  });
}
