// A server may send a stylesheet from another address, as WordPress does when it joins several. A font
// in a data URL draws there all the same, so its subset stays in one, and only the fallback is in files.
import { posix } from 'node:path';
import { usableUrls, type FontFace } from '../../site/css/stylesheet.ts';
import { relativeUrl, withFileName } from '../../site/addresses.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Site } from '../../site/site.ts';
import type { Survey } from '../../site/survey.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { safeName } from '../../base/text/safe-name.ts';

/** Where fonts and stylesheets from other hosts go. */
export const FETCHED_FOLDER = 'iconweld-fonts';

export interface FontCopy {
  name: string;
  /** For `format()`. */
  hint: string;
  data: Buffer;
}

const isDataUrl = (url: string): boolean => /^data:/i.test(url);

export function copyStem(family: string, data: Buffer): string {
  return `${safeName(family)}.${contentHash(data).slice(0, 8)}`;
}

/** Whether this run or an earlier one took the face's file out of a data URL. Its name tells. */
export function wasInline(site: Site, { face, path }: IconFace): boolean {
  const { dir, name } = posix.parse(path);
  return (
    dir !== FETCHED_FOLDER &&
    name.startsWith(`${safeName(face.family)}.`) &&
    name === copyStem(face.family, site.bytes(path))
  );
}

/** The start of a `src`. */
export function inlineSource(woff2: Buffer): string {
  return `url(data:font/woff2;base64,${woff2.toString('base64')}) format("woff2"),`;
}

export function withoutInlineSources(css: string): string {
  return css.replace(/url\(data:font\/woff2;base64,[^)]*\) format\("woff2"\),/g, '');
}

/**
 * Where the whole font goes, and the face's `src` with it. That is beside the face's other files, if it has
 * any: a server that moves the stylesheet must keep their URLs working, and so keeps this one.
 * `mayMove` says that nothing shows from which address the stylesheet is sent.
 */
export function placeOfWholeFont(
  { site, addresses }: Survey,
  { sheet, face, mayMove }: { sheet: Sheet; face: FontFace; mayMove: boolean },
  { name, hint }: FontCopy,
  urlOf: (path: string) => string,
): { path: string; src: string } {
  const beside = usableUrls(face)
    .flatMap(({ url }) => {
      const other = addresses.resolve(url, sheet.base).path;
      if (other === undefined) return [];
      const path = posix.join(posix.dirname(other), name);
      return site.whyReadOnly(path)
        ? []
        : { path, url: withFileName(url.replace(/[?#].*/s, ''), name) };
    })
    .at(0);
  const path = beside?.path ?? posix.join(posix.dirname(sheet.path), name);
  const urls = [beside?.url ?? urlOf(path)];
  if (!beside && mayMove) {
    urls.push(`/${relativeUrl('', path)}`);
    site.notices.warn({ code: 'fallback-by-address', sheet: sheet.path, font: path });
  }
  const inline = usableUrls(face)[0];
  const sources = face.sources.flatMap(({ url, written }) => {
    if (url === inline) return urls.map((one) => `url("${one}") format("${hint}")`);
    return url && isDataUrl(url.url) ? [] : written;
  });
  return { path, src: sources.join(',') };
}
