// A font that draws an icon for a class attribute: ASCII is blank, and each icon's name is a ligature.
import { compareText } from '../base/text/strings.ts';
import type { Autohinting } from './autohinting.ts';
import { addBlankGlyphs, glyphCount } from './blank-glyphs.ts';
import { atEachLocation, isAlike, locationsToCheck } from './check-subset.ts';
import { cmapTable } from './cmap.ts';
import { NEUTRAL_FAMILY, renamed } from './exact-subset.ts';
import { FontReader } from './reader.ts';
import { isCff, readSfnt, writeSfnt } from './sfnt.ts';
import { subsetSfnt, type Axes } from './subset.ts';
import { SPACE } from './truetype.ts';
import { wholeWordGsub } from './word-gsub.ts';

/** The code point of each name. */
export type Names = Map<string, number>;

const PRINTABLE_ASCII = Array.from({ length: 95 }, (_, index) => SPACE + index);

/** The start of CJK Extension A: 6,592 ideographs too rare to stand in a class. */
const RARE_IDEOGRAPHS = 0x3400;

/** The font with only these characters, each mapped to the glyph that it is drawn with, and no layout tables. */
export async function iconsOnly(
  whole: FontReader,
  codePoints: number[],
  axes: Axes,
): Promise<FontReader> {
  whole.vary(locationsToCheck(whole, axes)[0]);
  const glyphs = new Map(
    codePoints.map((codePoint) => [codePoint, whole.glyphOf(String.fromCodePoint(codePoint)) ?? 0]),
  );
  whole.vary({});
  const tables = readSfnt(whole.sfnt).set('cmap', cmapTable(glyphs));
  for (const name of ['GSUB', 'GPOS', 'GDEF']) tables.delete(name);
  const plain = await FontReader.open(writeSfnt(tables, false));
  return FontReader.open(await subsetSfnt(plain, { codePoints, axes }));
}

/** `source` comes from `iconsOnly`, and has the names' code points and the reference letters. */
export async function namedFont(
  source: FontReader,
  names: Names,
  { latin, references }: Autohinting,
): Promise<Buffer> {
  const codePoints = [...new Set(names.values())];
  const inked = codePoints.some((codePoint) => latin.has(codePoint)) ? references : [];
  const subset = await subsetSfnt(source, {
    codePoints: [...codePoints, ...inked],
    blankNotdef: true,
  });
  const icons = await FontReader.open(subset);
  const iconAt = (codePoint: number): number => icons.glyphAt(codePoint) ?? 0;

  let tables = readSfnt(subset);
  const space = glyphCount(tables);
  const letterAt = (codePoint: number): number => space + codePoint - SPACE;
  addBlankGlyphs(tables, PRINTABLE_ASCII.length);
  const count = glyphCount(tables);
  if (isCff(subset)) {
    // Drops the dead bytes that adding glyphs left.
    const glyphs = Array.from({ length: count }, (_, glyph) => glyph);
    const padded = await FontReader.open(writeSfnt(tables, false));
    tables = readSfnt(await subsetSfnt(padded, { codePoints: [], glyphs }));
  }

  const cmap = new Map(PRINTABLE_ASCII.map((codePoint) => [codePoint, letterAt(codePoint)]));
  // An autohinter treats a ligature's glyph as Latin, unless a character of another script has it.
  // It treats a private-use character's as an ideograph, so an ideograph keeps that icon's pixels.
  for (const codePoint of source.unhinted ? [] : codePoints)
    if (!latin.has(codePoint)) cmap.set(RARE_IDEOGRAPHS + iconAt(codePoint), iconAt(codePoint));
  // The autohinter finds its reference letters by the character map. Shaping makes them blank.
  for (const letter of inked) cmap.set(letter, iconAt(letter));
  const inkedLetters = new Map(inked.map((letter) => [iconAt(letter), letterAt(letter)]));
  tables.set('cmap', cmapTable(cmap));

  // In falling order, a name stands before those that it starts with, and beside those like it.
  const ligatures = [...names]
    .toSorted(([a], [b]) => compareText(b, a))
    .map(([name, codePoint]) => ({
      components: [...name].map((letter) => letterAt(letter.charCodeAt(0))),
      glyph: iconAt(codePoint),
    }));
  if (space > 1)
    tables.set('GSUB', wholeWordGsub({ space, lastGlyph: count - 1, ligatures, inkedLetters }));
  return renamed(writeSfnt(tables, false), NEUTRAL_FAMILY);
}

/** Throws unless each name draws its icon as the whole font does, alone and between other classes. */
export async function checkNamedFont(
  whole: FontReader,
  sfnt: Buffer,
  names: Names,
  axes: Axes,
): Promise<void> {
  const named = await FontReader.open(sfnt);
  atEachLocation(whole, named, axes, (tolerance) => {
    for (const [name, codePoint] of names) {
      const wanted = visibleGlyphs(whole, String.fromCodePoint(codePoint));
      const alone = visibleGlyphs(named, name);
      const between = visibleGlyphs(named, `! ${name} !`);
      const isRight =
        JSON.stringify(alone) === JSON.stringify(between) &&
        isAlike(drawing(whole, wanted), drawing(named, alone), tolerance);
      if (!isRight) throw new Error(`its slice would draw ${name} differently`);
    }
  });
}

type Shaped = ReturnType<FontReader['shape']>;

function visibleGlyphs(font: FontReader, text: string): Shaped {
  return font.shape(text).filter(({ glyph, place }) => place[0] !== 0 || !font.isBlank(glyph));
}

function drawing(font: FontReader, shaped: Shaped): string {
  return shaped
    .map(({ glyph, place }) => (glyph ? `${place.join()} ${font.rawGlyph(glyph).path}` : 'missing'))
    .join(';');
}
