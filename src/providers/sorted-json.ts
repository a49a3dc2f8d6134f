import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { input } from '../base/disk/input-stamps.ts';

/** Large enough to hold several entries. */
const WINDOW = 4096;
const NAME = /"name":"([^"]*)"/;

const window = Buffer.allocUnsafe(3 * WINDOW);

/**
 * Binary-searches a minified JSON array of flat objects that is sorted by `name`. Returns undefined
 * if the entry is missing or the file has another form, and the caller must then parse the whole
 * file.
 */
export function findSortedEntry<Entry>(path: string, name: string): Entry | undefined {
  let descriptor: number | undefined;
  try {
    const file = openSync(input(path), 'r');
    descriptor = file;
    const textAt = (start: number, length: number): string =>
      window.toString('utf8', 0, readSync(file, window, 0, length, Math.max(0, start)));
    let low = 0;
    let high = fstatSync(file).size;
    while (high - low > WINDOW) {
      const middle = Math.floor((low + high) / 2);
      if ((NAME.exec(textAt(middle, WINDOW / 2))?.[1] ?? name) < name) low = middle;
      else high = middle;
    }
    const text = textAt(low - WINDOW, 3 * WINDOW);
    const at = text.indexOf(`"name":"${name}"`);
    if (at < 0) return undefined;
    return JSON.parse(text.slice(text.lastIndexOf('{', at), text.indexOf('}', at) + 1)) as Entry;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
