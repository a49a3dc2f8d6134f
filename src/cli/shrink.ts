import { shrinkFolder, type ShrinkResult } from '../shrink/shrink-folder.ts';
import { ConfigError, messageOf } from '../base/errors/errors.ts';
import { keptRulesLines, someOf } from '../site/notices/wording.ts';
import { plural } from '../base/text/figures.ts';
import type { ShrinkOptions } from '../shrink/options.ts';
import { filesByReason, fontLines, lettersLines, totalLines } from '../shrink/report/summary.ts';
import { print, progress, warn } from './terminal.ts';

interface ShrinkFlags {
  out?: string;
  scan?: string[];
  keep?: string[];
  exclude?: string[];
  prune?: boolean;
  guard?: boolean;
  slices?: boolean;
  axes?: string;
  fetch?: boolean;
  report?: string;
  undo?: boolean;
  dryRun?: boolean;
  json?: boolean;
}

export async function shrink(dir: string, flags: ShrinkFlags): Promise<void> {
  const { out, keep = [], json, axes, ...rest } = flags;
  try {
    const result = await shrinkFolder(
      dir,
      {
        ...rest,
        outDir: out,
        axes: axes === undefined ? undefined : parseAxes(axes),
        keep: keep.flatMap((names) => names.split(',').map((name) => name.trim())).filter(Boolean),
        loggerOptions: { silent: true },
      },
      process.stderr.isTTY ? progress() : undefined,
    );
    result.warnings.forEach(warn);
    print(json ? JSON.stringify(result) : summaryText(result, dir, flags));
  } catch (error) {
    if (json) print(JSON.stringify({ error: messageOf(error) }));
    throw error;
  }
}

function parseAxes(written: string): ShrinkOptions['axes'] {
  const entries = written.split(',').map((part) => {
    const [, tag, from, to] =
      /^\s*(\w{4})\s*[=:]\s*(-?\d*\.?\d+)(?:\.\.(-?\d*\.?\d+))?\s*$/.exec(part) ?? [];
    if (!tag)
      throw new ConfigError(
        `--axes cannot be "${written}". Give each axis with a value or a range, as in wght=400,FILL=0..1.`,
      );
    return [tag, to === undefined ? Number(from) : { min: Number(from), max: Number(to) }];
  });
  return Object.fromEntries(entries);
}

/** A dot before a sentence's full stop would read as the parent folder. */
const folderName = (dir: string): string => (dir === '.' ? 'this folder' : dir);

function summaryText(result: ShrinkResult, dir: string, flags: ShrinkFlags): string {
  const { fonts, leftAlone, pages } = result;
  const isEmpty = !flags.undo && fonts.length + leftAlone.length === 0;
  return [
    ...(isEmpty ? [`Found no icon font in ${folderName(dir)} (${plural(pages, 'page')}).`] : []),
    ...fonts.flatMap((font) => [
      `${font.family}: ${font.file}`,
      ...fontLines(font).map((line) => `  ${line}`),
    ]),
    ...[...filesByReason(leftAlone)].flatMap(([reason, files]) => leftAloneLines(files, reason)),
    ...totalLines(result),
    ...keptRulesLines(result.keptRules),
    ...guardLines(result, flags),
    diskLine(result, folderName(flags.out ?? dir), flags.dryRun),
    ...(flags.report ? [`The report is in ${flags.report}.`] : []),
    ...lettersLines(result),
  ].join('\n');
}

/** A theme's demo pages may link dozens of stylesheets on other hosts. */
const MAX_LEFT_ALONE_LINES = 5;

function leftAloneLines(files: string[], reason: string): string[] {
  const isLong = files.length > MAX_LEFT_ALONE_LINES;
  const shown = isLong ? files.slice(0, MAX_LEFT_ALONE_LINES - 1) : files;
  const rest = isLong ? [`${files.length - shown.length} more, which --report lists`] : [];
  return [...[...shown, ...rest].map((file) => `Left alone: ${file}`), `  ${reason}`];
}

function guardLines({ guard }: ShrinkResult, { scan }: ShrinkFlags): string[] {
  if (!guard) return [];
  const added = guard.pages > 0 ? [`Added the guard to ${plural(guard.pages, 'page')}.`] : [];
  const { templates } = guard;
  return guard.pages > 0 && !scan && templates.length === 0
    ? added
    : [
        ...added,
        ...(templates.length > 0
          ? [`Programs and templates are never edited, so it is not in ${someOf(templates)}.`]
          : []),
        "Pages that a server makes need the guard too. Import 'iconweld/guard' in their script, or put this tag at the end of their head. If this folder is served under a path, such as /static, put that before the tag's path:",
        `  ${guard.tags}`,
      ];
}

function diskLine({ written, removed }: ShrinkResult, dir: string, isDryRun = false): string {
  if (written.length + removed.length === 0) return `Nothing to change in ${dir}.`;
  const files = plural(written.length, 'file');
  const removals =
    removed.length > 0 ? ` and ${isDryRun ? 'remove' : 'removed'} ${removed.length}` : '';
  return isDryRun
    ? `Dry run: it would write ${files}${removals} in ${dir}.`
    : `Wrote ${files}${removals} in ${dir}.`;
}
