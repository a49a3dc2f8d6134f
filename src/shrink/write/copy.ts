import { createHash } from 'node:crypto';
import { createReadStream, lstatSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { codeOf, IconweldError, messageOf } from '../../base/errors/errors.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { respellings } from '../../base/disk/letter-case.ts';
import { confineTo } from '../../base/disk/confine.ts';
import {
  isListed,
  manifestWrite,
  readManifestFile,
  type Manifest,
} from '../../base/disk/manifest.ts';
import type { DiskPlan, Write } from '../../base/disk/commit.ts';
import { COPY_MANIFEST, packageFiles, type Folders } from '../../site/folder.ts';
import { isStylesheetPath } from '../../site/file-kinds.ts';
import { interimPages, mayBePage } from './interim-pages.ts';
import { fileModels, folderModel, uncompressedPath } from './permissions.ts';
import type { SiteChanges } from './in-place.ts';

const MAX_NAMED_FILES = 20;

/**
 * Plans the shrunk copy in `outDir`, skipping files that are already up to date. Writes nothing.
 */
export async function planCopy(
  folders: Required<Folders>,
  paths: readonly string[],
  changes: SiteChanges,
): Promise<DiskPlan> {
  const { root, outDir } = folders;
  const edited = new Map(changes.stages.flatMap((stage) => [...stage]));
  for (const path of changes.removed) edited.delete(path);
  const wanted = new Set([...paths, ...packageFiles(folders)]);
  const modelOf = fileModels(root, [...edited.keys()]);
  // Edited files go last and in order, so that no stylesheet is written before its fonts.
  for (const path of [...changes.removed, ...edited.keys()]) wanted.delete(path);
  const files = [...wanted, ...edited.keys()].map((path): Write => ({
    path: join(outDir, path),
    like: edited.has(path) ? modelOf(path) : join(root, path),
    data: edited.get(path),
  }));
  try {
    const folderLike = (made: string): string => folderModel(join(root, relative(outDir, made)));
    return { ...(await planOverExisting(outDir, files)), folderLike };
  } catch (cause) {
    if (!codeOf(cause)) throw cause;
    throw new IconweldError(
      `Cannot copy the site to ${outDir}: ${messageOf(cause)}. Check that path and its permissions.`,
      { cause },
    );
  }
}

async function planOverExisting(outDir: string, files: Write[]): Promise<DiskPlan> {
  const staysInside = confineTo([outDir], files);
  const manifest = join(outDir, COPY_MANIFEST);
  const before = readManifestFile(manifest);
  const respelt = respellings(
    before.keys(),
    files.map(({ path }) => path),
  );
  for (const [from, to] of respelt) {
    before.set(to, before.get(from) ?? '');
    before.delete(from);
  }
  const isOurs = (path: string, hash: string): boolean =>
    Boolean(before.get(path)?.split(' ').includes(hash));
  // While files are replaced, each is listed with its old hash and its new, in case the run is killed.
  const during: Manifest = new Map(before);
  const after: Manifest = new Map();
  const added: Write[] = [];
  const replaced: Write[] = [];
  const foreign: string[] = [];
  const removals: string[] = [];
  for (const file of files) {
    const hash = file.data ? contentHash(file.data()) : await hashOfFile(file.like);
    const existing = await hashOfEntry(file.path);
    if (existing !== undefined && !isOurs(file.path, existing)) {
      if (existing !== hash) foreign.push(file.path);
      continue;
    }
    after.set(file.path, hash);
    if (existing === hash) continue;
    during.set(file.path, `${existing ?? ''} ${hash}`.trim());
    if (existing === undefined) added.push(file);
    else replaced.push(file);
  }
  if (foreign.length > 0) throw overwriteError(foreign);

  for (const path of before.keys()) {
    if (after.has(path) || !staysInside(dirname(path))) continue;
    const existing = await hashOfEntry(path);
    if (existing !== undefined && isOurs(path, existing)) removals.push(path);
  }
  const interim = interimPages(
    [...replaced.map(({ path }) => path), ...removals].filter(mayBePage),
    replaced,
  );
  for (const { path, data } of interim)
    during.set(path, `${during.get(path)} ${contentHash(data())}`);
  const writes = inSafeOrder(added, interim, replaced);
  if (writes.length > 0) writes.unshift(manifestWrite(manifest, during));
  const isDone = writes.length === 0 && isListed(manifest, after);
  const last = isDone ? undefined : manifestWrite(manifest, after);
  return { dir: outDir, respelt, writes, removals, last };
}

/**
 * Orders the writes so that a file follows the files it refers to, and no page's integrity hash
 * rejects the stylesheet on disk.
 */
function inSafeOrder(added: Write[], interim: Write[], replaced: Write[]): Write[] {
  const isPage = ({ path }: Write): boolean => mayBePage(path);
  // For example a precache manifest, which refers to the pages.
  const isList = (file: Write): boolean =>
    file.data !== undefined && !isPage(file) && !isStylesheetPath(uncompressedPath(file.path));
  return [
    ...added.filter((file) => !isPage(file)),
    ...interim,
    ...replaced.filter((file) => !isPage(file) && !isList(file)),
    ...[...added, ...replaced].filter(isPage),
    ...replaced.filter(isList),
  ];
}

function overwriteError(paths: string[]): IconweldError {
  const more = paths.length - MAX_NAMED_FILES;
  const lines = [...paths.slice(0, MAX_NAMED_FILES), ...(more > 0 ? [`and ${more} more`] : [])];
  return new IconweldError(
    `iconweld did not write these files as they are, and will not overwrite them:\n  ${lines.join('\n  ')}\n` +
      'Move or delete them, or choose another output folder.',
  );
}

/**
 * Returns undefined if the path does not exist. A link or folder gets a value that matches no file.
 */
async function hashOfEntry(path: string): Promise<string | undefined> {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return stats && (stats.isFile() ? hashOfFile(path) : 'no file');
}

/** The same as `contentHash`, for a file of any size. */
async function hashOfFile(path: string): Promise<string> {
  const hash = createHash('sha1');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}
