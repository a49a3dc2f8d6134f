// Angular's ngsw.json.
import * as v from 'valibot';
import { isSliceName } from '../../../site/fonts/subset-name.ts';
import type { ListUpdate, PrecacheList } from './list.ts';

const assetGroup = v.looseObject({
  installMode: v.optional(v.string()),
  urls: v.array(v.string()),
  cacheQueryOptions: v.optional(
    v.looseObject({
      ignoreSearch: v.optional(v.boolean()),
      /** Records that iconweld set `ignoreSearch`, so that a later run can remove it. */
      x_iconweld: v.optional(v.boolean()),
    }),
  ),
});
const manifestSchema = v.looseObject({
  hashTable: v.record(v.string(), v.string()),
  assetGroups: v.optional(v.array(assetGroup)),
});

export function updateAngular(list: PrecacheList, json: string): ListUpdate {
  const manifest = parseJson(json);
  // Angular's worker cannot read it either.
  if (!v.is(manifestSchema, manifest)) return { edits: [], fetched: [] };
  const before = JSON.stringify(manifest);
  const { hashTable, assetGroups = [] } = manifest;
  const listed = new Set(Object.keys(hashTable).map((url) => list.fileOf(url)));
  const fetched: string[] = [];
  const added: Record<string, string> = {};
  for (const group of assetGroups) {
    const isPrefetched = group.installMode === 'prefetch';
    const entries = group.urls.map((url) => ({ url, file: list.fileOf(url) }));
    const companions = entries.flatMap((entry) => list.companionsOf(entry, listed));
    // A lazy group fetches a slice only when a page asks for it.
    const dropped = entries.filter(
      ({ file }) => list.isDropped(file) && (isPrefetched || !isSliceName(file)),
    );
    const kept = entries.filter((entry) => !dropped.includes(entry));
    group.urls = [...kept, ...companions].map(({ url }) => url);
    for (const { url } of dropped) delete hashTable[url];
    for (const { url, file } of companions) added[url] = list.hashOf('sha1', file);
    if (isPrefetched) fetched.push(...kept.map(({ file }) => file));
    const hasQueries = kept.some(({ file }) => list.queryOf(file));
    ignoreQueries(group, hasQueries);
  }
  for (const url of Object.keys(hashTable)) {
    const file = list.fileOf(url);
    if (list.mayBeStale(file)) hashTable[url] = list.hashOf('sha1', file);
  }
  Object.assign(hashTable, added);
  if (JSON.stringify(manifest) === before) return { edits: [], fetched };
  const text = JSON.stringify(manifest, null, 2);
  return { edits: [{ start: 0, end: json.trimEnd().length, text }], fetched };
}

/**
 * Angular drops the query of a listed URL, so its cache needs `ignoreSearch` to serve a link with
 * one.
 */
function ignoreQueries(group: v.InferOutput<typeof assetGroup>, isWanted: boolean): void {
  const options = group.cacheQueryOptions;
  if (isWanted && !options?.ignoreSearch) {
    group.cacheQueryOptions = { ...options, ignoreSearch: true, x_iconweld: true };
  } else if (!isWanted && options?.x_iconweld) {
    delete options.ignoreSearch;
    delete options.x_iconweld;
  }
}

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
