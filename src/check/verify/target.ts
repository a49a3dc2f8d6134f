import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { findFiles } from '../../base/disk/find-files.ts';
import { isDirectory, isFile, withSlashes } from '../../base/disk/paths.ts';
import { ConfigError, IconweldError } from '../../base/errors/errors.ts';
import { isWholePage, readPage } from '../../site/page.ts';
import { decodeText } from '../../base/text/encodings.ts';
import { encodePath } from '../../base/text/url-escapes.ts';
import { once } from '../../base/timing/compute-once.ts';
import { serveFolder } from './folder-server.ts';
import type { LocalFiles } from './visit.ts';

/** A folder or a running site, as addresses that a browser can open. */
export interface Target {
  /** The address that its pages' paths start from. It ends in a slash. */
  base: string;
  starts: string[];
  /** The address of a page that the user names. */
  urlOf(path: string): string;
  /** For a folder: the pages that none of these addresses leads to. */
  pagesBesides?(urls: string[]): string[];
  files?: LocalFiles;
  close?(): void;
}

/** Most pages name the site's own host, so there is no need to read all pages of a large site. */
const PAGES_ASKED_FOR_HOSTS = 200;

export async function openTarget(target: string): Promise<Target> {
  const address = /^(localhost|127\.0\.0\.1):\d+/.test(target) ? `http://${target}` : target;
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) return openFolder(resolve(target));
  const url = new URL(address);
  const base = new URL(/\/[^/.]+$/.test(url.pathname) ? `${url.origin}${url.pathname}/` : '.', url);
  return { base: base.href, starts: [url.href], urlOf: (path) => new URL(path, base).href };
}

async function openFolder(path: string): Promise<Target> {
  if (!existsSync(path))
    throw new ConfigError(
      `${path} does not exist. Give the folder of a built site, or a URL that starts with http.`,
    );
  const dir = isDirectory(path) ? path : dirname(path);
  const pages =
    dir === path
      ? (await findFiles(['**/*.{html,htm}'], { cwd: dir })).map((match) => match.path)
      : [path];
  const names = pages.map((page) => withSlashes(relative(dir, page)));
  if (names.length === 0)
    throw new IconweldError(
      `${path} has no HTML page. If a server makes the pages, start it and give its URL.`,
    );
  const { url, fileAt, close } = await serveFolder(dir);
  const urls = names.map((name) => url + encodePath(name));
  const textOf = (page: string): string => decodeText(readFileSync(page));
  const ownHosts = once(() => {
    const nearest = pages.toSorted((a, b) => a.length - b.length).slice(0, PAGES_ASKED_FOR_HOSTS);
    const own = nearest.flatMap((page) => readPage(textOf(page)).ownUrls);
    return new Set(own.flatMap((one) => (URL.canParse(one) ? new URL(one).host : [])));
  });
  return {
    base: url,
    starts: names.includes('index.html') ? [url] : urls,
    urlOf: (page) =>
      new URL(isFile(join(dir, page)) ? encodePath(withSlashes(page)) : page, url).href,
    pagesBesides(known) {
      const reached = new Set(known.map(fileAt));
      // Skip HTML fragments, which have no stylesheet until a script inserts them into a page.
      return urls.filter(
        (_, index) => !reached.has(pages[index]) && isWholePage(textOf(pages[index])),
      );
    },
    files: {
      fileAt: (address) => (address.startsWith(url) ? fileAt(address) : undefined),
      localUrlFor({ host, pathname, href }) {
        return ownHosts().has(host) && fileAt(href) ? url + pathname.slice(1) : undefined;
      },
    },
    close,
  };
}

/** The address in `other` of a page of `target`. */
export function counterpartOf(page: string, target: Target, other: Target): string {
  const { pathname, search, hash } = new URL(page);
  const basePath = new URL(target.base).pathname;
  const path = pathname.startsWith(basePath)
    ? other.base + pathname.slice(basePath.length)
    : new URL(other.base).origin + pathname;
  return path + search + hash;
}
