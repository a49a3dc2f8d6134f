// Sends a request through the proxy that the environment names, which `fetch` does not do on Node 20.
import { once } from 'node:events';
import http, { type Agent, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import { checkServerIdentity } from 'node:tls';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { percentDecoded } from '../../site/addresses.ts';

/** The name in lower case wins, as it does for curl. */
function setting(name: string): string {
  return (process.env[name.toLowerCase()] || process.env[name] || '').trim();
}

/** An IPv6 address loses its brackets. */
function bareHost({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

/** An entry is `*`, or a host with those below it, and may have a port: `.example.com:8080`. */
function isExempt(url: URL): boolean {
  const port = url.port || (url.protocol === 'https:' ? '443' : '80');
  const names = [bareHost(url), url.hostname, `${url.hostname}:${port}`];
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
  const proxy = new URL(address);
  // The agents throw on a `%` that starts no escape.
  proxy.password = encodeURIComponent(percentDecoded(proxy.password));
  return proxy;
}

export async function get(
  url: URL,
  headers: OutgoingHttpHeaders,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const proxy = proxyFor(url);
  const isSecure = url.protocol === 'https:';
  const ProxyAgent = isSecure ? HttpsProxyAgent : HttpProxyAgent;
  const agent: Agent | undefined = proxy && new ProxyAgent(proxy, { signal });
  const request = (isSecure ? https : http).get(url, {
    agent,
    headers,
    signal,
    // The agent would check the certificate of an IP address against the proxy's name.
    checkServerIdentity: (_, certificate) => checkServerIdentity(bareHost(url), certificate),
  });
  // The agent would pass the proxy's refusal on as the server's answer.
  request.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
    if (statusCode !== 200)
      request.emit('error', new Error(`the proxy answered with status ${statusCode}`));
  });
  // A later error reaches the reader of the response too.
  request.on('error', () => {});
  const [response] = await once(request, 'response');
  return response as IncomingMessage;
}
