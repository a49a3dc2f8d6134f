// The tags by which a page loads the guard.
import { posix } from 'node:path';
import { relativeUrl, urlOfPath } from '../../site/addresses.ts';
import { isLink, readPage } from '../../site/page.ts';
import type { Survey } from '../../site/survey.ts';
import type { Edit } from '../../base/text/edits.ts';
import { escapeMarkup } from '../../base/text/strings.ts';
import { encodePath } from '../../base/text/url-escapes.ts';

/** Its name has no hash, so that a server's templates can name it once and for all. */
export const GUARD_FILE = 'iconweld-guard.js';

const OUR_TAGS = /<(script|noscript) data-iconweld="">?[^]*?<\/\1>/g;

/**
 * With scripts off, `rules` are the stylesheets that a page loads in the guard's place.
 * Tags for the user to paste have no `mark`, so that no later run takes them for its own.
 */
export function guardTags(
  rules: string[],
  urlOf = (path: string): string => `/${encodePath(path)}`,
  mark = '',
): string {
  const links = rules.map((path) => `<link rel="stylesheet" href="${escapeMarkup(urlOf(path))}"/>`);
  const script = `<script${mark} defer="" src="${escapeMarkup(urlOf(GUARD_FILE))}"></script>`;
  return script + (links.length > 0 ? `<noscript${mark}>${links.join('')}</noscript>` : '');
}

export function withoutGuardTags(html: string): Edit[] {
  return Array.from(html.matchAll(OUR_TAGS), ({ 0: tag, index }) => ({
    start: index,
    end: index + tag.length,
    text: '',
  }));
}

/** Before the page's own stylesheets, which then still override those of the icons. */
export function withGuardTags(
  { site, pages, addresses }: Survey,
  path: string,
  rules: string[],
): Edit {
  const base = pages.get(path)?.base ?? urlOfPath(path);
  const { heads, scripts, firstLoad } = readPage(site.text(path), path);
  // A server may send one page for many addresses, or from under a subpath. Its own URLs know the way.
  const hrefs = heads.flatMap((head) => (isLink(head) && head.attributes.get('href')?.value) || []);
  const [anchor = { url: posix.basename(path), file: path }] = [...hrefs, ...scripts].flatMap(
    (url) => {
      const file = addresses.resolve(url, base).path;
      return file && /\.(css|m?js)\b/i.test(file) ? { url: url.trim(), file } : [];
    },
  );
  const [, origin, folder] = /^((?:\w+:)?\/\/[^/]*|)((?:[^?#]*\/)?)/.exec(anchor.url) ?? [];
  const urlOf = (target: string): string =>
    origin + posix.normalize(folder + relativeUrl(anchor.file, target));
  return { start: firstLoad, end: firstLoad, text: guardTags(rules, urlOf, ' data-iconweld=""') };
}
