// What `init`, `add`, the studio and the MCP server share. In: a project's folder and changes to
// its config. Out: previews, builds, and the config saved with its formatting.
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
  describeClash,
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
  /** What `config` and the file last agreed on. */
  private base: ConfigData;
  /** Why the file as it is now cannot be read. */
  private unreadable: string | undefined;
  private readonly project: string;
  private readonly locate: () => string;

  /** With no config file, it is the draft of a new one. */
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

  /** Takes in what has changed in the file, beside its own changes. */
  async follow(): Promise<void> {
    try {
      await this.readAgain();
      this.unreadable = undefined;
    } catch (error) {
      if (!(error instanceof IconweldError)) throw error;
      this.unreadable = error.message;
    }
    if (this.base === this.file.data) return;
    const { value, base, clashes } = mergeConfigs(this.base, this.config, this.file.data);
    this.config = copyOf(value);
    this.base = clashes.length > 0 ? base : this.file.data;
  }

  private async readAgain(): Promise<void> {
    const isStill = this.file.bytes && readIfExists(this.file.path);
    const path = isStill ? this.file.path : this.locate();
    const bytes = isStill || readIfExists(path);
    // What a deleted file held stays in the draft, to be saved again.
    if (!bytes) this.file = { ...this.file, bytes };
    else if (!this.file.bytes?.equals(bytes) || path !== this.file.path)
      this.file = await readEditable(path);
  }

  /** Why saving would lose something that the file has, as of the last `follow`. */
  get conflict(): string | undefined {
    const lead = `${basename(this.file.path)} has changed on disk`;
    if (this.unreadable) return `${lead}, and cannot be used. ${this.unreadable}`;
    const clashes = mergeConfigs(this.base, this.config, this.file.data).clashes.map(
      ({ path, theirs, ours }) => describeClash(path, theirs, ours),
    );
    if (clashes.length === 0) return undefined;
    return `${lead}: ${clashes.join('; ')}. Make them the same in either place, or drop your changes. Until then nothing is saved.`;
  }

  refuseConflict(): void {
    const { conflict } = this;
    if (conflict) throw new ConfigError(conflict);
  }

  get changes(): string[] {
    return changesBetween(this.file.data, this.config).map(describeChange);
  }

  contains(path: string): boolean {
    return isInside(this.project, realPath(resolve(this.file.dir, path)));
  }

  /** The absolute path. */
  inside(path: string): string {
    if (this.contains(path)) return resolve(this.file.dir, path);
    throw new ConfigError(
      `${path} is outside the project, ${this.project}. Use a path inside it, or run: iconweld build`,
    );
  }

  job(overrides: object = {}): Job {
    return { ...jobOfConfig({ ...this.config, ...overrides }, this.file.dir), onWarning() {} };
  }

  /** The build as it would be. An unknown icon is only a warning here. */
  async preview(overrides: object = {}): Promise<Compilation> {
    const compilation = await compile(this.job({ strict: false, ...overrides }));
    compilation.cache.save();
    return compilation;
  }

  async build(): Promise<Summary> {
    this.refuseConflict();
    const job = this.job();
    const outDir = requireOutDir(job);
    const moved = [...destinationsOf(job).values()].map(({ dir }) => dir);
    for (const path of [outDir, job.options.lockFile ?? '.', ...moved]) this.inside(path);
    return summarize(await run(job, outDir), this.file.dir);
  }

  async save(): Promise<Saved> {
    await this.follow();
    this.refuseConflict();
    if (!isDeepStrictEqual(this.file.data, this.config)) this.inside(this.file.path);
    const saved = saveEditable(this.file, this.config);
    if (saved.written) {
      this.base = copyOf(this.config);
      await this.follow();
    }
    return saved;
  }
}
