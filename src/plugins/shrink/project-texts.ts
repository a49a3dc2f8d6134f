import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { cacheFile, readCacheFile, writeCacheFile } from '../../base/cache/cache-file.ts';
import { eachScannedFile } from '../../base/disk/scanned-files.ts';
import { isFile, isInside, realPath } from '../../base/disk/paths.ts';
import type { NamedText } from '../../base/text/source-text.ts';

const OUTPUT_FOLDERS = ['dist', 'build', 'out', 'coverage', '_site', 'storybook-static'];

export const isStyleSource = (path: string): boolean => /\.(p?css|s[ac]ss|less|styl)$/i.test(path);

/** The package that holds a bundler's root, which may be only its `app` folder. */
export function packageRoot(dir: string, start = dir): string {
  if (existsSync(join(dir, 'package.json'))) return dir;
  return dirname(dir) === dir ? start : packageRoot(dirname(dir), start);
}

/** The app's own text files. They include the icons that only a server or a template shows. */
export async function projectTexts(
  root: string,
  outDir: string | string[] | undefined,
  globs = ['**/*'],
): Promise<NamedText[]> {
  const cwd = packageRoot(root);
  const skip = [...OUTPUT_FOLDERS.map((name) => join(cwd, name)), outDir ?? []]
    .flat()
    .filter((dir) => !isInside(dir, root));
  const texts: NamedText[] = [];
  // A larger file is data that no one wrote by hand.
  const context = { cwd, skip, maxBytes: 4e6, warn() {}, watch() {} };
  const serverOutput = new Set(recordedServerOutput(root));
  await eachScannedFile(globs, context, (path, text) => {
    if (!serverOutput.has(resolve(cwd, path))) texts.push({ path, text });
  });
  return texts;
}

const outDirsCacheFile = (root: string): string | undefined =>
  cacheFile(root, `output folders ${packageRoot(root)}`);

/** The folders that the project's builds write to. They are skipped, or one build would read another's output as source. */
export function recordedOutDirs(root: string): string[] {
  const file = outDirsCacheFile(root);
  return (file && readCacheFile<string[]>(file)?.value) || [];
}

export function recordOutDir(root: string, outDir: string): void {
  const file = outDirsCacheFile(root);
  if (file) writeCacheFile(file, [...new Set([...recordedOutDirs(root), outDir])]);
}

const serverOutputCacheFile = (root: string): string | undefined =>
  cacheFile(root, `server output ${packageRoot(root)}`);

function recordedServerOutput(root: string): string[] {
  const file = serverOutputCacheFile(root);
  return (file && readCacheFile<string[]>(file)?.value) || [];
}

/** Keeps the next build from reading these files as source. Their folder may also hold real source. */
export function recordServerOutput(root: string, outDir: string, names: string[]): void {
  const file = serverOutputCacheFile(root);
  const earlier = recordedServerOutput(root).filter(isFile);
  const paths = names.map((name) => resolve(realPath(outDir), name));
  if (file) writeCacheFile(file, [...new Set([...earlier, ...paths])]);
}
