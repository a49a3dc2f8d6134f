// The tag by which a page loads the guard.
import { posix } from 'node:path';
import type { Edit } from '../../base/text/edits.ts';
import { escapeMarkup } from '../../base/text/strings.ts';
import { relativeUrl, urlOfPath } from '../../site/addresses.ts';
import { isLink, type Page } from '../../site/page.ts';
import type { Survey } from '../../site/survey.ts';

/** Its name has no hash, so that a server's templates can name it once and for all. */
export const GUARD_FILE = 'iconweld-guard.js';

export const isGuardFile = (path: string): boolean => posix.basename(path) === GUARD_FILE;

/** Earlier releases added a `<noscript>` too. */
const OUR_TAGS = /<(script|noscript) data-iconweld="">?[^]*?<\/\1>/g;

/** It is not deferred, so that it runs before the first icon is painted. */
export function guardTag(attributes: Record<string, string | undefined>): string {
  const written = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : ` ${name}="${escapeMarkup(value)}"`,
  );
  return `<script${written.join('')}></script>`;
}

export function withoutGuardTags(html: string): Edit[] {
  return Array.from(html.matchAll(OUR_TAGS), ({ 0: tag, index }) => ({
    start: index,
    end: index + tag.length,
    text: '',
  }));
}

/**
 * The URL of `file` in a page. A server may send one page for many addresses, or from under a subpath,
 * so this starts from one of the page's own URLs, and from one in the same folder if there is one.
 */
export function urlIn(
  { pages, addresses }: Survey,
  path: string,
  page: Page,
  file: string,
): string {
  const base = pages.get(path)?.base ?? urlOfPath(path);
  const hrefs = page.heads.flatMap(
    (head) => (isLink(head) && head.attributes.get('href')?.value) || [],
  );
  const known = [...hrefs, ...page.scripts].flatMap((written) => {
    const target = addresses.resolve(written, base).path;
    return target && /\.(css|m?js)\b/i.test(target) ? { url: written.trim(), target } : [];
  });
  const anchor = known.find(({ target }) => posix.dirname(target) === posix.dirname(file)) ??
    known[0] ?? { url: posix.basename(path), target: path };
  const [, origin, folder] = /^((?:\w+:)?\/\/[^/]*|)((?:[^?#]*\/)?)/.exec(anchor.url) ?? [];
  return origin + posix.normalize(folder + relativeUrl(anchor.target, file));
}
