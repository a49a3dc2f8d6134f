import * as v from 'valibot';
import { ConfigError } from '../../base/errors/errors.ts';
import type { SourceDefinition } from '../../providers/definition.ts';
import { SOURCES, type SourceId } from '../../providers/registry.ts';
import { didYouMean } from '../../base/errors/did-you-mean.ts';
import type { Job, SourceSpec } from './job.ts';
import {
  buildOptions,
  SOURCE_OVERRIDES,
  type ProviderOptions,
  type SubsetOptions,
} from './options.ts';
import { type Input } from '../../base/options/schemas.ts';
import { isRecord, parseOptions, show, unknownKeyWarnings } from '../../base/options/validate.ts';

/**
 * The key under which a provider object exposes its `SourceSpec`. It is a registered symbol, so
 * that two copies of iconweld share it.
 */
export const SOURCE_SPEC: unique symbol = Symbol.for('iconweld.source');

export interface ProviderLike {
  [SOURCE_SPEC](): SourceSpec;
}

export type OptionsOf<Id extends SourceId> = ProviderOptions &
  Input<(typeof SOURCES)[Id]['options']>;

type SourceConfig = {
  [Id in SourceId]: { provider: Id; icons?: string[] } & OptionsOf<Id>;
}[SourceId];

export const configOptions = {
  $schema: v.optional(v.string()),
  /** The output folder. */
  outDir: v.optional(v.pipe(v.string(), v.nonEmpty('name a folder'))),
};

export interface Config extends SubsetOptions, Input<typeof configOptions> {
  sources: (SourceConfig | ProviderLike)[];
}

export function builtInSpec(
  provider: SourceId,
  label: string,
  icons: unknown,
  options: unknown,
): SourceSpec {
  const { options: ownOptions, open } = SOURCES[provider] as SourceDefinition;
  return { provider, label, icons, options, ownOptions, open };
}

export function isProvider(value: unknown): value is ProviderLike {
  return isRecord(value) && SOURCE_SPEC in value;
}

function toSpec(source: unknown, index: number): SourceSpec {
  if (isProvider(source)) return source[SOURCE_SPEC]();
  const ids = Object.keys(SOURCES);
  const { provider, icons, ...options } = isRecord(source)
    ? source
    : ({} as Record<string, unknown>);
  if (typeof provider === 'string' && ids.includes(provider)) {
    return builtInSpec(provider as SourceId, `sources[${index}] (${provider})`, icons, options);
  }
  throw new ConfigError(
    `sources[${index}] needs a "provider", one of ${ids.join(', ')}; it has ${show(provider ?? source)}.` +
      didYouMean(String(provider), ids),
  );
}

export function combinedJob(
  sources: SourceSpec[],
  options: unknown,
  cwd: string,
  owner: string,
): Job {
  const parsed = parseOptions(buildOptions, options, owner);
  const known = Object.keys({
    ...buildOptions,
    ...(owner === CONFIG && { ...configOptions, sources }),
  });
  const warnings = unknownKeyWarnings(options as object, known, owner);
  return { cwd, sources, options: parsed, combined: true, warnings };
}

const CONFIG = 'the config';

export function jobOfConfig(config: unknown, cwd: string): Job {
  const { outDir, sources } = parseOptions(
    { ...configOptions, sources: v.array(v.unknown()) },
    config,
    CONFIG,
  );
  const job = combinedJob(sources.map(toSpec), config, cwd, CONFIG);
  return { ...job, warnings: [...job.warnings, ...sources.flatMap(misplacedOptions)], outDir };
}

/**
 * Warns about build options that were put inside a source. Provider objects are exempt, since their
 * `makeFonts` uses such options.
 */
function misplacedOptions(source: unknown, index: number): string[] {
  if (isProvider(source) || !isRecord(source)) return [];
  return Object.keys(source)
    .filter(
      (key) => Object.hasOwn(buildOptions, key) && !SOURCE_OVERRIDES.some((own) => own === key),
    )
    .filter((key) => key !== 'icons')
    .map(
      (key) =>
        `The option "${key}" of sources[${index}] is ignored there. Move it beside "sources".`,
    );
}

export function requireOutDir({ outDir }: { outDir?: string }): string {
  if (outDir !== undefined) return outDir;
  throw new ConfigError('The option "outDir" of the config is missing. Name the output folder.');
}
