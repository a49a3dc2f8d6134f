// In: a key and a way to compute its value. Out: the value, from the last build where it had it.
import { cacheFile, readCacheFile, writeCacheFile } from './cache-file.ts';

type Entries = Map<string, unknown>;

/**
 * Caches the results of slow steps. A key must include everything that its value depends on. The
 * file keeps only the entries that the last build used, so it does not grow.
 */
export class Cache {
  private readonly file: string | undefined;
  private readonly stored: Entries;
  private readonly used: Entries = new Map();
  private changed = false;

  /** Without `place`, the cache is in memory only. */
  constructor(place?: { cwd: string; name: string }) {
    this.file = place && cacheFile(place.cwd, place.name);
    const saved = this.file === undefined ? undefined : readCacheFile<Entries>(this.file);
    this.stored = saved?.value ?? new Map();
  }

  /** Whether no entries were loaded from an earlier build. */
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
