// Updates Workbox's precache manifest, which is inside the service worker's script.
import type { Edit } from '../../../base/text/edits.ts';
import { renewedIntegrity, withoutOurQuery } from '../integrity.ts';
import type { Entry, ListUpdate, PrecacheList } from './list.ts';

/** Workbox and sw-precache, Blazor, and any worker that fills a cache. */
const WORKER =
  /precache(?:AndRoute|Manifest|Config|Entries)|\bassetsManifest\b|addEventListener\(\s*["'`]install["'`]/;
/** `{url:"a.css",revision:"1",integrity:"sha384-…"}`, with its keys in any order. */
const ENTRY =
  /\{(?=[^{}]{0,800}\b(?:revision|integrity)\b)[^{}]{0,400}\burl["']?\s*:\s*["'`]([^"'`\n]+)["'`][^{}]{0,400}\}/g;
const REVISION = /(?<=\brevision["']?\s*:\s*)(?:null|(["'`])[^"'`]*\1)/;
const INTEGRITY = /(?<=\bintegrity["']?\s*:\s*["'`])[^"'`]*/;
const QUOTED_FILE =
  /["'`]([^"'`\n]{1,300}\.(?:css|[sx]?html?|woff2?|[ot]tf)(?:\?[^"'`\n]{0,100})?)(?=["'`])/gi;
const COMMENT_LINE = /^[ \t]*(\/\/|\*).*/gm;

export function isWorker(script: string): boolean {
  return WORKER.test(script);
}

/** The `integrity` values that `updateWorkbox` can update. */
export function updatableHashes(script: string): string[] {
  if (!isWorker(script)) return [];
  return Array.from(script.matchAll(ENTRY), ([entry]) => INTEGRITY.exec(entry)?.[0] ?? '');
}

export function updateWorkbox(list: PrecacheList, script: string): ListUpdate {
  const entries = Array.from(script.matchAll(ENTRY), ({ 0: written, 1: url, index }) => ({
    written,
    url,
    file: list.fileOf(url),
    start: index,
    end: index + written.length,
  }));
  const listed = new Set(entries.map(({ file }) => file));
  const edits: Edit[] = [];
  for (const entry of entries) {
    const { written, url, file, start, end } = entry;
    const rewritten = (other: Entry): string =>
      written
        .replace(url, () => other.url)
        .replace(REVISION, `"${list.hashOf('md5', other.file)}"`)
        .replace(INTEGRITY, (hashes) => renewedIntegrity(hashes, list.bytesOf(other.file)));
    const query = list.queryOf(file);
    const linked = query ? url.replace(/\?.*/, '') + query : withoutOurQuery(url);
    const own =
      list.mayBeStale(file) || linked !== url ? rewritten({ file, url: linked }) : written;
    const text = [
      ...(list.isDropped(file) ? [] : [own]),
      ...list.companionsOf(entry, listed).map(rewritten),
    ].join(',');
    if (text === '') edits.push(removal(script, start, end, edits.at(-1)));
    else if (text !== written) edits.push({ start, end, text });
  }
  const named = Array.from(script.replace(COMMENT_LINE, '').matchAll(QUOTED_FILE), ([, url]) =>
    list.fileOf(url),
  );
  const stale = named.find((file) => !listed.has(file) && list.mayBeStale(file));
  return { edits, fetched: [...listed, ...named], stale };
}

/** Removes an entry with the comma before it, or else with the one after it. */
function removal(script: string, start: number, end: number, previous?: Edit): Edit {
  const from = Math.max(previous?.end ?? 0, start - 100);
  const before = /,\s*$/.exec(script.slice(from, start))?.[0];
  if (before) return { start: start - before.length, end, text: '' };
  const after = /^\s*,/.exec(script.slice(end, end + 100))?.[0] ?? '';
  return { start, end: end + after.length, text: '' };
}
