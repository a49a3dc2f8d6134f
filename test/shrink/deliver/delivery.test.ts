import { spawnSync } from 'node:child_process';
import fs, { readFileSync } from 'node:fs';
import { brotliCompressSync, brotliDecompressSync, gunzipSync, gzipSync } from 'node:zlib';
import { decode, encode } from '@jridgewell/sourcemap-codec';
import { describe, expect, test } from 'vitest';
import { finishes } from '../../support/killed.ts';
import { cli, filesIn, read, readJson, snapshot, write } from '../../support/project.ts';
import { shrink } from '../../support/shrink.ts';
import { drawsIcon, serve, visit } from '../../support/site.ts';
import { CSS, FONT, LINK, pageWith, smallSite, sri, writeSite } from '../../support/small-site.ts';

const sheet = () => read('site/css/icons.css');
const hashedLink = (integrity) => LINK.replace('>', ` integrity=${integrity}>`);
const twins = (path, text) => ({
  [`${path}.gz`]: gzipSync(text),
  [`${path}.br`]: brotliCompressSync(text),
});
const twinTexts = (path) =>
  [gunzipSync(readFileSync(`${path}.gz`)), brotliDecompressSync(readFileSync(`${path}.br`))].map(
    String,
  );

/** Maps each rule of `css` that has a class to the line that has its number in CSS. */
function mapOf(css) {
  const segments = css
    .split('\n')
    .map((line) =>
      [...line.matchAll(/\.i(-\w+::before)? /g)].map(({ 0: selector, index }) => [
        index,
        0,
        CSS.split('\n').findIndex((rule) => rule.startsWith(selector)),
        0,
      ]),
    );
  return { version: 3, sources: ['icons.scss'], names: [], mappings: encode(segments) };
}

describe('integrity', () => {
  test('keeps its algorithms, and the rest of the page', async () => {
    const page = (css) =>
      pageWith(
        hashedLink(`"${sri('sha256', css)} ${sri('sha512', css)}"`) +
          `\r\n<link rel=preload as=style href="/css/icons.css?v=2" integrity=${sri('sha384', css)}>` +
          `<link rel="stylesheet" href="other.css" integrity=" ${sri('sha256', 'p{}')} ">`,
      );
    smallSite({ 'index.html': page(CSS), 'other.css': 'p{}' });
    await shrink();
    expect(sheet()).not.toBe(CSS);
    const query = /iw=\w{8}/.exec(read('site/index.html'))[0];
    expect(read('site/index.html')).toBe(
      page(sheet())
        .replace('icons.css"', `icons.css?${query}"`)
        .replace('?v=2', `?v=2&amp;${query}`),
    );
  });

  test('of a preloaded font follows it to each subset', async () => {
    const preload = (name, data) =>
      `<link rel="preload" as="font" crossorigin href="fonts/${name}" integrity="${sri('sha256', data)}">`;
    smallSite({ 'index.html': pageWith(preload('icons.woff2', FONT) + LINK) });
    for (const keep of [[], ['i-bell']]) {
      const [{ subset }] = (await shrink({ keep })).fonts;
      expect(read('site/index.html')).toBe(
        pageWith(preload(subset.slice('fonts/'.length), readFileSync(`site/${subset}`)) + LINK),
      );
    }
  });

  const inline = CSS.replace('../', '');
  const policy = `style-src '${sri('sha256', inline)}'`;
  const styled = (head) => pageWith(`${head}<style>${inline.replaceAll('\n', '\r\n')}</style>`);
  test.for(
    Object.entries({
      'app.js': { 'app.js': `hashes = { 1: "${sri('sha384', CSS)}" }` },
      'manifest.json': {
        'manifest.json': `["${sri('sha512', CSS).replaceAll('/', '\\/').replaceAll('+', '\\u002B')}"]`,
      },
      'other.html': {
        'other.html': pageWith(
          `${hashedLink(sri('sha384', CSS))}<script>hash = "${sri('sha384', CSS)}"</script>`,
        ),
      },
      'cdn.html': {
        'cdn.html': pageWith(
          hashedLink(sri('sha384', CSS)).replace('css/', 'https://cdn.invalid/v1/'),
        ),
      },
      'index.html': {
        'index.html': styled(`<meta http-equiv="Content-Security-Policy" content="${policy}">`),
      },
      _headers: { 'index.html': styled(''), _headers: `/*\n  Content-Security-Policy: ${policy}` },
    }),
  )('that %s pins leaves the stylesheet alone', async ([holder, files]) => {
    smallSite(files);
    if ('index.html' in files) fs.rmSync('site/css/icons.css');
    const before = snapshot('site');
    const { leftAlone } = await shrink();
    expect(leftAlone).toContainEqual({
      file: 'fonts/icons.woff2',
      code: 'pinned-by-hash',
      reason: expect.stringContaining(holder),
    });
    expect(snapshot('site')).toEqual(before);
  });
});

