import { record, zeros } from './binary.ts';
import { FAMILY_NAME, FULL_NAME, readNames, SUBFAMILY_NAME, VERSION_NAME } from './name.ts';
import { readSfnt, requireTable } from './sfnt.ts';

// Unlike the font inside it, the header is little-endian.
function little(size: number, value: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntLE(value, 0, size);
  return bytes;
}

export function encodeEot(sfnt: Buffer): Buffer {
  const tables = readSfnt(sfnt);
  const os2 = requireTable(tables, 'OS/2');
  const names = readNames(requireTable(tables, 'name'));
  const paddedName = (id: number): Buffer => {
    const text = Buffer.from(names.get(id) ?? '', 'utf16le');
    return record({ padding: zeros(2), size: little(2, text.length), text });
  };
  const swapped = (from: Buffer, start: number, end: number): Buffer =>
    from.length < end ? zeros(end - start) : Buffer.from(from.subarray(start, end)).swap32();
  const rest = record({
    FontDataSize: little(4, sfnt.length),
    Version: little(4, 0x00020001),
    Flags: little(4, 0),
    FontPANOSE: os2.subarray(32, 42),
    Charset: little(1, 1),
    Italic: little(1, os2.readUInt16BE(62) & 1),
    Weight: little(4, os2.readUInt16BE(4)),
    fsType: little(2, os2.readUInt16BE(8)),
    MagicNumber: little(2, 0x504c),
    UnicodeRange: swapped(os2, 42, 58),
    CodePageRange: swapped(os2, 78, 86),
    CheckSumAdjustment: swapped(requireTable(tables, 'head'), 8, 12),
    Reserved: zeros(16),
    FamilyName: paddedName(FAMILY_NAME),
    StyleName: paddedName(SUBFAMILY_NAME),
    VersionName: paddedName(VERSION_NAME),
    FullName: paddedName(FULL_NAME),
    RootString: zeros(4),
    FontData: sfnt,
  });
  return record({ EOTSize: little(4, 4 + rest.length), rest });
}
