import { parse } from 'node:path';
import type { Cache } from '../base/cache/cache.ts';
import { encodeFont, type FontNaming } from '../core/plan/encode-font.ts';
import type { TextFont } from '../core/emit/stylesheets/text-font-css.ts';
import { unreadableFont } from '../font/decode.ts';
import { FontFile } from '../font/font-file.ts';
import { contentHash } from '../base/text/content-hash.ts';
import { input } from '../base/disk/input-stamps.ts';
import { cutFont, reportLosses, type Characters } from './cut-font.ts';

export function openTextFont(path: string, face?: string | number): FontFile {
  return new FontFile(path, { face, allowsBitmaps: true });
}

/**
 * Encodes a font with its layout, hinting and names intact, subset to these characters if any are
 * given.
 */
export async function makeTextFont(
  path: string,
  characters: Characters | undefined,
  naming: FontNaming & { stem?: string; face?: string | number },
  cache: Cache,
  warn: (message: string) => void,
): Promise<TextFont & { missing: number[] }> {
  const file = openTextFont(input(path), naming.face);
  const font = await cache.through(
    contentHash(file.hash + JSON.stringify([characters, naming.face])),
    async () => cutFont(path, await file.reader(), characters),
  );
  reportLosses(path, font, naming.formats, warn);
  const { sfnt, losesKerning: _, misshapen: __, ...face } = font;
  try {
    return {
      ...face,
      files: await encodeFont(sfnt, naming.stem ?? parse(path).name, naming, cache),
    };
  } catch (error) {
    throw unreadableFont(path, error);
  }
}
