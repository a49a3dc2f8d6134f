import { readFileSync, statSync } from 'node:fs';
import { IconweldError, messageOf } from '../errors.ts';
import { input } from '../inputs.ts';
import { safeName } from '../safe-name.ts';
import { LIMITS } from '../svg/faults.ts';
import { formatBytes } from '../figures.ts';
import { decodeText } from '../text.ts';

/** `uEA01-name` pins a code point. */
const PINNED = /^u([\da-f]{4,6})(?:,?u[\da-f]{4,6})*-(.+)$/i;

export function splitPin(stem: string): { stem: string; codePoint?: number } {
  const [, code, rest] = PINNED.exec(stem) ?? [];
  return code ? { stem: rest, codePoint: Number.parseInt(code, 16) } : { stem };
}

/** `social/arrowDown` gives `social-arrow-down`. */
export function nameFromPath(path: string): string {
  const words = path.replace(
    /(?<=\p{Ll}|\d(?=\p{Lu}\p{Ll}))(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|_/gu,
    '-',
  );
  return safeName(words.toLowerCase().replace(/-+/g, '-').replace(/-$/, ''));
}

export function decodeSvg(bytes: Buffer): string {
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(
    bytes.toString('latin1', 0, 200),
  )?.[1];
  try {
    return decodeText(bytes, declared && !/^utf/i.test(declared) ? declared : undefined);
  } catch {
    // An encoding that Node does not know can only garble titles and ids.
    return decodeText(bytes);
  }
}

export function readSvgFile(path: string, label: string): string {
  try {
    const { size } = statSync(input(path));
    if (size > LIMITS.bytes)
      throw new Error(
        `it has ${formatBytes(size)}, over the limit of ${formatBytes(LIMITS.bytes)}`,
      );
    return decodeSvg(readFileSync(path));
  } catch (cause) {
    throw new IconweldError(`Cannot read ${label}: ${messageOf(cause)}.`, { cause });
  }
}
