// Just enough of the CFF format to add glyphs to a table that HarfBuzz wrote.
import { ByteWriter, record, u16 } from './binary.ts';

/** The operands of each operator, and where the operator stands in the table. */
type Dict = Map<number, { operands: number[]; at: number }>;

/** Operators of DICTs. Those of two bytes start with ESCAPE. */
const ESCAPE = 12;
const CHARSET = 15;
const CHAR_STRINGS = 17;
const PRIVATE = 18;
const NOMINAL_WIDTH = 21;
const FD_ARRAY = (ESCAPE << 8) | 36;
const FD_SELECT = (ESCAPE << 8) | 37;
const LAST_OPERATOR = 21;

const SHORT_INTEGER = 28;
const LONG_INTEGER = 29;
const REAL_NUMBER = 30;
const END_CHAR = 14;
const STANDARD_STRINGS = 391;

/**
 * The longer parts go to the table's end, so that no other offset moves. The old parts stay as dead
 * bytes until the font is subset again. So do the glyphs' names, which no browser reads.
 */
export function withBlankCharStrings(cff: Buffer, added: number): Buffer {
  const names = readIndex(cff, cff[2]);
  const top = readDict(cff, readIndex(cff, names.end).items[0]);
  const offsetOf = (operator: number): number | undefined => top.get(operator)?.operands[0];
  const { items } = readIndex(cff, offsetOf(CHAR_STRINGS) ?? cff.length);

  const blank = blankCharString(cff, top);
  const blanks = Array.from({ length: added }, () => blank);
  const parts = new Map([[CHAR_STRINGS, writeIndex([...items, ...blanks])]]);
  const fdSelect = offsetOf(FD_SELECT);
  if (fdSelect) {
    const dicts = fontDictOfEachGlyph(cff.subarray(fdSelect), items.length);
    parts.set(FD_SELECT, Buffer.concat([Buffer.of(0), dicts, Buffer.alloc(added)]));
  }
  if (offsetOf(CHARSET)) parts.set(CHARSET, charset(items.length + added, top.has(FD_ARRAY)));

  const table = new ByteWriter().append(cff);
  for (const [operator, part] of parts) {
    // HarfBuzz writes each offset in 32 bits.
    const at = (top.get(operator)?.at ?? 0) - 4;
    if (cff[at - 1] !== LONG_INTEGER) throw new Error('its CFF table cannot take more glyphs');
    table.toBuffer().writeUInt32BE(table.length, at);
    table.append(part);
  }
  return table.toBuffer();
}

/** It states its width, since Chromium with full hinting reads that and not the hmtx table. */
function blankCharString(cff: Buffer, top: Dict): Buffer {
  const fdArray = top.get(FD_ARRAY)?.operands[0];
  const font = fdArray ? readDict(cff, readIndex(cff, fdArray).items[0]) : top;
  const [length, start] = font.get(PRIVATE)?.operands ?? [0, 0];
  const privateDict = readDict(cff, cff.subarray(start, start + length));
  const nominalWidth = privateDict.get(NOMINAL_WIDTH)?.operands[0] ?? 0;
  if (Number.isNaN(nominalWidth)) throw new Error('its CFF table has fractional widths');
  return new ByteWriter().u8(SHORT_INTEGER).u16(-nominalWidth).u8(END_CHAR).toBuffer();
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

/** `bytes` is a part of `cff`. A real number reads as NaN. */
function readDict(cff: Buffer, bytes: Buffer): Dict {
  const dict: Dict = new Map();
  let operands: number[] = [];
  for (let at = 0; at < bytes.length;) {
    const position = bytes.byteOffset - cff.byteOffset + at;
    const byte = bytes[at++];
    if (byte <= LAST_OPERATOR) {
      dict.set(byte === ESCAPE ? (ESCAPE << 8) | bytes[at++] : byte, { operands, at: position });
      operands = [];
    } else if (byte === SHORT_INTEGER || byte === LONG_INTEGER) {
      const size = byte === SHORT_INTEGER ? 2 : 4;
      operands.push(bytes.readIntBE(at, size));
      at += size;
    } else if (byte === REAL_NUMBER) {
      while ((bytes.readUInt8(at) & 0xf) !== 0xf) at++;
      at++;
      operands.push(Number.NaN);
    } else if (byte <= 246) operands.push(byte - 139);
    else if (byte <= 250) operands.push(256 * (byte - 247) + bytes[at++] + 108);
    else operands.push(-256 * (byte - 251) - bytes[at++] - 108);
  }
  return dict;
}
