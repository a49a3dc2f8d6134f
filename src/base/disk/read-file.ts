import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { codeOf } from '../errors/errors.ts';
import { formatBytes } from '../text/figures.ts';
import { input } from './input-stamps.ts';

/** Most files fit in this buffer, and so need one read and no allocation. */
const sharedBuffer = Buffer.allocUnsafe(1 << 18);

/**
 * Reads a file into a shared buffer, which is valid only until the next call. Returns undefined if
 * `wants` rejects the file's first bytes.
 */
export function borrowFile(
  path: string,
  limit: number,
  wants: (start: Buffer) => boolean = () => true,
): Buffer | undefined {
  const descriptor = openSync(input(path), 'r');
  try {
    const bytes = sharedBuffer.subarray(
      0,
      readSync(descriptor, sharedBuffer, 0, sharedBuffer.length, 0),
    );
    if (!wants(bytes)) return undefined;
    if (bytes.length < sharedBuffer.length) return bytes;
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
    // Check first, because a thrown error takes ten times as long.
    return statSync(path, { throwIfNoEntry: false }) && readFileSync(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}
