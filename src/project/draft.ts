// A config that is being edited, as in the studio and the MCP server. It can be previewed, built,
// and saved with the file's formatting kept.
import { basename, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { run } from '../core/build.ts';
import { compile, type Compilation } from '../core/compile.ts';
import { configPath, findConfigFile } from '../core/config/find-and-read.ts';
import { jobOfConfig, requireOutDir } from '../core/config/job-of-config.ts';
import type { Job } from '../core/config/job.ts';
import { destinationsOf } from '../core/write/destinations.ts';
import { ConfigError, IconweldError } from '../base/errors/errors.ts';
import { readIfExists } from '../base/disk/read-file.ts';
import { isInside, realPath } from '../base/disk/paths.ts';
import { summarize, type Summary } from './build-summary.ts';
import {
  changesBetween,
  describeChange,
  describeConflict,
  SCHEMA_PATH,
  type ConfigData,
} from './edit/json-changes.ts';
import {
  copyOf,
  readEditable,
  saveEditable,
  type EditableConfig,
  type Saved,
} from './edit/load-and-save.ts';
import { mergeConfigs } from './edit/merge.ts';
import { defaultOutDir } from './init/starter-config.ts';

/** A project's config with changes that are not saved yet. It writes only inside the project. */
export class Draft {
  file: EditableConfig;
  config: ConfigData;
  /** The base of the three-way merge: the last version that `config` and the file had in common. */
  private base: ConfigData;
  /** Why the file as it is now cannot be read. */
  private readError: string | undefined;
  private readonly project: string;
  private readonly locate: () => string;

  /** If the project has no config file, the draft starts from a blank config. */
  static async open(cwd: string, given?: string): Promise<Draft> {
    const locate = (): string =>
      given === undefined
        ? (findConfigFile(cwd) ?? join(cwd, 'iconweld.config.json'))
        : configPath(cwd, given);
    const blank = { $schema: SCHEMA_PATH, outDir: defaultOutDir(cwd), merge: true, sources: [] };
    const file = await readEditable(locate(), given === undefined ? blank : undefined);
    return new Draft(file, cwd, locate);
  }

  private constructor(file: EditableConfig, cwd: string, locate: () => string) {
    this.file = file;
    this.base = file.data;
    this.config = copyOf(file.data);
    this.project = realPath(isInside(cwd, file.dir) ? cwd : file.dir);
    this.locate = locate;
  }

  /** Merges the file's changes on disk into the draft, and keeps the draft's unsaved changes. */
  async syncWithDisk(): Promise<void> {
    try {
      await this.readAgain();
      this.readError = undefined;
    } catch (error) {
      if (!(error instanceof IconweldError)) throw error;
      this.readError = error.message;
    }
    if (this.base === this.file.data) return;
    const { value, base, conflicts } = mergeConfigs(this.base, this.config, this.file.data);
    this.config = copyOf(value);
    this.base = conflicts.length > 0 ? base : this.file.data;
  }

  private async readAgain(): Promise<void> {
    const bytesAtSamePath = this.file.bytes && readIfExists(this.file.path);
    const path = bytesAtSamePath ? this.file.path : this.locate();
    const bytes = bytesAtSamePath || readIfExists(path);
    // If the file was deleted, the draft keeps its content, so that saving restores it.
    if (!bytes) this.file = { ...this.file, bytes };
    else if (!this.file.bytes?.equals(bytes) || path !== this.file.path)
      this.file = await readEditable(path);
  }

  /** Why saving would lose something that the file has, as of the last `syncWithDisk`. */
  get conflict(): string | undefined {
    const lead = `${basename(this.file.path)} has changed on disk`;
    if (this.readError) return `${lead}, and cannot be used. ${this.readError}`;
    const conflicts = mergeConfigs(this.base, this.config, this.file.data).conflicts.map(
      ({ path, theirs, ours }) => describeConflict(path, theirs, ours),
    );
    if (conflicts.length === 0) return undefined;
    return `${lead}: ${conflicts.join('; ')}. Make them the same in either place, or drop your changes. Until then nothing is saved.`;
  }

  throwIfConflict(): void {
    const { conflict } = this;
    if (conflict) throw new ConfigError(conflict);
  }

  get changes(): string[] {
    return changesBetween(this.file.data, this.config).map(describeChange);
  }

  contains(path: string): boolean {
    return isInside(this.project, realPath(resolve(this.file.dir, path)));
  }

  /** Returns the absolute path, or throws if it is outside the project. */
  resolveInside(path: string): string {
    if (this.contains(path)) return resolve(this.file.dir, path);
    throw new ConfigError(
      `${path} is outside the project, ${this.project}. Use a path inside it, or run: iconweld build`,
    );
  }

  job(overrides: object = {}): Job {
    return { ...jobOfConfig({ ...this.config, ...overrides }, this.file.dir), onWarning() {} };
  }

  /** Builds in memory, and writes no output. An unknown icon is only a warning here. */
  async preview(
    overrides: object = {},
    more: Pick<Job, 'mayBeEmpty' | 'watch'> = {},
  ): Promise<Compilation> {
    const compilation = await compile({ ...this.job({ strict: false, ...overrides }), ...more });
    compilation.cache.save();
    return compilation;
  }

  async build(): Promise<Summary> {
    this.throwIfConflict();
    const job = this.job();
    const outDir = requireOutDir(job);
    const moved = [...destinationsOf(job).values()].map(({ dir }) => dir);
    for (const path of [outDir, job.options.lockFile ?? '.', ...moved]) this.resolveInside(path);
    return summarize(await run(job, outDir), this.file.dir);
  }

  async save(): Promise<Saved> {
    await this.syncWithDisk();
    this.throwIfConflict();
    if (!isDeepStrictEqual(this.file.data, this.config)) this.resolveInside(this.file.path);
    const saved = saveEditable(this.file, this.config);
    if (saved.written) {
      this.base = copyOf(this.config);
      await this.syncWithDisk();
    }
    return saved;
  }
}
