import { readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { codeOf, IconweldError, messageOf } from '../errors/errors.ts';

let temporaries = 0;

/** The error codes that Windows gives while a virus scanner or another reader has a file open. */
const BUSY = new Set(['EPERM', 'EBUSY', 'EACCES']);
const MAX_WAIT_MS = 1280;

/**
 * Retries for about two seconds while a file is busy. It blocks, so that no other task runs between
 * a build's renames.
 */
export function retryWhileBusy<Result>(action: () => Result): Result {
  for (let wait = 5; ; wait *= 2) {
    try {
      return action();
    } catch (error) {
      if (!BUSY.has(codeOf(error) ?? '') || wait > MAX_WAIT_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
}

export function moveFile(from: string, to: string): void {
  retryWhileBusy(() => renameSync(from, to));
}

export function removeFile(path: string): void {
  retryWhileBusy(() => rmSync(path, { force: true }));
}

/** Wraps a system error in a message with advice. Other errors are returned unchanged. */
export function writeError(dir: string, cause: unknown): unknown {
  const code = codeOf(cause);
  if (!code) return cause;
  const advice = code === 'ENOSPC' ? 'Free some space' : 'Check that path and its permissions';
  return new IconweldError(`Cannot write to ${dir}: ${messageOf(cause)}. ${advice}.`, { cause });
}

/** A new name beside `path`, on the same disk, so that a rename can put the file in place. */
export function temporaryBeside(path: string): string {
  return join(dirname(path), `.iconweld-${process.pid}-${threadId}-${temporaries++}.tmp`);
}

/** Replaces a file atomically: readers see the old content or the new, never a partial file. */
export function replaceFile(path: string, ...parts: (string | Uint8Array)[]): void {
  removeAbandonedTemporaries(dirname(path));
  const temporary = temporaryBeside(path);
  try {
    parts.forEach((part, index) =>
      writeFileSync(temporary, part, { flag: index === 0 ? 'wx' : 'a' }),
    );
    moveFile(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Removes the temporary files that killed runs left behind. */
export function removeAbandonedTemporaries(dir: string): void {
  for (const name of readdirSync(dir)) {
    const pid = /^\.iconweld-(\d+)-\d+-\d+\.tmp$/.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) rmSync(join(dir, name), { force: true });
  }
}
