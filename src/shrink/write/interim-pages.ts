// While the files of an earlier copy are replaced, its pages must accept the old ones and the new.
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { Write } from '../../base/disk/commit.ts';
import { newHashesOf, withInterimHashes } from '../deliver/interim-hashes.ts';
import { COMPRESSIONS } from '../deliver/twins.ts';
import { isPagePath } from '../../site/file-kinds.ts';
import { decodeText, encodeLike, isUnicode } from '../../base/text/encodings.ts';
import { once } from '../../base/timing/compute-once.ts';
import { withoutTwinEnding } from './permissions.ts';

const HASHED_KINDS = /\.(css|m?js|woff2?|[ot]tf)$/i;
const compressionOf = (path: string): (typeof COMPRESSIONS)[number] | undefined =>
  COMPRESSIONS.find(({ extension }) => extension === extname(path));

/** A host may serve a page from a file without an extension. */
export function mayBePage(path: string): boolean {
  const plain = withoutTwinEnding(path);
  return isPagePath(plain) || extname(plain) === '';
}

/** Those of these old pages that have the hash of a file to be replaced, with its new hash too. */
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
  // Made again when they are staged, so that a large site's pages are not all held.
  return pages
    .filter(interimOf)
    .map((path) => ({ path, like: path, data: () => interimOf(path) as Buffer }));
}

/** Empty for a compressed copy that is damaged, which no browser can read either. */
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
