// Opens a page as a first-time visitor, waits until it is idle, and records what it fetched.
import type { Browser, Cookie, Page, Request } from 'playwright-core';
import { messageOf } from '../../base/errors/errors.ts';
import { canvasTextsInPage, watchCanvases } from './canvas-in-page.ts';
import { inEachFrame, ownFrames, type OpenFrame } from './frames.ts';
import type { Login } from './login.ts';
import { holdInPage, stayOnSite } from './navigation-in-page.ts';
import { Traffic, type Download, type Failure } from './traffic.ts';

/** Maps URLs to local files, for a site that is a folder. */
export interface LocalFiles {
  fileAt(url: string): string | undefined;
  /** The local address for a URL on the site's own domain. */
  localUrlFor?(url: URL): string | undefined;
}

export interface VisitOptions {
  /** If set, pages can reach only their own origin and these. */
  otherOrigins?: string[];
  login?: Login;
  files?: LocalFiles;
  /** How many milliseconds a page may take to load. */
  timeout?: number;
  /** Runs once the page is idle, and before its downloads are counted. */
  act?(page: Page): Promise<unknown>;
}

/** A page that has loaded and run its scripts. */
export interface OpenPage {
  /** The page's address after any redirect. */
  url: string;
  /** The page itself, and its frames of HTML from the same origin. */
  frames: OpenFrame[];
  /** What the page fetched by itself, before our checks loaded the fonts of hidden elements. */
  downloads: Download[];
  failures: Failure[];
}

/**
 * A page failed to open. The message is only the reason, to be put in a sentence that names the
 * page.
 */
export class UnopenedPage extends Error {
  readonly status: number | undefined;

  constructor(cause: unknown, status: number | undefined) {
    const reason = messageOf(cause)
      .split('\n')[0]
      .replace(/^\w+\.\w+: /, '')
      .replace(/ at http.*/, '');
    super(status && status >= 400 ? `the server answered ${status}` : reason, { cause });
    this.status = status;
  }
}

const LOAD_MS = 30_000;
const QUIET_MS = 250;
const MAX_SETTLE_MS = 5000;
const MAX_HOLD_ATTEMPTS = 5;

/** Opens each page with an empty cache and no service worker yet. Only cookies last from page to page. */
export class Visitor {
  private readonly browser: Browser;
  private readonly options: VisitOptions;
  private cookies: Cookie[] | undefined;

  constructor(browser: Browser, options: VisitOptions) {
    this.browser = browser;
    this.options = options;
  }

  /** Returns undefined if the address is not an HTML page. */
  async visit<Result>(
    url: string,
    inspect: (page: OpenPage) => Promise<Result>,
  ): Promise<Result | undefined> {
    const { login, timeout = LOAD_MS } = this.options;
    const context = await this.browser.newContext({
      acceptDownloads: false,
      reducedMotion: 'reduce',
      storageState: {
        origins: login?.origins ?? [],
        cookies: this.cookies ?? login?.cookies ?? [],
      },
    });
    const traffic = new Traffic(context);
    let status: number | undefined;
    try {
      const page = await context.newPage();
      page.on('response', (response) => {
        if (response.request().isNavigationRequest() && response.frame() === page.mainFrame())
          status = response.status();
      });
      const opened = await withTimeout(this.open(page, traffic, url), 3 * timeout);
      this.cookies = await context.cookies();
      return opened && (await withTimeout(inspect(opened), 3 * timeout));
    } catch (cause) {
      throw new UnopenedPage(cause, status);
    } finally {
      await context.close();
    }
  }

  private async open(page: Page, traffic: Traffic, url: string): Promise<OpenPage | undefined> {
    const { files, timeout = LOAD_MS, act } = this.options;
    await this.confine(page, url);
    await page.context().addInitScript(watchCanvases);
    const answer = await page.goto(url, { timeout });
    if (answer && !answer.ok()) throw new Error(`the server answered ${answer.status()}`);
    if (!/html/.test(answer?.headers()['content-type'] ?? 'html')) return undefined;
    await waitUntilIdle(page, traffic, timeout);
    if (act) await act(page).then(() => waitUntilIdle(page, traffic, timeout));
    await hold(page, traffic, timeout);

    const failures = [...traffic.failures];
    const downloads = await traffic.downloads(files?.fileAt);
    const frames: OpenFrame[] = [];
    await inEachFrame(await ownFrames(page), async ({ frame }) => {
      await frame.evaluate(holdInPage);
      const { isHtml, refused } = await frame.evaluate(stateInPage);
      if (isHtml) frames.push({ frame, canvasTexts: await frame.evaluate(canvasTextsInPage) });
      for (const sheet of downloads.filter((one) => refused.includes(one.url))) {
        sheet.isApplied = false;
        const reason = 'the browser refused it, as it does when an integrity hash does not fit';
        failures.unshift({ url: sheet.url, kind: 'stylesheet', reason });
      }
    });
    return { url: page.url(), frames, downloads, failures };
  }

