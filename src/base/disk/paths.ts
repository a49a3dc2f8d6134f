import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

export function withSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

export function isInside(dir: string, path: string): boolean {
  const relativePath = relative(dir, path);
  return relativePath !== '..' && !relativePath.startsWith(`..${sep}`) && !isAbsolute(relativePath);
}

/** A path for a message: relative where it lies below `cwd`. */
export function shownPath(cwd: string, path: string): string {
  return withSlashes(path.startsWith(cwd + sep) ? path.slice(cwd.length + 1) : path);
}

export function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The file that stands where this path needs a folder, as `a.txt` does in `a.txt/b/c.html`. */
export function fileAbove(path: string): string | undefined {
  const parent = dirname(path);
  if (parent === path || isDirectory(parent)) return undefined;
  return existsSync(parent) ? parent : fileAbove(parent);
}

/** Resolves symbolic links, even if the last parts of the path do not exist yet. */
export function realPath(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync(path);
  return join(realPath(dirname(path)), basename(path));
}
