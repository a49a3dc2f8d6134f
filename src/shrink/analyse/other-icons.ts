// Names the icons that cannot be cut, because they do not come from the site's own stylesheets.
import { posix } from 'node:path';
import type { NamedText } from '../../base/text/source-text.ts';
import { readStylesheet, usableUrls } from '../../site/css/stylesheet.ts';
import { isFontPath, isScriptPath } from '../../site/file-kinds.ts';
import type { FontCache } from '../../site/fonts/find-faces.ts';
import { asIconFont } from '../../site/fonts/icon-font.ts';
import { fontStem } from '../../site/fonts/subset-name.ts';
import { mentionsOf } from '../../site/mentions.ts';
import type { Survey } from '../../site/survey.ts';
import { soundsLikeIconFont } from '../../site/fonts/icon-font-name.ts';

/** It includes Glyphicons, though its URL does not say so. */
const BOOTSTRAP_3 = /bootstrap[/@]3/i;
const SHEET_IN_PACKAGES =
  /(?<=["'`][./]{0,9})(?:[\w-]{1,40}\/){0,5}node_modules\/[\w@./-]{1,200}\.css\b/g;
const FONT_FACE_START = /@font-face\s*\{[^}]{0,200}/gi;

/** Icons that come from elsewhere than the site's own stylesheets. */
export function noteOtherIcons(survey: Survey, isFetched: boolean): void {
  const { site, remoteSheets, remoteScripts, linkedScripts } = survey;
  const { notices } = site;
  for (const { url } of isFetched ? [] : remoteSheets)
    if (soundsLikeIconFont(url) || BOOTSTRAP_3.test(url))
      notices.leaveAlone(url, { code: 'other-host' });
  for (const url of remoteScripts) {
    if (/kit\.fontawesome/i.test(url)) notices.leaveAlone(url, { code: 'kit-script' });
    else if (/awesome(?!.*shims)/i.test(url)) notices.leaveAlone(url, { code: 'svg-script' });
  }
  for (const { path, text } of site.texts(isScriptPath)) {
    // The other scripts of that package only hold icons or old names.
    if (linkedScripts.has(path) && text.includes('data-fa-i2svg'))
      notices.leaveAlone(path, { code: 'svg-script' });
    else if (text.match(FONT_FACE_START)?.some(soundsLikeIconFont))
      notices.leaveAlone(path, { code: 'css-in-script' });
    if (text.includes('node_modules/')) notePackageFonts(survey, { path, text });
  }
}

/** A script may load a stylesheet from node_modules. It may as well be a build's script, so nothing is edited there. */
function notePackageFonts(survey: Survey, script: NamedText): void {
  const { site } = survey;
  for (const named of new Set(script.text.match(SHEET_IN_PACKAGES))) {
    const sheet = [posix.join(posix.dirname(script.path), named), named].find(site.files.has);
    if (sheet === undefined || survey.isStylesheet(sheet)) continue;
    for (const face of readStylesheet(site.originalText(sheet)).faces) {
      const font = usableUrls(face)
        .map(({ url }) => posix.join(posix.dirname(sheet), url.replace(/[?#].*/s, '')))
        .find(site.files.has);
      // A font that a stylesheet of the site has too is cut there.
      if (font !== undefined && !site.reached.has(font) && soundsLikeIconFont(face.family))
        site.notices.leaveAlone(font, { code: 'in-packages', by: script.path, sheet });
    }
  }
}

/** Icon fonts that no stylesheet declares, and that another file names. */
export async function noteLooseFonts(
  survey: Survey,
  scanned: NamedText[],
  shelf: FontCache,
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
