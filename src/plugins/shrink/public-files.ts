// Reads the public folder. A bundler copies it unchanged, so a plugin can only warn of its fonts.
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

/** The folder's stylesheets that the app's source mentions. A framework's pages, which link them, are not in the bundle. */
export async function referencedPublicStylesheets(
  dir: string,
  texts: NamedText[],
): Promise<string[]> {
  if (texts.length === 0) return [];
  return (await findFiles(['**/*.css'], { cwd: dir }))
    .filter(({ path }) => texts.some(({ text }) => text.includes(basename(path))))
    .map(({ path }) => withSlashes(relative(dir, path)));
}
