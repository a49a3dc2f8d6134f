import { join, relative } from 'node:path';
import { DEFAULT_OUTPUTS } from './emit/choices.ts';
import type { BuildFacts } from './emit/build-facts.ts';
import { contentHash } from '../base/text/content-hash.ts';
import { stampOf, type Stamps } from '../base/disk/input-stamps.ts';
import type { Job } from './config/job.ts';
import { isPlainData } from '../base/options/validate.ts';
import type { Delivery, PlacedFile } from './write/delivery.ts';
import { cacheFile, readCacheFile, writeCacheFile } from '../base/cache/cache-file.ts';

/** Providers that read only their own package, and record each file that they read with `input`. */
const REPLAYABLE = new Set(['fa', 'fa4', 'mdi', 'bi', 'mi', 'ms', 'iconify']);

interface Recording {
  key: string;
  stamps: Stamps;
  facts: BuildFacts;
  /** Relative to the folder that the user named. */
  outDir: string;
  files: Omit<PlacedFile, 'data'>[];
}

/**
 * A cached copy of a job's last build. It is written again as it is, as long as no input has
 * changed.
 */
export class Replay {
  private readonly file: string;
  private readonly key: string;
  private readonly root: string;

  /** Returns undefined if the job's result depends on more than its options and packages. */
  static of(
    { cwd, sources, options, combined, warnings }: Job,
    root: string,
    name: string,
  ): Replay | undefined {
    const { loggerOptions: _, LoggerOptions: __, ...outputOptions } = options;
    const data = [
      cwd,
      combined,
      warnings,
      outputOptions,
      sources.map(({ provider, label, icons, options: own }) => [provider, label, icons, own]),
    ];
    const isReplayable =
      options.cache &&
      !options.scan &&
      !options.vendorClasses &&
      !process.versions.pnp &&
      Object.keys({ ...options.templates, ...options.paths }).length === 0 &&
      // The API reads the members of its result back from these outputs.
      DEFAULT_OUTPUTS.every((output) => options.writeOutFiles.includes(output)) &&
      sources.every(({ provider = '', isSubclass }) => REPLAYABLE.has(provider) && !isSubclass) &&
      isPlainData(data);
    const file = isReplayable ? cacheFile(cwd, `replay ${name}`) : undefined;
    return file ? new Replay(file, contentHash(JSON.stringify(data)), root) : undefined;
  }

  private constructor(file: string, key: string, root: string) {
    this.file = file;
    this.key = key;
    this.root = root;
  }

  load(): { facts: BuildFacts; delivery: Delivery } | undefined {
    const stored = readCacheFile<Recording>(
      this.file,
      ({ key, stamps }) =>
        key === this.key && [...stamps].every(([path, stamp]) => stampOf(path) === stamp),
    );
    if (!stored) return undefined;
    const { value, blobs } = stored;
    const outDir = join(this.root, value.outDir);
    const files = value.files.map((file, index) => ({
      ...file,
      path: join(outDir, file.path),
      data: blobs[index],
    }));
    return { facts: value.facts, delivery: { outDir, roots: [outDir], files } };
  }

  save(stamps: Stamps, facts: BuildFacts, { outDir, files }: Delivery): void {
    const recording: Recording = {
      key: this.key,
      stamps,
      facts,
      outDir: relative(this.root, outDir),
      files: files.map(({ data: _, ...file }) => ({ ...file, path: relative(outDir, file.path) })),
    };
    writeCacheFile(
      this.file,
      recording,
      files.map(({ data }) => data),
    );
  }
}
