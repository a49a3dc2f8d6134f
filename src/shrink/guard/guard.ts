// With `guard`, a site gets a script that loads the ligatures which a subset lacks.
import { posix } from 'node:path';
import { readAsset } from '../../base/runtime/own-package.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Survey } from '../../site/survey.ts';
import type { Analysis } from '../analyse/analyse.ts';
import type { Cut } from '../cut/cut.ts';
import { GUARD_FILE, withGuardTag } from './tags.ts';

export const guardScript = (): Buffer => Buffer.from(readAsset('dist/guard.js'));

/** The stylesheets that count on the script. */
export function guardedSheets(cuts: Cut[]): Set<Sheet> {
  const faces = cuts.flatMap((cut) => (cut.use.onMiss === 'guard' ? cut.faces : []));
  return new Set(faces.map(({ sheet }) => sheet));
}

/** Adds the script to the site, and to each page that may load a sheet that needs it. Returns how many pages got it. */
export function addGuard(
  { survey, reach }: Analysis,
  needing: Iterable<Sheet>,
  edited: ReadonlySet<string>,
): number {
  const { site } = survey;
  // A stylesheet that stays as an earlier run left it still counts on the guard.
  const stillGuarded = survey.sheets.filter(
    ({ path, isInline }) =>
      !isInline &&
      site.isOnDisk(GUARD_FILE) &&
      !edited.has(path) &&
      site.text(path).includes('.iw-guard-'),
  );
  const sheets = new Set([...needing, ...stillGuarded]);
  if (sheets.size === 0) return 0;
  site.add(GUARD_FILE, guardScript());
  const anyPageMay = survey.unlinked.some((sheet) => sheets.has(sheet));
  let count = 0;
  for (const [path, page] of survey.pages) {
    const needsIt = anyPageMay || page.sheets.some((sheet) => sheets.has(sheet));
    if (!needsIt || !page.isWhole || survey.isProgram(path) || !reach.canRun(path)) continue;
    site.edit(path, [withGuardTag(survey, path)]);
    count++;
  }
  return count;
}

const OLD_RULES_FILE = /([\w.-]+)\.iw-[\da-f]{8}\.css/g;

/**
 * Earlier releases had users paste tags for the script, and for a stylesheet of rules, into their templates.
 * Those must not lead to a 404. Returns the stylesheets that were added.
 */
export function servePastedTags({ survey, scanned }: Analysis, hasGuard: boolean): string[] {
  const { site } = survey;
  const pasted: string[] = [];
  // The tags that a run put into static pages have been taken out by now.
  for (const texts of [site.texts((path) => survey.isProgram(path)), scanned])
    for (const { text } of texts) if (text.includes(GUARD_FILE)) pasted.push(text);
  const hasUnreadPages = scanned.length > 0 || !survey.isWhollyStatic;
  if (pasted.length > 0 || (hasGuard && hasUnreadPages)) site.add(GUARD_FILE, guardScript());
  const missing = pasted
    .flatMap((text) => [...text.matchAll(OLD_RULES_FILE)])
    .flatMap(([name, stem]) => foldersOfSheets(survey, stem).map((dir) => posix.join(dir, name)))
    .filter((path) => !site.isOnDisk(path));
  for (const path of missing)
    site.add(path, Buffer.from('/* The link to this file is no longer needed. */\n'));
  return missing;
}

function foldersOfSheets({ sheets }: Survey, stem: string): string[] {
  return sheets
    .filter(({ path }) => posix.parse(path).name.replace(/[^\w.-]/g, '-') === stem)
    .map(({ path }) => posix.dirname(path));
}
