// Writes a delivery's files to disk, either all or none, and removes the last build's stale files.
import { existsSync, lstatSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { IconweldError } from '../../base/errors/errors.ts';
import { realPath } from '../../base/disk/paths.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { readIfExists } from '../../base/disk/read-file.ts';
import { removeAbandonedTemporaries, writeError } from '../../base/disk/atomic-file.ts';
import { commit, type DiskPlan } from '../../base/disk/commit.ts';
import { holdingFolders } from '../../base/disk/folder-lock.ts';
import type { Delivery, PlacedFile } from './delivery.ts';
import { respellings } from '../../base/disk/letter-case.ts';
import {
  isListed,
  manifestPath,
  manifestWrite,
  readManifest,
  type Manifest,
} from '../../base/disk/manifest.ts';
import { foreignFiles } from './ownership.ts';
import { confineTo } from '../../base/disk/confine.ts';

/**
 * An update to the lock file. It is applied only if the file has not changed since the build read
 * it.
 */
export interface LockUpdate {
  path: string;
  before?: Buffer;
  after: string;
}

export interface Changes {
  changed: PlacedFile[];
  /** Unedited files from an earlier build that this build no longer has. */
  stale: string[];
  /** Files that would be overwritten, and that iconweld did not write. */
  foreign: string[];
  /** The new path of each existing file whose name changes only in letter case. */
  respelt: Map<string, string>;
  before: Manifest;
  after: Manifest;
}

/** Compares a build with what is on disk, and writes nothing. */
export function findChanges({ outDir, roots, files, isAddition, ownsFolder }: Delivery): Changes {
  const isAllowed = confineTo(roots.map(realPath), files);
  const before = readManifest(outDir, isAddition);
  const after: Manifest = new Map(files.map(({ path, data }) => [path, contentHash(data)]));
  const respelt = respellings(before.keys(), after.keys());
  const isOurs = new Set([
    ...before.keys(),
    ...respelt.values(),
    ...readManifest(outDir, !isAddition).keys(),
  ]);
  const unlisted: { file: PlacedFile; existing: Buffer }[] = [];
  const changed = files.filter((file) => {
    const existing = readIfExists(file.path);
    if (existing?.equals(file.data)) return false;
    if (existing && !isOurs.has(file.path)) unlisted.push({ file, existing });
    return true;
  });

  // A build that writes no fonts leaves the earlier ones, since its stylesheets may point at them.
  const keepsFonts = !files.some(({ output }) => output === 'webfonts');
  const stale = [...before].flatMap(([path, hash]) => {
    if (after.has(path) || respelt.has(path) || !isAllowed(dirname(path))) return [];
    const existing = lstatSync(path, { throwIfNoEntry: false })?.isFile() && readIfExists(path);
    if (!existing || contentHash(existing) !== hash) return [];
    if (!isAddition && !(keepsFonts && isFont(path))) return [path];
    after.set(path, hash);
    return [];
  });
  return {
    changed,
    stale,
    foreign: ownsFolder ? [] : foreignFiles(unlisted),
    respelt,
    before,
    after,
  };
}

/** Returns false, and writes nothing, if another build changed the lock file first. */
export async function writeDelivery(delivery: Delivery, lock?: LockUpdate): Promise<boolean> {
  const dirs = [
    ...(delivery.files.length > 0 ? [delivery.outDir] : []),
    ...(lock ? [dirname(lock.path)] : []),
  ];
  return holdingFolders(dirs, () => {
    try {
      if (lock && String(readIfExists(lock.path)) !== String(lock.before)) return false;
      const plan = planDelivery(delivery);
      if (lock) plan.writes.unshift({ path: realPath(lock.path), data: () => lock.after });
      // The commit skips folders with no changes, so clean up every folder here.
      for (const dir of new Set(delivery.files.map(({ path }) => dirname(path))))
        if (existsSync(dir)) removeAbandonedTemporaries(dir);
      commit(plan);
      return true;
    } catch (cause) {
      throw writeError(delivery.outDir, cause);
    }
  });
}

/** Fonts are put in place before the stylesheets that need them, and old fonts go last. */
function planDelivery(delivery: Delivery): DiskPlan {
  const { outDir } = delivery;
  if (delivery.files.length === 0) return { dir: outDir, writes: [] };
  const { changed, stale, foreign, respelt, before, after } = findChanges(delivery);
  if (foreign.length > 0) {
    throw new IconweldError(
      `iconweld did not write these files and will not overwrite them:\n  ${foreign.join('\n  ')}\n` +
        'Move or delete them, choose another output folder, or leave their output out of "writeOutFiles".',
    );
  }
  const manifest = manifestPath(outDir, delivery.isAddition);
  const last = isListed(manifest, after) ? undefined : manifestWrite(manifest, after);
  return {
    dir: outDir,
    respelt,
    writes: [
      // First list the files of both builds, in case this one is killed halfway.
      ...(last ? [manifestWrite(manifest, new Map([...before, ...after]))] : []),
      ...changed.map(({ path, data }) => ({ path, data: () => data })),
    ],
    removals: stale.toSorted((a, b) => Number(isFont(a)) - Number(isFont(b))),
    last,
  };
}

function isFont(path: string): boolean {
  return /\.(woff2?|[ot]tf|eot|svg)$/.test(path) && basename(path) !== 'sprite.svg';
}
