// The public functions. Each checks its arguments, runs a job and returns the result.
import {
  combinedJob,
  isProvider,
  jobOfConfig,
  requireOutDir,
  SOURCE_SPEC,
  type Config,
} from '../core/config/job-of-config.ts';
import type { SubsetOptions } from '../core/config/options.ts';
import type { ShrinkOptions } from '../shrink/options.ts';
import type { ShrinkResult } from '../shrink/shrink-folder.ts';
import { resultOf, type MakeFontResult } from './make-font-result.ts';
import { run } from '../core/build.ts';
import { show } from '../base/options/validate.ts';
import { ConfigError } from '../base/errors/errors.ts';
import { checkedOutDir } from './out-dir.ts';
import type { Provider } from './providers.ts';
import type { SubsetFontOptions, SubsetFontResult } from '../text-font/subset-font-file.ts';

/** Combines the providers' icons under one prefix and writes the result to `outputDir`. */
export async function subsetIconfont(
  providers: readonly Provider[],
  outputDir = './output',
  options: SubsetOptions = {},
): Promise<MakeFontResult> {
  if (!Array.isArray(providers) || !providers.every(isProvider)) {
    throw new ConfigError(
      `subsetIconfont takes an array of providers, such as [new MdiProvider(['plus'])], not ${show(providers)}.`,
    );
  }
  const sources = providers.map((provider) => provider[SOURCE_SPEC]());
  const job = combinedJob(sources, options, process.cwd(), 'subsetIconfont');
  return resultOf(await run(job, checkedOutDir(outputDir)));
}

/** Builds from a config, whose paths are relative to the working directory. */
export async function build(config: Config): Promise<MakeFontResult> {
  const job = jobOfConfig(config, process.cwd());
  return resultOf(await run(job, requireOutDir(job)));
}

/** Returns the config as it is, so that an editor can check its types. */
export function defineConfig(config: Config): Config {
  return config;
}

/** Subsets any font to some characters or, given none, only converts it. */
export async function subsetFontFile(
  file: string,
  options?: SubsetFontOptions,
): Promise<SubsetFontResult> {
  return (await import('../text-font/subset-font-file.ts')).subsetFont(file, options);
}

/** Cuts the icon fonts of the built site in `dir` to the icons that it uses. */
export async function shrinkSite(dir: string, options?: ShrinkOptions): Promise<ShrinkResult> {
  return (await import('../shrink/shrink-folder.ts')).shrinkFolder(dir, options);
}
