import { decodeFont } from '../../font/decode.ts';
import { inventoryOf, type Inventory } from '../../font/inventory.ts';
import { MAX_LIGATURE_LETTERS } from '../../font/gsub.ts';
import { FontReader } from '../../font/reader.ts';
import { codePointsOf, isPrivateUse } from '../../base/text/code-points.ts';
import type { IconSet, IconSets } from '../css/icon-sets.ts';

/** A font file, and what it holds. */
export interface OpenFont {
  size: number;
  reader: FontReader;
  inventory: Inventory;
  /** The code points whose glyphs are not blank. */
  inked: number[];
}

export interface IconFont extends OpenFont {
  /** The code points of its icons. */
  icons: Set<number>;
  /** The icon names that work as ligatures. `letters` are the characters that occur in them. */
  ligatures: Set<string>;
  letters: Set<string>;
  /** Whether the icons are mapped to ordinary letters rather than to private-use code points. */
  hasIconsOnLetters: boolean;
  sets: IconSet[];
}

export type Decode = (bytes: Buffer, label: string) => Promise<Buffer>;

export async function openFont(
  bytes: Buffer,
  label: string,
  decode: Decode = decodeFont,
): Promise<OpenFont> {
  const reader = await FontReader.open(await decode(bytes, label));
  const inventory = inventoryOf(reader);
  // A symbol-encoded font draws letters that its cmap does not list, so no `unicode-range` would be
  // right.
  if (
    [...inventory.glyphs.keys()].some(
      (code) =>
        code >> 8 === 0xf0 && !inventory.glyphs.has(code & 0xff) && reader.glyphAt(code & 0xff),
    )
  )
    throw new Error('it has the old symbol encoding of Windows');
  const inked = [...inventory.glyphs].flatMap(([codePoint, glyph]) =>
    inventory.blanks.has(glyph) && reader.draw(glyph).ink.length === 0 ? [] : codePoint,
  );
  return { size: bytes.length, reader, inventory, inked };
}

const LOWER_CASE_LETTERS = codePointsOf('abcdefghijklmnopqrstuvwxyz');

/**
 * Returns undefined for a text font, judging by the glyphs and by what rules show in these
 * families.
 */
export function asIconFont(
  font: OpenFont,
  families: string[],
  sets: IconSets,
): IconFont | undefined {
  const { inventory, inked, reader } = font;
  const glyphsOf = (codePoints: number[]): Set<number | undefined> =>
    new Set(codePoints.map((codePoint) => inventory.glyphs.get(codePoint)));
  const glyphCount = glyphsOf(inked).size;
  const privateUse = inked.filter(isPrivateUse);

  // A text font's ligatures are short, and few beside its other glyphs.
  const words = [...inventory.ligatures.keys()].filter((text) => /^\w[\w -]{3,}$/.test(text));
  const hasLigatureNames =
    words.length > 0 &&
    2 * words.length >= inventory.ligatures.size &&
    4 * words.length >= glyphsOf(inked.filter((codePoint) => codePoint > 0x7f)).size;
  const ligatures = new Set(hasLigatureNames ? inventory.ligatures.keys() : []);
  const letterGlyphs = glyphsOf(codePointsOf([...ligatures].join('')));
  const letters = [...inventory.glyphs].flatMap(([codePoint, glyph]) =>
    letterGlyphs.has(glyph) && !isPrivateUse(codePoint) ? String.fromCodePoint(codePoint) : [],
  );

  const lowerCase = LOWER_CASE_LETTERS.filter((codePoint) => inked.includes(codePoint));
  const advances = lowerCase.map((codePoint) =>
    reader.advanceInEms(reader.glyphAt(codePoint) ?? 0),
  );
  const isWide = advances.toSorted((a, b) => a - b)[lowerCase.length >> 1] >= 0.85;
  const hasAlphabet =
    !isWide && glyphsOf(lowerCase.flatMap((codePoint) => [codePoint, codePoint - 32])).size === 52;
  const isMostlyPrivate =
    !hasAlphabet && glyphCount > 0 && 2 * glyphsOf(privateUse).size >= glyphCount;

  const hasOurFamily = (names: string[]): boolean => names.some((name) => families.includes(name));
  const isShownByRules = (): boolean => {
    const shown = sets.all.shown.flatMap(({ text, selector, families: own }) =>
      text.length <= 2 && hasOurFamily(own.length > 0 ? own : sets.familiesOf(selector))
        ? codePointsOf(text)
        : [],
    );
    const isForPseudo = sets.all.settings.some(
      (one) => one.selector.isPseudo && hasOurFamily(one.families),
    );
    return (
      2 * glyphsOf(shown.filter((codePoint) => inked.includes(codePoint))).size >= glyphCount ||
      (isWide && isForPseudo)
    );
  };
  if (!hasLigatureNames && !isMostlyPrivate && (glyphCount === 0 || !isShownByRules()))
    return undefined;

  const icons = new Set(
    inked.filter((codePoint) => !letterGlyphs.has(inventory.glyphs.get(codePoint))),
  );
  // Material's thousands of code points overlap those of other fonts, so also check that a set's
  // class names or family match this font.
  const belongsToFont = ({ classes }: IconSet): boolean => {
    const names = [...classes];
    const ligatureNames = names.filter((name) =>
      [name, name.replace(/^[^_-]+[_-]/, '')].some(
        (bare) => ligatures.has(bare) || ligatures.has(bare.replaceAll('-', '_')),
      ),
    );
    return (
      2 * ligatureNames.length > names.length ||
      hasOurFamily(sets.familiesOf({ subject: [names[0]] })) ||
      // A second class may choose the family, as in `.ph-bold.ph-acorn::before`.
      sets.all.shown.some(
        ({ selector }) =>
          selector.subject.includes(names[0]) && hasOurFamily(sets.familiesOf(selector)),
      )
    );
  };
  return {
    ...font,
    icons,
    ligatures,
    letters: new Set(letters),
    hasIconsOnLetters: !hasLigatureNames && !isMostlyPrivate,
    sets: sets.setsOf(icons).filter((set) => !hasLigatureNames || belongsToFont(set)),
  };
}

/**
 * The font's ligature for a text, if it has one. Most fonts treat capitals as lower-case letters.
 */
export function spellingOf({ ligatures }: IconFont, text: string): string | undefined {
  if (ligatures.size === 0) return undefined;
  return [text, text.toLowerCase()].find((one) => ligatures.has(one));
}

/** The ligatures that a word may draw although it is none: `location_ons` draws `location_on` and a blank. */
export function ligaturesWithin(font: IconFont, word: string): string[] {
  if (font.ligatures.size === 0 || !/^[\w-]+$/.test(word) || spellingOf(font, word)) return [];
  const found: string[] = [];
  for (let start = 0; start < word.length; start++)
    for (let end = Math.min(word.length, start + MAX_LIGATURE_LETTERS); end > start + 1; end--) {
      const name = spellingOf(font, word.slice(start, end));
      if (name) found.push(name);
    }
  return found;
}

export function iconCount({ icons, inventory, ligatures }: IconFont): number {
  return new Set([
    ...[...icons].map((codePoint) => inventory.glyphs.get(codePoint)),
    ...(ligatures.size > 0 ? inventory.ligatures.values() : []),
  ]).size;
}
