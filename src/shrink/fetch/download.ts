import type { IncomingMessage } from 'node:http';
import { pipeline, type Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { codeOf } from '../../base/errors/errors.ts';
import { formatBytes, plural } from '../../base/text/figures.ts';
import { get } from './proxy.ts';

/** For one file, with its redirects. The size is that after decompression. */
const LIMITS = { seconds: 30, bytes: 20e6, redirects: 5 };

/** Google Fonts sends WOFF2 and variable fonts only to a browser that it knows. */
const BROWSER =
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/141.0.0.0 Safari/537.36';

const HEADERS = { 'user-agent': BROWSER, accept: '*/*', 'accept-encoding': 'gzip, br' };
const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

export interface Download {
  /** Where the redirects ended. */
  url: string;
  data: Buffer;
}

/** An error's message is the reason alone, for the caller to put into a sentence. */
export async function download(url: string, limits = LIMITS): Promise<Download> {
  const signal = AbortSignal.timeout(limits.seconds * 1000);
  try {
    return await follow(new URL(url), limits, signal);
  } catch (cause) {
    if (signal.aborted)
      throw new Error(`it took over ${plural(limits.seconds, 'second')}`, { cause });
    const code = codeOf(cause);
    throw code ? new Error(`the request failed (${code})`, { cause }) : cause;
  }
}

async function follow(first: URL, limits: typeof LIMITS, signal: AbortSignal): Promise<Download> {
  let url = first;
  for (let redirects = 0; redirects <= limits.redirects; redirects++) {
    if (!/^https?:$/.test(url.protocol))
      throw new Error(`it leads to a ${url.protocol} URL, and only http and https are followed`);
    const response = await get(url, HEADERS, signal);
    const { statusCode: status = 0, headers } = response;
    if (status < 300) return { url: url.href, data: await bodyOf(response, limits.bytes) };
    response.destroy();
    const { location } = headers;
    if (location === undefined || status >= 400)
      throw new Error(`the server answered with status ${status}`);
    url = new URL(location, url);
  }
  throw new Error(`it redirects more than ${plural(limits.redirects, 'time')}`);
}

async function bodyOf(response: IncomingMessage, limit: number): Promise<Buffer> {
  const decoder = DECODERS.get(response.headers['content-encoding']?.toLowerCase() ?? '');
  // An error of either stream ends the loop below.
  const body: Readable = decoder ? pipeline(response, decoder(), () => {}) : response;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limit) throw new Error(`it is over the limit of ${formatBytes(limit)}`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
