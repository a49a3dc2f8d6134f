import { statSync } from 'node:fs';
import { input, stampOf } from '../disk/input-stamps.ts';

/** Some file systems store times this coarsely, so two quick edits can leave the same stamp. */
const TIME_RESOLUTION_MS = 2000;

function changedJustNow(path: string): boolean {
  const { mtimeMs, ctimeMs } = statSync(path);
  return Date.now() - Math.max(mtimeMs, ctimeMs) < TIME_RESOLUTION_MS;
}

/**
 * Keeps what was worked out from a file for later builds in this process, until the file changes.
 * It holds one value for each path, so it does not grow with the number of builds. Builds share the
 * value, and must not change it.
 */
export class FileMemo<Value> {
  private readonly known = new Map<string, { stamp: string; value: Value }>();

  get(path: string, compute: () => Value): Value {
    const stamp = stampOf(input(path));
    const known = this.known.get(path);
    if (known?.stamp === stamp) return known.value;
    this.known.delete(path);
    const canKeep = stamp !== 'absent' && stamp !== 'unreadable' && !changedJustNow(path);
    const value = compute();
    if (canKeep) this.known.set(path, { stamp, value });
    return value;
  }
}
