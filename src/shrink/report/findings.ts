// What a user should know of a site, beyond the fonts that were cut.
import { posix } from 'node:path';
import { isFontPath, isScriptPath } from '../../site/file-kinds.ts';
import type { Faces, FontShelf } from '../../site/fonts/find-faces.ts';
import { asIconFont } from '../../site/fonts/icon-font.ts';
import { fontStem } from '../../site/fonts/subset-name.ts';
import { mentionsOf } from '../../site/mentions.ts';
import { FEATURES } from '../../site/page-features.ts';
import type { Survey } from '../../site/survey.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import type { Uses } from '../../site/uses/uses.ts';
import type { Cut } from '../cut/cut.ts';

/** Unfetched, a stylesheet can only be judged by its URL. */
const ICON_WORDS = /icon|symbol|awesome|glyph|\bmdi\b|phosphor|bootstrap[/@]3/i;

/** Icons that come from elsewhere than the site's own stylesheets. */
export function noteOtherIcons(survey: Survey, isFetched: boolean): void {
  const { site, remoteSheets, remoteScripts, linkedScripts } = survey;
  const { notices } = site;
  for (const { url } of isFetched ? [] : remoteSheets)
    if (ICON_WORDS.test(url)) notices.leaveAlone(url, { code: 'other-host' });
  for (const url of remoteScripts) {
    if (/kit\.fontawesome/i.test(url)) notices.leaveAlone(url, { code: 'kit-script' });
    else if (/awesome(?!.*shims)/i.test(url)) notices.leaveAlone(url, { code: 'svg-script' });
  }
  for (const { path, text } of site.texts(isScriptPath)) {
    // The other scripts of that package only hold icons or old names.
    if (linkedScripts.has(path) && text.includes('data-fa-i2svg'))
      notices.leaveAlone(path, { code: 'svg-script' });
    else if (/@font-face\s*\{[^}]{0,200}?(icon|symbol|awesome|glyph)/i.test(text))
      notices.leaveAlone(path, { code: 'css-in-script' });
  }
}

/** Icon fonts that no stylesheet declares, and that another file names. */
export async function noteLooseFonts(
  survey: Survey,
  scanned: NamedText[],
  shelf: FontShelf,
): Promise<void> {
  const { site, sets } = survey;
  const stemOf = (url: string): string => fontStem(posix.basename(url.replace(/[?#].*/s, '')));
  const faces = new Set(survey.sheets.flatMap((sheet) => sheet.faces));
  const declared = new Set(
    [...faces].flatMap(({ sources }) => sources.flatMap(({ url }) => (url ? stemOf(url.url) : []))),
  );
  const loose = site.paths.filter((path) => isFontPath(path) && !declared.has(stemOf(path)));
  const isCode = (path: string): boolean => isScriptPath(path) || /\.(json|html?)$/i.test(path);
  const mentions = mentionsOf(
    loose.map((path) => posix.basename(path)),
    site.texts(isCode),
    scanned,
  );
  for (const path of loose) {
    const [by] = mentions.get(posix.basename(path)) ?? [];
    // One that cannot be read is no font that a page shows.
    const font = by && (await shelf.open(site.bytes(path), path).catch(() => undefined));
    if (font && asIconFont(font, [], sets))
      site.notices.leaveAlone(path, { code: 'no-stylesheet', by });
  }
}

export function warnOfLostSheets(
  { site, lostSheets }: Survey,
  faces: Faces,
  hasServer: boolean,
): void {
  // A server may well supply a stylesheet that the folder lacks.
  if (faces.icons.length > 0 || hasServer) return;
  const files = [...lostSheets].map(([url, page]) => `${url} in ${page}`);
  site.notices.warn({ code: 'lost-stylesheets', files });
}

/** No page shows the lists of these: a vendor's table of old names, and the sources of its stylesheet. */
const UNSHOWN = /shim[^/]*$|\.(s[ac]ss|less|styl)$/i;

export function warnOfLists({ site }: Survey, { lists }: Uses, cuts: Cut[], prune: boolean): void {
  const isSpelt = cuts.some(({ report }) => !report.fallback);
  const filesOf = (isWanted: (list: Uses['lists'][number]) => boolean): string[] =>
    cuts.length === 0 ? [] : [...new Set(lists.filter(isWanted).map(({ path }) => path))];
  const isFinal = ({ isOfLigatures }: Uses['lists'][number]): boolean =>
    prune || (isOfLigatures && isSpelt);
  const { notices } = site;
  notices.warn({
    code: 'lists-fall-back',
    files: filesOf(
      (list) => list.isLoaded && !list.counts && !list.isInert && !UNSHOWN.test(list.path),
    ),
  });
  notices.warn({
    code: 'lists-skipped',
    files: filesOf((list) => !list.isLoaded && isFinal(list)),
  });
  notices.warn({ code: 'lists-kept', files: filesOf((list) => list.counts && isFinal(list)) });
}

/** A script, a template or a header that preloads the whole font would undo the saving. */
export function warnOfWholeFonts(survey: Survey, cuts: Cut[], workers: ReadonlySet<string>): void {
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
export function warnOfCanvases(survey: Survey, scanned: NamedText[], cuts: Cut[]): void {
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

/** A stylesheet is edited under its old name, which a hash tells browsers never to ask for again. */
export function warnOfStaleCaches({ site }: Survey, cuts: Cut[]): void {
  const paths = cuts.flatMap(({ faces, report }) =>
    report.fallback ? [] : faces.map(({ sheet }) => sheet.path),
  );
  const files = [...new Set(paths)].filter(
    (path) =>
      /[.-](?=[\w-]*[\dA-Z])[\w-]{8,}\.css$/.test(path) && !path.startsWith('iconweld-fonts/'),
  );
  site.notices.warn({ code: 'stale-cache', files });
}
