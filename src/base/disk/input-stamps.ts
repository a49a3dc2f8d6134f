import { statSync } from 'node:fs';

/** A fingerprint of each file's metadata at the time a build read it, by path. */
export type Stamps = Map<string, string>;

const recordings = new Set<Stamps>();

/** Includes the change time because, unlike the modification time, no tool can set it back. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'absent';
  } catch {
    return 'unreadable';
  }
}

/** Call this before reading a file that a build depends on, or testing for it. Returns the path. */
export function input(path: string): string {
  for (const stamps of recordings) if (!stamps.has(path)) stamps.set(path, stampOf(path));
  return path;
}

/** Concurrent builds also record each other's inputs. At worst, that causes a cache miss. */
export async function recordInputs<Result>(work: () => Promise<Result>): Promise<[Result, Stamps]> {
  const stamps: Stamps = new Map();
  recordings.add(stamps);
  try {
    return [await work(), stamps];
  } finally {
    recordings.delete(stamps);
  }
}
