// A second release, a second run, and the way back.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { newPage } from '../../support/browser.ts';
import {
  filesIn,
  iconweld,
  installed,
  read,
  readJson,
  snapshot,
  write,
} from '../../support/project.ts';
import { links, page, sheetOf, shrink, site } from '../../support/shrink.ts';
import { drawsIcon } from '../../support/site.ts';
import { CSS, FONT, LINK, pageWith, smallSite, sri } from '../../support/small-site.ts';

const sheet = () => read('site/css/icons.css');

describe('a returning visitor', () => {
  /** Pages are never cached, and all else is for a year. Playwright's routing would turn the cache off. */
  async function host() {
    const state = { dir: '', requests: [], url: '' };
    const server = createServer(({ url }, response) => {
      const path = state.dir + url.replace(/\?.*/, '').replace(/\/$/, '/index.html');
      state.requests.push(url);
      if (!filesIn(state.dir).includes(path.slice(state.dir.length + 1)))
        return void response.writeHead(404).end();
      const type = { html: 'text/html', css: 'text/css', js: 'text/javascript' }[
        path.split('.').at(-1)
      ];
      response.writeHead(200, {
        'content-type': type ?? 'font/woff2',
        'cache-control': type === 'text/html' ? 'no-cache' : 'max-age=31536000, immutable',
      });
      response.end(readFileSync(path));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    return Object.assign(state, { url: `http://127.0.0.1:${server.address().port}/` });
  }

  test.for([
    ['a hash in its link', {}, true],
    ['its cached stylesheet', {}, false],
    ['a hash and the guard', { guard: true }, true],
    ['its cached stylesheet and the guard', { guard: true }, false],
  ])('sees every icon of the second release, with %s', async ([, options, isHashed]) => {
    site({}, ['fa4']);
    const hash = isHashed ? ` integrity="${sri('sha384', read(`site/${sheetOf('fa4')}`))}"` : '';
    const link = links('fa4').replace('>', `${hash}>`);
    const server = await host();
    const tab = await newPage();
    onTestFinished(() => tab.context().close());
    await tab.context().unrouteAll();
    for (const [release, icons] of [
      ['one', ['user']],
      ['two', ['user', 'key']],
    ]) {
      write({
        'site/index.html': page(
          link + icons.map((name) => `<i class="fa fa-${name}"></i>`).join(''),
        ),
      });
      await shrink({ ...options, outDir: release });
      Object.assign(server, { dir: release, requests: [] });
      await tab.goto(server.url);
      for (const name of icons)
        await expect.poll(() => drawsIcon(tab, `.fa-${name}`), { timeout: 10_000 }).toBe(true);
    }
    // The cache was really in use.
    expect(server.requests.some((url) => url.includes('.min.css'))).toBe(isHashed);
  });

  test.for([{}, { prune: true }])(
    'finds a font with a stylesheet whose subset is gone: %o',
    async (options) => {
      smallSite();
      const [{ subset }] = (await shrink(options)).fonts;
      rmSync(`site/${subset}`);
      const server = await host();
      const tab = await newPage();
      onTestFinished(() => tab.context().close());
      server.dir = 'site';
      await tab.goto(server.url);
      await expect.poll(() => drawsIcon(tab, 'i')).toBe(true);
    },
  );
});

describe('running again', () => {
  test.for([{}, { prune: true }])(
    'keeps the only working font where the original is gone: %o',
    async (options) => {
      smallSite();
      await shrink({ prune: true });
      rmSync('site/fonts/icons.woff2');
      const before = snapshot('site');
      const { leftAlone, bytes } = await shrink(options);
      expect([leftAlone, bytes.before]).toEqual([
        [expect.objectContaining({ code: 'original-gone' })],
        0,
      ]);
      expect(snapshot('site')).toEqual(before);
    },
  );

  test('keeps the record of pruned rules after a minifier, and warns', async () => {
    smallSite();
    await shrink({ prune: true });
    write({ 'site/css/icons.css': sheet().replaceAll(/\/\*.*?\*\//g, '') });
    const before = snapshot('site');
    expect((await shrink({ prune: true })).warnings).toEqual([
      expect.stringContaining('will not draw'),
    ]);
    expect(snapshot('site')).toEqual(before);
  });

  test("keeps a user's rule between our marks", async () => {
    smallSite();
    await shrink();
    write({ 'site/css/icons.css': sheet().replace('}@font-face', '}.mine{color:blue}@font-face') });
    await shrink({ undo: true });
    expect(sheet()).toBe(CSS.replace('}', '}.mine{color:blue}'));
  });
});

const WORKBOX = `precacheAndRoute([{url:"index.html",revision:"1"},{revision:null,url:"css/icons.css"},{url:"fonts/icons.woff2",revision:"3"}])`;
const ANGULAR = {
  assetGroups: [
    { installMode: 'prefetch', urls: ['/app/css/icons.css', '/app/fonts/icons.woff2'] },
  ],
  hashTable: { '/app/css/icons.css': '1', '/app/fonts/icons.woff2': '2' },
};

describe("a service worker's list", () => {
  const hashOf = (algorithm, path) =>
    createHash(algorithm)
      .update(readFileSync(`site/${path}`))
      .digest('hex');

  test("stays true in Workbox's form, and the total counts the whole font", async () => {
    smallSite({ 'sw.js': WORKBOX });
    await shrink({ keep: ['i-bell'] });
    const { fonts, bytes, warnings } = await shrink();
    expect(
      new Function('precacheAndRoute', `return ${read('site/sw.js')}`)((list) => list),
    ).toEqual([
      { url: 'index.html', revision: '1' },
      { url: 'css/icons.css', revision: hashOf('md5', 'css/icons.css') },
      { url: 'fonts/icons.woff2', revision: '3' },
      { url: fonts[0].subset, revision: hashOf('md5', fonts[0].subset) },
    ]);
    expect(bytes.after).toBe(FONT.length + fonts[0].after);
    expect(warnings).toEqual([expect.stringContaining("globIgnores: ['**/icons.woff2'")]);
  });

  test("stays true in Angular's form", async () => {
    smallSite({ 'ngsw.json': ANGULAR });
    const [{ subset }] = (await shrink()).fonts;
    const { assetGroups, hashTable } = readJson('site/ngsw.json');
    expect(assetGroups[0].urls.at(-1)).toBe(`/app/${subset}`);
    expect(hashTable).toEqual({
      '/app/css/icons.css': hashOf('sha1', 'css/icons.css'),
      '/app/fonts/icons.woff2': '2',
      [`/app/${subset}`]: hashOf('sha1', subset),
    });
  });
});

test("Angular's list answers a link that got a query, and its own worker gives no warning", async () => {
  smallSite({
    'index.html': pageWith(LINK.replace('>', ` integrity="${sri('sha384', CSS)}">`)),
    'ngsw.json': { ...ANGULAR, assetGroups: [{ urls: ['/app/css/icons.css'] }] },
    'ngsw-worker.js': 'addEventListener("install", f)\n/**\n * Such as `index.html`.\n */',
  });
  expect((await shrink()).warnings).toEqual([]);
  expect(readJson('site/ngsw.json').assetGroups[0].cacheQueryOptions.ignoreSearch).toBe(true);
});

describe('undo', () => {
  const mapped = `${CSS}/*# sourceMappingURL=icons.map */`;
  const html = pageWith(
    `<link rel=preload as=font type=font/woff2 href="fonts/icons.woff2">${LINK.replace('>', ` integrity=" ${sri('sha384', mapped)}">`)}`,
  );
  const embedded = readFileSync(installed('fa5/webfonts/fa-regular-400.woff2')).toString('base64');
  const FILES = {
    'index.html': html,
    'index.html.gz': gzipSync(html, { level: 1 }),
    'css/icons.css': mapped,
    'css/icons.css.br': brotliCompressSync(mapped, { params: { 1: 2 } }),
    'css/icons.map': { version: 3, sources: ['a.scss'], mappings: 'AAAA;AACA;AACA;AACA;AACA' },
    'css/data.css': Buffer.from(
      `\ufeff@font-face{font-family:R;src:url(data:font/woff2;base64,${embedded})}\r\n.i-star:after{font-family:R;content:"\\f004"}`,
      'utf16le',
    ),
    'sw.js': WORKBOX,
    'ngsw.json': ANGULAR,
  };

  test.for(
    [
      [{}],
      [{ prune: true }],
      [{ guard: true }],
      [{ guard: true }, { prune: true, keep: ['i-bell'] }, {}],
    ].map((runs) => [runs]),
  )('gives back the site byte for byte after %j', async ([runs]) => {
    smallSite(FILES);
    const original = snapshot('site');
    for (const options of runs) expect((await shrink(options)).fonts).toHaveLength(2);
    await shrink({ undo: true });
    expect(snapshot('site')).toEqual(original);
  });

  test('takes slices and the guard out, and keeps what the user has changed since', async () => {
    site({ 'index.html': page(`${links('mi')}<i class="material-icons">home</i>`) }, ['mi']);
    const original = snapshot('site');
    await shrink({ guard: true, slices: true });
    write({ 'site/index.html': `${read('site/index.html')}<p>New` });
    expect(iconweld('shrink', 'site', '--undo').stdout).toMatch(
      /^Wrote 2 files and removed \d{3} in site/,
    );
    expect(snapshot('site')).toEqual({
      ...original,
      'index.html': `${original['index.html']}<p>New`,
    });
  });

  test('removes what was added beside a font in node_modules', async () => {
    smallSite({
      'index.html': pageWith(LINK.replace('css/', 'node_modules/a/css/')),
      'node_modules/a/css/icons.css': CSS,
      'node_modules/a/fonts/icons.woff2': FONT,
    });
    const original = snapshot('site');
    expect((await shrink()).written).toContain('node_modules/a/css/icons.css');
    await shrink({ undo: true });
    expect(snapshot('site')).toEqual(original);
  });

  test('changes nothing in a site that was never shrunk', async () => {
    smallSite();
    expect(await shrink({ undo: true })).toMatchObject({ written: [], removed: [] });
  });
});
