import { parse } from 'node:path';
import type { Cache } from '../core/cache/cache.ts';
import { encodeFont, type FontNaming } from '../core/plan/encode-font.ts';
import type { TextFont } from '../emit/stylesheets/text-font-css.ts';
import { ConfigError, IconweldError } from '../errors.ts';
import { plural } from '../figures.ts';
import { hasOnlyBitmaps, unreadableFont } from '../font/decode.ts';
import { describeFace } from '../font/face.ts';
import { FontFile } from '../font/font-file.ts';
import { FontReader } from '../font/reader.ts';
import { isCff, readSfnt } from '../font/sfnt.ts';
import { hasOnlyOldKerning, hasRichColour, subsetSfnt } from '../font/subset.ts';
import { contentHash } from '../hash.ts';
import { input } from '../inputs.ts';
import { parseRanges } from '../unicode-range.ts';
import { codePointsOf, unicodeLabel } from '../text.ts';
import { piecesOf, shapedOtherwise } from './shaping.ts';

export interface Characters {
  text: string;
  codePoints: number[];
  /** Kept where the font has them, and not missed where it does not. */
  extra?: string;
}

/** `U+F015, U+20-7E, U+4??`, with or without the `U+`. */
export function parseUnicodes(unicodes: string | (string | number)[] = []): number[] {
  const parts = [unicodes]
    .flat()
    .flatMap((part) => (typeof part === 'number' ? part.toString(16) : part.split(/[\s,]+/)));
  return parts.filter(Boolean).flatMap((part) => {
    const [range] = parseRanges(part) ?? [];
    if (!range) {
      throw new ConfigError(
        `The option "unicodes" cannot have "${part}": use code points such as U+F015 or ranges such as U+20-7E.`,
      );
    }
    const [first, last] = range;
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}

export function openTextFont(path: string, face?: string | number): FontFile {
  return new FontFile(path, { face, allowsBitmaps: true });
}

interface Cut {
  sfnt: Buffer;
  codePoints: number[];
  missing: number[];
  losesKerning?: boolean;
  /** Words that do not shape as they do in the whole font. */
  misshapen?: string[];
}

async function cut(path: string, reader: FontReader, characters: Characters): Promise<Cut> {
  if (hasRichColour(reader.sfnt) || hasOnlyBitmaps(readSfnt(reader.sfnt))) {
    throw new IconweldError(
      `${path} has bitmap, SVG or COLRv1 glyphs, which a subset would lose. Convert it whole, with no characters.`,
    );
  }
  const all = reader.codePoints();
  const has = new Set(all);
  const shown = `${characters.text}\n${characters.extra ?? ''}`;
  const distinct = (text: string): number[] => codePointsOf([...new Set(text)].join(''));
  // Line breaks and joiners need no glyph.
  const asked = new Set([
    ...distinct(characters.text.replace(/[\p{Cc}\p{DI}]/gu, '')),
    ...characters.codePoints,
  ]);
  const own = distinct(characters.text + characters.text.normalize() + (characters.extra ?? ''));
  const wanted = new Set([...asked, ...own]);
  const pieces = [
    ...piecesOf(shown),
    ...characters.codePoints.filter((one) => has.has(one)).map((one) => String.fromCodePoint(one)),
  ];
  const lookedUp = reader.codePointsToShape(pieces);
  if (!all.some((codePoint) => wanted.has(codePoint))) {
    throw new IconweldError(
      `${path} has none of the characters asked for. Give others, or none to keep them all.`,
    );
  }
  const codePoints = all.filter((codePoint) => wanted.has(codePoint) || lookedUp.has(codePoint));
  // The font's list of characters leaves out variation selectors.
  for (const codePoint of wanted)
    if (!has.has(codePoint) && /\p{VS}/u.test(String.fromCodePoint(codePoint)))
      codePoints.push(codePoint);
  const sfnt = await subsetSfnt(reader, { codePoints });
  const losesKerning = hasOnlyOldKerning(reader.sfnt);
  return {
    sfnt,
    codePoints,
    losesKerning,
    missing: [...asked].filter((codePoint) => !has.has(codePoint)),
    misshapen: shapedOtherwise(reader, await FontReader.open(sfnt), pieces, !losesKerning),
  };
}

/** A font with its layout, hinting and names as they are, cut to these characters if any are given. */
export async function makeTextFont(
  path: string,
  characters: Characters | undefined,
  naming: FontNaming & { stem?: string; face?: string | number },
  cache: Cache,
  warn: (message: string) => void,
): Promise<TextFont & { missing: number[] }> {
  const file = openTextFont(input(path), naming.face);
  const {
    sfnt,
    losesKerning,
    misshapen = [],
    ...face
  } = await cache.through(
    contentHash(file.hash + JSON.stringify([characters, naming.face])),
    async () => {
      const reader = await file.reader();
      try {
        const kept: Cut = characters
          ? await cut(path, reader, characters)
          : { sfnt: await file.wholeSfnt(), codePoints: reader.codePoints(), missing: [] };
        return { ...describeFace(reader), ...kept };
      } catch (error) {
        throw error instanceof IconweldError ? error : unreadableFont(path, error);
      }
    },
  );
  if (naming.formats.includes('svg') && hasOnlyBitmaps(readSfnt(sfnt)))
    throw new ConfigError(
      `${path} has only bitmaps, which an SVG font cannot hold. Choose another format.`,
    );
  if (naming.formats.includes('ttf') && isCff(sfnt))
    warn(
      `${path} has CFF outlines, which stay as they are, so the format "ttf" gives an .otf file. For icons in TrueType, use "iconweld build" with --formats ttf.`,
    );
  if (misshapen.length > 0)
    warn(
      `A subset of ${path} draws ${plural(misshapen.length, 'word')} unlike the whole font: ${misshapen
        .slice(0, 5)
        .map((word) => word.slice(0, 40))
        .join(', ')}. To keep all of its layout, give no characters.`,
    );
  if (face.missing.length > 0) {
    const shown = face.missing
      .slice(0, 20)
      .map((codePoint) =>
        `${String.fromCodePoint(codePoint).replace(/\p{C}/u, '')} ${unicodeLabel(codePoint)}`.trim(),
      );
    warn(
      `${path} lacks ${plural(face.missing.length, 'character')}: ${shown.join(', ')}${face.missing.length > 20 ? ', ...' : ''}.`,
    );
  }
  if (losesKerning)
    warn(
      `${path} has its kerning in a kern table, which a subset loses. To keep it, give no characters.`,
    );
  try {
    return {
      ...face,
      files: await encodeFont(sfnt, naming.stem ?? parse(path).name, naming, cache),
    };
  } catch (error) {
    throw unreadableFont(path, error);
  }
}
