import { join, resolve } from 'node:path';
import { helperClasses } from '../emit/stylesheets/compiled-scss.ts';
import type { Plan, Settings } from '../emit/plan.ts';
import { Cache } from './cache/cache.ts';
import { assignCodePoints } from './plan/code-points.ts';
import { destinationsOf, folderSettings, type Destination } from './write/destinations.ts';
import { drawAll, Drawer, type Drawn } from './plan/draw.ts';
import { readLockFile, type Assignments, type LockFile } from './plan/lock-file.ts';
import { nameIcons, type Named } from './plan/names.ts';
import type { Options } from './config/options.ts';
import { Reporter } from './config/reporter.ts';
import {
  openSources,
  orderedStyles,
  type SourceGroup,
  type SourceSpec,
} from './select/open-sources.ts';
import type { ProviderContext } from '../providers/contract.ts';
import { fontsOf } from '../emit/webfonts.ts';
import { completePlan } from './plan/plan.ts';
import { select } from './select/select.ts';
import { loadTemplates, type Template } from './write/templates.ts';
import { plannedVendorIcon, planVendors } from './plan/vendor-fonts.ts';

/** One build's input, checked. */
export interface Job {
  cwd: string;
  outDir?: string;
  /** Is told of each file and folder that the build depends on. */
  watch?(path: string): void;
  /** Gets the warnings in place of the console. */
  onWarning?: (message: string) => void;
  onProgress?: (done: number, total: number) => void;
  sources: SourceSpec[];
  options: Options;
  /** False for `makeFonts`, which takes its names from its one source. */
  combined: boolean;
  /** The caller writes its own stylesheet, so no name collides with a style or helper class. */
  hasOwnClasses?: boolean;
  /** What checking the input gave. */
  warnings: string[];
}

/** A whole build in memory. */
export interface Compilation {
  options: Options;
  plan: Plan;
  /** Each source by itself, for `outputPackages`. */
  packages: Plan[];
  /** Why each icon is in the build, in the order of the plan's. */
  named: Named[];
  /** Absolute. A standalone build has a folder of its own name below the one that the user gave. */
  outDir: string;
  destinations: Map<string, Destination>;
  templates: Map<string, Template>;
  lock?: LockFile & { next: Assignments };
  cache: Cache;
  reporter: Reporter;
}

/** HarfBuzz, which most browsers shape text with, matches no more. */
const MAX_LIGATURE_LETTERS = 64;

const COMBINED_NAMES = {
  prefix: 'si',
  fontName: 'Subset Iconfont',
  fontFileName: 'subset-iconfont',
};

/**
 * Select, draw, name, number, encode. Nothing is written. `meanwhile` gets the plan without its
 * fonts while other threads compress them.
 */
export async function compile(job: Job, meanwhile?: (plan: Plan) => void): Promise<Compilation> {
  const { cwd, options, combined } = job;
  const reporter = reporterOf(job);
  const warn = (message: string): void => reporter.warn(message);
  job.warnings.forEach(warn);
  const lock =
    options.lockFile === undefined ? undefined : readLockFile(resolve(cwd, options.lockFile));

  const cache = new Cache(options.cache ? { cwd, name: cacheName(job) } : undefined);
  const context = contextOf(job, cache, warn);
  const sources = await openSources(job.sources, options, context);
  const groups = [...new Set(sources.map(({ group }) => group))];
  const defaults = combined ? COMBINED_NAMES : sources[0].catalogue;
  const fontFileName = options.fontFileName ?? defaults.fontFileName;
  const outDir = join(resolve(cwd, job.outDir ?? '.'), combined ? '' : fontFileName);
  const destinations = destinationsOf(job);
  const settings: Settings = {
    ...options,
    ...folderSettings(destinations, outDir),
    prefix: options.prefix ?? defaults.prefix,
    fontName: options.fontName ?? defaults.fontName,
    fontFileName,
  };

  const selection = await select(sources, options, settings, context, reporter);
  const vendors = await planVendors(selection.vendors, options, cache);
  const selected = [...selection.icons, ...selection.vendors.flatMap((vendor) => vendor.selected)];
  const drawn = await drawAll(selected, new Drawer(cache), reporter, job.onProgress);
  reporter.throwFaults();
  if (drawn.length === 0 && fontsOf({ faces: [], vendors }).length === 0) {
    const advice =
      sources.length === 0 ? ' "sources" is empty: add an icon with iconweld add fa:NAME.' : '';
    reporter.miss(`There is no valid icon name, so nothing is written.${advice}`, options.strict);
    reporter.throwFaults();
  }

  const styles = orderedStyles(selection.sources);
  const isOwn = ({ source }: Drawn): boolean => selection.sources.includes(source);
  const own = nameIcons(
    drawn.filter(isOwn),
    new Set(job.hasOwnClasses ? [] : [...styles, ...helperClasses(options.cssChoices)]),
    reporter,
  );
  for (const { finalName } of options.ligatures ? own : []) {
    if (finalName.length > MAX_LIGATURE_LETTERS)
      reporter.miss(
        `"${finalName}" is too long for a ligature. Give it a name of at most ${MAX_LIGATURE_LETTERS} characters with "rename".`,
        options.strict,
      );
  }
  // Here a suffix only tells metadata entries apart: the classes are the vendor's.
  const theirs = nameIcons(
    drawn.filter((icon) => !isOwn(icon)),
    new Set(own.map(({ finalName }) => finalName)),
  );
  const numbered = assignCodePoints(
    own,
    selection.sources,
    styles,
    options,
    lock?.assignments,
    reporter,
  );
  const icons = [...theirs.map(plannedVendorIcon), ...numbered.icons];

  const whole = { settings, combined, groups, styles, icons, vendors };
  const packagePlan = (group: SourceGroup): Promise<Plan> =>
    completePlan(
      {
        ...whole,
        settings: { ...settings, fontFileName: group.fontFileName, folders: {} },
        combined: false,
        icons: icons.filter(({ source }) => source === group),
        vendors: vendors.filter(({ source }) => source === group),
      },
      options,
      cache,
    );
  return {
    options,
    plan: await completePlan(whole, options, cache, meanwhile),
    packages: combined && options.outputPackages ? await Promise.all(groups.map(packagePlan)) : [],
    named: [...theirs, ...own],
    outDir,
    destinations,
    templates: await loadTemplates(job),
    lock: lock && { ...lock, next: numbered.assignments },
    cache,
    reporter,
  };
}

export function contextOf(
  { cwd, outDir, watch = () => {} }: Pick<Job, 'cwd' | 'outDir' | 'watch'>,
  cache: Cache,
  warn: (message: string) => void,
): ProviderContext {
  return {
    cwd,
    outDir: outDir && resolve(cwd, outDir),
    warn,
    watch,
    cached: (key, compute) => cache.through(key, compute),
  };
}

export function reporterOf({ options, onWarning }: Job): Reporter {
  return new Reporter(options.loggerOptions ?? options.LoggerOptions, onWarning);
}

/** Jobs of one name share a cache file. */
export function cacheName({ options, combined, sources }: Job): string {
  return [
    options.fontFileName,
    options.prefix,
    combined,
    ...sources.map(({ provider, label }) => provider ?? label),
  ].join();
}
