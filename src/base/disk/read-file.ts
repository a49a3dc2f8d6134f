import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { codeOf } from '../errors/errors.ts';
import { formatBytes } from '../text/figures.ts';
import { input } from './input-stamps.ts';

/** Most files fit, and then take one read and no allocation. */
const head = Buffer.allocUnsafe(1 << 18);

/**
 * A file's bytes, which are valid only until the next call. Undefined where `wants` declines the
 * file by its start.
 */
export function borrowFile(
  path: string,
  limit: number,
  wants: (start: Buffer) => boolean = () => true,
): Buffer | undefined {
  const descriptor = openSync(input(path), 'r');
  try {
    const bytes = head.subarray(0, readSync(descriptor, head, 0, head.length, 0));
    if (!wants(bytes)) return undefined;
    if (bytes.length < head.length) return bytes;
    const { size } = fstatSync(descriptor);
    if (size > limit)
      throw new Error(`it has ${formatBytes(size)}, over the limit of ${formatBytes(limit)}`);
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function readIfExists(path: string): Buffer | undefined {
  try {
    // Asked first, since an error takes ten times as long.
    return statSync(path, { throwIfNoEntry: false }) && readFileSync(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}
