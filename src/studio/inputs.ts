// Tells whether anything that a preview was made from has changed on disk.
import { readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { input, stampOf, type Stamps } from '../base/disk/input-stamps.ts';

/** A path that is no readable folder has no entries. If that matters, the build reports it. */
function entriesOf(path: string): Dirent[] {
  try {
    return readdirSync(path, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Records a path and the folders below it, since a file that appears changes its folder's stamp. */
export function recordFolders(path: string): void {
  for (const entry of entriesOf(input(path))) {
    const isSearched = !entry.name.startsWith('.') && entry.name !== 'node_modules';
    if (entry.isDirectory() && isSearched) recordFolders(join(path, entry.name));
  }
}

export function areCurrent(stamps: Stamps): boolean {
  return [...stamps].every(([path, stamp]) => stampOf(path) === stamp);
}
