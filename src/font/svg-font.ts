import { ensure } from '../base/timing/compute-once.ts';
import { escapeMarkup } from '../base/text/strings.ts';
import { hex } from '../base/text/code-points.ts';
import { inventoryOf } from './inventory.ts';
import { FAMILY_NAME, readNames } from './name.ts';
import { FontReader } from './reader.ts';
import { readSfnt, requireTable } from './sfnt.ts';

export const SVG_FONT_ID = 'icons';

/** An SVG 1.1 font, with a glyph element for each code point and ligature. */
export async function encodeSvgFont(sfnt: Buffer, names?: Map<number, string>): Promise<Buffer> {
  const reader = await FontReader.open(sfnt);
  const { glyphs, ligatures } = inventoryOf(reader);
  const tables = readSfnt(sfnt);
  const head = requireTable(tables, 'head');
  const hhea = requireTable(tables, 'hhea');
  const family = readNames(requireTable(tables, 'name')).get(FAMILY_NAME) ?? '';

  const shapes = new Map<number, string>();
  const element = (name: string, text: string, glyph: number): string => {
    const unicode = [...text]
      .map((character) => `&#x${hex(character.codePointAt(0) ?? 0).toUpperCase()};`)
      .join('');
    const shape = ensure(shapes, glyph, () => {
      const { advance, path } = reader.rawGlyph(glyph);
      return `horiz-adv-x="${advance}" d="${path}"`;
    });
    return `    <glyph glyph-name="${escapeMarkup(name)}" unicode="${unicode}" ${shape}/>`;
  };
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<svg xmlns="http://www.w3.org/2000/svg">',
    '<defs>',
    `  <font id="${SVG_FONT_ID}" horiz-adv-x="${head.readUInt16BE(18)}">`,
    `    <font-face font-family="${escapeMarkup(family)}" units-per-em="${head.readUInt16BE(18)}"` +
      ` ascent="${hhea.readInt16BE(4)}" descent="${hhea.readInt16BE(6)}"/>`,
    '    <missing-glyph horiz-adv-x="0"/>',
    // The first glyph that matches wins, so the longest texts lead.
    ...[...ligatures]
      .toSorted(([a], [b]) => b.length - a.length)
      .map(([text, glyph]) => element(`${text}-liga`, text, glyph)),
    ...[...glyphs]
      .filter(([codePoint]) => (names ? names.has(codePoint) : codePoint >= 0x20))
      .map(([codePoint, glyph]) =>
        element(
          names?.get(codePoint) ?? `u${hex(codePoint)}`,
          String.fromCodePoint(codePoint),
          glyph,
        ),
      ),
    '  </font>',
    '</defs>',
    '</svg>\n',
  ];
  return Buffer.from(lines.join('\n'));
}
