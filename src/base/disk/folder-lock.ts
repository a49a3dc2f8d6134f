import { existsSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../errors/errors.ts';
import {
  isRunning,
  retryWhileBusy,
  removeFile,
  temporaryBeside,
  writeError,
} from './atomic-file.ts';
import { makeDir } from './folders.ts';
import { realPath } from './paths.ts';
import { readIfExists } from './read-file.ts';

/** An older lock file is abandoned, even if another program now has its process id. */
const ABANDONED_MS = 60_000;
/** A long task dates its lock file this far ahead, because it may be too busy to refresh it. */
const LONG_MS = 7 * 24 * 3600_000;
const QUIET_WAIT_MS = 5000;

const createdForLock = new Set<string>();

/** Whether this locked folder was created in order to lock it. */
export function wasCreatedForLock(dir: string): boolean {
  return createdForLock.has(dir);
}

interface LockOptions {
  isLong?: boolean;
  /** Called once, when the wait has become long enough to tell the user about. */
  onWait?(lockFile: string): void;
}

/**
 * Runs `work` with these folders locked against other runs. Missing folders are created, and
 * removed again if they stay empty.
 */
export async function holdingFolders<Result>(
  dirs: string[],
  work: () => Result | Promise<Result>,
  { isLong = false, onWait }: LockOptions = {},
): Promise<Result> {
  const start = Date.now();
  for (;;) {
    // Take all the locks or none, so that two runs cannot deadlock.
    const held = new Set<string>();
    const cleanups: (() => void)[] = [];
    const lockFileOf = (dir: string): string => join(realPath(dir), '.iconweld-busy');
    const lockFolder = (dir: string): boolean => {
      try {
        if (!existsSync(dir)) {
          createdForLock.add(dir);
          cleanups.push(() => createdForLock.delete(dir));
        }
        cleanups.unshift(makeDir(dir));
        const lockFile = lockFileOf(dir);
        if (!held.has(lockFile) && !tryLock(lockFile)) return false;
        held.add(lockFile);
        if (isLong) utimesSync(lockFile, new Date(), new Date(Date.now() + LONG_MS));
        return true;
      } catch (cause) {
        throw writeError(dir, cause);
      }
    };
    try {
      const busy = dirs.find((dir) => !lockFolder(dir));
      if (busy === undefined) return await work();
      if (Date.now() - start > QUIET_WAIT_MS) {
        onWait?.(lockFileOf(busy));
        onWait = undefined;
      }
    } finally {
      held.forEach(removeFile);
      for (const step of cleanups) step();
    }
    await sleep(5 + 20 * Math.random());
  }
}

/** Tests by writing a file, because `fs.access` ignores Windows permissions. */
export function canBeHeld(dir: string): boolean {
  const probe = temporaryBeside(join(dir, 'probe'));
  try {
    writeFileSync(probe, '');
  } catch {
    return false;
  }
  removeFile(probe);
  return true;
}

function tryLock(lockFile: string): boolean {
  try {
    retryWhileBusy(() => writeFileSync(lockFile, String(process.pid), { flag: 'wx' }));
    return true;
  } catch (error) {
    // Another run created the folder, left it empty, and has just removed it.
    if (codeOf(error) === 'ENOENT' && !existsSync(dirname(lockFile))) return false;
    if (codeOf(error) !== 'EEXIST' || retryWhileBusy(() => isAbandoned(lockFile)))
      removeFile(lockFile);
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}

function isAbandoned(lockFile: string): boolean {
  const stats = statSync(lockFile, { throwIfNoEntry: false });
  const owner = readIfExists(lockFile)?.toString();
  if (!stats || owner === undefined) return false;
  const age = Date.now() - stats.mtimeMs;
  // An empty lock file is still being written, or its writer died before it wrote its id.
  if (!owner) return age > 2000;
  // In a container, every run may get the same process id. Some disks round times to two seconds.
  const hasReusedPid =
    Number(owner) === process.pid && stats.ctimeMs < performance.timeOrigin - 2000;
  const isGone = age > ABANDONED_MS || hasReusedPid || !isRunning(Number(owner));
  // Read the file again: its owner may have finished, and another run may hold the lock now.
  return isGone && readIfExists(lockFile)?.toString() === owner;
}
