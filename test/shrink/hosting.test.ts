import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs, { chmodSync, chownSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { syncBuiltinESMExports } from 'node:module';
import { connect } from 'node:net';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { proxyFor } from '../../src/shrink/fetch/proxy.ts';
import { cli, installed, project, read, snapshot, write } from '../support/project.ts';
import { shrink } from '../support/shrink.ts';
import { CSS, FONT, LINK, pageWith, smallSite, sri, writeSite } from '../support/small-site.ts';

const BIG_FONT = readFileSync(installed('font-awesome/fonts/fontawesome-webfont.woff2'));
const EMBEDDED = CSS.replace(
  '../fonts/icons.woff2',
  `data:font/woff2;base64,${BIG_FONT.toString('base64')}`,
);
const meta = (policy) => `<meta http-equiv="Content-Security-Policy" content="${policy}">`;
const linkTo = (href, more = '') => `<link rel="stylesheet" href="${href}" ${more}>`;
const entriesIn = (dir) => [
  dir,
  ...readdirSync(dir, { recursive: true }).map((path) => `${dir}/${path}`),
];

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

const sendIcons = ({ url }, response) => response.end(url.includes('.css') ? CSS : FONT);

async function cdn() {
  const requests = [];
  const server = http.createServer(sendIcons).on('request', ({ url }) => requests.push(url));
  return { origin: `http://${await listening(server)}`, requests };
}

test.for([{}, { outDir: 'out' }])(
  'every file and folder has the owner and mode of its kind: %o',
  async (options) => {
    const css = read(installed('font-awesome/css/font-awesome.css')).replaceAll(
      'fontawesome-webfont',
      'icons',
    );
    smallSite({
      'fonts/icons.woff2': BIG_FONT,
      'index.html': `${pageWith()}<i class="fa fa-star"></i>`,
      'css/icons.css': css,
      'css/icons.css.gz': gzipSync(css),
      'b/index.html': pageWith(linkTo('moved.css')),
      'b/moved.css': EMBEDDED,
    });
    // Only root can give a file away.
    const [uid, gid] = process.getuid() === 0 ? [1000, 33] : [process.getuid(), process.getgid()];
    const modeOf = (path) =>
      statSync(path).isDirectory() ? 0o750 : path.includes('/fonts/') ? 0o644 : 0o640;
    for (const path of entriesIn('site')) {
      chownSync(path, uid, gid);
      chmodSync(path, modeOf(path));
    }
    const args = ['shrink', 'site', '--guard', ...(options.outDir ? ['--out', 'out'] : [])];
    execFileSync('sh', ['-c', 'umask 077; exec "$@"', 'sh', process.execPath, cli, ...args]);
    const entries = entriesIn(options.outDir ?? 'site').filter(
      (path) => !path.endsWith('-site.json'),
    );
    for (const kind of [
      /fonts\/icons\.iw-/,
      /iconweld-slices\//,
      /iconweld-guard/,
      /b\/icons\.\w+\.woff2/i,
    ])
      expect(entries).toContainEqual(expect.stringMatching(kind));
    const found = entries.map((path) => [
      path,
      statSync(path).uid,
      statSync(path).gid,
      statSync(path).mode & 0o777,
    ]);
    expect(found).toEqual(entries.map((path) => [path, uid, gid, modeOf(path)]));
  },
);

test.for(['a new copy', 'other options', 'a new release'])(
  'a killed run leaves whole pages in the copy: %s',
  async (kind) => {
    const release = (css) => {
      const html = pageWith(
        linkTo('css/icons.css', `integrity="${sri('sha384', css).replaceAll('+', '&#43;')}"`),
      );
      writeSite('site', {
        'css/icons.css': css,
        'index.html': html,
        'index.html.gz': gzipSync(html),
        'a.html': pageWith(),
      });
    };
    project({}, []);
    const { renameSync } = fs;
    const stop = new Error('stopped');
    let writes = 0;
    let isDone = false;
    for (; !isDone; writes++) {
      const outDir = `out-${writes}`;
      release(CSS);
      if (kind !== 'a new copy') await shrink({ outDir });
      if (kind === 'a new release') release(`${CSS}b{color:red}`);
      let left = writes;
      fs.renameSync = (...paths) => {
        if (left-- <= 0) throw stop;
        renameSync(...paths);
      };
      syncBuiltinESMExports();
      const result = await shrink({ outDir, keep: ['i-bell'] }).catch((error) => error);
      fs.renameSync = renameSync;
      syncBuiltinESMExports();
      isDone = result !== stop;
      for (const page of ['a.html', 'index.html', 'index.html.gz'].filter((one) =>
        existsSync(`${outDir}/${one}`),
      )) {
        const css = read(`${outDir}/css/icons.css`);
        for (const [, url] of css.matchAll(/url\("?([^")]+)/g))
          expect(existsSync(`${outDir}/css/${url}`), url).toBe(true);
        const bytes = readFileSync(`${outDir}/${page}`);
        const html = String(page.endsWith('.gz') ? gunzipSync(bytes) : bytes).replaceAll(
          '&#43;',
          '+',
        );
        expect(html, `${outDir}/${page}`).toContain(page === 'a.html' ? LINK : sri('sha384', css));
      }
      await shrink({ outDir, keep: ['i-bell'] });
      expect(snapshot(outDir)).toEqual(snapshot('out-0'));
    }
    expect(writes).toBeGreaterThan(6);
  },
);

