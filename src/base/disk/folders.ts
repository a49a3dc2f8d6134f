import { mkdirSync, rmdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { isInside } from './paths.ts';

/**
 * Creates a folder and its parents. Returns a function that removes them again if they are empty.
 */
export function makeDir(dir: string): () => void {
  const top = mkdirSync(dir, { recursive: true });
  return () => {
    if (top !== undefined) removeEmptyDirs(dir, dirname(top));
  };
}

/** Removes `dir` and then its parents, stopping at `top` or at a folder that is not empty. */
export function removeEmptyDirs(dir: string, top: string): void {
  try {
    for (let at = dir; at !== top && isInside(top, at); at = dirname(at)) rmdirSync(at);
  } catch {
    // The folder is not empty.
  }
}