  private async confine(page: Page, start: string): Promise<void> {
    const { otherOrigins, files } = this.options;
    const context = page.context();
    // The address may be redirected, as to https or www.
    const ownOrigins = (): string[] => [start, page.url()].map((one) => new URL(one).origin);
    const isBlocked = (origin: string): boolean =>
      otherOrigins !== undefined && ![...ownOrigins(), ...otherOrigins].includes(origin);
    await context.addInitScript(stayOnSite);
    if (otherOrigins)
      await context.routeWebSocket(
        ({ origin }) => isBlocked(origin.replace(/^ws/, 'http')),
        (socket) => socket.close(),
      );
    await context.route('**/*', async (route) => {
      const request = route.request();
      const url = new URL(request.url());
      const isOwn = ownOrigins().includes(url.origin);
      // A 204 response cancels the navigation, so the page stays where it is.
      if (request.isNavigationRequest()) {
        const isAllowed = isOwn && request.method() === 'GET' && !isForPopup(request, page);
        if (!isAllowed) return route.fulfill({ status: 204 });
      }
      const localUrl = isOwn ? undefined : files?.localUrlFor?.(url);
      if (!localUrl)
        return isBlocked(url.origin) ? route.abort('blockedbyclient') : route.continue();
      // This fails only if the page has closed in the meantime.
      const response = await route.fetch({ url: localUrl }).catch(() => undefined);
      return response ? route.fulfill({ response }) : route.abort();
    });
  }
}

/** A visitor's browser blocks a window that opens with no click, so its downloads must not count. */
function isForPopup(navigation: Request, page: Page): boolean {
  try {
    return navigation.frame().page() !== page;
  } catch {
    // A new window's first request comes before its frame.
    return true;
  }
}

/** Stops the page from reloading itself. If it has just done so, waits for the new document. */
async function hold(page: Page, traffic: Traffic, timeout: number): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await page.evaluate(holdInPage);
      const isIdle = await page.evaluate(isIdleInPage);
      if (!isIdle) await waitUntilIdle(page, traffic, timeout);
      return;
    } catch (error) {
      if (attempt === MAX_HOLD_ATTEMPTS) throw error;
    }
  }
}

/**
 * Waits until the page is idle. Scripts fetch more after the load event, and a page that polls is
 * never idle, so the wait has a limit.
 */
async function waitUntilIdle(page: Page, traffic: Traffic, timeout: number): Promise<void> {
  const start = Date.now();
  for (;;) {
    // The evaluation throws if a script navigates to another page.
    const isIdle = await page.evaluate(isIdleInPage).catch(() => page.isClosed());
    const waited = Date.now() - start;
    const quiet = Math.min(waited, Date.now() - traffic.lastChange);
    if (isIdle && !traffic.isBusy && quiet >= QUIET_MS) return;
    if (waited > (traffic.awaitsIcons ? timeout : MAX_SETTLE_MS)) return;
    await page.waitForTimeout(Math.max(50, QUIET_MS - quiet));
  }
}

/** Sets a time limit, since a script that never ends would otherwise block the whole crawl. */
async function withTimeout<Result>(work: Promise<Result>, milliseconds: number): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error('it stopped answering')), milliseconds);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

// The functions below run in the page.

/**
 * Whether fonts and service workers are ready. It first waits for a paint, after which the guard
 * looks for missed icons.
 */
async function isIdleInPage(): Promise<boolean> {
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  document.documentElement.getBoundingClientRect();
  const workers = isSecureContext && origin !== 'null' ? navigator.serviceWorker : undefined;
  const registrations = (await workers?.getRegistrations()) ?? [];
  return (
    document.readyState === 'complete' &&
    document.fonts.status === 'loaded' &&
    registrations.every(({ installing, active, waiting }) => !installing && (active ?? waiting))
  );
}

function stateInPage(): { isHtml: boolean; refused: string[] } {
  const links = document.querySelectorAll<HTMLLinkElement>('link[rel~=stylesheet i][integrity]');
  return {
    isHtml: document.contentType.includes('html'),
    refused: [...links].flatMap(({ sheet, disabled, href }) => (sheet || disabled ? [] : href)),
  };
}
