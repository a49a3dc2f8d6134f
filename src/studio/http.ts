import type { IncomingMessage, ServerResponse } from 'node:http';
import { IconweldError } from '../base/errors/errors.ts';
import { formatBytes } from '../base/text/figures.ts';

export class HttpError extends IconweldError {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export interface HttpResponse {
  type: string;
  body: string | Uint8Array;
}

const PAGE_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
/** For every response but the page, so that an SVG runs no script even in a tab of its own. */
const SANDBOX_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

export function send(response: ServerResponse, status: number, { type, body }: HttpResponse): void {
  response.writeHead(status, {
    'content-type': type,
    'content-security-policy': type.startsWith('text/html') ? PAGE_POLICY : SANDBOX_POLICY,
    'cross-origin-resource-policy': 'same-origin',
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
  });
  response.end(body);
}

export function json(value: unknown): HttpResponse {
  return { type: 'application/json', body: JSON.stringify(value) };
}

/** Guards against cross-site requests and DNS rebinding, which any web page could try. */
export function rejectForeignRequests({ headers, socket, url }: IncomingMessage): void {
  const hosts = ['127.0.0.1', 'localhost'].map((name) =>
    socket.localPort === 80 ? name : `${name}:${socket.localPort}`,
  );
  const { host = '', origin = `http://${host}`, 'sec-fetch-site': site = 'none' } = headers;
  const isOwn =
    hosts.includes(host) &&
    origin === `http://${host}` &&
    (url === '/' || site === 'none' || site === 'same-origin');
  if (!isOwn)
    throw new HttpError(403, `The studio answers only its own page. Open http://${hosts[0]}/`);
}

export async function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  const tooLarge = new HttpError(
    413,
    `That is over the limit of ${formatBytes(limit)}. Use a smaller file.`,
  );
  if (Number(request.headers['content-length']) > limit) throw tooLarge;
  const chunks: Buffer[] = [];
  let size = 0;
  // The stream stays open on an error, so that the client still gets the response.
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limit) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
