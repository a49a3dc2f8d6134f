// With `guard`, a site gets a script that loads the ligatures which a subset lacks.
import { posix } from 'node:path';
import { readAsset } from '../../base/runtime/own-package.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { readPage } from '../../site/page.ts';
import type { Policies } from '../../site/policies.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Survey } from '../../site/survey.ts';
import type { ReadSite } from '../analyse/read-site.ts';
import type { Cut } from '../cut/cut.ts';
import { integrityOf } from '../deliver/interim-hashes.ts';
import { GUARD_FILE, guardTag, isGuardFile, urlIn } from './tags.ts';

export const guardScript = (): Buffer => Buffer.from(readAsset('dist/guard.js'));

const beside = (path: string): string => posix.join(posix.dirname(path), GUARD_FILE);

/** The stylesheets that count on the script, each with its copy. That lies in a folder which is surely served. */
export function guardedSheets(cuts: Cut[]): Map<Sheet, string> {
  const faces = cuts.flatMap((cut) => (cut.guarded ? cut.faces : []));
  return new Map(
    faces.map(({ sheet, path }) => [sheet, beside(sheet.isInline ? path : sheet.path)]),
  );
}

/** Of the stylesheets that stay as an earlier run left them, those that still count on the script. */
export function stillGuarded({ site }: Survey, frozen: Iterable<Sheet>): Map<Sheet, string> {
  const hasMark = ({ path }: Sheet): boolean => /\.iw-(guard|ligatures)-/.test(site.text(path));
  const sheets = site.files.paths.some(isGuardFile) ? [...frozen].filter(hasMark) : [];
  return new Map(sheets.map((sheet) => [sheet, beside(sheet.path)]));
}

/** Adds the script to the site, and to each page that may load a sheet that needs it. Returns how many pages got it. */
export function addGuard(survey: Survey, policies: Policies, sheets: Map<Sheet, string>): number {
  const { site } = survey;
  if (sheets.size === 0) return 0;
  const script = guardScript();
  for (const file of new Set(sheets.values())) site.add(file, script);
  const ofAnyPage = survey.unlinked.map((sheet) => sheets.get(sheet)).find(Boolean);
  // A browser would check a cached copy of an earlier script against the new hash, so the URL changes too.
  const query = policies.needsIntegrity ? `?iw=${contentHash(script).slice(0, 8)}` : '';
  const hashed = query ? { integrity: integrityOf('sha384', script), crossorigin: '' } : {};
  const obstacles = new Set([policies.forbidder('script', '') ?? []].flat());
  let count = 0;
  for (const [path, { sheets: own, isWhole }] of survey.pages) {
    const file = own.map((sheet) => sheets.get(sheet)).find(Boolean) ?? ofAnyPage;
    if (!file || !isWhole || survey.isProgram(path)) continue;
    const html = site.text(path);
    const page = readPage(html, path);
    const policy = page.nonce === undefined ? policies.forbidder('script', path) : undefined;
    if (policy ?? (!takesScript(html) || site.whyReadOnly(path))) {
      obstacles.add(policy ?? path);
      continue;
    }
    const src = urlIn(survey, path, page, file) + query;
    const text = guardTag({ 'data-iconweld': '', src, nonce: page.nonce, ...hashed });
    // After the stylesheets, which it reads, and where React 18 allows a tag that it did not render.
    site.edit(path, [{ start: page.headEnd, end: page.headEnd, text }]);
    count++;
  }
  site.notices.warn({ code: 'guard-blocked', files: [...obstacles] });
  return count;
}

/** An SVG takes no such tag, and an AMP page is no longer valid with one. */
function takesScript(html: string): boolean {
  return !/^\s*(<[?!][^>]*>\s*)*<(svg|html[^>]*\s(amp|⚡))[\s>=]/i.test(html.slice(0, 2000));
}

const OLD_RULES_FILE = /([\w.-]+)\.iw-[\da-f]{8}\.css/g;

/**
 * Earlier releases had users paste tags for the script, and for a stylesheet of rules, into their templates.
 * Those must not lead to a 404. Returns the stylesheets that were added.
 */
export function servePastedTags({ survey, scanned }: ReadSite, hasGuard: boolean): string[] {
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
