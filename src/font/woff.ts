import { platform } from '../base/runtime/platform.ts';
import { ByteWriter, record, tag, u16, u32, zeros } from './binary.ts';
import { flavorOf, readSfnt, sfntLength, type Tables } from './sfnt.ts';

const HEADER_LENGTH = 44;
const ENTRY_LENGTH = 20;

export async function encodeWoff(sfnt: Buffer): Promise<Buffer> {
  const tables = readSfnt(sfnt);
  const deflated = await Promise.all([...tables.values()].map(platform.deflate));
  const directory = new ByteWriter();
  const data = new ByteWriter();
  const dataOffset = HEADER_LENGTH + ENTRY_LENGTH * tables.size;
  [...tables].forEach(([name, table], index) => {
    const stored = deflated[index].length < table.length ? deflated[index] : table;
    directory.append(
      record({
        tag: tag(name),
        offset: u32(dataOffset + data.length),
        compLength: u32(stored.length),
        origLength: u32(table.length),
        origChecksum: u32(sfnt.readUInt32BE(12 + 16 * index + 4)),
      }),
    );
    data.append(stored).padTo(4);
  });
  return record({
    signature: tag('wOFF'),
    flavor: flavorOf(tables),
    length: u32(dataOffset + data.length),
    numTables: u16(tables.size),
    reserved: u16(0),
    totalSfntSize: u32(sfntLength(tables)),
    version: u32(0x00010000),
    metadataAndPrivateBlocks: zeros(20),
    directory: directory.toBuffer(),
    data: data.toBuffer(),
  });
}

export async function decodeWoff(woff: Buffer, maxBytes: number): Promise<Tables> {
  let total = 0;
  const tables = Array.from({ length: woff.readUInt16BE(12) }, async (_, index) => {
    const at = HEADER_LENGTH + ENTRY_LENGTH * index;
    const name = woff.toString('latin1', at, at + 4);
    const [offset, compLength, origLength] = [4, 8, 12].map((field) =>
      woff.readUInt32BE(at + field),
    );
    if ((total += origLength) > maxBytes) throw new Error('its tables are larger than it declares');
    const stored = woff.subarray(offset, offset + compLength);
    const table = compLength < origLength ? await platform.inflate(stored, origLength) : stored;
    if (table.length !== origLength) throw new Error(`its ${name} table is cut short`);
    return [name, table] as const;
  });
  return new Map(await Promise.all(tables));
}