describe('twins', () => {
  test('are made again, and a subset gets none', async () => {
    smallSite({ ...twins('css/icons.css', CSS), 'fonts/icons.woff2.gz': gzipSync(FONT) });
    const { written, fonts } = await shrink();
    expect(written).toEqual([
      '.iconweld-undo.json',
      'css/icons.css',
      'css/icons.css.br',
      'css/icons.css.gz',
      fonts[0].subset,
    ]);
    expect(twinTexts('site/css/icons.css')).toEqual([sheet(), sheet()]);
  });

  test('are mended where stale, and go with an old subset', async () => {
    smallSite();
    const [{ subset }] = (await shrink()).fonts;
    write({
      'site/css/icons.css.gz': gzipSync(sheet(), { level: 1 }),
      'site/css/icons.css.br': brotliCompressSync(CSS),
      [`site/${subset}.gz`]: gzipSync(readFileSync(`site/${subset}`)),
    });
    expect((await shrink()).written).toEqual(['css/icons.css.br']);
    expect((await shrink({ keep: ['i-bell'] })).removed).toEqual([subset, `${subset}.gz`]);
  });

  test('of another kind are named', async () => {
    smallSite({ 'css/icons.css.zst': 'packed' });
    expect((await shrink()).warnings).toEqual([expect.stringContaining('css/icons.css.zst')]);
  });
});

describe('a source map', () => {
  const LAYOUTS = {
    lines: CSS,
    'one line': CSS.replaceAll('\n', ''),
    CRLF: CSS.replaceAll('\n', '\r\n'),
  };
  const marks = ({ mappings }) =>
    decode(mappings).flatMap((segments, line) => segments.map((segment) => [line, ...segment]));

  test.for(Object.entries(LAYOUTS))('follows its rules through every run: %s', async ([, css]) => {
    smallSite({
      'css/icons.css': `${css}/*# sourceMappingURL=../maps/my%20icons.map */`,
      'maps/my icons.map': mapOf(css),
    });
    for (const options of [{}, {}, { keep: ['i-bell'] }, { prune: true }]) {
      await shrink(options);
      const map = readJson('site/maps/my icons.map');
      expect(marks(map)).toEqual(marks(mapOf(sheet())));
      expect(marks(map)).toHaveLength(options.prune ? 2 : 13);
      expect(map.sources).toEqual(['icons.scss']);
    }
  });

  test.for([
    [';base64', (text) => Buffer.from(text).toString('base64'), atob],
    ['', encodeURIComponent, decodeURIComponent],
  ])('does so in a data URL%s', async ([kind, pack, unpack]) => {
    const css = LAYOUTS['one line'];
    const url = `data:application/json${kind},${pack(JSON.stringify(mapOf(css)))}`;
    smallSite({ 'css/icons.css': `${css}\n/*# sourceMappingURL=${url} */` });
    await shrink();
    const map = JSON.parse(unpack(/,(\S+) \*\/$/.exec(sheet())[1]));
    expect(marks(map)).toEqual(marks(mapOf(sheet())));
    expect(marks(map)).not.toEqual(marks(mapOf(css)));
    expect((await shrink()).written).toEqual([]);
  });

  test.for(['{ "mappings": ', 'null', '{ "sections": [{ "map": { "mappings": "AAAA" } }] }'])(
    'that cannot be moved is named and kept: %s',
    async (map) => {
      smallSite({ 'css/icons.css': `${CSS}/*# sourceMappingURL=a.map */`, 'css/a.map': map });
      const { warnings, fonts } = await shrink();
      expect(warnings).toEqual([expect.stringContaining('source map of css/icons.css')]);
      expect([fonts.length, read('site/css/a.map')]).toEqual([1, map]);
    },
  );
});

