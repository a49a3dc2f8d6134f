// Applies a plan of writes and removals to the disk, in order. If runs may overlap, the caller must
// stay inside `holdingFolders` from its first read until the commit ends.
import { constants, copyFileSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  moveFile,
  removeAbandonedTemporaries,
  removeFile,
  temporaryBeside,
  writeError,
} from './atomic-file.ts';
import { wasCreatedForLock } from './folder-lock.ts';
import { makeDir, removeEmptyDirs } from './folders.ts';
import { respell } from './letter-case.ts';
import { copyPermissions } from './permissions.ts';

/** Writes `data` at `path`, with the owner and mode of `like` if that exists. Without `data`, copies `like`. */
export type Write =
  | { path: string; like?: string; data: () => Buffer | string }
  | { path: string; like: string; data?: undefined };

/** What a run will do to a folder. All paths are absolute. */
export interface DiskPlan {
  dir: string;
  /** Renames that only change letter case, from old path to new. */
  respelt?: Map<string, string>;
  /** For a newly created folder, gives the folder whose owner and mode it should get. */
  folderLike?: (made: string) => string;
  /** Applied in order. A file may be written twice. */
  writes: Write[];
  removals?: string[];
  /** Written after the removals. */
  last?: Write;
}

/** Writes every file under a temporary name first, so that a full disk changes nothing. */
export function commit({ dir, respelt, folderLike, writes, removals = [], last }: DiskPlan): void {
  const staged = [...writes, ...(last ? [last] : [])].map(
    (write) => [write, temporaryBeside(write.path)] as const,
  );
  const undo: (() => void)[] = [];
  try {
    if (folderLike && wasCreatedForLock(dir)) copyPermissions(folderLike(dir), dir);
    for (const folder of new Set(staged.map(([{ path }]) => dirname(path)))) {
      const models = folderLike
        ? missingFolders(folder).map((made) => [folderLike(made), made])
        : [];
      undo.push(makeDir(folder));
      for (const [model, made] of models) copyPermissions(model, made);
      removeAbandonedTemporaries(folder);
    }
    for (const [write, temporary] of staged) {
      undo.push(() => rmSync(temporary, { force: true }));
      stage(write, temporary);
    }
    for (const [from, to] of respelt ?? []) respell(from, to);
    for (const [{ path }, temporary] of staged.slice(0, writes.length)) moveFile(temporary, path);
    for (const path of removals) {
      removeFile(path);
      removeEmptyDirs(dirname(path), dir);
    }
    for (const [{ path }, temporary] of staged.slice(writes.length)) moveFile(temporary, path);
  } catch (cause) {
    for (const step of undo.toReversed()) step();
    throw writeError(dir, cause);
  }
}

function missingFolders(dir: string): string[] {
  return existsSync(dir) || dirname(dir) === dir ? [] : [...missingFolders(dirname(dir)), dir];
}

function stage({ like, data }: Write, temporary: string): void {
  if (data) writeFileSync(temporary, data(), { flag: 'wx' });
  else copyFileSync(like, temporary, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  if (like) copyPermissions(like, temporary);
}
