import { statSync } from 'node:fs';

/** How each file stood when a build looked at it, by path. */
export type Stamps = Map<string, string>;

const recordings = new Set<Stamps>();

/** The change time is in it because, unlike the modification time, no tool can set it back. */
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

/** Builds that overlap record each other's inputs too, which can only make a cache miss. */
export async function recordInputs<Result>(work: () => Promise<Result>): Promise<[Result, Stamps]> {
  const stamps: Stamps = new Map();
  recordings.add(stamps);
  try {
    return [await work(), stamps];
  } finally {
    recordings.delete(stamps);
  }
}
