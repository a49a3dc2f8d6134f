// The tags by which a page loads the guard.
import { posix } from 'node:path';
import { relativeUrl, urlOfPath } from '../../site/addresses.ts';
import { isLink, readPage } from '../../site/page.ts';
import type { Survey } from '../../site/survey.ts';
import type { Edit } from '../../base/text/edits.ts';
import { escapeMarkup } from '../../base/text/strings.ts';

/** Its name has no hash, so that a server's templates can name it once and for all. */
export const GUARD_FILE = 'iconweld-guard.js';

const OUR_TAGS = /<(script|noscript) data-iconweld="">?[^]*?<\/\1>/g;

/** A tag for the user to paste has no `mark`, so that no later run takes it for its own. */
export function guardTag(url = `/${GUARD_FILE}`, mark = ''): string {
  return `<script${mark} defer="" src="${escapeMarkup(url)}"></script>`;
}

export function withoutGuardTags(html: string): Edit[] {
  return Array.from(html.matchAll(OUR_TAGS), ({ 0: tag, index }) => ({
    start: index,
    end: index + tag.length,
    text: '',
  }));
}

export function withGuardTag({ site, pages, addresses }: Survey, path: string): Edit {
  const base = pages.get(path)?.base ?? urlOfPath(path);
  const { heads, scripts, firstLoad } = readPage(site.text(path), path);
  // A server may send one page for many addresses, or from under a subpath. Its own URLs know the way.
  const hrefs = heads.flatMap((head) => (isLink(head) && head.attributes.get('href')?.value) || []);
  const [anchor = { url: posix.basename(path), file: path }] = [...hrefs, ...scripts].flatMap(
    (written) => {
      const file = addresses.resolve(written, base).path;
      return file && /\.(css|m?js)\b/i.test(file) ? { url: written.trim(), file } : [];
    },
  );
  const [, origin, folder] = /^((?:\w+:)?\/\/[^/]*|)((?:[^?#]*\/)?)/.exec(anchor.url) ?? [];
  const url = origin + posix.normalize(folder + relativeUrl(anchor.file, GUARD_FILE));
  return { start: firstLoad, end: firstLoad, text: guardTag(url, ' data-iconweld=""') };
}
