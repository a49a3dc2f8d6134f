import type { FontReader } from '../../../font/reader.ts';
import { readSfnt, requireTable } from '../../../font/sfnt.ts';
import { markup, type Markup } from './markup.ts';

/** What a character or a ligature draws in a font, as an SVG in the colour of the text. */
export function glyphPicture(font: FontReader, text: string): Markup {
  const { path } = font.rawGlyph(font.glyphOf(text) ?? 0);
  const numbers = (path.match(/-?[\d.]+/g) ?? ['0', '0']).map(Number);
  const [xs, ys] = [0, 1].map((axis) => numbers.filter((_, index) => index % 2 === axis));
  const [left, right, bottom, top] = [xs, ys].flatMap((all) => [
    all.reduce((a, b) => Math.min(a, b)),
    all.reduce((a, b) => Math.max(a, b)),
  ]);
  const em = requireTable(readSfnt(font.sfnt), 'head').readUInt16BE(18);
  const side = 1.1 * Math.max(em, right - left, top - bottom);
  const box = [(left + right - side) / 2, -(bottom + top + side) / 2, side, side].map(Math.round);
  return markup`<svg viewBox="${box.join(' ')}" aria-hidden="true"><path transform="scale(1 -1)" d="${path}"/></svg>`;
}
