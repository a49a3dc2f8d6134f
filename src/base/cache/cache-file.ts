import { closeSync, existsSync, mkdirSync, openSync, readSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { readAsset } from '../runtime/own-package.ts';
import { contentHash } from '../text/content-hash.ts';
import { replaceFile } from '../disk/atomic-file.ts';

// A cache file holds a hash, the header's length, the header, and the blobs that the header lists.
// Read and write errors are ignored, because a cache miss only costs time.

const HASH_LENGTH = 40;

interface Header<Value> {
  version: string;
  value: Value;
  blobs: [length: number, hash: string][];
}

const version = (): string => `${readAsset('dist/build-id')} ${process.version}`;

/** The cache file's path in the nearest Node project at or above `cwd`, if there is one. */
export function cacheFile(cwd: string, name: string): string | undefined {
  if (['package.json', 'node_modules'].some((entry) => existsSync(join(cwd, entry)))) {
    return join(cwd, 'node_modules/.cache/iconweld', contentHash(name));
  }
  return dirname(cwd) === cwd ? undefined : cacheFile(dirname(cwd), name);
}

/** Reads the blobs only if `accepts` returns true for the value. */
export function readCacheFile<Value>(
  file: string,
  accepts: (value: Value) => boolean = () => true,
): { value: Value; blobs: Buffer[] } | undefined {
  let descriptor: number | undefined;
  try {
    const open = openSync(file, 'r');
    descriptor = open;
    const read = (length: number, hash?: string): Buffer => {
      const bytes = Buffer.allocUnsafe(length);
      if (readSync(open, bytes) !== length || (hash && contentHash(bytes) !== hash))
        throw new Error('Damaged');
      return bytes;
    };
    const start = read(HASH_LENGTH + 4);
    const header = deserialize(
      read(start.readUInt32BE(HASH_LENGTH), start.toString('latin1', 0, HASH_LENGTH)),
    ) as Header<Value>;
    if (header.version !== version() || !accepts(header.value)) return undefined;
    return { value: header.value, blobs: header.blobs.map(([length, hash]) => read(length, hash)) };
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function writeCacheFile(file: string, value: unknown, blobs: Buffer[] = []): void {
  try {
    const header = serialize({
      version: version(),
      value,
      blobs: blobs.map((blob) => [blob.length, contentHash(blob)]),
    });
    const start = Buffer.alloc(HASH_LENGTH + 4, contentHash(header));
    start.writeUInt32BE(header.length, HASH_LENGTH);
    mkdirSync(dirname(file), { recursive: true });
    replaceFile(file, start, header, ...blobs);
  } catch {
    // The build works without a cache.
  }
}
