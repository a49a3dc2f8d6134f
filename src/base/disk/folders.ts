import { mkdirSync, rmdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { isInside } from './paths.ts';

/** Returns a function that removes the folders which this made, as far as they are empty. */
export function makeDir(dir: string): () => void {
  const top = mkdirSync(dir, { recursive: true });
  return () => top !== undefined && removeEmptyDirs(dir, dirname(top));
}

/** `dir` and the folders above it, as far as they are empty and below `top`. */
export function removeEmptyDirs(dir: string, top: string): void {
  try {
    for (let at = dir; at !== top && isInside(top, at); at = dirname(at)) rmdirSync(at);
  } catch {
    // It is not empty.
  }
}
