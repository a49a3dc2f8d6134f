// Just enough of the CFF format to add glyphs to a table that HarfBuzz wrote.
import { ByteWriter, record, u16 } from './binary.ts';

/** Operators of the top DICT. Those of two bytes start with ESCAPE. */
const ESCAPE = 12;
const CHARSET = 15;
const CHAR_STRINGS = 17;
const FD_SELECT = (ESCAPE << 8) | 37;
const LAST_OPERATOR = 21;

const SHORT_INTEGER = 28;
const LONG_INTEGER = 29;
const REAL_NUMBER = 30;
const END_CHAR = Buffer.of(14);
const STANDARD_STRINGS = 391;

/**
 * The longer parts go to the table's end, so that no other offset moves. The old parts stay as dead
 * bytes until the font is subset again. So do the glyphs' names, which no browser reads.
 */
export function withBlankCharStrings(cff: Buffer, added: number): Buffer {
  const names = readIndex(cff, cff[2]);
  const operands = longOperands(readIndex(cff, names.end).items[0]);
  const charStringsOffset = operands.get(CHAR_STRINGS);
  if (!charStringsOffset) throw new Error('its CFF table is damaged');
  const { items } = readIndex(cff, charStringsOffset.readUInt32BE());
  const count = items.length + added;

  const blanks = Array.from({ length: added }, () => END_CHAR);
  const parts = new Map([[CHAR_STRINGS, writeIndex([...items, ...blanks])]]);
  const fdSelect = operands.get(FD_SELECT);
  if (fdSelect) {
    const dicts = fontDictOfEachGlyph(cff.subarray(fdSelect.readUInt32BE()), items.length);
    parts.set(FD_SELECT, Buffer.concat([Buffer.of(0), dicts, Buffer.alloc(added)]));
  }
  parts.set(CHARSET, charset(count, fdSelect !== undefined));

  const table = new ByteWriter().append(cff);
  for (const [operator, part] of parts) {
    const operand = operands.get(operator);
    // A font without a charset has a predefined one.
    if (!operand) continue;
    table.toBuffer().writeUInt32BE(table.length, operand.byteOffset - cff.byteOffset);
    table.append(part);
  }
  return table.toBuffer();
}

/** Numbers the glyphs in order. Where the numbers stand for names, the standard names are used in turn. */
function charset(count: number, isCidKeyed: boolean): Buffer {
  const rangeLength = isCidKeyed ? count : STANDARD_STRINGS - 1;
  const ranges = new ByteWriter().u8(2);
  for (let left = count - 1; left > 0; left -= rangeLength)
    ranges.u16(1).u16(Math.min(left, rangeLength) - 1);
  return ranges.toBuffer();
}

function fontDictOfEachGlyph(fdSelect: Buffer, count: number): Buffer {
  if (fdSelect[0] === 0) return fdSelect.subarray(1, 1 + count);
  const dicts = Buffer.alloc(count);
  for (let range = 0, at = 3; range < fdSelect.readUInt16BE(1); range++, at += 3)
    dicts.fill(fdSelect[at + 2], fdSelect.readUInt16BE(at), fdSelect.readUInt16BE(at + 3));
  return dicts;
}

function readIndex(cff: Buffer, start: number): { items: Buffer[]; end: number } {
  const count = cff.readUInt16BE(start);
  const offsetSize = cff[start + 2];
  const base = start + 2 + offsetSize * (count + 1);
  const edge = (index: number): number =>
    base + cff.readUIntBE(start + 3 + offsetSize * index, offsetSize);
  const items = Array.from({ length: count }, (_, i) => cff.subarray(edge(i), edge(i + 1)));
  return { items, end: edge(count) };
}

function writeIndex(items: Buffer[]): Buffer {
  let offset = 1;
  const offsets = new ByteWriter().u32(offset);
  for (const { length } of items) offsets.u32((offset += length));
  return record({
    count: u16(items.length),
    offSize: Buffer.of(4),
    offsets: offsets.toBuffer(),
    data: Buffer.concat(items),
  });
}

/** The bytes of each operator's last operand, where that has 32 bits, as HarfBuzz's offsets do. */
function longOperands(dict: Buffer): Map<number, Buffer> {
  const operands = new Map<number, Buffer>();
  let last: Buffer | undefined;
  for (let at = 0; at < dict.length;) {
    const byte = dict[at++];
    if (byte <= LAST_OPERATOR) {
      const operator = byte === ESCAPE ? (ESCAPE << 8) | dict[at++] : byte;
      if (last) operands.set(operator, last);
    }
    last = byte === LONG_INTEGER ? dict.subarray(at, at + 4) : undefined;
    if (byte === LONG_INTEGER) at += 4;
    else if (byte === SHORT_INTEGER) at += 2;
    else if (byte >= 247) at += 1;
    else if (byte === REAL_NUMBER) while ((dict.readUInt8(at++) & 0xf) !== 0xf);
  }
  return operands;
}
