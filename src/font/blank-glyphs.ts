// Adds glyphs with no ink and no width to the end of a font that HarfBuzz wrote.
import { ByteWriter, zeros } from './binary.ts';
import { withBlankCharStrings } from './cff.ts';
import { encodeGlyph, joinGlyphs, splitGlyphs } from './glyf.ts';
import { ON_CURVE } from './outline.ts';
import { requireTable, type Tables } from './sfnt.ts';

/** These have an entry for each glyph, and horizontal text needs none: gvar varies the advances too. */
const DROPPED_TABLES = ['hdmx', 'LTSH', 'vhea', 'vmtx', 'VORG', 'HVAR', 'VVAR'];

export function glyphCount(tables: Tables): number {
  return requireTable(tables, 'maxp').readUInt16BE(4);
}

export function addBlankGlyphs(tables: Tables, added: number): void {
  if (tables.has('CFF2')) throw new Error('its outlines are in the CFF2 format');
  const count = glyphCount(tables);
  const cff = tables.get('CFF ');
  if (cff) tables.set('CFF ', withBlankCharStrings(cff, added));
  else addOutlines(tables, added);
  addMetrics(tables, count, added);
  const gvar = tables.get('gvar');
  if (gvar) tables.set('gvar', withUnvariedGlyphs(gvar, added));
  requireTable(tables, 'maxp').writeUInt16BE(count + added, 4);
  for (const name of DROPPED_TABLES) tables.delete(name);
}

function addOutlines(tables: Tables, added: number): void {
  const glyphs = splitGlyphs(tables);
  // Browsers refuse an empty glyf table. One point draws nothing.
  if (glyphs.every(({ length }) => length === 0)) glyphs[0] = encodeGlyph([[0, 0, ON_CURVE]]);
  const blanks = Array.from({ length: added }, () => zeros(0));
  const { glyf, loca, long } = joinGlyphs([...glyphs, ...blanks]);
  tables.set('glyf', glyf).set('loca', loca);
  requireTable(tables, 'head').writeInt16BE(Number(long), 50);
}

function addMetrics(tables: Tables, count: number, added: number): void {
  const hhea = requireTable(tables, 'hhea');
  const hmtx = requireTable(tables, 'hmtx');
  const longMetrics = hhea.readUInt16BE(34);
  const lastAdvance = hmtx.readUInt16BE(4 * (longMetrics - 1));
  const metrics = new ByteWriter().append(hmtx.subarray(0, 4 * longMetrics));
  for (let glyph = longMetrics; glyph < count; glyph++)
    metrics.u16(lastAdvance).u16(hmtx.readInt16BE(2 * (longMetrics + glyph)));
  // The first blank glyph has an advance, which the others repeat. Each has a side bearing.
  tables.set('hmtx', metrics.append(zeros(2 + 2 * added)).toBuffer());
  hhea.writeUInt16BE(count + 1, 34);
}

function withUnvariedGlyphs(gvar: Buffer, added: number): Buffer {
  const HEADER_LENGTH = 20;
  const count = gvar.readUInt16BE(12);
  const offsetSize = gvar.readUInt16BE(14) & 1 ? 4 : 2;
  const end = HEADER_LENGTH + offsetSize * (count + 1);
  const repeats = Buffer.alloc(offsetSize * added, gvar.subarray(end - offsetSize, end));
  const table = Buffer.concat([gvar.subarray(0, end), repeats, gvar.subarray(end)]);
  table.writeUInt16BE(count + added, 12);
  // The offsets of the shared tuples and of the glyphs' data.
  for (const at of [8, 16]) {
    const offset = gvar.readUInt32BE(at);
    if (offset >= end) table.writeUInt32BE(offset + repeats.length, at);
  }
  return table;
}
