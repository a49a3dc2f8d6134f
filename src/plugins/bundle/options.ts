import { dirname } from 'node:path';
import * as v from 'valibot';
import { configPath, findConfigFile, readDataFile } from '../../core/config/find-and-read.ts';
import { shrinkChoices } from '../../shrink/options.ts';
import { jobOfConfig, type Config } from '../../core/config/job-of-config.ts';
import type { Job } from '../../core/config/job.ts';
import { type Parsed } from '../../core/config/options.ts';
import { globs, type Input } from '../../base/options/schemas.ts';
import { isRecord, parseOptions } from '../../base/options/validate.ts';
import { defaultOutDir, starterConfig } from '../../project/init/starter-config.ts';

const textFontOptions = {
  /** Font files or globs. */
  files: globs,
  /** The names of installed copies to try first. */
  local: v.optional(v.union([v.string(), v.array(v.string())])),
  /** The characters to keep; all of them unless given. */
  text: v.optional(v.string()),
  /** Replaces the family name that each file has. */
  family: v.optional(v.string()),
  display: v.optional(v.picklist(['auto', 'block', 'swap', 'fallback', 'optional'])),
};

export const pluginOptions = {
  /** Whether to build a font, shrink the app's fonts, or do both. If left out, it is inferred from the other options. */
  mode: v.optional(v.picklist(['build', 'shrink', 'both'])),
  /** The config file, where it is not `iconweld.config.*` in the project's root. */
  config: v.optional(v.string()),
  /** In Vite, puts the CSS into each page with no import. */
  inject: v.optional(v.picklist(['link', 'style'])),
  /** In Vite, adds a preload tag for each font. */
  preload: v.optional(v.boolean(), false),
  /** Cuts the icon fonts that the bundler emits. It is on unless a config file or another option asks for a font to be built. */
  shrink: v.optional(
    v.pipe(
      v.union(
        [v.boolean(), v.custom<Input<typeof shrinkChoices>>(isRecord)],
        'expected true, false or an object',
      ),
      v.transform((given) => (given === true ? {} : given || null)),
      v.nullable(
        v.strictObject(
          shrinkChoices,
          `expected an object with ${Object.keys(shrinkChoices).join(', ')}`,
        ),
      ),
    ),
  ),
  /** The app's text fonts. */
  fonts: v.optional(
    v.array(
      v.pipe(
        v.union(
          [v.string(), v.custom<Input<typeof textFontOptions>>(isRecord)],
          'expected a glob or an object with "files"',
        ),
        v.transform((font) => (typeof font === 'string' ? { files: font } : font)),
        v.strictObject(
          textFontOptions,
          `expected an object with ${Object.keys(textFontOptions).join(', ')}`,
        ),
      ),
    ),
    [],
  ),
};

export interface PluginOptions extends Partial<Config>, Input<typeof pluginOptions> {}

/** A plugin's options, joined with the config file and checked. */
export interface BundleJob extends Parsed<typeof pluginOptions> {
  job: Job;
  /** The bundler's root, where the paths in `fonts` start. */
  root: string;
  /** The user did not set `fallback`: it comes from the starter config. */
  isFallbackImplied: boolean;
  /** The app keeps the vendors' own stylesheets, which may leave nothing to build. */
  mayBeEmpty?: boolean;
}

export function configFileNear(root: string): string | undefined {
  return findConfigFile(root) ?? findConfigFile(process.cwd());
}

/**
 * Options with `sources` are the whole config. Other options override the config file or, if there
 * is none, what `iconweld init` would write.
 */
export async function bundleJob(
  given: PluginOptions,
  root: string,
  watch: (path: string) => void,
): Promise<BundleJob> {
  const own = parseOptions(pluginOptions, given, 'the plugin');
  const options = Object.fromEntries(
    Object.entries(given).filter(([key, value]) => !(key in pluginOptions) && value !== undefined),
  );
  const found = (): string | undefined => ('sources' in options ? undefined : configFileNear(root));
  const file = own.config === undefined ? found() : configPath(root, own.config);
  if (file !== undefined) watch(file);
  const base = async (): Promise<unknown> => {
    if (file !== undefined) return readDataFile(file);
    if ('sources' in options || (own.fonts.length > 0 && Object.keys(options).length === 0))
      return { sources: [] };
    return { ...(await starterConfig(root, defaultOutDir(root))).config, outDir: undefined };
  };
  const config = await base();
  const job = jobOfConfig(
    isRecord(config) ? { ...config, ...options } : config,
    file === undefined ? root : dirname(file),
  );
  const isFallbackImplied = file === undefined && !('fallback' in options) && job.options.fallback;
  return { ...own, root, isFallbackImplied, job: { ...job, watch } };
}
