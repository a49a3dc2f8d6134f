// In: a built site's folder, and options. Out: its icon fonts cut, in place or in a copy.
import { existsSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { ConfigError } from '../base/errors/errors.ts';
import { isDirectory, isInside, realPath, shownPath, withSlashes } from '../base/disk/paths.ts';
import { compressedCopyPaths } from './deliver/compressed-copies.ts';
import { asFlag } from '../site/notices/wording.ts';
import { checkReportPath, writeReport } from './report/html/page.ts';
import { shrinkReport } from './report/html/shrink-report.ts';
import { inWords, type Notices } from '../site/notices/notices.ts';
import { isStylesheetPath } from '../site/file-kinds.ts';
import type { OnProgress } from '../site/site.ts';
import type { NamedText } from '../base/text/source-text.ts';
import { exclusionOf, type Exclusion } from '../base/disk/exclusion.ts';
import type { Savings } from './report/savings.ts';
import { shrink } from './shrink.ts';
import { undo } from './undo.ts';
import { compareText } from '../base/text/strings.ts';
import { Reporter } from '../base/errors/reporter.ts';
import { Cache } from '../base/cache/cache.ts';
import { checkShrinkChoices, shrinkOptions, type ShrinkOptions } from './options.ts';
import { parseOptions, show, unknownKeyWarnings } from '../base/options/validate.ts';
import { eachScannedFile } from '../base/disk/scanned-files.ts';
import { commit, type DiskPlan } from '../base/disk/commit.ts';
import { canBeHeld, holdingFolders } from '../base/disk/folder-lock.ts';
import { planCopy } from './write/copy.ts';
import { COPY_MANIFEST, siteFilesIn, type Folders } from '../site/folder.ts';
import { planInPlace } from './write/in-place.ts';
import { trackedFiles } from '../base/disk/tracked-files.ts';

/** The paths are from the folder that was written to. A dry run lists what a real one would do. */
export interface ShrinkResult extends Savings {
  /** Icon fonts that stay as they are. A reason is a whole sentence, and its code stays the same. */
  leftAlone: { file: string; code: string; reason: string }[];
  warnings: string[];
  written: string[];
  removed: string[];
}

type Warn = (message: string) => void;

export async function shrinkFolder(
  dir: string,
  given: ShrinkOptions = {},
  onProgress?: OnProgress,
): Promise<ShrinkResult> {
  const options = parseOptions(shrinkOptions, given, 'shrinkSite');
  checkShrinkChoices(options);
  const clash = (['guard', 'prune', 'fetch'] as const).find(
    (name) => options.undo && options[name],
  );
  if (clash)
    throw new ConfigError(
      `The option "undo" only takes earlier work out, so it cannot go with "${clash}".`,
    );
  const reporter = new Reporter(options.loggerOptions);
  const warn: Warn = (message) => reporter.warn(message);
  unknownKeyWarnings(given, Object.keys(shrinkOptions), 'shrinkSite').forEach(warn);
  const folders = checkedFolders(dir, options.outDir);
  if (options.report) checkReportPath(options.report);
  const run = (): Promise<ShrinkResult> => shrinkNow(dir, folders, options, reporter, onProgress);
  if (options.dryRun) return run();
  const held = [folders.root].filter(canBeHeld).concat(folders.outDir ?? []);
  return holdingFolders(held, run, {
    isLong: true,
    onWait: (claim) =>
      warn(`Waiting for another run of iconweld. If there is none, delete ${claim}.`),
  });
}

async function shrinkNow(
  dir: string,
  { root, outDir }: Folders,
  options: ReturnType<typeof parseOptions<typeof shrinkOptions>>,
  reporter: Reporter,
  onProgress?: OnProgress,
): Promise<ShrinkResult> {
  const warn: Warn = (message) => reporter.warn(message);
  const files = siteFilesIn({ root, outDir });
  const scanned = options.scan && (await scannedFiles(options.scan, outDir, warn));
  const exclusion = await exclusionOf(options.exclude, shownPath(process.cwd(), resolve(dir)));
  const store = new Cache({ cwd: process.cwd(), name: `shrink ${root}` });
  const download = options.fetch ? (await import('./fetch/download.ts')).download : undefined;
  const proofread = scanned?.filter(({ path }) => !exclusion.has(path));
  const input = { files, scanned, proofread, download, onProgress };
  const { savings, notices, readers, ...shrunk } = options.undo
    ? await undo(input)
    : await shrink(input, { ...options, isExcluded: exclusion.has, store });
  for (const file of files.misnamed)
    notices.warn({ code: 'unread-file', file, cause: 'its name is not UTF-8. Rename it' });
  warnOfIdleGlobs(exclusion, files.paths, notices);
  for (const warning of notices.warnings) warn(inWords(warning));
  const leftAlone = [...notices.leftAlone].map(([file, reason]) => ({
    file,
    code: reason.code,
    reason: inWords(reason),
  }));

  const changes = {
    ...shrunk,
    removed: shrunk.removed.flatMap((path) => [...compressedCopyPaths(path), path]),
  };
  const plan =
    outDir === undefined
      ? planInPlace(root, changes)
      : await planCopy({ root, outDir }, files.paths, changes);
  if (options.prune && outDir === undefined) protectSources(plan, options.dryRun, warn);
  if (!options.dryRun) {
    commit(plan);
    // Not into the site, where that is the project's own folder.
    if (!isInside(root, process.cwd())) store.save();
  }
  const result = { ...savings, leftAlone, warnings: reporter.warnings, ...listsOf(plan) };
  if (options.report)
    writeReport(
      options.report,
      shrinkReport({ ...result, title: basename(root), readers, option: asFlag }),
    );
  return result;
}

function warnOfIdleGlobs(exclusion: Exclusion, paths: readonly string[], notices: Notices): void {
  const idle = exclusion.unmatchedGlobs();
  // Stylesheets are not searched for words, so no glob has been tried on them yet.
  for (const path of paths.filter(isStylesheetPath)) exclusion.has(path);
  const unmatched = exclusion.unmatchedGlobs();
  for (const glob of idle)
    notices.warn({
      code: unmatched.includes(glob) ? 'unused-exclude' : 'excluded-stylesheet',
      glob,
    });
}

function checkedFolders(dir: unknown, out: string | undefined): Folders {
  if (typeof dir !== 'string' || dir === '')
    throw new ConfigError(`Give the path of a built site's folder, not ${show(dir)}.`);
  if (!isDirectory(dir)) {
    const fault = existsSync(dir) ? 'is not a folder' : 'does not exist';
    throw new ConfigError(
      `${resolve(dir)} ${fault}. Build the site, and give the folder that holds it.`,
    );
  }
  const root = realPath(resolve(dir));
  if (out === undefined) return { root };
  const outDir = realPath(resolve(out));
  if (isInside(outDir, root))
    throw new ConfigError(
      `The output folder ${outDir} holds the site itself. Choose another, or give none to shrink in place.`,
    );
  if (existsSync(outDir) && !isDirectory(outDir))
    throw new ConfigError(`The output folder ${outDir} is a file. Choose another.`);
  return { root, outDir };
}

async function scannedFiles(
  globs: string[],
  outDir: string | undefined,
  warn: Warn,
): Promise<NamedText[]> {
  const scanned: NamedText[] = [];
  const context = { cwd: process.cwd(), outDir, warn, watch() {} };
  await eachScannedFile(globs, context, (path, text) => scanned.push({ path, text }));
  return scanned;
}

/** A file that git tracks is a source, which no build brings back once the record of its rules is lost. */
function protectSources({ writes, removals = [] }: DiskPlan, isDryRun: boolean, warn: Warn): void {
  const [tracked] = trackedFiles([...writes.map(({ path }) => path), ...removals], warn);
  if (tracked === undefined) return;
  const message = `--prune removes the rules of unused icons, and git tracks ${shownPath(process.cwd(), tracked)}. Add --out to prune a copy.`;
  if (!isDryRun) throw new ConfigError(message);
  warn(message);
}

function listsOf({
  dir,
  writes,
  removals = [],
}: DiskPlan): Pick<ShrinkResult, 'written' | 'removed'> {
  const listed = (paths: string[]): string[] =>
    [...new Set(paths)]
      .map((path) => withSlashes(relative(dir, path)))
      .filter((path) => path !== COPY_MANIFEST)
      .toSorted(compareText);
  return { written: listed(writes.map(({ path }) => path)), removed: listed(removals) };
}
