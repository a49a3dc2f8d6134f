import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { readAsset } from '../assets.ts';
import { replaceFile } from './atomic-file.ts';
import { contentHash } from '../hash.ts';

const HASH_LENGTH = 40;

/** The nearest folder, from `cwd` upwards, that is a Node project. */
function projectRoot(cwd: string): string | undefined {
  if (['package.json', 'node_modules'].some((name) => existsSync(join(cwd, name)))) return cwd;
  return dirname(cwd) === cwd ? undefined : projectRoot(dirname(cwd));
}

/**
 * Results of costly steps. A key names all that its value depends on. One file holds what the last
 * build of the same fonts used, so the cache does not grow. Any fault in it only costs time.
 */
export class Cache {
  private readonly file: string | undefined;
  private readonly stored: Map<string, unknown>;
  private readonly used = new Map<string, unknown>();
  private changed = false;
  private readonly version: string;

  /** With no `place`, nothing is read or kept. */
  constructor(place?: { cwd: string; name: string }) {
    const root = place && projectRoot(place.cwd);
    this.file = root && join(root, 'node_modules/.cache/iconweld', contentHash(place.name));
    this.version = this.file ? `${readAsset('dist/build-id')} ${process.version}` : '';
    this.stored = this.load();
  }

  async through<Value>(key: string, compute: () => Value | Promise<Value>): Promise<Value> {
    if (!this.stored.has(key)) {
      this.stored.set(key, await compute());
      this.changed = true;
    }
    const value = this.stored.get(key) as Value;
    this.used.set(key, value);
    return value;
  }

  save(): void {
    if (!this.file || !this.changed) return;
    try {
      const body = serialize([this.version, this.used]);
      mkdirSync(dirname(this.file), { recursive: true });
      replaceFile(this.file, Buffer.concat([Buffer.from(contentHash(body)), body]));
    } catch {
      // An unwritable cache.
    }
  }

  private load(): Map<string, unknown> {
    if (!this.file) return new Map();
    try {
      const bytes = readFileSync(this.file);
      const body = bytes.subarray(HASH_LENGTH);
      if (contentHash(body) !== bytes.toString('latin1', 0, HASH_LENGTH)) return new Map();
      const [version, entries] = deserialize(body) as [string, Map<string, unknown>];
      return version === this.version ? entries : new Map();
    } catch {
      return new Map();
    }
  }
}
