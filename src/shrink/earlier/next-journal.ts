// Records how to undo this run.
import type { Site } from '../../site/site.ts';
import { compressedCopyPaths } from '../deliver/compressed-copies.ts';
import { formatRecord, parseRecord, PRUNED_FILE } from '../edit/prune.ts';
import { formatJournal, hunkBetween, JOURNAL_FILE, parseJournal, type Journal } from './journal.ts';
import type { EarlierRuns } from './restore.ts';

/** Call this after all edits. Returns the journal's path if the journal is to be removed. */
export function writeJournal(
  site: Site,
  earlier: EarlierRuns,
  created: string[],
  removed: string[],
): string[] {
  const { journal } = earlier;
  const next = parseJournal('');
  if (!earlier.isUndo) {
    for (const path of new Set([...site.edits.keys(), ...journal.files.keys(), ...journal.touched]))
      if (site.isOnDisk(path) && !journal.created.has(path)) addFile(next, site, earlier, path);
    for (const path of [...journal.created, ...created])
      if (!removed.includes(path)) next.created.add(path);
  }
  if (next.files.size + next.twins.size + next.created.size === 0)
    return site.has(JOURNAL_FILE) ? [JOURNAL_FILE] : [];
  site.add(JOURNAL_FILE, formatJournal(next));
  return [];
}

function addFile(next: Journal, site: Site, earlier: EarlierRuns, path: string): void {
  if (earlier.lost.has(path)) {
    next.files.set(path, []);
    return;
  }
  let original: string | undefined;
  if (!earlier.hasOnlyMarkedInsertions(path)) {
    original = earlier.originalOf(path);
    if (original === site.text(path)) return;
    const hunk = hunkBetween(earlier.unmarked(site.text(path)), original);
    if (hunk) next.files.set(path, [hunk]);
  }
  next.touched.add(path);
  const isOriginalOnDisk = (): boolean =>
    original === undefined || original === site.originalText(path);
  for (const copy of compressedCopyPaths(path).filter((one) => site.has(one))) {
    const stored =
      earlier.journal.twins.get(copy) ??
      (isOriginalOnDisk() ? site.bytes(copy).toString('base64') : undefined);
    if (stored !== undefined) next.twins.set(copy, stored);
  }
}

/** The old and new journal, or record of pruned rules, merged so that a killed run can be undone. */
export function interimRecord(site: Site, path: string): Buffer {
  const old = String(site.original(path));
  const fresh = site.text(path);
  if (path === PRUNED_FILE)
    return Buffer.from(formatRecord(new Map([...parseRecord(old), ...parseRecord(fresh)])));
  const both = parseJournal(fresh);
  const { files, twins, created, touched } = parseJournal(old);
  for (const [file, hunks] of files)
    both.files.set(file, [...(both.files.get(file) ?? []), ...hunks]);
  for (const [copy, original] of twins) both.twins.set(copy, original);
  for (const file of created) both.created.add(file);
  for (const file of touched) both.touched.add(file);
  return formatJournal(both);
}
