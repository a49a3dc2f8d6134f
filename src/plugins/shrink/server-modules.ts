// The modules of a framework's server builds, which may name icons that the client's stylesheet draws.
// They affect a cut only if one process builds the server and then the client. What another process
// left in the cache may be missing or old, so it only ever leads to a warning.
import { cacheFile, readCacheFile, writeCacheFile } from '../../base/cache/cache-file.ts';
import { isFile, shownPath } from '../../base/disk/paths.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import { decodeText, isText } from '../../base/text/encodings.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { packageRoot } from './project-texts.ts';

/** The files of each server build, by a name for that build. Next has a second server build for its edge runtime. */
type ServerModules = Map<string, string[]>;

/** What this process has built of each project. */
const buildsByProject = new Map<string, { hasClientStarted: boolean; counted: ServerModules }>();

const buildsOf = (root: string): { hasClientStarted: boolean; counted: ServerModules } =>
  ensure(buildsByProject, packageRoot(root), () => ({
    hasClientStarted: false,
    counted: new Map(),
  }));

const modulesCacheFile = (root: string): string | undefined =>
  cacheFile(root, `modules by server ${packageRoot(root)}`);

function recordedModules(root: string): ServerModules {
  const file = modulesCacheFile(root);
  return (file && readCacheFile<ServerModules>(file)?.value) || new Map();
}

/** A server build that ends after this call does not count. Otherwise the cut would depend on which build is faster. */
export function recordClientStart(root: string): void {
  buildsOf(root).hasClientStarted = true;
}

/** Returns the files that the modules' ids name. */
export function recordServerModules(root: string, server: string, ids: string[]): string[] {
  const paths = [...new Set(ids.map((id) => id.replace(/\?.*/s, '')))]
    .filter((path) => !path.includes('\0') && !/\.(p?css|s[ac]ss|less|styl|svg)$/i.test(path))
    .filter(isFile)
    .toSorted();
  const { hasClientStarted, counted } = buildsOf(root);
  if (!hasClientStarted || counted.has(server)) counted.set(server, paths);
  const file = modulesCacheFile(root);
  if (file) writeCacheFile(file, recordedModules(root).set(server, paths));
  return paths;
}

export function moduleTexts(root: string, paths: string[]): NamedText[] {
  const base = packageRoot(root);
  return [...new Set(paths)].toSorted().flatMap((path) => {
    const data = readIfExists(path);
    return data && isText(data) ? { path: shownPath(base, path), text: decodeText(data) } : [];
  });
}

export const countedServers = (root: string): string[] => [...buildsOf(root).counted.keys()];

/** The server modules whose icons the client's cut keeps. */
export function serverTexts(root: string): NamedText[] {
  return moduleTexts(root, [...buildsOf(root).counted.values()].flat());
}

/** The modules of the other server builds, as they were last built. */
export function uncountedServerTexts(root: string): NamedText[] {
  const { counted } = buildsOf(root);
  const paths = [...recordedModules(root)].flatMap(([name, own]) => (counted.has(name) ? [] : own));
  return moduleTexts(root, paths);
}
