// A page and its stylesheet cannot be replaced atomically. In between, an interim version of the
// page has the hashes of both the old and the new stylesheet, and a browser accepts either.
import { createHash } from 'node:crypto';
import { decodeHTMLAttribute } from 'entities/decode';
import type { Edit } from '../../base/text/edits.ts';

const INTEGRITY = /(?<=\sintegrity\s*=\s*)(?:(["'])([^"']*)\1|([^\s"'>]+))/gi;

/** Browsers ignore this integrity option. It marks the hashes to remove if a run is killed. */
const INTERIM_OPTION = '?iconweld';
const INTERIM_HASH = /(?: |&#32;)sha\d{3}-[\w+/=]+\?iconweld/g;

export function integrityOf(algorithm: string, data: Buffer | string): string {
  return `${algorithm}-${createHash(algorithm).update(data).digest('base64')}`;
}

/** The new hashes of the files that are replaced, by their old hashes. */
export type NewHashes = Map<string, string[]>;

export function newHashesOf(
  replacements: Iterable<{ old: Buffer; fresh: Buffer | string }>,
): NewHashes {
  const hashes: NewHashes = new Map();
  for (const { old, fresh } of replacements) {
    for (const algorithm of ['sha256', 'sha384', 'sha512']) {
      const hash = integrityOf(algorithm, old);
      hashes.set(hash, [...(hashes.get(hash) ?? []), integrityOf(algorithm, fresh)]);
    }
  }
  return hashes;
}

export function withInterimHashes(html: string, newHashes: NewHashes): string {
  return html.replace(INTEGRITY, (_, quote = '', quoted?: string, bare?: string) => {
    const written = quoted ?? bare ?? '';
    const hashes = decodeHTMLAttribute(written)
      .split(/\s+/)
      .map((token) => token.split('?')[0]);
    const added = hashes
      .flatMap((hash) => newHashes.get(hash) ?? [])
      .filter((hash) => !hashes.includes(hash))
      .map((hash) => hash + INTERIM_OPTION);
    return quote + [written, ...added].join(quote ? ' ' : '&#32;') + quote;
  });
}

export function withoutInterimHashes(html: string): Edit[] {
  return Array.from(html.matchAll(INTERIM_HASH), ({ 0: hash, index }) => ({
    start: index,
    end: index + hash.length,
    text: '',
  }));
}
