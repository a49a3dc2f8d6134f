import {
  brotliCompressSync,
  brotliDecompressSync,
  constants,
  gunzipSync,
  gzipSync,
} from 'node:zlib';
import type { Site } from '../../site/site.ts';

/** A file's bytes are made as it is written, so that no more than one is in memory. */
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
    // The best quality is slow, and wasted on a file that stands for a moment.
    pack: (data, isInterim) =>
      brotliCompressSync(data, {
        params: { [constants.BROTLI_PARAM_QUALITY]: isInterim ? 1 : 11 },
      }),
    unpack: brotliDecompressSync,
  },
];

export function twinPaths(path: string): string[] {
  return COMPRESSIONS.map(({ extension }) => path + extension);
}

function holds(twin: Buffer, { unpack }: Compression, data: Buffer): boolean {
  try {
    return unpack(twin, { maxOutputLength: data.length + 1 }).equals(data);
  } catch {
    return false;
  }
}

/** The twins that the file has, to be made again from its content, unless a `stored` one holds just that. */
export function twinsOf(
  site: Site,
  [path, content]: [string, Content],
  isInterim: boolean,
  stored: (twin: string) => Buffer | undefined,
): [string, Content][] {
  return COMPRESSIONS.filter(({ extension }) => site.has(path + extension)).map((compression) => [
    path + compression.extension,
    () => {
      const data = content();
      const twin = stored(path + compression.extension);
      return twin && holds(twin, compression, data) ? twin : compression.pack(data, isInterim);
    },
  ]);
}

/** The twins that hold something else than the file does, made again. */
export function staleTwins(
  site: Site,
  path: string,
  stored: (twin: string) => Buffer | undefined,
): [string, Content][] {
  const stale = COMPRESSIONS.filter((compression) => {
    const twin = site.original(path + compression.extension);
    return twin !== undefined && !holds(twin, compression, site.bytes(path));
  }).map(({ extension }) => path + extension);
  return twinsOf(site, [path, () => site.bytes(path)], false, stored).filter(([twin]) =>
    stale.includes(twin),
  );
}
