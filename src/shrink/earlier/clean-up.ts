// Finds the generated files and pruned rules that the site no longer refers to.
import { posix } from 'node:path';
import { usableUrls } from '../../site/css/stylesheet.ts';
import { isSubset, isSubsetName } from '../../site/fonts/subset-name.ts';
import type { Survey } from '../../site/survey.ts';
import { formatRecord, PRUNED_FILE, prunedKeys } from '../edit/prune.ts';
import { isGuardFile } from '../guard/tags.ts';
import type { EarlierRuns } from './restore.ts';

const OUR_URL = /url\(["']?([^"')]*\.iw-[^"')]*)/g;

/** Updates the record of pruned rules, and returns the generated files to remove. */
export function cleanUp(survey: Survey, earlier: EarlierRuns, hasServer: boolean): string[] {
  const { site } = survey;
  const { record, journal } = earlier;
  const isGenerated = (path: string): boolean =>
    // A server's templates may still name the guard.
    (isGuardFile(path) && (earlier.isUndo || !hasServer)) ||
    journal.created.has(path) ||
    (isSubsetName(path) && isSubset(path, site.bytes(path)));
  const candidates = new Set(
    [...new Set([...site.files.paths, ...filesNamedByMarkers(survey, earlier)])].filter(
      (path) => !site.added.has(path) && isGenerated(path) && !site.whyReadOnly(path),
    ),
  );
  if (candidates.size + record.size === 0) return [];

  const unreferenced = new Set(candidates);
  const usedKeys = new Set<string>();
  const noteReferences = (text: string): void => {
    if (record.size > 0) {
      for (const key of prunedKeys(text)) usedKeys.add(structuredClone(key));
    }
    if (journal.created.size === 0 && !/\.iw-|iconweld-guard/.test(text)) return;
    for (const path of unreferenced) {
      // A static page names the copy of the guard that this run has added, if any.
      if (isGuardFile(path) && !hasServer && site.added.size > 0) continue;
      if (!text.includes(nameInStylesheets(path))) continue;
      unreferenced.delete(path);
      // The guard's stylesheet names the slices, and a fetched stylesheet names its font.
      if (path.endsWith('.css')) noteReferences(site.text(path));
    }
  };
  for (const { text } of site.texts((path) => !candidates.has(path))) noteReferences(text);
  return [...unreferenced, ...updateRecord(survey, earlier, usedKeys)];
}

/** The guard's mark names only the first slice of a ligature font, and stands for all of them. */
function nameInStylesheets(path: string): string {
  return posix
    .basename(path)
    .replace(/^.*(?=\.iw-)/, '')
    .replace(/(?<=\.iw-slice-[\da-f]{8}-).*/, '');
}

/** Keeps the pruned rules that are still needed. Returns the record's path if it is to be removed. */
function updateRecord(
  { site, sheets }: Survey,
  { record, marked, orphans }: EarlierRuns,
  usedKeys: ReadonlySet<string>,
): string[] {
  // A minifier drops the markers, and the record is then the only copy of the rules.
  const minified = sheets.find(
    ({ path, faces }) =>
      !marked.has(path) &&
      faces.some((face) => usableUrls(face).some(({ url }) => isSubsetName(url))),
  );
  const kept = minified ? orphans : new Set();
  if (minified && kept.size > 0)
    site.notices.warn({ code: 'lost-record', file: minified.path, record: PRUNED_FILE });
  const needed = new Map([...record].filter(([key]) => usedKeys.has(key) || kept.has(key)));
  if (needed.size > 0) site.add(PRUNED_FILE, Buffer.from(formatRecord(needed)));
  return needed.size === 0 && record.size > 0 && site.has(PRUNED_FILE) ? [PRUNED_FILE] : [];
}

/** A linked stylesheet may lie in `node_modules`, where no file is listed. */
function filesNamedByMarkers(
  { site, sheets, addresses }: Survey,
  { marked }: EarlierRuns,
): string[] {
  return sheets
    .filter(({ path, isInline }) => !isInline && marked.has(path))
    .flatMap(({ path, base }) =>
      Array.from(
        site.originalText(path).matchAll(OUR_URL),
        ([, url]) => addresses.resolve(url, base).path ?? [],
      ).flat(),
    );
}
