import { ConfigError } from '../base/errors/errors.ts';
import { FULL_NAME, POSTSCRIPT_NAME, readNames } from './name.ts';
import { readSfnt, requireTable, writeSfnt } from './sfnt.ts';

export function isCollection(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'ttcf';
}

/** One font of a collection, by its number from 0, its full name or its PostScript name. */
export function pickFace(collection: Buffer, label: string, wanted?: string | number): Buffer {
  const faces = [];
  for (let index = 0; index < collection.readUInt32BE(8); index++) {
    const tables = readSfnt(collection, collection.readUInt32BE(12 + 4 * index));
    const all = readNames(requireTable(tables, 'name'));
    const names = [FULL_NAME, POSTSCRIPT_NAME].flatMap((id) => all.get(id) ?? []);
    if ([String(index), ...names].some((name) => name.toLowerCase() === `${wanted}`.toLowerCase()))
      return writeSfnt(tables, false);
    faces.push(`${index} (${names[0] ?? 'no name'})`);
  }
  const fault = wanted === undefined ? 'is a collection of fonts' : `has no face "${wanted}"`;
  throw new ConfigError(
    `${label} ${fault}. Take one out with "iconweld font --face", by its number or name: ${faces.join(', ')}.`,
  );
}
