import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { helperClasses } from '../emit/compiled-scss.ts';
import type { Plan, PlannedIcon, Settings } from '../emit/plan.ts';
import { ensure } from '../once.ts';
import { Cache } from './cache.ts';
import { assignCodePoints } from './code-points.ts';
import { drawAll, Drawer } from './draw.ts';
import { layOutFaces } from './faces.ts';
import { makeFaces } from './fonts.ts';
import { readLockFile, type Assignments, type LockFile } from './lock-file.ts';
import { nameIcons } from './names.ts';
import type { Options } from './options.ts';
import { Reporter } from './reporter.ts';
import { selectListed } from './select.ts';
import { openSources, orderedStyles, type SourceGroup, type SourceSpec } from './sources.ts';
import type { ProviderContext } from '../providers/contract.ts';

/** One build's input, checked. */
export interface Job {
  cwd: string;
  outDir?: string;
  /** Is told of each file and folder that the build depends on. */
  watch?(path: string): void;
  sources: SourceSpec[];
  options: Options;
  /** False for `makeFonts`, which takes its names from its one source. */
  combined: boolean;
  /** What checking the input gave. */
  warnings: string[];
}

/** A whole build in memory. */
export interface Compilation {
  options: Options;
  plan: Plan;
  /** Each source by itself, for `outputPackages`. */
  packages: Plan[];
  lock?: LockFile & { next: Assignments };
  cache: Cache;
  reporter: Reporter;
}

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
  const reporter = new Reporter(options.loggerOptions ?? options.LoggerOptions);
  const warn = (message: string): void => reporter.warn(message);
  job.warnings.forEach(warn);
  const lock =
    options.lockFile === undefined ? undefined : readLockFile(resolve(cwd, options.lockFile));

  const name = [
    options.fontFileName,
    options.prefix,
    combined,
    ...job.sources.map(({ provider, label }) => provider ?? label),
  ].join();
  const cache = new Cache(options.cache ? { cwd, name } : undefined);
  const context: ProviderContext = {
    cwd,
    outDir: job.outDir === undefined ? undefined : resolve(cwd, job.outDir),
    warn,
    watch: (path) => job.watch?.(path),
    cached: (key, compute) => cache.through(key, compute),
  };
  const sources = await openSources(job.sources, options, context);
  const groups = [...new Set(sources.map(({ group }) => group))];
  const defaults = combined ? COMBINED_NAMES : sources[0].catalogue;
  const settings: Settings = {
    ...options,
    prefix: options.prefix ?? defaults.prefix,
    fontName: options.fontName ?? defaults.fontName,
    fontFileName: options.fontFileName ?? defaults.fontFileName,
  };

  const selection = sources.flatMap((source) => selectListed(source, reporter));
  const drawn = await drawAll(selection, new Drawer(cache), reporter);
  reporter.throwFaults();
  if (drawn.length === 0) {
    reporter.miss('There is no valid icon name, so nothing is written.', options.strict);
  }
  reporter.throwFaults();

  const styles = orderedStyles(sources);
  const named = nameIcons(
    drawn,
    new Set([...styles, ...helperClasses(options.cssChoices)]),
    reporter,
  );
  const { icons, assignments } = assignCodePoints(
    named,
    sources,
    styles,
    options,
    lock?.assignments,
    reporter,
  );

  const planOf = async (some: PlannedIcon[], own: Settings, together: boolean): Promise<Plan> => {
    const used = groups.filter((group) => some.some(({ source }) => source === group));
    const layouts = layOutFaces(some, used, styles, own);
    const bare: Plan = {
      settings: own,
      combined: together,
      sources: used,
      styles,
      icons: some,
      faces: [],
      bytes: { before: 0, after: 0 },
    };
    if (some.length === 0) return bare;
    const [faces] = await Promise.all([
      makeFaces(layouts, used, options, cache),
      Promise.resolve(bare).then(meanwhile),
    ]);
    const files = faces.flatMap(({ fonts }) => fonts.filter(({ embedded }) => !embedded));
    const bytes = {
      before: originalBytes(some),
      after: files.reduce((sum, font) => sum + font.files[0].data.length, 0),
    };
    return { ...bare, faces, bytes };
  };
  const packagePlan = (group: SourceGroup): Promise<Plan> =>
    planOf(
      icons.filter(({ source }) => source === group),
      { ...settings, fontFileName: group.fontFileName },
      false,
    );

  const plan = await planOf(icons, settings, combined);
  const packages =
    combined && options.outputPackages ? await Promise.all(groups.map(packagePlan)) : [];
  return { options, plan, packages, lock: lock && { ...lock, next: assignments }, cache, reporter };
}

function originalBytes(icons: PlannedIcon[]): number {
  const stylesBySource = new Map<PlannedIcon['source'], Set<string>>();
  for (const { source, variants } of icons) {
    const styles = ensure(stylesBySource, source, () => new Set());
    for (const { style } of variants) styles.add(style);
  }
  return [...stylesBySource]
    .flatMap(([{ catalogue }, styles]) =>
      [...styles].flatMap((style) => catalogue.originalFile?.(style) ?? []),
    )
    .reduce((sum, file) => sum + (statSync(file, { throwIfNoEntry: false })?.size ?? 0), 0);
}
