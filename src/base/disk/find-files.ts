import { readdirSync } from 'node:fs';
import { join, parse, relative, resolve, sep } from 'node:path';
import { ConfigError } from '../errors/errors.ts';
import { compareText } from '../text/strings.ts';
import { isDirectory, isInside, withSlashes } from './paths.ts';

export interface Match {
  path: string;
  /** The folder that the glob starts from: the part before its first wildcard. */
  base: string;
}

/**
 * Splits a pattern into the folder to search and the glob within it. An existing folder such as
 * `[id]` is taken literally.
 */
export function splitGlob(pattern: string, cwd: string): { base: string; glob: string } {
  // On Windows, the root may be a drive or a server's share.
  const { root } = parse(withSlashes(pattern));
  const parts = withSlashes(pattern).slice(root.length).split('/');
  let base = resolve(cwd, root || '.');
  for (; parts.length > 0; parts.shift()) {
    const next = resolve(base, parts[0]);
    const hasWildcard = /[*?[\]{}()]/.test(parts[0]);
    if (!isDirectory(next) && (hasWildcard || parts.length === 1)) break;
    base = next;
  }
  return { base, glob: parts.join('/') || '**/*' };
}

export interface GlobOptions {
  cwd: string;
  /** Folders to leave out, unless a glob starts inside one. */
  skip?: string[];
  /** Whether wildcards match names that start with a dot. */
  dot?: boolean;
}

/**
 * A fast path that avoids loading the glob library: matches a recursive glob for one extension in a
 * folder without subfolders.
 */
function flatMatches(base: string, glob: string, dot: boolean): string[] | undefined {
  const extension = /^\*\*\/\*(\.\w+)$/.exec(glob)?.[1].toLowerCase();
  if (!extension) return undefined;
  const entries = readdirSync(base, { withFileTypes: true });
  if (!entries.every((entry) => entry.isFile())) return undefined;
  return entries
    .map(({ name }) => name)
    .filter((name) => (dot || name[0] !== '.') && name.toLowerCase().endsWith(extension));
}

async function globMatches(
  base: string,
  glob: string,
  skip: string[],
  dot: boolean,
): Promise<string[]> {
  const { globSync, escapePath } = await import('tinyglobby');
  const skipped = skip.filter((dir) => dir !== base && isInside(base, dir));
  const ignore = [
    '**/node_modules/**',
    '**/.git/**',
    ...skipped.map((dir) => `${escapePath(withSlashes(relative(base, dir)))}/**`),
  ];
  return globSync(glob, {
    cwd: base,
    ignore,
    dot,
    caseSensitiveMatch: false,
    expandDirectories: false,
  });
}

/** The files that match these globs, paths or folders. A pattern that starts with `!` excludes. */
export async function findFiles(
  patterns: readonly string[],
  { cwd, skip = [], dot = false }: GlobOptions,
): Promise<Match[]> {
  const expand = async (pattern: string): Promise<Match[]> => {
    const { base, glob } = splitGlob(pattern, cwd);
    if (!isDirectory(base)) return [];
    if (!glob.includes('*') && !glob.includes('/') && readdirSync(base).includes(glob))
      return [{ base, path: join(base, glob) }];
    const paths = flatMatches(base, glob, dot) ?? (await globMatches(base, glob, skip, dot));
    return paths.toSorted(compareText).map((path) => ({
      base,
      path:
        (base.endsWith(sep) ? base : base + sep) + (sep === '/' ? path : path.replaceAll('/', sep)),
    }));
  };
  if (patterns.some((pattern) => pattern.replace(/^!/, '') === ''))
    throw new ConfigError('A glob is empty. Remove it.');
  const expandAll = async (globs: string[]): Promise<Match[]> =>
    (await Promise.all(globs.map(expand))).flat();
  const excluded = patterns
    .filter((pattern) => pattern.startsWith('!'))
    .map((pattern) => pattern.slice(1));
  const seen = new Set((await expandAll(excluded)).map(({ path }) => path));
  const matches = await expandAll(patterns.filter((pattern) => !pattern.startsWith('!')));
  return matches.filter(({ path }) => {
    const isNew = !seen.has(path);
    seen.add(path);
    return isNew;
  });
}
