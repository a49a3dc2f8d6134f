import { readdirSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { moveFile } from './atomic-file.ts';

function identityOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev} ${stats.ino}`;
}

/**
 * On a disk that ignores letter case, an old file may be a new one under another spelling. Removing
 * it as stale would remove the new one. Returns the new path of each such old one.
 */
export function respellings(old: Iterable<string>, wanted: Iterable<string>): Map<string, string> {
  const byLetters = new Map(Array.from(wanted, (path) => [path.toLowerCase(), path]));
  const pairs = Array.from(
    old,
    (path) => [path, byLetters.get(path.toLowerCase()) ?? path] as const,
  );
  return new Map(
    pairs.filter(
      ([from, to]) =>
        from !== to && identityOf(from) !== undefined && identityOf(from) === identityOf(to),
    ),
  );
}

/** The disk keeps the old spelling otherwise, which a server that minds case would not find. */
export function respell(from: string, to: string): void {
  const before = from.split(sep);
  const after = to.split(sep);
  after.forEach((name, index) => {
    const dir = after.slice(0, index);
    if (name === before[index]) return;
    const at = (entry: string): string => [...dir, entry].join(sep);
    const isSpelt = (): boolean => readdirSync(at('')).includes(name);
    if (!isSpelt()) moveFile(at(before[index]), at(name));
    if (isSpelt()) return;
    // Some disks take that for no change.
    moveFile(at(name), at(`${name}.respelt`));
    moveFile(at(`${name}.respelt`), at(name));
  });
}
