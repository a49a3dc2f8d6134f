import { decodeFont } from '../../font/decode.ts';
import { inventoryOf, type Inventory } from '../../font/inventory.ts';
import { FontReader } from '../../font/reader.ts';
import { codePointsOf, isPrivateUse } from '../../base/text/code-points.ts';
import type { IconSet, IconSets } from '../css/icon-sets.ts';

/** A font file, and what it holds. */
export interface OpenFont {
  size: number;
  reader: FontReader;
  inventory: Inventory;
  /** The code points that draw something. */
  inked: number[];
}

export interface IconFont extends OpenFont {
  /** The code points of its icons. */
  icons: Set<number>;
  /** Its icons' names as ligatures, and the characters that spell them. */
  ligatures: Set<string>;
  letters: Set<string>;
  /** It has no private-use icons to speak of, so that any letter may be an icon. */
  isOnLetters: boolean;
  sets: IconSet[];
}

export async function openFont(bytes: Buffer, label: string): Promise<OpenFont> {
  const reader = await FontReader.open(await decodeFont(bytes, label));
  const inventory = inventoryOf(reader);
  // Such a font answers to letters that its character map does not list, so no range could be right.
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

const SMALL_LETTERS = codePointsOf('abcdefghijklmnopqrstuvwxyz');

/** Undefined for a text font. It goes by the glyphs, and by what the rules show in these families. */
export function asIconFont(
  font: OpenFont,
  families: string[],
  sets: IconSets,
): IconFont | undefined {
  const { inventory, inked, reader } = font;
  const glyphsOf = (codePoints: number[]): Set<number | undefined> =>
    new Set(codePoints.map((codePoint) => inventory.glyphs.get(codePoint)));
  const all = glyphsOf(inked).size;
  const privateUse = inked.filter(isPrivateUse);

  // A text font's ligatures are short, and few beside its other glyphs.
  const words = [...inventory.ligatures.keys()].filter((text) => /^\w[\w -]{3,}$/.test(text));
  const isSpelt =
    words.length > 0 &&
    2 * words.length >= inventory.ligatures.size &&
    4 * words.length >= glyphsOf(inked.filter((codePoint) => codePoint > 0x7f)).size;
  const ligatures = new Set(isSpelt ? inventory.ligatures.keys() : []);
  const spelling = glyphsOf(codePointsOf([...ligatures].join('')));
  const letters = [...inventory.glyphs].flatMap(([codePoint, glyph]) =>
    spelling.has(glyph) && !isPrivateUse(codePoint) ? String.fromCodePoint(codePoint) : [],
  );

  const small = SMALL_LETTERS.filter((codePoint) => inked.includes(codePoint));
  const advances = small.map((codePoint) => reader.advanceInEms(reader.glyphAt(codePoint) ?? 0));
  const isWide = advances.toSorted((a, b) => a - b)[small.length >> 1] >= 0.85;
  const hasAlphabet =
    !isWide && glyphsOf(small.flatMap((codePoint) => [codePoint, codePoint - 32])).size === 52;
  const isMostlyPrivate = !hasAlphabet && all > 0 && 2 * glyphsOf(privateUse).size >= all;

  const isOurs = (names: string[]): boolean => names.some((name) => families.includes(name));
  const isShownByRules = (): boolean => {
    const shown = sets.all.shown.flatMap(({ text, selector, families: own }) =>
      text.length <= 2 && isOurs(own.length > 0 ? own : sets.familiesOf(selector))
        ? codePointsOf(text)
        : [],
    );
    const isForPseudo = sets.all.settings.some(
      (one) => one.selector.isPseudo && isOurs(one.families),
    );
    return (
      2 * glyphsOf(shown.filter((codePoint) => inked.includes(codePoint))).size >= all ||
      (isWide && isForPseudo)
    );
  };
  if (!isSpelt && !isMostlyPrivate && (all === 0 || !isShownByRules())) return undefined;

  const icons = new Set(
    inked.filter((codePoint) => !spelling.has(inventory.glyphs.get(codePoint))),
  );
  // Material's thousands of code points overlap those of any other font, whose classes are not its own.
  const isOwn = ({ classes }: IconSet): boolean => {
    const names = [...classes];
    const spelt = names.filter((name) =>
      [name, name.replace(/^[^_-]+[_-]/, '')].some(
        (bare) => ligatures.has(bare) || ligatures.has(bare.replaceAll('-', '_')),
      ),
    );
    return 2 * spelt.length > names.length || isOurs(sets.familiesOf({ subject: [names[0]] }));
  };
  return {
    ...font,
    icons,
    ligatures,
    letters: new Set(letters),
    isOnLetters: !isSpelt && !isMostlyPrivate,
    sets: sets.setsOf(icons).filter((set) => !isSpelt || isOwn(set)),
  };
}

/** The ligature that a text draws, as the font spells it. Most fonts take capitals for small letters. */
export function spellingOf({ ligatures }: IconFont, text: string): string | undefined {
  if (ligatures.size === 0) return undefined;
  return [text, text.toLowerCase()].find((one) => ligatures.has(one));
}

export function iconCount({ icons, inventory, ligatures }: IconFont): number {
  return new Set([
    ...[...icons].map((codePoint) => inventory.glyphs.get(codePoint)),
    ...(ligatures.size > 0 ? inventory.ligatures.values() : []),
  ]).size;
}
