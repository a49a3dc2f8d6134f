import { posix } from 'node:path';
import { contentHash } from '../../base/text/content-hash.ts';

const SUBSET_SUFFIX = /\.iw-([\da-f]{8})(?=[.-])/;
const SLICE_SUFFIX = /\.iw-slice-[\da-f]{8}-\d+(?=[.-])/;
const SLICES_FOLDER = 'iconweld-slices';

/** `fa-solid-900.iw-1a2b3c4d.woff2`, for `fa-solid-900.ttf`. */
export function subsetName(wholePath: string, subset: Buffer): string {
  return `${posix.parse(wholePath).name}.iw-${contentHash(subset).slice(0, 8)}.woff2`;
}

export function subsetPath(wholePath: string, subset: Buffer): string {
  return posix.join(posix.dirname(wholePath), subsetName(wholePath, subset));
}

/** From the font's folder: `iconweld-slices/fa-solid-900.iw-slice-1a2b3c4d-7.woff2`. */
export function sliceName(wholePath: string, id: string): string {
  return `${SLICES_FOLDER}/${posix.parse(wholePath).name}.iw-slice-${id}.woff2`;
}

export function slicePath(wholePath: string, id: string): string {
  return posix.join(posix.dirname(wholePath), sliceName(wholePath, id));
}

export function isSliceName(name: string): boolean {
  return SLICE_SUFFIX.test(name);
}

/** Whether iconweld generated this name: for a subset, a slice, or the guard's stylesheet. */
export function isSubsetName(name: string): boolean {
  return SUBSET_SUFFIX.test(name) || isSliceName(name);
}

/**
 * Whether iconweld wrote this file: a subset's name must match its content hash, and a slice must
 * be in the slices folder.
 */
export function isSubset(path: string, data: Buffer): boolean {
  if (isSliceName(path)) return posix.basename(posix.dirname(path)) === SLICES_FOLDER;
  return contentHash(data).slice(0, 8) === SUBSET_SUFFIX.exec(posix.basename(path))?.[1];
}

/** A font's file name without its extension, and without the suffix of a subset or slice. */
export function fontStem(name: string): string {
  return posix.parse(name.replace(SUBSET_SUFFIX, '').replace(SLICE_SUFFIX, '')).name;
}