test.for([
  ['sw.js', 'e.precacheAndRoute([{url:"css/icons.css",revision:"1"}])', 0],
  ['w.js', "self.addEventListener('install', () => cache.addAll(['/', './css/icons.css?v=1']))", 1],
  ['sw.js', 'e.precacheAndRoute([{url:"index.html"},{url:"old/icons.css"}])', 0],
  ['app.js', 'load("css/icons.css")', 0],
])(
  'a precache list that cannot be updated gets a warning if it names a changed file: %s, %s',
  async ([path, text, count]) => {
    smallSite({ [path]: text });
    const { warnings } = await shrink();
    expect(
      warnings.filter((warning) => warning.startsWith(`${path} is a service worker`)),
    ).toHaveLength(count);
  },
);

describe('a run that is killed before any one of its writes', () => {
  test('leaves temporary files, which the next run removes', async () => {
    smallSite();
    writeSite('killed');
    write({
      'killer.cjs': `require('node:fs').renameSync = () => process.kill(process.pid, 'SIGKILL');
        require('node:module').syncBuiltinESMExports();`,
    });
    spawnSync(process.execPath, [
      '--require',
      './killer.cjs',
      cli,
      'shrink',
      'killed',
      '--no-slices',
    ]);
    expect(filesIn('killed').filter((file) => file.endsWith('.tmp'))).toHaveLength(2);
    for (const dir of ['site', 'killed']) await shrink({}, dir);
    expect(snapshot('killed')).toEqual(snapshot('site'));
  });

  test('leaves a site that draws, and that the next run mends', async () => {
    const css = `${CSS.replaceAll('\n', '')}/*# sourceMappingURL=icons.map */`;
    const html = pageWith(hashedLink(sri('sha384', css)));
    const files = {
      'index.html': html,
      'index.html.gz': gzipSync(html),
      'css/icons.css': css,
      'css/icons.css.gz': gzipSync(css),
      'css/icons.map': mapOf(css),
    };
    smallSite(files);
    await shrink();
    const { page } = await visit(`${await serve('.')}site/index.html`);
    let writes = 0;
    for (; ; writes++) {
      const dir = `killed-${writes}`;
      writeSite(dir, files);
      if (await finishes(writes, dir)) break;
      await page.goto(new URL(`../${dir}/index.html`, page.url()).href);
      expect(await drawsIcon(page, 'i'), dir).toBe(true);
      // A server may send either twin of each.
      const both = (path) => [
        read(`${dir}/${path}`),
        String(gunzipSync(readFileSync(`${dir}/${path}.gz`))),
      ];
      for (const sentPage of both('index.html'))
        for (const sentSheet of both('css/icons.css'))
          expect(sentPage).toContain(sri('sha384', sentSheet));
      await shrink({}, dir);
      expect(snapshot(dir), dir).toEqual(snapshot('site'));
    }
    expect(writes).toBe(9);
  });

  test('leaves a pruned site whose rules can still be brought back', async () => {
    smallSite();
    await shrink({ prune: true, keep: ['i-bell'] });
    let writes = 0;
    for (; ; writes++) {
      const dir = `killed-${writes}`;
      writeSite(dir);
      await shrink({ prune: true }, dir);
      if (await finishes(writes, dir, { prune: true, keep: ['i-bell'] })) break;
      await shrink({ prune: true, keep: ['i-bell'] }, dir);
      expect(snapshot(dir), dir).toEqual(snapshot('site'));
    }
    expect(writes).toBe(5);
  });

  test('leaves a copy that the next run still knows as its own', async () => {
    smallSite();
    await shrink({ outDir: 'whole', keep: ['i-heart'] });
    let writes = 0;
    for (; ; writes++) {
      const outDir = `killed-${writes}`;
      await shrink({ outDir });
      if (await finishes(writes, 'site', { outDir, keep: ['i-bell'] })) break;
      await shrink({ outDir, keep: ['i-heart'] });
      expect(filesIn(outDir)).toEqual(filesIn('whole'));
      expect(snapshot(outDir)).toEqual(snapshot('whole'));
    }
    expect(writes).toBe(5);
  });
});
