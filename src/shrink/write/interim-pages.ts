// While the files of an earlier copy are replaced, its pages must accept both old and new hashes.
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { Write } from '../../base/disk/commit.ts';
import { newHashesOf, withInterimHashes } from '../deliver/interim-hashes.ts';
import { COMPRESSIONS } from '../deliver/compressed-copies.ts';
import { isPagePath } from '../../site/file-kinds.ts';
import { decodeText, encodeLike, isUnicode } from '../../base/text/encodings.ts';
import { once } from '../../base/timing/compute-once.ts';
import { uncompressedPath } from './permissions.ts';

const HASHED_KINDS = /\.(css|m?js|woff2?|[ot]tf)$/i;
const compressionOf = (path: string): (typeof COMPRESSIONS)[number] | undefined =>
  COMPRESSIONS.find(({ extension }) => extension === extname(path));

/** A host may serve a page from a file without an extension. */
export function mayBePage(path: string): boolean {
  const plain = uncompressedPath(path);
  return isPagePath(plain) || extname(plain) === '';
}

/** Interim versions of the pages that have the hash of a replaced file, with the new hash added. */
export function interimPages(pages: string[], replaced: Write[]): (Write & { data(): Buffer })[] {
  const newHashes = once(() => newHashesOf(replacementsIn(replaced)));
  const interimOf = (path: string): Buffer | undefined => {
    const bytes = unpacked(path);
    const isLegacy = !isUnicode(bytes);
    const old = isLegacy ? bytes.toString('latin1') : decodeText(bytes);
    const html = withInterimHashes(old, newHashes());
    if (html === old) return undefined;
    const data = isLegacy ? Buffer.from(html, 'latin1') : encodeLike(html, bytes);
    return compressionOf(path)?.pack(data, true) ?? data;
  };
  if (!replaced.some(({ path }) => HASHED_KINDS.test(path))) return [];
  // Each page is computed again when it is written, so that they are not all in memory at once.
  return pages
    .filter(interimOf)
    .map((path) => ({ path, like: path, data: () => interimOf(path) as Buffer }));
}

/** Reads and decompresses a file. A damaged compressed copy is empty, as no browser can read it. */
function unpacked(path: string): Buffer {
  const data = readFileSync(path);
  try {
    return compressionOf(path)?.unpack(data) ?? data;
  } catch {
    return Buffer.alloc(0);
  }
}

function* replacementsIn(replaced: Write[]): Generator<{ old: Buffer; fresh: Buffer | string }> {
  for (const file of replaced.filter(({ path }) => HASHED_KINDS.test(path)))
    yield {
      old: readFileSync(file.path),
      fresh: file.data ? file.data() : readFileSync(file.like),
    };
}
