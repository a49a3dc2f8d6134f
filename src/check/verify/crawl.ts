import { IconweldError } from '../../base/errors/errors.ts';
import { percentDecoded } from '../../site/addresses.ts';
import { launchBrowser } from './browser.ts';
import { readLogin } from './login.ts';
import { counterpartOf, openTarget, type Target } from './target.ts';
import { UnopenedPage, Visitor, type OpenPage } from './visit.ts';

export interface CrawlOptions {
  maxPages?: number;
  /** The paths of the pages to open. If they are given, no links are followed. */
  pages?: string[];
  /** The path of the browser's program. */
  browser?: string;
  /** Block requests to other origins. */
  offline?: boolean;
  /** The file of a login that Playwright saved. */
  storageState?: string;
  /** Another folder or address that has the same pages. */
  against?: string;
  /** `total` grows as links are found. */
  onProgress?(url: string, done: number, total: number): void;
}

export interface CrawledPage extends OpenPage {
  /** The page's address, relative to the site's root. */
  name: string;
  /**
   * Opens the same page on the `against` site. Returns undefined, with a warning, if it has no such
   * page.
   */
  inOriginal<Result>(inspect: (page: OpenPage) => Promise<Result>): Promise<Result | undefined>;
}

export interface Crawled {
  pages: string[];
  /** How many linked pages were not opened. */
  unvisited: number;
  /** How many pages failed to open, for any reason. */
  unopened: number;
  /** The pages that answered 401 or 403. */
  denied: { page: string; status: number }[];
  warnings: string[];
}

type Inspect = (page: CrawledPage) => Promise<void>;
type Side = Target & { visitor: Visitor };

const DEFAULT_MAX_PAGES = 50;
const NON_PAGE_EXTENSION =
  /\.(png|jpe?g|gif|webp|avif|svg|ico|pdf|zip|gz|mp[34]|webm|css|m?js|json|xml|txt|woff2?|[ot]tf)$/i;
const LOGOUT_LINK = /(?<![a-z])(log|sign)[-_]?(out|off)/i;

/** Opens a folder or a running site, follows its own links, and hands each page to `inspect`. */
export async function crawl(
  target: string,
  options: CrawlOptions,
  inspect: Inspect,
): Promise<Crawled> {
  const { against, offline, storageState } = options;
  const login = storageState === undefined ? undefined : readLogin(storageState);
  const targets: Target[] = [];
  try {
    for (const one of against === undefined ? [target] : [target, against])
      targets.push(await openTarget(one));
    const hosts = targets.map(({ base }) => new URL(base).hostname);
    const browser = await launchBrowser(options.browser, offline ? hosts : undefined);
    try {
      const otherOrigins = offline ? [] : undefined;
      const [site, original] = targets.map((one) => ({
        ...one,
        visitor: new Visitor(browser, { login, otherOrigins, files: one.files }),
      }));
      return await follow(site, original, options, inspect);
    } finally {
      await browser.close();
    }
  } finally {
    for (const one of targets) one.close?.();
  }
}

/** Normalises a page's address. A fragment is kept only if it is a client-side route. */
function keyOf(address: string): string {
  return address.replace(/#(?!!?\/.).*/s, '').replace(/\/index\.html?$/, '/');
}

function nameOf(address: string): string {
  return percentDecoded(keyOf(address).slice(new URL(address).origin.length));
}

async function follow(
  site: Side,
  original: Side | undefined,
  { maxPages, pages = [], storageState, onProgress }: CrawlOptions,
  inspect: Inspect,
): Promise<Crawled> {
  const isListed = pages.length > 0;
  const starts = isListed ? pages.map(site.urlOf) : site.starts;
  const limit = maxPages ?? (isListed ? pages.length : DEFAULT_MAX_PAGES);
  let { origin } = new URL(starts[0]);
  const crawled: Crawled = { pages: [], unvisited: 0, unopened: 0, denied: [], warnings: [] };
  const queue = new Map(starts.map((url) => [keyOf(url), url]));
  const visited = new Set<string>();
  // Yields linked pages first, since a link gives a page its real address. The folder's other pages
  // follow, since a script may reach them without a link.
  function* addresses(): Generator<[key: string, url: string]> {
    yield* queue;
    if (isListed) return;
    const done = new Set(queue.keys());
    for (const url of site.pagesBesides?.([...queue.values(), ...visited]) ?? [])
      queue.set(keyOf(url), url);
    for (const entry of queue) if (!done.has(entry[0])) yield entry;
  }
  const isWanted = (link: string): boolean =>
    link.startsWith(`${origin}/`) &&
    !queue.has(keyOf(link)) &&
    !NON_PAGE_EXTENSION.test(new URL(link).pathname) &&
    !(storageState && LOGOUT_LINK.test(link.slice(origin.length)));

  const handlePage = async (page: OpenPage): Promise<void> => {
    // The first address may be redirected, as to https or www.
    if (visited.size === 0) ({ origin } = new URL(page.url));
    if (visited.has(keyOf(page.url)) || new URL(page.url).origin !== origin) return;
    visited.add(keyOf(page.url));
    for (const link of isListed ? [] : await page.frames[0].frame.evaluate(linksOf))
      if (isWanted(link)) queue.set(keyOf(link), link);
    const name = nameOf(page.url);
    const inOriginal: CrawledPage['inOriginal'] = async (look) =>
      original?.visitor.visit(counterpartOf(page.url, site, original), look).catch((error) => {
        if (!(error instanceof UnopenedPage)) throw error;
        crawled.warnings.push(`${name} was not compared: in the original, ${error.message}.`);
        return undefined;
      });
    await inspect({ ...page, name, inOriginal });
    crawled.pages.push(name);
  };

  for (const [key, url] of addresses()) {
    if (visited.has(key)) continue;
    // Broken links have a limit too, so that the crawl always ends.
    if (crawled.pages.length >= limit || crawled.warnings.length >= 4 * limit) {
      crawled.unvisited++;
      continue;
    }
    onProgress?.(nameOf(url), crawled.pages.length, Math.min(limit, queue.size));
    try {
      await site.visitor.visit(url, handlePage);
    } catch (cause) {
      if (!(cause instanceof UnopenedPage)) throw cause;
      const { status, message } = cause;
      const isDenied = status === 401 || status === 403;
      const advice = isDenied
        ? `Give a ${storageState ? 'newer' : 'saved'} login with --storage-state.`
        : 'Check the address, and that the site is running.';
      if (isListed || key === keyOf(starts[0]))
        throw new IconweldError(`Cannot open ${url}: ${message}. ${advice}`, { cause });
      crawled.unopened++;
      if (isDenied) crawled.denied.push({ page: nameOf(url), status });
      crawled.warnings.push(`${nameOf(url)} was not checked: ${message}.`);
    }
  }
  if (crawled.pages.length === 0)
    throw new IconweldError(`${starts[0]} is no HTML page. Give the address of one.`);
  return crawled;
}

/** Runs in the page. */
function linksOf(): string[] {
  const links = document.querySelectorAll<HTMLAnchorElement>(
    'a[href]:not([download], [data-method], [data-turbo-method]), area[href]',
  );
  return Array.from(links, ({ href }) => href).filter((href) => typeof href === 'string');
}
