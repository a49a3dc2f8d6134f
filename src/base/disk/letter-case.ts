import { readdirSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { moveFile } from './atomic-file.ts';

function identityOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev} ${stats.ino}`;
}

/**
 * Maps old paths to wanted paths that differ only in case and are the same file on disk. On a
 * case-insensitive disk, removing the old path as stale would remove the new file.
 */
export function respellings(old: Iterable<string>, wanted: Iterable<string>): Map<string, string> {
  const byLowerCase = new Map(Array.from(wanted, (path) => [path.toLowerCase(), path]));
  const pairs = Array.from(
    old,
    (path) => [path, byLowerCase.get(path.toLowerCase()) ?? path] as const,
  );
  return new Map(
    pairs.filter(
      ([from, to]) =>
        from !== to && identityOf(from) !== undefined && identityOf(from) === identityOf(to),
    ),
  );
}

/**
 * Changes the case of a path on disk. Overwriting a file keeps its old case, and a case-sensitive
 * server would then not find it.
 */
export function respell(from: string, to: string): void {
  const before = from.split(sep);
  const after = to.split(sep);
  after.forEach((name, index) => {
    const dir = after.slice(0, index);
    if (name === before[index]) return;
    const at = (entry: string): string => [...dir, entry].join(sep);
    const hasWantedCase = (): boolean => readdirSync(at('')).includes(name);
    if (!hasWantedCase()) moveFile(at(before[index]), at(name));
    if (hasWantedCase()) return;
    // Some file systems ignore a rename that only changes case, so go through a temporary name.
    moveFile(at(name), at(`${name}.respelt`));
    moveFile(at(`${name}.respelt`), at(name));
  });
}
