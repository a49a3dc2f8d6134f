import { compareText } from '../base/text/strings.ts';
import { ByteWriter, paddedLength, record, searchFields, tag, u16, u32 } from './binary.ts';

export type Tables = Map<string, Buffer>;

const CHECKSUM_MAGIC = 0xb1b0afba;

export function requireTable(tables: Tables, name: string): Buffer {
  const table = tables.get(name);
  if (!table) throw new Error(`it has no ${name} table`);
  return table;
}

export function sortedTables(tables: Tables): [string, Buffer][] {
  return [...tables].toSorted(([a], [b]) => compareText(a, b));
}

export function flavorOf(tables: Tables): Buffer {
  return tables.has('CFF ') || tables.has('CFF2') ? tag('OTTO') : u32(0x00010000);
}

export function sfntLength(tables: Tables): number {
  return [...tables.values()].reduce((sum, table) => sum + 16 + paddedLength(table.length), 12);
}

/** `start` is where a font of a collection has its directory. */
export function readSfnt(font: Buffer, start = 0): Tables {
  const tables: Tables = new Map();
  for (let i = 0, at = start + 12; i < font.readUInt16BE(start + 4); i++, at += 16) {
    const name = font.toString('latin1', at, at + 4);
    const offset = font.readUInt32BE(at + 8);
    const length = font.readUInt32BE(at + 12);
    if (offset + length > font.length) throw new Error(`its ${name} table is cut short`);
    tables.set(name, font.subarray(offset, offset + length));
  }
  return tables;
}

/** A font that is only read again in memory can go without checksums. */
export function writeSfnt(tables: Tables, withChecksums = true): Buffer {
  const directory = new ByteWriter().append(
    record({
      sfntVersion: flavorOf(tables),
      numTables: u16(tables.size),
      search: searchFields(tables.size, 16),
    }),
  );
  const font = Buffer.alloc(sfntLength(tables));
  let offset = 12 + 16 * tables.size;
  let adjustmentOffset = 0;
  for (const [name, table] of sortedTables(tables)) {
    table.copy(font, offset);
    if (name === 'head') font.writeUInt32BE(0, (adjustmentOffset = offset + 8));
    const end = offset + paddedLength(table.length);
    directory.append(
      record({
        tableTag: tag(name),
        checksum: u32(withChecksums ? checksum(font.subarray(offset, end)) : 0),
        offset: u32(offset),
        length: u32(table.length),
      }),
    );
    offset = end;
  }
  directory.toBuffer().copy(font);
  if (adjustmentOffset && withChecksums) {
    font.writeUInt32BE((CHECKSUM_MAGIC - checksum(font)) >>> 0, adjustmentOffset);
  }
  return font;
}

function checksum(padded: Buffer): number {
  const view = new DataView(padded.buffer, padded.byteOffset, padded.length);
  let sum = 0;
  for (let at = 0; at < padded.length; at += 4) sum = (sum + view.getInt32(at)) | 0;
  return sum >>> 0;
}

export function isCff(sfnt: Buffer): boolean {
  return sfnt.toString('latin1', 0, 4) === 'OTTO';
}
