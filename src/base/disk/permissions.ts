import { chmodSync, chownSync, statSync } from 'node:fs';
import { codeOf } from '../errors/errors.ts';

/** The error codes for a change of owner that this process or file system does not allow. */
const REFUSED = new Set(['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS']);
const UNCHANGED = -1;

/** Copies the mode of `model`, if it exists, to `path`, and its owner and group where permitted. */
export function copyPermissions(model: string, path: string): void {
  const wanted = statSync(model, { throwIfNoEntry: false });
  if (!wanted) return;
  const current = statSync(path);
  if (current.gid !== wanted.gid) ifAllowed(() => chownSync(path, UNCHANGED, wanted.gid));
  // This process must still be able to write into a folder.
  const mode = wanted.mode | (current.isDirectory() ? 0o700 : 0);
  if (current.mode !== mode) chmodSync(path, mode);
  // Change the owner last, because this process may not be allowed to modify the file afterwards.
  if (current.uid !== wanted.uid) ifAllowed(() => chownSync(path, wanted.uid, UNCHANGED));
}

function ifAllowed(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!REFUSED.has(codeOf(error) ?? '')) throw error;
  }
}