describe('a Content Security Policy', () => {
  const NAME = 'Content-Security-Policy';
  const vercel = (header) =>
    JSON.stringify({ headers: [{ source: '/(.*)', headers: [header] }] }, null, 8);
  test.for([
    ['index.html', (policy) => pageWith(meta(policy) + LINK)],
    ['_headers', (policy) => `/*\r\n  ${NAME}: ${policy}\r\n  X-Frame-Options: DENY`],
    [
      '_headers',
      (policy) =>
        `/*\n  # ${NAME}: font-src 'none'\n  ${NAME}-Report-Only: font-src 'none'\n  ${NAME}: ${policy}`,
    ],
    ['.htaccess', (policy) => `Header always set ${NAME} "${policy}"`],
    ['.htaccess', (policy) => `Header set ${NAME} \\\n  "${policy.replaceAll('; ', '; \\\n  ')}"`],
    ['nginx.conf', (policy) => `add_header ${NAME} "${policy.replaceAll('; ', ';\n  ')}" always;`],
    ['nginx.conf', (policy) => `add_header '${NAME}' '${policy.replaceAll("'", "\\'")}';`],
    ['nginx.conf', (policy) => `set $csp "${policy}";\nadd_header ${NAME} $csp;`],
    ['vercel.json', (policy) => vercel({ key: NAME, value: policy })],
    ['vercel.json', (policy) => vercel({ value: policy, key: NAME })],
    ['netlify.toml', (policy) => `[headers.values]\n  ${NAME} = "${policy}"`],
    [
      'netlify.toml',
      (policy) => `[headers.values]\n  ${NAME} = '''\n${policy.replaceAll('; ', ';\n')}\n'''`,
    ],
    ['web.config', (policy) => `<add name="${NAME}" value="${policy}" />`],
  ])(
    'in %s keeps a font in its data URL only if it forbids the site (%#)',
    async ([file, textOf]) => {
      smallSite({
        'css/icons.css': EMBEDDED,
        [file]: textOf("default-src 'self'; font-src data:"),
      });
      expect(await shrink()).toMatchObject({
        written: [],
        leftAlone: expect.arrayContaining([
          expect.objectContaining({
            code: 'forbidden-by-policy',
            reason: expect.stringContaining(file),
          }),
        ]),
      });
      write({ [`site/${file}`]: textOf("default-src 'none'; font-src data: 'self'") });
      expect((await shrink({ dryRun: true })).written).toContain('css/icons.css');
    },
  );

  test.for([
    ["font-src ORIGIN; style-src 'self' ORIGIN", 'font-src'],
    ["font-src 'self' ORIGIN; style-src ORIGIN", 'style-src'],
    ["default-src 'self' ORIGIN", undefined],
    ['default-src https://*.site.test ORIGIN', undefined],
  ])('of "%s" stops a fetch by its %s', async ([policy, directive]) => {
    const { origin, requests } = await cdn();
    const head = `${meta(policy.replaceAll('ORIGIN', origin))}<link rel="canonical" href="https://www.site.test/">`;
    project({ 'site/index.html': pageWith(head + linkTo(`${origin}/css/icons.css`)) }, []);
    const { leftAlone, fonts } = await shrink({ fetch: true });
    const named = leftAlone.map(({ reason }) => /index\.html.* (\w+-src)/.exec(reason)?.[1]);
    expect([named, fonts.length, requests.length]).toEqual(
      directive ? [[directive], 0, 0] : [[], 1, 2],
    );
  });
});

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

describe('a hash', () => {
  const integrity = `integrity="${sri('sha384', CSS)}"`;

  test('in a scanned template keeps its stylesheet as it is', async () => {
    smallSite();
    write({ 'templates/base.html': pageWith(linkTo('/static/css/icons.css', integrity)) });
    expect(await shrink({ scan: ['templates/**/*'] })).toMatchObject({
      written: [],
      leftAlone: [{ code: 'pinned-by-hash', reason: expect.stringContaining('base.html') }],
    });
  });

  test('on a link to another host stays, though the site has a copy at that path', async () => {
    const html = pageWith(linkTo('https://cdn.test/css/icons.css', integrity));
    smallSite({ 'remote.html': html });
    await shrink();
    expect(read('site/remote.html')).toBe(html);
  });
});
