// Subsets an open font to a set of characters, in memory, and reports what the subset loses.
import * as v from 'valibot';
import { ConfigError, IconweldError } from '../base/errors/errors.ts';
import { plural } from '../base/text/figures.ts';
import { hasOnlyBitmaps, unreadableFont } from '../font/decode.ts';
import { describeFace, type FaceDescription } from '../font/face.ts';
import type { Format } from '../font/formats.ts';
import { FontReader } from '../font/reader.ts';
import { isCff, readSfnt, writeSfnt } from '../font/sfnt.ts';
import { hasOnlyOldKerning, hasRichColour, subsetSfnt } from '../font/subset.ts';
import { codePointsOf, unicodeLabel } from '../base/text/code-points.ts';
import { parseRanges } from '../site/css/unicode-range.ts';
import { piecesOf, shapedDifferently } from './shaping.ts';

export const characterOptions = {
  /** Characters to keep. */
  text: v.optional(v.string()),
  /** Code points to keep, as in `U+F015,U+20-7E`, or as numbers. */
  unicodes: v.optional(v.union([v.string(), v.array(v.union([v.string(), v.number()]))])),
  /** Which font of a collection to take: its number from 0, or its name. */
  face: v.optional(v.union([v.string(), v.number()])),
};

export interface Characters {
  text: string;
  codePoints: number[];
  /** Characters to keep if the font has them, with no warning if it does not. */
  extra?: string;
}

/** Parses a list such as `U+F015, U+20-7E, U+4??`. The `U+` is optional. */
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

export interface CutFont extends FaceDescription {
  sfnt: Buffer;
  codePoints: number[];
  missing: number[];
  losesKerning?: boolean;
  /** The words that shape differently in the subset than in the whole font. */
  misshapen?: string[];
}

async function subsetToCharacters(
  label: string,
  reader: FontReader,
  characters: Characters,
): Promise<Omit<CutFont, keyof FaceDescription>> {
  if (hasRichColour(reader.sfnt) || hasOnlyBitmaps(readSfnt(reader.sfnt))) {
    throw new IconweldError(
      `${label} has bitmap, SVG or COLRv1 glyphs, which a subset would lose. Convert it whole, with no characters.`,
    );
  }
  const all = reader.codePoints();
  const available = new Set(all);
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
    ...characters.codePoints
      .filter((one) => available.has(one))
      .map((one) => String.fromCodePoint(one)),
  ];
  const lookedUp = reader.codePointsToShape(pieces);
  if (!all.some((codePoint) => wanted.has(codePoint))) {
    throw new IconweldError(
      `${label} has none of the characters asked for. Give others, or none to keep them all.`,
    );
  }
  const codePoints = all.filter((codePoint) => wanted.has(codePoint) || lookedUp.has(codePoint));
  // The font's list of characters leaves out variation selectors.
  for (const codePoint of wanted)
    if (!available.has(codePoint) && /\p{VS}/u.test(String.fromCodePoint(codePoint)))
      codePoints.push(codePoint);
  const sfnt = await subsetSfnt(reader, { codePoints });
  const losesKerning = hasOnlyOldKerning(reader.sfnt);
  return {
    sfnt,
    codePoints,
    losesKerning,
    missing: [...asked].filter((codePoint) => !available.has(codePoint)),
    misshapen: shapedDifferently(reader, await FontReader.open(sfnt), pieces, !losesKerning),
  };
}

/** Subsets the font, or keeps it whole if no characters are given. `label` names it in errors. */
export async function cutFont(
  label: string,
  reader: FontReader,
  characters: Characters | undefined,
): Promise<CutFont> {
  try {
    const kept = characters
      ? await subsetToCharacters(label, reader, characters)
      : { sfnt: writeSfnt(readSfnt(reader.sfnt)), codePoints: reader.codePoints(), missing: [] };
    return { ...describeFace(reader), ...kept };
  } catch (error) {
    throw error instanceof IconweldError ? error : unreadableFont(label, error);
  }
}

/** Warns about what the subset, or one of these formats, loses. */
export function reportLosses(
  label: string,
  { sfnt, missing, losesKerning, misshapen = [] }: CutFont,
  formats: readonly Format[],
  warn: (message: string) => void,
): void {
  if (formats.includes('svg') && hasOnlyBitmaps(readSfnt(sfnt)))
    throw new ConfigError(
      `${label} has only bitmaps, which an SVG font cannot hold. Choose another format.`,
    );
  if (formats.includes('ttf') && isCff(sfnt))
    warn(
      `${label} has CFF outlines, which stay as they are, so the format "ttf" gives an .otf file. For icons in TrueType, use "iconweld build" with --formats ttf.`,
    );
  if (misshapen.length > 0)
    warn(
      `A subset of ${label} draws ${plural(misshapen.length, 'word')} unlike the whole font: ${misshapen
        .slice(0, 5)
        .map((word) => word.slice(0, 40))
        .join(', ')}. To keep all of its layout, give no characters.`,
    );
  if (missing.length > 0) {
    const shown = missing
      .slice(0, 20)
      .map((codePoint) =>
        `${String.fromCodePoint(codePoint).replace(/\p{C}/u, '')} ${unicodeLabel(codePoint)}`.trim(),
      );
    warn(
      `${label} lacks ${plural(missing.length, 'character')}: ${shown.join(', ')}${missing.length > 20 ? ', ...' : ''}.`,
    );
  }
  if (losesKerning)
    warn(
      `${label} has its kerning in a kern table, which a subset loses. To keep it, give no characters.`,
    );
}
