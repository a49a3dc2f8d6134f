// The folder that a bundler copies as it is, and whose fonts a plugin can only warn of.
import { readFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { findFiles } from '../../base/disk/find-files.ts';
import { isInside, withSlashes } from '../../base/disk/paths.ts';
import type { NamedText } from '../../base/text/source-text.ts';

export function publicFile(dir: string, path: string): Buffer | undefined {
  try {
    return isInside(dir, join(dir, path)) ? readFileSync(join(dir, path)) : undefined;
  } catch {
    return undefined;
  }
}

/** Its stylesheets that the app's source names. A framework's pages are not in the bundle to link them. */
export async function namedPublicSheets(dir: string, texts: NamedText[]): Promise<string[]> {
  if (texts.length === 0) return [];
  return (await findFiles(['**/*.css'], { cwd: dir }))
    .filter(({ path }) => texts.some(({ text }) => text.includes(basename(path))))
    .map(({ path }) => withSlashes(relative(dir, path)));
}
