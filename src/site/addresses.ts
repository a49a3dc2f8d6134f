import { dirname, join, parse, posix, relative } from 'node:path';
import { isFile, withSlashes } from '../base/disk/paths.ts';
import { encodePath } from '../base/text/url-escapes.ts';

/** A placeholder for the site's own host, which cannot be known from a folder. */
const OWN_HOST = 'site.invalid';
const FROM_ROOT = /^\s*(\/|https?:)/i;

/** Where a URL leads: to one of the site's files, to another host, or to nothing. */
export type Target = { path: string; remote?: undefined } | { path?: undefined; remote?: string };

export function urlOfPath(path: string): string {
  return `https://${OWN_HOST}/${encodePath(path)}`;
}

export function parseUrl(reference: string, base: string): URL | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base) : undefined;
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

interface Site {
  has(path: string): boolean;
}

/** Resolves URLs to files of the site. */
export class Addresses {
  /** The hosts that pages declare as their own, for example in a canonical link. */
  readonly ownHosts = new Set([OWN_HOST]);
  private readonly site: Site;

  constructor(site: Site) {
    this.site = site;
  }

  resolve(reference: string, base: string): Target {
    const url = parseUrl(reference, base);
    if (!url || !/^https?:$/.test(url.protocol)) return {};
    if (!this.ownHosts.has(url.host)) return { remote: url.href };
    const parts = posix.normalize(percentDecoded(url.pathname)).split('/').filter(Boolean);
    // A site that is served under a subpath has that at the start of its absolute URLs.
    const mayHaveSubpath = FROM_ROOT.test(reference) || !this.isSiteFile(base);
    const path = parts
      .map((_, index) => parts.slice(index).join('/'))
      .slice(0, mayHaveSubpath ? undefined : 1)
      .find((candidate) => !candidate.includes('\0') && this.site.has(candidate));
    return path === undefined ? {} : { path };
  }

  /** Whether a base URL is a file of the site. The URL in a `<base>` element need not be. */
  private isSiteFile(base: string): boolean {
    return this.site.has(percentDecoded(new URL(base).pathname).slice(1));
  }
}

/** Looks for `path` in `dir` and then in each parent folder, up to `top`. */
export function fileAbove(dir: string, path: string, top?: string): string | undefined {
  if (isFile(join(dir, path))) return join(dir, path);
  return dir === top || dirname(dir) === dir ? undefined : fileAbove(dirname(dir), path, top);
}

/** Resolves a URL in the file `from`, when any folder up to `top` may be the site's root. */
export function fileOnDisk(url: string, from: string, top: string, base = ''): string | undefined {
  const { root } = parse(from);
  const start = [url, base].some((one) => FROM_ROOT.test(one)) ? dirname(from) : root;
  const addresses = new Addresses({ has: (path) => fileAbove(start, path, top) !== undefined });
  const fileUrl = urlOfPath(withSlashes(relative(root, from)));
  const { href, host } = parseUrl(base, fileUrl) ?? new URL(fileUrl);
  addresses.ownHosts.add(host);
  const { path } = addresses.resolve(url, href);
  return path && fileAbove(start, path, top);
}

/** Replaces the file name in a URL. The query is kept, because a server may need it. */
export function withFileName(reference: string, name: string): string {
  return reference.replace(/^([^?#]*[/\\])?[^?#]*/, (_, dir = '') => dir + encodePath(name));
}

export function fileNameOf(reference: string): string {
  return percentDecoded(posix.basename(reference.trim().replace(/[?#].*/s, '')));
}

/** The URL of `path`, relative to the file `from`. */
export function relativeUrl(from: string, path: string): string {
  return encodePath(posix.relative(posix.dirname(`/${from}`), `/${path}`));
}
