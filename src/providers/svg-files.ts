import { IconweldError, messageOf } from '../base/errors/errors.ts';
import { borrowFile } from '../base/disk/read-file.ts';
import { safeName } from '../base/text/safe-name.ts';
import { LIMITS } from '../svg/faults.ts';
import { decodeText } from '../base/text/encodings.ts';

/** `uEA01-name` pins a code point. */
const PINNED = /^u([\da-f]{4,6})(?:,?u[\da-f]{4,6})*-(.+)$/i;

export function splitPin(stem: string): { stem: string; codePoint?: number } {
  const [, code, rest] = PINNED.exec(stem) ?? [];
  return code ? { stem: rest, codePoint: Number.parseInt(code, 16) } : { stem };
}

/** `social/arrowDown` gives `social-arrow-down`. */
export function nameFromPath(path: string): string {
  return safeName(wordsOfPath(path));
}

/**
 * Parses a path relative to its source: `social/uEA01-arrowDown.svg` gives `social/arrow-down` and
 * U+EA01.
 */
export function parseSvgPath(path: string): { words: string; codePoint?: number } {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const { stem, codePoint } = splitPin(path.slice(folder.length).replace(/\.svg$/i, ''));
  return { words: wordsOfPath(folder + stem), codePoint };
}

function wordsOfPath(path: string): string {
  const words = path.replace(
    /(?<=\p{Ll}|\d(?=\p{Lu}\p{Ll}))(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|_/gu,
    '-',
  );
  return words.toLowerCase().replace(/-+/g, '-').replace(/-$/, '');
}

export function decodeSvg(bytes: Buffer): string {
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(
    bytes.toString('latin1', 0, 200),
  )?.[1];
  try {
    return decodeText(bytes, declared && !/^utf/i.test(declared) ? declared : undefined);
  } catch {
    // Ignore an encoding that Node does not know. At worst, titles and ids are garbled.
    return decodeText(bytes);
  }
}

export function readSvgFile(path: string, label: string): string {
  try {
    return decodeSvg(borrowFile(path, LIMITS.bytes) as Buffer);
  } catch (cause) {
    throw new IconweldError(`Cannot read ${label}: ${messageOf(cause)}. Mend it or leave it out.`, {
      cause,
    });
  }
}
