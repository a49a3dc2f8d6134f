import { ByteWriter, record, u16 } from './binary.ts';

const WINDOWS = 3;
const UNICODE_BMP = 1;
const US_ENGLISH = 0x409;

export const FAMILY_NAME = 1;
export const SUBFAMILY_NAME = 2;
export const FULL_NAME = 4;
export const VERSION_NAME = 5;
export const POSTSCRIPT_NAME = 6;

function utf16be(text: string): Buffer {
  return Buffer.from(text, 'utf16le').swap16();
}

/** The names that Windows, macOS and Android need in order to load a font, by name ID. */
export function familyNames(family: string, id?: string): Map<number, string> {
  // Apple's systems refuse a second font of one PostScript name, so the hash `id` tells a family's fonts apart.
  const ending = id === undefined ? '' : `-${id.slice(0, 6)}`;
  const postScriptName = (family.replace(/[^\w-]/g, '').slice(0, 56) || 'Icons') + ending;
  return new Map([
    [FAMILY_NAME, family],
    [SUBFAMILY_NAME, 'Regular'],
    [3, id === undefined ? family : postScriptName],
    [FULL_NAME, family],
    [VERSION_NAME, 'Version 1.0'],
    [POSTSCRIPT_NAME, postScriptName],
  ]);
}

export function nameTable(names: Map<number, string>): Buffer {
  const records = new ByteWriter();
  const storage = new ByteWriter();
  const offsets = new Map<string, number>();
  for (const [nameID, text] of [...names].toSorted(([a], [b]) => a - b)) {
    const offset = offsets.get(text) ?? storage.length;
    if (!offsets.has(text)) storage.append(utf16be(text));
    offsets.set(text, offset);
    records.u16s([WINDOWS, UNICODE_BMP, US_ENGLISH, nameID, 2 * text.length, offset]);
  }
  return record({
    version: u16(0),
    count: u16(names.size),
    storageOffset: u16(6 + records.length),
    nameRecords: records.toBuffer(),
    storage: storage.toBuffer(),
  });
}

const COPYRIGHT = 0;
const TRADEMARK = 7;
const LICENSE = 13;
const LICENSE_URL = 14;
const FIRST_FONT_SPECIFIC = 256;

function isKept(id: number): boolean {
  return id >= FIRST_FONT_SPECIFIC || [COPYRIGHT, TRADEMARK, LICENSE, LICENSE_URL].includes(id);
}

/** What systems need to load a font, its notices, and the names of its axes. */
export function essentialNames(table: Buffer): Map<number, string> {
  return new Map([...readNames(table)].filter(([id]) => id <= POSTSCRIPT_NAME || isKept(id)));
}

/** The same table for a font of another name. Notices, and the names of axes, stay. */
export function renameFamily(table: Buffer, family: string, id: string): Buffer {
  const kept = [...readNames(table)].filter(([nameID]) => isKept(nameID));
  return nameTable(new Map([...kept, ...familyNames(family, id)]));
}

/** Each name ID's text, in US English where the font has it. */
export function readNames(table: Buffer): Map<number, string> {
  const names = new Map<number, string>();
  for (let i = 0, at = 6; i < table.readUInt16BE(2); i++, at += 12) {
    const [platform, , language, nameID, length, offset] = [0, 2, 4, 6, 8, 10].map((field) =>
      table.readUInt16BE(at + field),
    );
    if (names.has(nameID) && language !== US_ENGLISH) continue;
    const start = table.readUInt16BE(4) + offset;
    const decoder = new TextDecoder(platform === 1 ? 'latin1' : 'utf-16be');
    names.set(nameID, decoder.decode(table.subarray(start, start + length)));
  }
  return names;
}
