// A server must be able to read new files, so they get the permissions of existing ones.
import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { isDirectory, isFile } from '../../base/disk/paths.ts';
import { isPagePath, isStylesheetPath } from '../../site/file-kinds.ts';
import { fontStem, isSliceName, isSubsetName } from '../../site/fonts/subset-name.ts';
import { ensure } from '../../base/timing/compute-once.ts';

export function uncompressedPath(path: string): string {
  return path.replace(/\.(gz|br)$/, '');
}

/**
 * Returns a lookup of the file whose permissions a written file gets: the existing file itself, the
 * font that it was cut from, or else the nearest edited stylesheet or page.
 */
export function fileModels(root: string, written: string[]): (path: string) => string {
  const exists = (path: string): boolean => isFile(join(root, path));
  const edited = [isStylesheetPath, isPagePath].flatMap((isOfKind) =>
    written.filter((path) => isOfKind(path) && exists(path)),
  );
  const listings = new Map<string, string[]>();
  const sourceOf = (path: string): string | undefined => {
    const name = posix.basename(path);
    if (!isSubsetName(name)) return undefined;
    const dir = posix.join(path, isSliceName(name) ? '../..' : '..');
    const sameStem = ensure(listings, dir, () =>
      isDirectory(join(root, dir)) ? readdirSync(join(root, dir)) : [],
    )
      .filter((one) => !isSubsetName(one) && fontStem(one) === fontStem(name))
      .map((one) => posix.join(dir, one))
      .filter(exists);
    return sameStem.find((one) => posix.extname(one) === posix.extname(name)) ?? sameStem[0];
  };
  const editedNear = (path: string): string | undefined => {
    const dir = posix.dirname(path);
    const beside = edited.find((one) => posix.dirname(one) === dir);
    return beside ?? (dir === '.' ? edited[0] : editedNear(dir));
  };
  return (path) =>
    join(
      root,
      exists(path) ? path : (sourceOf(uncompressedPath(path)) ?? editedNear(path) ?? path),
    );
}

/** The folder itself, or else the nearest above it that exists. */
export function folderModel(dir: string): string {
  return existsSync(dir) ? dir : folderModel(join(dir, '..'));
}
