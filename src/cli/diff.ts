import { diffReleases } from '../check/diff/diff.ts';
import { readRelease } from '../check/diff/release.ts';
import { byteLines, groupsOf, verdictOf } from '../check/diff/summary.ts';
import { messageOf } from '../base/errors/errors.ts';
import { diffReport } from '../check/diff/report.ts';
import { checkReportPath, writeReport } from '../shrink/report/html/page.ts';
import { formatCount } from '../base/text/figures.ts';
import { EXIT, print, warn } from './terminal.ts';

interface DiffFlags {
  json?: boolean;
  report?: string;
}

const MAX_LINES = 20;

export async function diff(oldDir: string, newDir: string, flags: DiffFlags): Promise<void> {
  await compare(oldDir, newDir, flags).catch((error: unknown) => {
    if (flags.json) print(JSON.stringify({ error: messageOf(error) }));
    throw error;
  });
}

async function compare(oldDir: string, newDir: string, { json, report }: DiffFlags): Promise<void> {
  if (report) checkReportPath(report);
  const old = await readRelease(oldDir);
  const now = await readRelease(newDir);
  const result = await diffReleases(old, now);
  if (report) writeReport(report, diffReport(`${oldDir} to ${newDir}`, result, old, now));
  result.warnings.forEach(warn);
  if (result.breaking) process.exitCode = EXIT.failed;
  if (json) return print(JSON.stringify(result));

  for (const { title, isBreaking, changes } of groupsOf(result)) {
    print(`${title}: ${formatCount(changes.length)}${isBreaking ? ' (breaking)' : ''}`);
    for (const { subject, detail } of changes.slice(0, MAX_LINES))
      print(`  ${subject}${detail ? ` (${detail})` : ''}`);
    if (changes.length > MAX_LINES)
      print(
        `  and ${formatCount(changes.length - MAX_LINES)} more, which --json and --report list`,
      );
  }
  byteLines(result).forEach((line) => print(line));
  if (report) print(`Report: ${report}`);
  print(verdictOf(result));
  const unaliased = result.renamed.flatMap(({ to, aliased }) => (aliased ? [] : to));
  if (unaliased.length > 0) print('"aliases" keeps an old name and its code points working.');
  if (result.renumbered.some(({ name }) => !unaliased.includes(name)))
    print('A name keeps its code points if both releases are built with the same "lockFile".');
}
