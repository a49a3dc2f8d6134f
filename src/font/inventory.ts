import { readLigatures } from './ligatures.ts';
import type { FontReader } from './reader.ts';
import { readSfnt } from './sfnt.ts';

export interface AxisRange {
  min: number;
  max: number;
}

/** What a font holds. Plain data, so that it can be cached. */
export interface Inventory {
  /** The glyph of each code point. */
  glyphs: Map<number, number>;
  /** The glyph of each ligature's text. */
  ligatures: Map<string, number>;
  glyphNames: Map<number, string>;
  blanks: Set<number>;
  axes: Record<string, AxisRange & { default: number }>;
}

export function inventoryOf(reader: FontReader): Inventory {
  const glyphs = new Map(
    reader.codePoints().map((codePoint) => [codePoint, reader.glyphAt(codePoint) ?? 0]),
  );
  const ligatures = ligaturesOf(reader);
  const glyphNames = new Map([...glyphs.values()].map((glyph) => [glyph, reader.glyphName(glyph)]));
  const blanks = new Set([...glyphs.values()].filter((glyph) => reader.isBlank(glyph)));
  return { glyphs, ligatures, glyphNames, blanks, axes: reader.axes() };
}

const knownLigatures = new WeakMap<FontReader, Map<string, number>>();

/** The glyph of each ligature's text, before any later substitution. A font's table is read once. */
export function ligaturesOf(reader: FontReader): Map<string, number> {
  const known = knownLigatures.get(reader);
  if (known) return known;
  // In rising order, so that where both letter cases share a glyph, the lower one spells it.
  const letters = new Map(
    reader
      .codePoints()
      .filter((codePoint) => codePoint < 0x2000)
      .map((codePoint) => [reader.glyphAt(codePoint) ?? 0, String.fromCodePoint(codePoint)]),
  );
  const gsub = readSfnt(reader.sfnt).get('GSUB');
  const ligatures = new Map(
    (gsub && reader.applies('GSUB') ? readLigatures(gsub) : [])
      .filter(({ components }) => components.every((glyph) => letters.has(glyph)))
      .map(({ components, glyph }) => [
        components.map((part) => letters.get(part)).join(''),
        glyph,
      ]),
  );
  knownLigatures.set(reader, ligatures);
  return ligatures;
}

/** Each glyph's code point: the lowest private-use one, else the highest. */
export function codePointsByGlyph({ glyphs }: Inventory): Map<number, number> {
  const codePoints = new Map<number, number>();
  for (const [codePoint, glyph] of glyphs) {
    if (!/\p{Co}/u.test(String.fromCodePoint(codePoints.get(glyph) ?? 0)))
      codePoints.set(glyph, codePoint);
  }
  return codePoints;
}
