import { existsSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../errors/errors.ts';
import { isRunning, patiently, removeFile, temporaryBeside, writeFault } from './atomic-file.ts';
import { makeDir } from './folders.ts';
import { realPath } from './paths.ts';
import { readIfExists } from './read-file.ts';

/** A claim that is dated further back is abandoned: its process id has gone to another program. */
const ABANDONED_MS = 60_000;
/** Long work dates its claim so far ahead, since it may be too busy to renew it. */
const LONG_MS = 7 * 24 * 3600_000;
const QUIET_WAIT_MS = 5000;

const madeForWork = new Set<string>();

/** Whether this held folder was not there before it was held. */
export function isMadeForWork(dir: string): boolean {
  return madeForWork.has(dir);
}

interface Holding {
  isLong?: boolean;
  /** Called once, if the wait is long enough to wonder at. */
  onWait?(claim: string): void;
}

/** Runs `work` while no other run works in these folders. It makes them, and leaves no empty one. */
export async function holdingFolders<Result>(
  dirs: string[],
  work: () => Result | Promise<Result>,
  { isLong = false, onWait }: Holding = {},
): Promise<Result> {
  const start = Date.now();
  for (;;) {
    // All or none, so that two runs never wait for each other.
    const held = new Set<string>();
    const unmake: (() => void)[] = [];
    const claimOf = (dir: string): string => join(realPath(dir), '.iconweld-busy');
    const take = (dir: string): boolean => {
      try {
        if (!existsSync(dir)) {
          madeForWork.add(dir);
          unmake.push(() => madeForWork.delete(dir));
        }
        unmake.unshift(makeDir(dir));
        const claim = claimOf(dir);
        if (!held.has(claim) && !tryClaim(claim)) return false;
        held.add(claim);
        if (isLong) utimesSync(claim, new Date(), new Date(Date.now() + LONG_MS));
        return true;
      } catch (cause) {
        throw writeFault(dir, cause);
      }
    };
    try {
      const busy = dirs.find((dir) => !take(dir));
      if (busy === undefined) return await work();
      if (Date.now() - start > QUIET_WAIT_MS) {
        onWait?.(claimOf(busy));
        onWait = undefined;
      }
    } finally {
      held.forEach(removeFile);
      for (const step of unmake) step();
    }
    await sleep(5 + 20 * Math.random());
  }
}

/** By trying, since `access` does not see the permissions of Windows. */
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

function tryClaim(claim: string): boolean {
  try {
    patiently(() => writeFileSync(claim, String(process.pid), { flag: 'wx' }));
    return true;
  } catch (error) {
    // The run that made the folder has just left it empty, and removed it.
    if (codeOf(error) === 'ENOENT' && !existsSync(dirname(claim))) return false;
    if (codeOf(error) !== 'EEXIST' || patiently(() => isAbandoned(claim))) removeFile(claim);
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}

function isAbandoned(claim: string): boolean {
  const stats = statSync(claim, { throwIfNoEntry: false });
  const owner = readIfExists(claim)?.toString();
  if (!stats || owner === undefined) return false;
  const age = Date.now() - stats.mtimeMs;
  // An empty claim is one that is being written, or whose writer died just then.
  if (!owner) return age > 2000;
  // In a container, each run may get the same id. Some disks round times by two seconds.
  const isOfNamesake =
    Number(owner) === process.pid && stats.ctimeMs < performance.timeOrigin - 2000;
  const isGone = age > ABANDONED_MS || isOfNamesake || !isRunning(Number(owner));
  // Read again: the owner may have finished and left, and another may hold the folder now.
  return isGone && readIfExists(claim)?.toString() === owner;
}
