import type { EncodedFont } from '../emit/plan.ts';
import { FORMAT_NAMES, FORMATS, type Format } from '../../font/formats.ts';
import { isCff } from '../../font/sfnt.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import type { Cache } from '../../base/cache/cache.ts';

export interface FontNaming {
  formats: readonly Format[];
  addHashInFontUrl: boolean;
  hashFileNames: boolean;
}

const SIGNATURES: Record<string, [Format, extension: string]> = {
  wOF2: ['woff2', 'woff2'],
  wOFF: ['woff', 'woff'],
  OTTO: ['ttf', 'otf'],
};

/** Names an existing font file without converting it. */
export function wholeFont(data: Buffer, stem: string, naming: FontNaming): EncodedFont {
  const [format, extension] = SIGNATURES[data.toString('latin1', 0, 4)] ?? ['ttf', 'ttf'];
  const hash = contentHash(data).slice(0, 10);
  if (naming.hashFileNames)
    return { format, data, name: `${stem}.${hash}.${extension}`, query: '' };
  const query = naming.addHashInFontUrl ? `?v=${hash}` : '';
  return { format, data, name: `${stem}.${extension}`, query };
}

/**
 * The font's files with no data yet, most compact format first. `hashFileNames` changes these names
 * later.
 */
export function namedFiles(sfnt: Buffer, stem: string, naming: FontNaming): EncodedFont[] {
  const query = naming.addHashInFontUrl ? `?v=${contentHash(sfnt).slice(0, 10)}` : '';
  return FORMAT_NAMES.filter((format) => naming.formats.includes(format)).map((format) => {
    // Only an exact subset of a vendor's font keeps CFF outlines.
    const extension = format === 'ttf' && isCff(sfnt) ? 'otf' : format;
    return { format, data: Buffer.alloc(0), name: `${stem}.${extension}`, query };
  });
}

/** The font in each format, most compact first. */
export function encodeFont(
  sfnt: Buffer,
  stem: string,
  naming: FontNaming,
  cache: Cache,
  names?: Map<number, string>,
): Promise<EncodedFont[]> {
  const sfntHash = contentHash(sfnt);
  return Promise.all(
    namedFiles(sfnt, stem, naming).map(async (file) => {
      const { format } = file;
      const encode = (): Buffer | Promise<Buffer> => FORMATS[format].encode(sfnt, names);
      const isCostly = format === 'woff' || format === 'woff2';
      const data = await (isCostly ? cache.through(`${sfntHash} ${format}`, encode) : encode());
      if (!naming.hashFileNames) return { ...file, data };
      const name = `${stem}.${contentHash(data).slice(0, 10)}${file.name.slice(stem.length)}`;
      return { format, data, name, query: '' };
    }),
  );
}
