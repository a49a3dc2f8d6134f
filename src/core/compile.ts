// Compiles a job into a complete build in memory. build.ts writes the result to disk.
import { join, resolve } from 'node:path';
import { folderOf, urlBetween } from './emit/folders.ts';
import type { Plan, Settings } from './emit/plan.ts';
import { fontsOf } from './emit/webfonts.ts';
import { shownPath } from '../base/disk/paths.ts';
import { Cache } from '../base/cache/cache.ts';
import { folderLackingFont } from './config/fonts-url.ts';
import { cacheName, reporterOf, type Job } from './config/job.ts';
import type { Reporter } from '../base/errors/reporter.ts';
import { numberIcons } from './plan/code-points.ts';
import { draw } from './plan/draw.ts';
import { readLockFile, type Lock, type LockFile } from './plan/lock-file.ts';
import { markMirrored } from './plan/mirrored-icons.ts';
import { nameIcons, type Named } from './plan/names.ts';
import { makePlans } from './plan/plan.ts';
import { PublishedNames } from './plan/published-names.ts';
import { contextOf, openSources, orderedStyles, type OpenSource } from './select/open-sources.ts';
import { select } from './select/select.ts';
import { destinationsOf, folderSettings } from './write/destinations.ts';
import type { Placement } from './write/place-outputs.ts';
import { loadTemplates } from './write/templates.ts';

export interface Compilation extends Placement {
  /** Why each icon is in the build, in the same order as `plan.icons`. */
  named: Named[];
  lock?: LockFile & { next: Lock };
  cache: Cache;
  reporter: Reporter;
}

const COMBINED_NAMES = {
  prefix: 'si',
  fontName: 'Subset Iconfont',
  fontFileName: 'subset-iconfont',
};

/**
 * While other threads compress the fonts, `whileCompressing` is called with a plan that has no font
 * data yet.
 */
export async function compile(
  job: Job,
  whileCompressing?: (plan: Plan) => void,
): Promise<Compilation> {
  const { cwd, options } = job;
  const reporter = reporterOf(job);
  const warn = (message: string): void => reporter.warn(message);
  job.warnings.forEach(warn);
  const lock =
    options.lockFile === undefined ? undefined : readLockFile(resolve(cwd, options.lockFile));
  const cache = new Cache(options.cache ? { cwd, name: cacheName(job) } : undefined);
  const context = contextOf(job, cache, warn);
  const sources = await openSources(job.sources, options, context);
  const { settings, ...places } = resolveSettings(job, sources);
  const workspace = { job, settings, cache, reporter };

  const published = new PublishedNames(lock);
  const selection = await select(sources, options, settings, context, reporter, published);
  const { icons: drawn, vendors } = await draw(selection, workspace);
  const names = nameIcons(drawn, selection, published, workspace);
  const { icons, nextLock } = numberIcons(names, selection, lock, published, workspace);
  const groups = [...new Set(sources.map(({ group }) => group))];
  const styles = orderedStyles(selection.sources);
  const contents = { groups, styles, icons: markMirrored(icons, workspace), vendors };
  const plans = await makePlans(contents, workspace, whileCompressing);
  fontsUrlWarnings(job, plans.plan, places.outDir).forEach(warn);

  return {
    ...plans,
    ...places,
    options,
    templates: await loadTemplates(job),
    named: [...names.vendors, ...names.own],
    lock: lock && nextLock && { ...lock, next: nextLock },
    cache,
    reporter,
  };
}

/** Resolves the prefix, font names and folders, with defaults from the sources. */
function resolveSettings(
  job: Job,
  sources: OpenSource[],
): Pick<Placement, 'outDir' | 'destinations'> & { settings: Settings } {
  const { cwd, options, combined } = job;
  const defaults = combined ? COMBINED_NAMES : sources[0].catalogue;
  const fontFileName = options.fontFileName ?? defaults.fontFileName;
  const outDir = join(resolve(cwd, job.outDir ?? '.'), combined ? '' : fontFileName);
  const destinations = destinationsOf(job);
  const settings = {
    ...options,
    ...folderSettings(destinations, outDir),
    prefix: options.prefix ?? defaults.prefix,
    fontName: options.fontName ?? defaults.fontName,
    fontFileName,
  };
  return { settings, outDir, destinations };
}

/**
 * Warns if `fontsUrl` points at a folder without the fonts. Only CSS is checked, since URLs in SCSS
 * and Less are relative to wherever those files are compiled to.
 */
function fontsUrlWarnings({ cwd, options }: Job, plan: Plan, outDir: string): string[] {
  const { fontsUrl, inline, writeOutFiles } = options;
  const font = fontsOf(plan).find(({ embedded, isWhole }) => !embedded && (!inline || isWhole));
  if (fontsUrl === undefined || !font || !writeOutFiles.includes('css')) return [];
  const [css, fonts] = ['css', 'webfonts'].map((output) =>
    resolve(outDir, folderOf(plan.settings, output)),
  );
  const reached = folderLackingFont(fontsUrl, { css, fonts }, font.files[0].name);
  if (reached === undefined) return [];
  return [
    `"fontsUrl" leads from the stylesheet to ${shownPath(cwd, reached) || '.'}, which has no font, so no icon will draw. ` +
      `Leave it out, set it to "${urlBetween(plan.settings, 'css', 'webfonts')}", or copy the fonts there.`,
  ];
}
