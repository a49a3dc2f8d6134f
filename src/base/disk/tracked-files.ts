import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ensure } from '../timing/compute-once.ts';

/** Filters real paths to those that git tracks, asking the nearest repository about each. */
export function trackedFiles(paths: string[], warn: (message: string) => void): string[] {
  const indexes = new Map<string, Set<string>>();
  return paths.filter((path) => {
    const repository = repositoryOf(dirname(path));
    return repository && ensure(indexes, repository, () => indexOf(repository, warn)).has(path);
  });
}

function repositoryOf(dir: string): string | undefined {
  if (existsSync(join(dir, '.git'))) return dir;
  return dirname(dir) === dir ? undefined : repositoryOf(dirname(dir));
}

function indexOf(repository: string, warn: (message: string) => void): Set<string> {
  // Turn off `core.fsmonitor`, with which a repository's config could make git run a program.
  const { status, stdout, stderr, error } = spawnSync(
    'git',
    ['-c', 'core.fsmonitor=', '-C', repository, 'ls-files', '-z'],
    { encoding: 'utf8', maxBuffer: Infinity },
  );
  if (status === 0) return new Set(stdout.split('\0').map((path) => join(repository, path)));
  const reason = error?.message ?? stderr.split('\n')[0];
  warn(
    `git cannot say which files it tracks in ${repository} (${reason}), so none is taken to be.`,
  );
  return new Set();
}
