// What a user should know of a site, beyond the fonts that were cut.
import { posix } from 'node:path';
import { isScriptPath } from '../../site/file-kinds.ts';
import type { Faces } from '../../site/fonts/find-faces.ts';
import { mentionsOf } from '../../site/mentions.ts';
import { FEATURES } from '../../site/page-features.ts';
import type { Survey } from '../../site/survey.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import type { Uses } from '../../site/uses/uses.ts';
import type { ReadSite } from '../analyse/read-site.ts';
import type { Cut } from '../cut/cut.ts';
import { warnOfLists } from './list-warnings.ts';

/** `precached` has the fonts that a service worker still fetches whole, each with its list. */
export function warnOfRisks(
  { survey, earlier, faces, scanned, uses, bundle }: ReadSite & { faces: Faces; uses: Uses },
  cuts: Cut[],
  precached: ReadonlyMap<string, string>,
): void {
  const { notices } = survey.site;
  for (const [font, list] of precached) notices.warn({ code: 'precached-whole', font, list });
  notices.warn({ code: 'edited-programs', files: earlier.editedPrograms });
  warnOfLostSheets(survey, faces, scanned.length > 0);
  warnOfLists(survey, faces, uses, cuts);
  warnOfWholeFonts(survey, cuts, new Set(precached.values()));
  warnOfCanvases(survey, scanned, cuts);
  if (!bundle?.namesFollow) warnOfStaleCaches(survey, cuts);
}

function warnOfLostSheets({ site, lostSheets }: Survey, faces: Faces, hasServer: boolean): void {
  // A server may well supply a stylesheet that the folder lacks.
  if (faces.icons.length > 0 || hasServer) return;
  const files = [...lostSheets].map(([url, page]) => `${url} in ${page}`);
  site.notices.warn({ code: 'lost-stylesheets', files });
}

/** A script, a template or a header that preloads the whole font would undo the saving. */
function warnOfWholeFonts(survey: Survey, cuts: Cut[], workers: ReadonlySet<string>): void {
  const { site, linkedScripts } = survey;
  const fonts = new Set(cuts.flatMap(({ faces }) => faces.map(({ path }) => path)));
  const mayLoad = (path: string): boolean =>
    linkedScripts.has(path) ||
    survey.isProgram(path) ||
    /(^|\/)(_headers|\.htaccess|[\w.-]*(sw|worker)[\w.-]*\.js)$/.test(path);
  const mentions = mentionsOf(
    [...fonts].map((font) => posix.basename(font)),
    site.texts((path) => mayLoad(path) && !workers.has(path)),
  );
  for (const font of fonts)
    site.notices.warn({
      code: 'whole-font-named',
      font,
      files: mentions.get(posix.basename(font)) ?? [],
    });
}

/** `document.fonts.load()` asks for a space unless told otherwise, and so loads only the subset. */
function warnOfCanvases(survey: Survey, scanned: NamedText[], cuts: Cut[]): void {
  const { site, pages } = survey;
  const byFamily = new Map(cuts.map(({ report }) => [report.family, [] as string[]]));
  if (byFamily.size === 0) return;
  const mayDraw = (path: string): boolean =>
    (isScriptPath(path) || pages.has(path)) && survey.mayHave(path, 'canvasText');
  for (const texts of [site.texts(mayDraw), scanned])
    for (const { path, text } of texts) {
      if (!FEATURES.canvasText.test(text)) continue;
      for (const [family, files] of byFamily) if (text.includes(family)) files.push(path);
    }
  for (const [family, files] of byFamily) site.notices.warn({ code: 'canvas', family, files });
}

const HASHED_NAME = /[.-](?=[\w-]*[\dA-Z])[\w-]{8,}\.css$/;
const SUBSET_MARK = /\.iw-[\da-f]{8}/g;

/** A stylesheet is edited under its old name, so a browser may go on using its cached copy. */
function warnOfStaleCaches({ site, pages }: Survey, cuts: Cut[]): void {
  const hashed = new Set<string>();
  const changed = new Set<string>();
  for (const { faces, report } of cuts.filter((cut) => !cut.report.fallback))
    for (const { path } of faces.map(({ sheet }) => sheet)) {
      // A page's own styles are as fresh as its icons.
      if (pages.has(path)) continue;
      const earlier = site.originalText(path).match(SUBSET_MARK) ?? [];
      if (HASHED_NAME.test(path) && !path.startsWith('iconweld-fonts/')) hashed.add(path);
      else if (earlier.length > 0 && !earlier.some((mark) => report.subset.includes(mark)))
        changed.add(path);
    }
  site.notices.warn({ code: 'stale-cache', files: [...hashed] });
  site.notices.warn({ code: 'icons-changed', files: [...changed] });
}
