import { posix } from 'node:path';
import { contentHash } from '../../base/text/content-hash.ts';

const ENDING = /\.iw-([\da-f]{8})(?=[.-])/;
const SLICE = /\.iw-slice-[\da-f]{8}-\d+(?=[.-])/;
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
  return SLICE.test(name);
}

/** A subset, a slice, or the guard's rules. */
export function isSubsetName(name: string): boolean {
  return ENDING.test(name) || isSliceName(name);
}

/** True only of a file as we wrote it. A slice is named after its font, and known by its folder too. */
export function isSubset(path: string, data: Buffer): boolean {
  if (isSliceName(path)) return posix.basename(posix.dirname(path)) === SLICES_FOLDER;
  return contentHash(data).slice(0, 8) === ENDING.exec(posix.basename(path))?.[1];
}

/** What a font's name shares with its other formats and its subsets. */
export function fontStem(name: string): string {
  return posix.parse(name.replace(ENDING, '').replace(SLICE, '')).name;
}
