import { execFile, execFileSync } from 'node:child_process';
import http from 'node:http';
import https from 'node:https';
import { connect } from 'node:net';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { proxyFor } from '../../../src/shrink/fetch/proxy.ts';
import { cdn, listening, sendIcons } from '../../support/cdn.ts';
import { cli, project, read, snapshot, write } from '../../support/project.ts';
import { shrink } from '../../support/shrink.ts';
import { CSS, pageWith } from '../../support/small-site.ts';

const linkTo = (href, more = '') => `<link rel="stylesheet" href="${href}" ${more}>`;

describe('a fetch', () => {
  test.for(['linked', 'own'])(
    'for a %s stylesheet moves the preloads, and can be undone',
    async (kind) => {
      const { origin } = await cdn();
      const sheet = `${kind === 'linked' ? origin : ''}/css/icons.css`;
      const head = `<link rel="preload" as="font" crossorigin href="${origin}/fonts/icons.woff2">
      <link rel="preload" as="style" href="${sheet}">${linkTo(sheet)}`;
      project({ 'site/a/index.html': pageWith(head) }, []);
      if (kind === 'own') write({ 'site/css/icons.css': CSS.replace('..', origin) });
      const before = snapshot('site');
      const [{ subset }] = (await shrink({ fetch: true })).fonts;
      const hrefs = Array.from(
        read('site/a/index.html').matchAll(/href="(.*?)"/g),
        ([, href]) => href,
      );
      expect(hrefs).toEqual([`../${subset}`, hrefs[2], expect.not.stringContaining(origin)]);
      expect(await shrink({ fetch: true })).toMatchObject({ written: [], removed: [] });
      await shrink({ undo: true });
      expect(snapshot('site')).toEqual(before);
    },
  );

  test('asks for all links before any has answered', async () => {
    const waiting = [];
    const host = await listening(
      http.createServer((request, response) => {
        if (request.url.includes('live')) return response.end(CSS);
        if (waiting.push(response) === 4) for (const one of waiting) one.writeHead(404).end();
      }),
    );
    const links = ['a', 'b', 'css/live'].map((name) => linkTo(`http://${host}/${name}.css`));
    const style = `<style>${CSS.replace('..', `http://${host}/other`)}</style>`;
    project({ 'site/index.html': pageWith(links.join('') + style) }, []);
    expect((await shrink({ fetch: true })).leftAlone.map(({ reason }) => reason)).toEqual(
      Array(4).fill(expect.stringContaining('status 404')),
    );
  });

  test.for([
    ['http', 'HTTP_PROXY'],
    ['https', 'https_proxy'],
  ])('over %s goes through %s', async ([scheme, name]) => {
    project({}, []);
    const certify =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', certify.split(' '), { stdio: 'ignore' });
    const server =
      scheme === 'http'
        ? http.createServer(sendIcons)
        : https.createServer({ key: read('key'), cert: read('cert') }, sendIcons);
    const host = await listening(server);
    const seen = [];
    const note = ({ url, headers }) =>
      seen.push([url.includes(host), headers['proxy-authorization']]);
    const proxy = http
      .createServer(sendIcons)
      .on('request', note)
      .on('connect', (request, socket) => {
        note(request);
        socket.write('HTTP/1.1 200 OK\r\n\r\n');
        const onward = connect(server.address().port, '127.0.0.1');
        for (const end of [socket, onward]) end.on('error', () => {});
        socket.pipe(onward).pipe(socket);
      });
    write({ 'site/index.html': pageWith(linkTo(`${scheme}://${host}/css/icons.css`)) });
    const env = {
      [name]: `http://me:a%40b@${await listening(proxy)}`,
      NODE_EXTRA_CA_CERTS: resolve('cert'),
    };
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [cli, 'shrink', 'site', '--fetch', '--no-slices', '--json'],
      { env },
    );
    expect(JSON.parse(stdout)).toMatchObject({ leftAlone: [], fonts: [{ icons: ['i-star'] }] });
    expect(seen).toEqual([1, 2].map(() => [true, `Basic ${btoa('me:a@b')}`]));
  });

  test.for([
    [{ HTTPS_PROXY: 'upper:1' }, 'upper:1'],
    [{ HTTPS_PROXY: 'upper:1', https_proxy: 'http://lower:1' }, 'lower:1'],
    [{ http_proxy: 'lower:1' }, undefined],
    [{ HTTPS_PROXY: 'upper:1', NO_PROXY: '*' }, undefined],
    [{ HTTPS_PROXY: 'upper:1', no_proxy: 'other, .icons.test' }, undefined],
    [{ HTTPS_PROXY: 'upper:1', NO_PROXY: 'CDN.icons.test:443' }, undefined],
    [{ HTTPS_PROXY: 'upper:1', NO_PROXY: 'cons.test,icons.test:80,' }, 'upper:1'],
  ])('with %o chooses the proxy %s', ([env, host]) => {
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const name of ['HTTP_PROXY', 'HTTPS_PROXY', 'NO_PROXY'].flatMap((one) => [
      one,
      one.toLowerCase(),
    ]))
      vi.stubEnv(name, env[name]);
    expect(proxyFor(new URL('https://cdn.icons.test/a.css'))?.host).toBe(host);
  });
});
