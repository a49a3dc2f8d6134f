import {
  brotliCompressSync,
  brotliDecompressSync,
  constants,
  gunzipSync,
  gzipSync,
} from 'node:zlib';
import type { Site } from '../../site/site.ts';

/** Produces a file's bytes when it is written, so that only one file is in memory at a time. */
export type Content = () => Buffer;

interface Compression {
  extension: string;
  pack(data: Buffer, isInterim: boolean): Buffer;
  unpack(data: Buffer, options?: { maxOutputLength: number }): Buffer;
}

/** A server sends `a.css.gz` or `a.css.br`, where there is one, in place of `a.css`. */
export const COMPRESSIONS: Compression[] = [
  { extension: '.gz', pack: (data) => gzipSync(data, { level: 9 }), unpack: gunzipSync },
  {
    extension: '.br',
    // The best quality is slow, and wasted on an interim file that is about to be replaced.
    pack: (data, isInterim) =>
      brotliCompressSync(data, {
        params: { [constants.BROTLI_PARAM_QUALITY]: isInterim ? 1 : 11 },
      }),
    unpack: brotliDecompressSync,
  },
];

export function compressedCopyPaths(path: string): string[] {
  return COMPRESSIONS.map(({ extension }) => path + extension);
}

function decompressesTo(copy: Buffer, { unpack }: Compression, data: Buffer): boolean {
  try {
    return unpack(copy, { maxOutputLength: data.length + 1 }).equals(data);
  } catch {
    return false;
  }
}

/**
 * Recompresses a file for each `.gz` or `.br` copy that it has. If the `stored` original of a copy
 * has the same content, that is reused.
 */
export function compressedCopiesOf(
  site: Site,
  [path, content]: [string, Content],
  isInterim: boolean,
  stored: (copy: string) => Buffer | undefined,
): [string, Content][] {
  return COMPRESSIONS.filter(({ extension }) => site.has(path + extension)).map((compression) => [
    path + compression.extension,
    () => {
      const data = content();
      const copy = stored(path + compression.extension);
      return copy && decompressesTo(copy, compression, data)
        ? copy
        : compression.pack(data, isInterim);
    },
  ]);
}

/** Recompresses the copies whose content differs from the file's. */
export function staleCompressedCopies(
  site: Site,
  path: string,
  stored: (copy: string) => Buffer | undefined,
): [string, Content][] {
  const stale = COMPRESSIONS.filter((compression) => {
    const copy = site.original(path + compression.extension);
    return copy !== undefined && !decompressesTo(copy, compression, site.bytes(path));
  }).map(({ extension }) => path + extension);
  return compressedCopiesOf(site, [path, () => site.bytes(path)], false, stored).filter(([copy]) =>
    stale.includes(copy),
  );
}
