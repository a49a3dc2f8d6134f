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
  return readPage(html, page)
    .heads.filter(isLink)
    .filter(isPreload)
    .flatMap(({ attributes }) => {
      const href = attributes.get('href');
      const type = attributes.get('type');
      const remote = href && addresses.resolve(href.value, base).remote;
      const copy = remote && copyOf(remote);
      if (!href || !copy) return [];
      const edits: Edit[] = [{ ...href, text: copy }];
      if (type) edits.push({ ...type, text: `font/${posix.extname(copy).slice(1)}` });
      return edits;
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
  const html = site.text(page);
  return readPage(html, page)
    .heads.filter(isLink)
    .filter(isPreload)
    .flatMap(({ attributes }) => {
      const href = attributes.get('href');
      const type = attributes.get('type');
      const name = fileNameOf(href?.value ?? '');
      if (!href || !/\.(woff2?|[ot]tf)$/i.test(name)) return [];
      const { path } =
        faces.find(
          (face) =>
            fontStem(posix.basename(face.path)) === fontStem(name) &&
            addresses.resolve(withFileName(href.value, posix.basename(face.path)), base).path ===
              face.path,
        ) ?? {};
      const wanted =
        path && (subsets.get(path) ?? (isSubsetName(name) ? posix.basename(path) : name));
      if (!wanted || wanted === name) return [];
      const edits: Edit[] = [
        { ...href, text: withFileName(html.slice(href.start, href.end), wanted) },
      ];
      const format = posix.extname(wanted).toLowerCase();
      if (type && posix.extname(name).toLowerCase() !== format)
        edits.push({ ...type, text: `font/${format.slice(1)}` });
      return edits;
    });
}
