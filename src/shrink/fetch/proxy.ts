// Sends a request through the proxy that the environment names, which `fetch` does not do on Node 20.
import { once } from 'node:events';
import http, {
  type IncomingMessage,
  type OutgoingHttpHeaders,
  type RequestOptions,
} from 'node:http';
import https from 'node:https';
import { isIP, type Socket } from 'node:net';
import { connect } from 'node:tls';
import { percentDecoded } from '../../site/addresses.ts';

/** The name in lower case wins, as it does for curl. */
function setting(name: string): string {
  return (process.env[name.toLowerCase()] || process.env[name] || '').trim();
}

function bareHost(host: string): string {
  return host.replace(/^\[|\]$/g, '');
}

function portOf({ port, protocol }: URL): string {
  return port || (protocol === 'https:' ? '443' : '80');
}

/** An entry is `*`, or a host with those below it, and may have a port: `.example.com:8080`. */
function isExempt(url: URL): boolean {
  const names = [bareHost(url.hostname), url.hostname, `${url.hostname}:${portOf(url)}`];
  return setting('NO_PROXY')
    .toLowerCase()
    .split(/[\s,]+/)
    .map((entry) => entry.replace(/^\*?\./, ''))
    .some(
      (entry) => entry === '*' || (entry && names.some((name) => `.${name}`.endsWith(`.${entry}`))),
    );
}

export function proxyFor(url: URL): URL | undefined {
  const name = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const value = setting(name);
  if (!value || isExempt(url)) return undefined;
  const address = value.includes('://') ? value : `http://${value}`;
  // The value is not shown, since it may hold a password.
  if (!/^https?:/i.test(address) || !URL.canParse(address))
    throw new Error(`${name} is not the URL of an http or https proxy`);
  return new URL(address);
}

export async function get(
  url: URL,
  headers: OutgoingHttpHeaders,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const proxy = proxyFor(url);
  const path = url.pathname + url.search;
  const options = { path, signal, headers: { ...headers, host: url.host } };
  if (!proxy) return (await send(url, options))[0];
  const login = percentDecoded(`${proxy.username}:${proxy.password}`);
  const forProxy =
    login === ':'
      ? {}
      : { 'proxy-authorization': `Basic ${Buffer.from(login).toString('base64')}` };
  if (url.protocol === 'http:') {
    const all = { ...options.headers, ...forProxy };
    return (await send(proxy, { signal, path: url.origin + path, headers: all }))[0];
  }
  const target = `${url.hostname}:${portOf(url)}`;
  const [{ statusCode }, socket] = await send(proxy, {
    method: 'CONNECT',
    path: target,
    signal,
    headers: { host: target, ...forProxy },
  });
  if (statusCode !== 200) {
    socket.destroy();
    throw new Error(`the proxy answered with status ${statusCode}`);
  }
  const createConnection = (): Socket =>
    connect({ socket, host: bareHost(url.hostname), servername: serverNameOf(url) });
  return (await send(url, { ...options, createConnection }))[0];
}

function serverNameOf({ hostname }: URL): string {
  return isIP(bareHost(hostname)) ? '' : hostname;
}

/** The socket comes with the answer to a CONNECT. */
async function send(to: URL, options: RequestOptions): Promise<[IncomingMessage, Socket]> {
  const request = (to.protocol === 'https:' ? https : http).request({
    host: bareHost(to.hostname),
    port: portOf(to),
    servername: serverNameOf(to),
    ...options,
  });
  // A later error reaches the reader of the response too.
  request.on('error', () => {}).end();
  const event = options.method === 'CONNECT' ? 'connect' : 'response';
  return (await once(request, event)) as [IncomingMessage, Socket];
}
