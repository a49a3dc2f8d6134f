import { posix } from 'node:path';
import { isSubsetName, fontStem } from '../../site/fonts/subset-name.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import { fileNameOf, withFileName } from '../../site/addresses.ts';
import type { Survey } from '../../site/survey.ts';
import type { Edit } from '../../base/text/edits.ts';
import { isLink, readPage, type Link } from '../../site/page.ts';

function isPreload({ rel }: Link): boolean {
  return rel.includes('preload') || rel.includes('prefetch');
}

/** A preload tag's new `href`, as it is to be written, and its font format if `type` is to change too. */
interface PreloadTarget {
  href: string;
  format?: string;
}

/** Edits the preload tags for which `targetOf` gives a target. It gets the URL both decoded and as written. */
export function retargetPreloads(
  html: string,
  page: string,
  targetOf: (url: string, written: string) => PreloadTarget | undefined,
): Edit[] {
  return readPage(html, page)
    .heads.filter(isLink)
    .filter(isPreload)
    .flatMap(({ attributes }) => {
      const href = attributes.get('href');
      const type = attributes.get('type');
      const target = href && targetOf(href.value, html.slice(href.start, href.end));
      if (!href || !target) return [];
      const edits: Edit[] = [{ ...href, text: target.href }];
      if (type && target.format) edits.push({ ...type, text: `font/${target.format}` });
      return edits;
    });
}

/** A font's URL, less a version in its query, which a preload may well lack. */
export function fontAddress(url: string): string {
  return url.replace(/#.*/s, '').replace(/^([^?]*\.(?:woff2?|[ot]tf))\?.*/is, '$1');
}

/** Points a page's preload tags for fonts on other hosts at the URLs that `copyOf` gives. */
export function remotePreloadEdits(
  { site, addresses, pages }: Survey,
  page: string,
  copyOf: (remote: string) => string | undefined,
): Edit[] {
  const html = site.text(page);
  const base = pages.get(page)?.base ?? '';
  if (!/pre(load|fetch)/i.test(html)) return [];
  return retargetPreloads(html, page, (url) => {
    const { remote } = addresses.resolve(url, base);
    const copy = remote && copyOf(remote);
    return copy ? { href: copy, format: posix.extname(copy).slice(1) } : undefined;
  });
}

/**
 * Points the pages' preload tags at the subsets, whose names `subsets` has by the whole font's path.
 * A tag for an earlier subset of a font that is now whole goes back to that font.
 */
export function editPreloads(
  survey: Survey,
  faces: IconFace[],
  subsets: Map<string, string>,
): void {
  const oneForEachFile = [...new Map(faces.map((face) => [face.path, face])).values()];
  for (const page of faces.length > 0 ? survey.pages.keys() : []) {
    const edits = preloadEdits(survey, page, oneForEachFile, subsets);
    if (edits.length > 0 && !survey.whyUneditable(page)) survey.site.edit(page, edits);
  }
}

function preloadEdits(
  { site, addresses, pages }: Survey,
  page: string,
  faces: IconFace[],
  subsets: Map<string, string>,
): Edit[] {
  const { base = '', features } = pages.get(page) ?? {};
  if (!features?.includes('fontLink')) return [];
  return retargetPreloads(site.text(page), page, (url, written) => {
    const name = fileNameOf(url);
    if (!/\.(woff2?|[ot]tf)$/i.test(name)) return undefined;
    const { path } =
      faces.find(
        (face) =>
          fontStem(posix.basename(face.path)) === fontStem(name) &&
          addresses.resolve(withFileName(url, posix.basename(face.path)), base).path === face.path,
      ) ?? {};
    const wanted =
      path && (subsets.get(path) ?? (isSubsetName(name) ? posix.basename(path) : name));
    if (!wanted || wanted === name) return undefined;
    const extension = posix.extname(wanted).toLowerCase();
    const isSameFormat = posix.extname(name).toLowerCase() === extension;
    return {
      href: withFileName(written, wanted),
      format: isSameFormat ? undefined : extension.slice(1),
    };
  });
}
