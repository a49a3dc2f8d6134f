// Lists and reads the files in a built site's folder, for `shrink` to work on in memory.
import { existsSync, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { codeOf, IconweldError, messageOf } from '../base/errors/errors.ts';
import { borrowFile } from '../base/disk/read-file.ts';
import { isInside, realPath } from '../base/disk/paths.ts';
import { endpointsFinder } from './endpoints.ts';
import type { SiteFiles } from './site.ts';
import { compareText } from '../base/text/strings.ts';

/** Applies only to files that are read whole, so a video may be larger. */
const MAX_FILE_BYTES = 128e6;

/** The manifest of the files that were copied to `outDir`. */
export const COPY_MANIFEST = '.iconweld-site.json';

const UNLISTED = /^(\.git|\.iconweld-(site\.json|busy|[\d-]+\.tmp))$/;

/** The error codes that mean a path from a URL names no file. */
const NO_SUCH_FILE = new Set(['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL']);

/** Both folders are real paths, with symbolic links resolved. */
export interface Folders {
  root: string;
  outDir?: string;
}

/**
 * `misnamed` lists the files and folders that Node cannot open because their names are not UTF-8.
 */
export function siteFilesIn(folders: Folders): SiteFiles & { misnamed: string[] } {
  const { root, outDir } = folders;
  const has = (path: string): boolean => {
    if (path.includes('\0') || path.split(/[/\\]/).includes('..')) return false;
    const file = join(root, path);
    if (outDir !== undefined && isInside(outDir, file)) return false;
    return Boolean(explainReadError(file, () => statsOf(file))?.isFile());
  };
  const misnamed: string[] = [];
  const paths = listFiles(folders, (name) => name !== 'node_modules', misnamed);
  const listed = new Set(paths);
  const manifestOf = endpointsFinder();
  return {
    paths,
    misnamed,
    has,
    read(path, wants) {
      if (!listed.has(path) && !has(path)) return undefined;
      const file = join(root, path);
      const bytes = explainReadError(file, () => borrowFile(file, MAX_FILE_BYTES, wants));
      return bytes && Buffer.from(bytes);
    },
    whyReadOnly(path) {
      if (outDir !== undefined) return undefined;
      if (!isInside(root, realPath(join(root, path)))) return { code: 'linked-outside', path };
      const manifest = manifestOf(join(root, path));
      return manifest === undefined ? undefined : { code: 'fixed-by-manifest', manifest, path };
    },
  };
}

/** The files in `node_modules`, which are copied with the site but not searched for icons. */
export function packageFiles(folders: Folders): string[] {
  return listFiles(folders, () => true).filter((path) => path.split('/').includes('node_modules'));
}

/** Lists files relative to the root. Follows symbolic links, except those that form a cycle. */
function listFiles(
  { root, outDir }: Folders,
  isWanted: (name: string) => boolean,
  misnamed: string[] = [],
): string[] {
  const paths: string[] = [];
  const walk = (prefix: string, ancestors: string[]): void => {
    const dir = realpathSync(join(root, prefix));
    if (ancestors.some((ancestor) => isInside(dir, ancestor))) return;
    if (outDir !== undefined && isInside(outDir, dir)) return;
    for (const entry of explainReadError(dir, () => readdirSync(dir, { withFileTypes: true }))) {
      if (UNLISTED.test(entry.name) || !isWanted(entry.name)) continue;
      const file = join(dir, entry.name);
      if (entry.name.includes('\ufffd') && !existsSync(file)) {
        misnamed.push(prefix + entry.name);
        continue;
      }
      const kind = entry.isSymbolicLink() ? explainReadError(file, () => statsOf(file)) : entry;
      if (kind?.isFile()) paths.push(prefix + entry.name);
      else if (kind?.isDirectory()) walk(`${prefix}${entry.name}/`, [...ancestors, dir]);
    }
  };
  walk('', []);
  return paths.toSorted(compareText);
}

function statsOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (NO_SUCH_FILE.has(codeOf(error) ?? '')) return undefined;
    throw error;
  }
}

function explainReadError<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    const advice = codeOf(cause)
      ? 'Check its permissions'
      : 'Move it out of the site while you shrink';
    throw new IconweldError(`Cannot read ${path}: ${messageOf(cause)}. ${advice}.`, { cause });
  }
}
