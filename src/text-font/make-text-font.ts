import { parse } from 'node:path';
import type { Cache } from '../core/cache/cache.ts';
import { encodeFont, type FontNaming } from '../core/plan/encode-font.ts';
import type { TextFont } from '../emit/stylesheets/text-font-css.ts';
import { ConfigError, IconweldError } from '../errors.ts';
import { plural } from '../figures.ts';
import { unreadableFont } from '../font/decode.ts';
import { describeFace } from '../font/face.ts';
import { FontFile } from '../font/font-file.ts';
import { hasOnlyOldKerning, hasRichColour, subsetSfnt } from '../font/subset.ts';
import { contentHash } from '../hash.ts';
import { input } from '../inputs.ts';
import { parseRanges } from '../unicode-range.ts';
import { codePointsOf, unicodeLabel } from '../text.ts';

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

/** A font with its layout, hinting and names as they are, cut to these characters if any are given. */
export async function makeTextFont(
  path: string,
  characters: Characters | undefined,
  naming: FontNaming & { stem?: string },
  cache: Cache,
  warn: (message: string) => void,
): Promise<TextFont & { missing: number[] }> {
  const file = new FontFile(input(path));
  const { sfnt, losesKerning, ...face } = await cache.through(
    contentHash(file.hash + JSON.stringify(characters)),
    async () => {
      const reader = await file.reader();
      const all = reader.codePoints();
      const has = new Set(all);
      // Line breaks and joiners need no glyph.
      const asked = [
        ...codePointsOf(characters?.text.replace(/[\p{Cc}\p{DI}]/gu, '') ?? ''),
        ...(characters?.codePoints ?? []),
      ];
      const wanted = new Set([
        ...asked,
        ...codePointsOf((characters?.text.normalize() ?? '') + (characters?.extra ?? '')),
      ]);
      const codePoints = characters ? all.filter((codePoint) => wanted.has(codePoint)) : all;
      if (characters && codePoints.length === 0) {
        throw new IconweldError(
          `${path} has none of the characters asked for. Give others, or none to keep them all.`,
        );
      }
      if (characters && hasRichColour(reader.sfnt)) {
        throw new IconweldError(
          `${path} has bitmap, SVG or COLRv1 glyphs, which a subset would lose. Convert it whole, with no characters.`,
        );
      }
      // The font's list of characters leaves out variation selectors.
      for (const codePoint of wanted)
        if (!has.has(codePoint) && /\p{VS}/u.test(String.fromCodePoint(codePoint)))
          codePoints.push(codePoint);
      try {
        return {
          losesKerning: Boolean(characters) && hasOnlyOldKerning(reader.sfnt),
          ...describeFace(reader),
          codePoints,
          missing: [...new Set(asked)].filter((codePoint) => !has.has(codePoint)),
          sfnt: characters ? await subsetSfnt(reader, { codePoints }) : await file.wholeSfnt(),
        };
      } catch (error) {
        throw unreadableFont(path, error);
      }
    },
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
