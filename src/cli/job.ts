import { resolve } from 'node:path';
import { loadConfigFile } from '../core/config/find-and-read.ts';
import { jobOfConfig } from '../core/config/job-of-config.ts';
import type { Job } from '../core/config/job.ts';
import { isRecord } from '../base/options/validate.ts';
import { ConfigError } from '../base/errors/errors.ts';
import { sourcesOfReferences } from '../project/sources/references.ts';
import { progress, warn } from './terminal.ts';

export interface JobFlags {
  config?: string;
  out?: string;
  strict?: boolean;
  merge?: boolean;
  prefix?: string;
  formats?: string;
  cache?: boolean;
  slices?: boolean;
}

/** Builds the icons named on the command line, or else the config file. Flags override the config. */
export async function jobOfFlags(references: string[], flags: JobFlags): Promise<Job> {
  const cwd = process.cwd();
  if (references.length > 0 && (flags.out === undefined || flags.config !== undefined)) {
    throw new ConfigError(
      flags.config === undefined
        ? 'Naming icons needs an output folder. Add --out DIR.'
        : 'Icons that you name are built without a config. Leave out either them or --config.',
    );
  }
  const { config, dir } =
    references.length > 0
      ? { config: { sources: sourcesOfReferences(references, cwd) }, dir: cwd }
      : await loadConfigFile(cwd, flags.config);
  const { out, strict, merge, prefix, formats, cache, slices } = flags;
  const overrides = Object.entries({
    outDir: out && resolve(out),
    strict,
    merge,
    prefix,
    formats: formats?.split(','),
    cache: cache && undefined,
    slices: slices && undefined,
  });
  const merged = isRecord(config)
    ? { ...config, ...Object.fromEntries(overrides.filter(([, value]) => value !== undefined)) }
    : config;
  const onProgress = progress().bind(undefined, 'Drawing icons');
  return { ...jobOfConfig(merged, dir), onWarning: warn, onProgress };
}
