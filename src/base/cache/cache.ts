// In: a key and a way to compute its value. Out: the value, from the last build where it had it.
import { cacheFile, readCacheFile, writeCacheFile } from './cache-file.ts';

type Entries = Map<string, unknown>;

/**
 * Results of costly steps. A key names all that its value depends on. One file holds what the last
 * build of the same sources used, so the cache does not grow.
 */
export class Cache {
  private readonly file: string | undefined;
  private readonly stored: Entries;
  private readonly used: Entries = new Map();
  private changed = false;

  /** With no `place`, nothing is read or kept. */
  constructor(place?: { cwd: string; name: string }) {
    this.file = place && cacheFile(place.cwd, place.name);
    this.stored =
      (this.file === undefined ? undefined : readCacheFile<Entries>(this.file))?.value ?? new Map();
  }

  /** No earlier build left anything. */
  get isEmpty(): boolean {
    return this.stored.size === 0;
  }

  async through<Value>(key: string, compute: () => Value | Promise<Value>): Promise<Value> {
    if (!this.used.has(key)) {
      this.changed ||= !this.stored.has(key);
      this.used.set(key, this.stored.has(key) ? this.stored.get(key) : await compute());
    }
    return this.used.get(key) as Value;
  }

  save(): void {
    if (this.file && this.changed) writeCacheFile(this.file, this.used);
  }
}
