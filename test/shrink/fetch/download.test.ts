import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { download } from '../../../src/shrink/fetch/download.ts';
import { project } from '../../support/project.ts';
import { shrink } from '../../support/shrink.ts';
import { CSS, FONT, LINK, pageWith } from '../../support/small-site.ts';

const iconCount = async (options) => (await shrink(options)).fonts[0].icons.length;

describe('a download', () => {
  const ROUTES = {
    '/css/icons.css': (response) => response.end(CSS),
    '/fonts/icons.woff2': (response) => response.end(FONT),
    '/latest': (response) => response.writeHead(302, { location: 'css/icons.css' }).end(),
    '/loop': (response) => response.writeHead(307, { location: '/loop' }).end(),
    '/data': (response) => response.writeHead(302, { location: 'data:,a' }).end(),
    '/missing': (response) => response.writeHead(404).end(),
    '/slow': (response) => response.write('a'),
    '/endless': (response) => response.write(Buffer.alloc(2000)),
    '/packed': (response) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(2000))),
    '/dropped': (response) => response.destroy(),
  };

  async function host() {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request);
      ROUTES[request.url](response);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    return { origin: `http://127.0.0.1:${server.address().port}`, requests };
  }

  test('happens only when asked for, as Chrome, and follows redirects', async () => {
    const { origin, requests } = await host();
    project({ 'site/index.html': pageWith(LINK.replace('css/icons.css', `${origin}/latest`)) }, []);
    await shrink();
    expect(requests).toEqual([]);
    expect(await iconCount({ fetch: true })).toBe(1);
    expect(requests.map(({ url }) => url)).toEqual([
      '/latest',
      '/css/icons.css',
      '/fonts/icons.woff2',
    ]);
    expect(requests[1].headers['user-agent']).toMatch(/Chrome\/\d{3}/);
  });

  test.for([
    ['/loop', 'it redirects more than 2 times'],
    ['/data', 'only http and https'],
    ['/missing', 'status 404'],
    ['/slow', 'it took over 1 second'],
    ['/endless', 'over the limit of 1.0 kB'],
    ['/packed', 'over the limit of 1.0 kB'],
    ['/dropped', 'the request failed ('],
  ])('of %s fails: %s', async ([path, reason]) => {
    const { origin } = await host();
    const limits = { seconds: path === '/slow' ? 1 : 30, bytes: 1000, redirects: 2 };
    await expect(download(origin + path, limits)).rejects.toThrow(reason);
  });
});
