import type { FontReader } from './reader.ts';
import { familyNames, nameTable } from './name.ts';
import { readSfnt, writeSfnt } from './sfnt.ts';
import { subsetSfnt, type Axes } from './subset.ts';
import { SPACE } from './truetype.ts';
import { isOneCharacter } from '../text.ts';
import { inventoryOf } from './inventory.ts';

export interface ExactRequest {
  /** Characters and ligatures. */
  texts: string[];
  /** The font is used through its ligatures. */
  ligatures?: boolean;
  axes?: Axes;
  /** Replaces all its names. */
  family?: string;
}

/** Autohinters measure these to find the heights that they snap a Latin glyph to. */
const HINTING_REFERENCES = 'THEZOCQSLUfijkdbhxzroescpqgyuvn0123456789';

/**
 * A font that draws these texts to the pixel as the whole one does, and has no other ligature.
 * Undefined where it draws none of them.
 */
export async function exactSubset(
  reader: FontReader,
  { texts, ligatures, axes, family }: ExactRequest,
): Promise<Buffer | undefined> {
  const glyphs = new Set<number>();
  const drawn = new Set<string>();
  // An axis may swap in other glyphs, so the texts are shaped at every extreme.
  for (const location of extremes(reader, axes)) {
    reader.vary(location);
    for (const text of texts) {
      const glyph = reader.glyphOf(text);
      if (glyph === undefined || reader.isBlank(glyph)) continue;
      glyphs.add(glyph);
      drawn.add(text);
    }
  }
  if (drawn.size === 0) return undefined;
  reader.vary({});
  for (const text of drawn) glyphs.add(reader.glyphOf(text) ?? 0);

  // A glyph that a ligature leads to is autohinted as Latin, so it keeps one even if used by code point.
  const spelt = new Set(
    [...drawn].filter((text) => !isOneCharacter(text)).map((text) => reader.glyphOf(text)),
  );
  for (const [text, glyph] of ligatures ? inventoryOf(reader).ligatures : []) {
    if (glyphs.has(glyph) && spelt.size < spelt.add(glyph).size) drawn.add(text);
  }
  const characters = [...drawn]
    .flatMap((text) => [...text])
    .map((character) => character.codePointAt(0) ?? 0);
  const letters = characters.flatMap((codePoint) => reader.glyphAt(codePoint) ?? []);
  const isLatin = reader
    .codePoints()
    .some((codePoint) => codePoint < 0x2e80 && glyphs.has(reader.glyphAt(codePoint) ?? 0));
  const references =
    isLatin && !reader.unhinted
      ? [...HINTING_REFERENCES].map((letter) => letter.charCodeAt(0))
      : [];
  const subset = await subsetSfnt(reader, {
    codePoints: [SPACE, ...characters, ...references],
    glyphs: [...glyphs, ...letters],
    axes,
    noClosure: true,
  });
  return family === undefined ? subset : renamed(subset, family);
}

function extremes(reader: FontReader, axes: Axes = {}): Record<string, number>[] {
  return Object.entries(reader.axes()).reduce<Record<string, number>[]>(
    (locations, [tag, { min, max, default: standard }]) => {
      const wanted = axes[tag] ?? { min, max };
      const values = typeof wanted === 'number' ? [wanted] : [wanted.min, standard, wanted.max];
      return locations.flatMap((location) =>
        [...new Set(values)].map((value) => ({ ...location, [tag]: value })),
      );
    },
    [{}],
  );
}

function renamed(sfnt: Buffer, family: string): Buffer {
  const tables = readSfnt(sfnt);
  tables.set('name', nameTable(familyNames(family)));
  const cff = tables.get('CFF ');
  if (cff) {
    // A CFF table starts with a PostScript name of its own. Its length must stay.
    const index = cff[2];
    const offsetSize = cff[index + 2];
    const length = cff.readUIntBE(index + 3 + offsetSize, offsetSize) - 1;
    cff.write(
      'SubsetIconfont'.padEnd(length, '-').slice(0, length),
      index + 3 + 2 * offsetSize,
      'latin1',
    );
  }
  return writeSfnt(tables);
}
