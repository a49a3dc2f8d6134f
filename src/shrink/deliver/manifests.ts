// A server links its assets through a manifest, which may also hold each file's size and hashes.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import * as v from 'valibot';
import { isDerivedFile } from '../../site/file-kinds.ts';
import type { Site } from '../../site/site.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import { renewedIntegrity } from './integrity.ts';

const MANIFEST_NAME =
  /(^|\/)((\.sprockets-)?manifest(-[\da-f]{32})?|\.manifest|staticfiles)\.json$/;

const hash = v.nullish(v.string());
const sprockets = v.object({
  files: v.record(v.string(), v.object({ logical_path: v.string(), integrity: hash })),
});
const django = v.object({ paths: v.record(v.string(), v.string()) });
/** Propshaft's older format has only the file name. */
const propshaft = v.record(
  v.string(),
  v.union([v.string(), v.object({ digested_path: v.string(), integrity: hash })]),
);

interface AssetMetadata {
  size?: unknown;
  digest?: unknown;
  integrity?: string | null;
}

interface Asset {
  path: string;
  /** The logical name that templates use for the asset. */
  name: string;
  /** An object inside the manifest's `data`, so changing it changes the manifest. */
  metadata: AssetMetadata;
}

export interface Manifest extends NamedText {
  data: unknown;
  assets: Asset[];
}

/** Finds the asset manifests of Sprockets, Propshaft and Django. */
export function manifestsIn(site: Site): Manifest[] {
  return [...site.texts((path) => MANIFEST_NAME.test(path))].flatMap(({ path, text }) => {
    let data: unknown;
    try {
      data = JSON.parse(text);
    } catch {
      // The server cannot read it either.
      return [];
    }
    const assets = assetsIn(data, posix.basename(path)).map((asset) => ({
      ...asset,
      path: posix.join(posix.dirname(path), asset.path),
    }));
    return assets.length > 0 ? [{ path, text, data, assets }] : [];
  });
}

function assetsIn(data: unknown, fileName: string): Asset[] {
  if (v.is(sprockets, data))
    return Object.entries(data.files).map(([path, metadata]) => ({
      path,
      name: metadata.logical_path,
      metadata,
    }));
  if (v.is(django, data))
    return Object.entries(data.paths).map(([name, path]) => ({ path, name, metadata: {} }));
  if (fileName !== '.manifest.json' || !v.is(propshaft, data)) return [];
  return Object.entries(data).map(([name, entry]) =>
    typeof entry === 'string'
      ? { path: entry, name, metadata: {} }
      : { path: entry.digested_path, name, metadata: entry },
  );
}

/**
 * Updates the sizes and hashes of edited files. That includes files that only an earlier run
 * edited: compiling again keeps such a file, but lists it with the size and hashes of its source.
 */
export function updateManifests(site: Site, marked: ReadonlySet<string>): void {
  if (site.edits.size + marked.size === 0) return;
  const isOurs = (path: string): boolean =>
    site.edits.has(path) || marked.has(path) || (isDerivedFile(path) && site.has(path));
  for (const { path, text, data, assets } of manifestsIn(site)) {
    const before = JSON.stringify(data);
    for (const asset of assets)
      if (isOurs(asset.path)) updateMetadata(asset.metadata, site.bytes(asset.path));
    if (JSON.stringify(data) === before || site.whyReadOnly(path)) continue;
    const indent = /^[ \t]+(?=")/m.exec(text)?.[0];
    site.edit(path, [
      { start: 0, end: text.trimEnd().length, text: JSON.stringify(data, null, indent) },
    ]);
  }
}

function updateMetadata(metadata: AssetMetadata, bytes: Buffer): void {
  if (typeof metadata.size === 'number') metadata.size = bytes.length;
  if (typeof metadata.digest === 'string' && metadata.digest.length === 64)
    metadata.digest = createHash('sha256').update(bytes).digest('hex');
  metadata.integrity &&= renewedIntegrity(metadata.integrity, bytes);
}

/** A template that has the server put a stylesheet's hash into its link. */
export interface HashRequest {
  template: string;
  /** The stylesheets' names without `.css`. Undefined if the template may mean any stylesheet. */
  names?: string[];
}

/** Rails' option and helper, and the tags of django-sri. */
const HASH_REQUEST =
  /\bintegrity["']?(?::|\s*=>)\s*(?!\s|false\b|nil\b|["'])|\basset_integrity\b|\{%\s*sri_(?:integrity_)?static\b/g;
/** `stylesheet_link_tag "a", "b", media: "all", ` gives `"a", "b", `. */
const NAMED_BEFORE =
  /\bstylesheet_link_tag[\s(]+((?:(?:"[^"#]+"|'[^']+')\s*,\s*)+)(?:["':]?$|["']?[\w-]+["']?:|:\w+\s*=>)/;
const NAMED_AFTER = /^[\s(]*("[^"#]+"|'[^']+')\s*(?![\s|+.])/;
const QUOTED = /["']([^"']+)["']/g;
const MAX_CALL_LENGTH = 500;

export function hashRequestsIn(scanned: NamedText[]): HashRequest[] {
  return scanned.flatMap(({ path, text }) =>
    // In a script, `integrity:` is a key of its own objects.
    Array.from(/\.[cm]?[jt]sx?$/i.test(path) ? [] : text.matchAll(HASH_REQUEST)).flatMap(
      ({ 0: request, index }) => {
        const isOption = request.startsWith('integrity');
        // A call continues on the next line after a comma or a bracket.
        const call = text
          .slice(Math.max(0, index - MAX_CALL_LENGTH), index)
          .split(/<%|(?<![,(\s])\s*\n/)
          .at(-1) as string;
        if (isOption && /\bjavascript_\w+_tags?\b|^\s*pin(_all_from)?\b/.test(call)) return [];
        const list = isOption
          ? NAMED_BEFORE.exec(call)
          : NAMED_AFTER.exec(text.slice(index + request.length, index + MAX_CALL_LENGTH));
        const names = list && Array.from(list[1].matchAll(QUOTED), ([, name]) => bareName(name));
        return { template: path, names: names ?? undefined };
      },
    ),
  );
}

export function bareName(name: string): string {
  return name.replace(/\.css$/i, '');
}
