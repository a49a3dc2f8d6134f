import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { GENERATED_MARK } from './manifest.ts';
import { codeOf, IconweldError, messageOf } from '../errors/errors.ts';
import { findFiles, splitGlob } from './find-files.ts';
import { shownPath } from './paths.ts';
import { ensure } from '../timing/compute-once.ts';
import { borrowFile } from './read-file.ts';
import { decodeText, isText } from '../text/encodings.ts';
import { readManifest, type Manifest } from './manifest.ts';

const MAX_SCANNED_BYTES = 32e6;

/** Returns undefined for a binary file, or a file that has just been deleted. */
function readText(path: string): string | undefined {
  try {
    const bytes = borrowFile(path, MAX_SCANNED_BYTES, isText);
    return bytes && decodeText(bytes);
  } catch (cause) {
    if (codeOf(cause) === 'ENOENT') return undefined;
    throw new IconweldError(
      `Cannot scan ${path}: ${messageOf(cause)}. Leave it out with a glob that starts with "!".`,
      { cause },
    );
  }
}

interface Context {
  cwd: string;
  outDir?: string;
  warn(message: string): void;
  /** Called with each folder that watch mode should observe. */
  watch(path: string): void;
  /** More folders to leave out. */
  skip?: string[];
  /** Larger files are skipped. */
  maxBytes?: number;
}

/** Passes each text file that matches the globs to `visit`, except iconweld's output and config. */
export async function eachScannedFile(
  globs: string[],
  context: Context,
  visit: (file: string, text: string) => void,
): Promise<void> {
  const { cwd, outDir, skip = [], maxBytes } = context;
  for (const glob of globs) {
    if (!glob.startsWith('!')) context.watch(splitGlob(glob, cwd).base);
  }
  const matches = await findFiles(globs, { cwd, skip: outDir ? [outDir, ...skip] : skip });
  if (matches.length === 0)
    context.warn(`"scan" matches no file: ${globs.join(', ')} in ${resolve(cwd)}.`);
  const written = new Map(outDir ? [...readManifest(outDir), ...readManifest(outDir, true)] : []);
  const manifests = new Map<string, Manifest>();
  // Generated JSON and minified CSS have no header comment, so look for another build's manifest.
  const isOtherBuildOutput = (path: string): boolean =>
    /\.(s?css|json)$/.test(path) &&
    [dirname(path), dirname(dirname(path))].some((dir) =>
      ensure(manifests, dir, () => readManifest(dir)).has(path),
    );
  for (const { path } of matches) {
    if (
      written.has(path) ||
      isOtherBuildOutput(path) ||
      (maxBytes && (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > maxBytes) ||
      /iconweld\.config\.\w+$|\.map$|(-lock\.(json|yaml)|\.lock)$/.test(path)
    )
      continue;
    const text = readText(path);
    if (text !== undefined && !text.slice(0, 300).includes(GENERATED_MARK))
      visit(shownPath(cwd, path), text);
  }
}
