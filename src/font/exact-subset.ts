import { contentHash } from '../base/text/content-hash.ts';
import { cmapTable } from './cmap.ts';
import { gsubTable } from './gsub.ts';
import { readLigatureGlyphs } from './ligatures.ts';
import { FontReader } from './reader.ts';
import { essentialNames, nameTable, renameFamily } from './name.ts';
import { readSfnt, requireTable, writeSfnt } from './sfnt.ts';
import { closureSfnt, subsetSfnt, type Axes } from './subset.ts';
import { SPACE } from './truetype.ts';
import { codePointsOf, isOneCharacter, isPrivateUse } from '../base/text/code-points.ts';
import { ligaturesOf } from './inventory.ts';

export interface ExactRequest {
  /** Characters and ligatures. */
  texts: string[];
  /** Letters to keep as they are mapped. That is quicker than shaping them as texts. */
  letters?: string[];
  /** The font is used through its ligatures. */
  ligatures?: boolean;
  axes?: Axes;
  /** Replaces its name. Its notices stay. */
  family?: string;
}

/** For a font whose licence keeps its own name from changed copies. */
export const NEUTRAL_FAMILY = 'Subset Iconfont';

/** Autohinters measure these to find the heights that they snap a Latin glyph to. */
export const HINTING_REFERENCES = 'THEZOCQSLUfijkdbhxzroescpqgyuvn0123456789';

/**
 * A font that draws these texts to the pixel as the whole one does, and has no other ligature.
 * Undefined where it draws none of them.
 */
export async function exactSubset(
  reader: FontReader,
  { texts, letters = [], ligatures, axes, family }: ExactRequest,
): Promise<Buffer | undefined> {
  const glyphs = new Set<number>();
  const drawn = new Set<string>();
  // An axis may swap in other glyphs, so the texts are shaped at every extreme.
  for (const location of extremes(reader, axes)) {
    reader.vary(location);
    for (const text of texts) {
      const glyph = reader.glyphOf(text);
      if (glyph === undefined || (!glyphs.has(glyph) && reader.isBlank(glyph))) continue;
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
  for (const [text, glyph] of ligatures ? ligaturesOf(reader) : []) {
    if (glyphs.has(glyph) && spelt.size < spelt.add(glyph).size) drawn.add(text);
  }
  // In a font that is fixed at FILL 1, a name leads to the outlined glyph, and that to the filled one.
  for (const text of drawn)
    if (!isOneCharacter(text)) glyphs.add(ligaturesOf(reader).get(text) ?? 0);
  // A blank character may be a spacer.
  const characters = codePointsOf([...drawn, ...texts.filter(isOneCharacter), ...letters].join(''));
  const mapped = characters.flatMap((codePoint) => reader.glyphAt(codePoint) ?? []);
  const idle = idleLigatureGlyphs(reader);
  const hintedAsLatin = characters.filter((codePoint) => idle.has(reader.glyphAt(codePoint) ?? 0));
  const isLatin =
    hintedAsLatin.length > 0 ||
    reader
      .codePoints()
      .some((codePoint) => codePoint < 0x2e80 && glyphs.has(reader.glyphAt(codePoint) ?? 0));
  const references =
    isLatin && !reader.unhinted
      ? [...HINTING_REFERENCES].map((letter) => letter.charCodeAt(0))
      : [];
  const subset = await subsetSfnt(reader, {
    codePoints: [SPACE, ...characters, ...references],
    glyphs: [...glyphs, ...mapped, ...(await substitutes(reader, glyphs))],
    axes,
    noClosure: true,
  });
  let trimmed = await withoutSpares(subset, new Set(characters));
  if (hintedAsLatin.length > 0 && !reader.applies('GSUB'))
    trimmed = await withIdleLigatures(trimmed, hintedAsLatin);
  return family === undefined ? trimmed : renamed(trimmed, family);
}

/**
 * The glyphs of ligatures that change no text: those of one glyph, and all in a damaged table such as
 * Lucide's. The shaper passes over that table, but the autohinter reads it, and hints them as Latin.
 */
export function idleLigatureGlyphs(reader: FontReader): Set<number> {
  const gsub = readSfnt(reader.sfnt).get('GSUB');
  if (!gsub || reader.unhinted) return new Set();
  const isDamaged = !reader.applies('GSUB');
  const idle = readLigatureGlyphs(gsub).filter(({ length }) => isDamaged || length === 1);
  return new Set(idle.map(({ glyph }) => glyph));
}

/** Makes each of these characters' glyphs a ligature of itself, which only the autohinter notices. */
async function withIdleLigatures(sfnt: Buffer, codePoints: number[]): Promise<Buffer> {
  const reader = await FontReader.open(sfnt);
  const glyphs = new Set(codePoints.flatMap((codePoint) => reader.glyphAt(codePoint) ?? []));
  const ligatures = [...glyphs].map((glyph) => ({ components: [glyph], glyph }));
  return writeSfnt(readSfnt(sfnt).set('GSUB', gsubTable(ligatures)));
}

/** What features and ligatures make of these icons, such as a second tone. Letters would lead to every icon. */
async function substitutes(reader: FontReader, glyphs: Set<number>): Promise<number[]> {
  if (!readSfnt(reader.sfnt).has('GSUB')) return [];
  const letters = new Set(
    reader.codePoints().flatMap((codePoint) => (codePoint < 0x80 ? reader.glyphAt(codePoint) : [])),
  );
  const sfnt = await closureSfnt(
    reader,
    [...glyphs].filter((glyph) => !letters.has(glyph)),
  );
  const closure = await FontReader.open(sfnt);
  const length = requireTable(readSfnt(sfnt), 'maxp').readUInt16BE(4);
  return Array.from({ length }, (_, glyph) => glyph).filter((glyph) => !closure.isBlank(glyph));
}

/**
 * What draws nothing makes a tenth of a small font: code points that were not asked for, a second copy
 * of the character map, layout tables with no lookup, and names that are no notice.
 */
async function withoutSpares(sfnt: Buffer, wanted: Set<number>): Promise<Buffer> {
  const reader = await FontReader.open(sfnt);
  const tables = readSfnt(sfnt);
  const kept = reader
    .codePoints()
    .filter((codePoint) => wanted.has(codePoint) || !isPrivateUse(codePoint));
  tables.set(
    'cmap',
    cmapTable(new Map(kept.map((codePoint) => [codePoint, reader.glyphAt(codePoint) ?? 0]))),
  );
  const names = tables.get('name');
  if (names) tables.set('name', nameTable(essentialNames(names)));
  for (const tag of ['GSUB', 'GPOS']) {
    const table = tables.get(tag);
    const lookupList = table?.readUInt16BE(8);
    if (table && (!lookupList || table.readUInt16BE(lookupList) === 0)) tables.delete(tag);
  }
  return writeSfnt(tables);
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

export function renamed(sfnt: Buffer, family: string): Buffer {
  const tables = readSfnt(sfnt);
  const id = contentHash(sfnt);
  tables.set('name', renameFamily(tables.get('name') ?? nameTable(new Map()), family, id));
  const cff = tables.get('CFF ');
  if (cff) {
    // A CFF table starts with a PostScript name of its own. Its length must stay.
    const index = cff[2];
    const offsetSize = cff[index + 2];
    const length = cff.readUIntBE(index + 3 + offsetSize, offsetSize) - 1;
    cff.write(
      `Icons${id}`.padEnd(length, '-').slice(0, length),
      index + 3 + 2 * offsetSize,
      'latin1',
    );
  }
  return writeSfnt(tables);
}
