import { readFileSync } from 'node:fs';
import type { BrowserContext, Request, Response } from 'playwright-core';

/** A font, a stylesheet or the guard, which a page or its service worker fetched. */
export interface Download {
  url: string;
  kind: 'font' | 'stylesheet' | 'guard';
  body: Buffer;
  /** The page uses the file, and did not merely prefetch it. */
  isApplied: boolean;
}

export interface Failure {
  url: string;
  /** Playwright's type of resource, such as `font` or `image`. */
  kind: string;
  reason: string;
  /** The HTTP status, if the server answered. */
  status?: number;
}

const ABORTED = 'net::ERR_ABORTED';
const NEVER_ENDING = new Set(['eventsource', 'media']);

/** The requests of one browser context, and so of its service workers too. */
export class Traffic {
  lastChange: number = Date.now();
  failures: Failure[] = [];
  private readonly open = new Set<Request>();
  private readonly responses: Response[] = [];
  private readonly context: BrowserContext;

  constructor(context: BrowserContext) {
    this.context = context;
    const end = (request: Request): void => {
      if (this.open.delete(request)) this.lastChange = Date.now();
    };
    context.on('request', (request) => {
      if (!NEVER_ENDING.has(request.resourceType())) this.open.add(request);
      this.lastChange = Date.now();
    });
    context.on('requestfinished', end).on('requestfailed', (request) => {
      end(request);
      const code = request.failure()?.errorText ?? 'no answer';
      const reason = code.startsWith('net::ERR_BLOCKED_BY_CLIENT') ? '--offline blocks it' : code;
      this.failures.push({ url: request.url(), kind: request.resourceType(), reason });
    });
    context.on('response', (response) => {
      const request = response.request();
      const url = response.url();
      const status = response.status();
      // A page that reloads itself breaks off its requests, and then makes them again.
      this.failures = this.failures.filter((one) => one.url !== url || one.reason !== ABORTED);
      const reason = `the server answered ${status}`;
      if (status >= 400) this.failures.push({ url, kind: request.resourceType(), reason, status });
      else if (response.ok() && url.startsWith('http')) this.responses.push(response);
    });
  }

  get isBusy(): boolean {
    return this.open.size > 0;
  }

  get awaitsIcons(): boolean {
    return [...this.open].some((request) => kindOf(request) !== undefined);
  }

  /** Lists each URL once, since the browser's cache answers a second request. */
  async downloads(fileAt?: (url: string) => string | undefined): Promise<Download[]> {
    const found = new Map<string, Download>();
    // Iterate over a copy, since more responses may arrive meanwhile.
    for (const response of this.responses.slice()) {
      const url = response.url();
      const kind = kindOf(response.request());
      if (!kind) continue;
      const file = fileAt?.(url);
      const body =
        found.get(url)?.body ?? (file ? readFileSync(file) : await this.bodyOf(response));
      const isApplied = found.get(url)?.isApplied || response.request().resourceType() === kind;
      if (body) found.set(url, { url, kind, body, isApplied });
    }
    return [...found.values()];
  }

  /**
   * Fetches the body again if the browser did not keep it, as for a file that it rejected or only
   * cached.
   */
  private async bodyOf(response: Response): Promise<Buffer | undefined> {
    const kept = await response.body().catch(() => undefined);
    if (kept?.length) return kept;
    // A response from a Playwright route has no server to ask again.
    if (!(await response.serverAddr())) return undefined;
    const again = await this.context.request.get(response.url(), { maxRedirects: 0 });
    return again.ok() ? again.body() : undefined;
  }
}

/**
 * Service worker fetches and prefetches have no resource type, so they are classified by file name.
 */
function kindOf(request: Request): Download['kind'] | undefined {
  const type = request.resourceType();
  if (type === 'font' || type === 'stylesheet') return type;
  const [path] = request.url().split(/[?#]/);
  if (/\.(woff2?|[ot]tf|eot)$/i.test(path)) return 'font';
  if (/\.css$/i.test(path)) return 'stylesheet';
  return /\/iconweld-guard[^/]*\.js$/.test(path) ? 'guard' : undefined;
}
