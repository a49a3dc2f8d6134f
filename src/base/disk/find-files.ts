import { readdirSync } from 'node:fs';
import { join, parse, relative, resolve, sep } from 'node:path';
import { ConfigError } from '../errors/errors.ts';
import { compareText } from '../text/strings.ts';
import { isDirectory, isInside, withSlashes } from './paths.ts';

export interface Match {
  path: string;
  /** The folder that the glob starts from: all before its first wildcard. */
  base: string;
}

/** The folder to search, and the glob within it. A real name wins over its reading as a glob. */
export function splitGlob(pattern: string, cwd: string): { base: string; glob: string } {
  // On Windows, the root may be a drive or a server's share.
  const { root } = parse(withSlashes(pattern));
  const parts = withSlashes(pattern).slice(root.length).split('/');
  let base = resolve(cwd, root || '.');
  for (; parts.length > 0; parts.shift()) {
    const next = resolve(base, parts[0]);
    const isWild = /[*?[\]{}()]/.test(parts[0]);
    if (!isDirectory(next) && (isWild || parts.length === 1)) break;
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

/** What `**` and an extension match in a folder of plain files, without loading the glob library. */
function flatMatches(base: string, glob: string, dot: boolean): string[] | undefined {
  const extension = /^\*\*\/\*(\.\w+)$/.exec(glob)?.[1].toLowerCase();
  if (!extension) return undefined;
  const entries = readdirSync(base, { withFileTypes: true });
  if (!entries.every((entry) => entry.isFile())) return undefined;
  return entries
    .map(({ name }) => name)
    .filter((name) => (dot || name[0] !== '.') && name.toLowerCase().endsWith(extension));
}

async function globbed(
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

/** The files that these globs, paths or folders name, less those of globs that start with `!`. */
export async function findFiles(
  patterns: readonly string[],
  { cwd, skip = [], dot = false }: GlobOptions,
): Promise<Match[]> {
  const expand = async (pattern: string): Promise<Match[]> => {
    const { base, glob } = splitGlob(pattern, cwd);
    if (!isDirectory(base)) return [];
    if (!glob.includes('*') && !glob.includes('/') && readdirSync(base).includes(glob))
      return [{ base, path: join(base, glob) }];
    const paths = flatMatches(base, glob, dot) ?? (await globbed(base, glob, skip, dot));
    return paths.toSorted(compareText).map((path) => ({
      base,
      path:
        (base.endsWith(sep) ? base : base + sep) + (sep === '/' ? path : path.replaceAll('/', sep)),
    }));
  };
  if (patterns.some((pattern) => pattern.replace(/^!/, '') === ''))
    throw new ConfigError('A glob is empty. Remove it.');
  const expandAll = async (some: string[]): Promise<Match[]> =>
    (await Promise.all(some.map(expand))).flat();
  const excluded = patterns
    .filter((pattern) => pattern.startsWith('!'))
    .map((pattern) => pattern.slice(1));
  const seen = new Set((await expandAll(excluded)).map(({ path }) => path));
  const matches = await expandAll(patterns.filter((pattern) => !pattern.startsWith('!')));
  return matches.filter(({ path }) => !seen.has(path) && seen.add(path));
}
