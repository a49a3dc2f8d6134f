// `iconweld/browser` as an app meets it: installed, bundled by Vite with no config, and run in Chromium.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { subsetFontFile, subsetIconfont, SvgProvider } from 'iconweld';
import * as inNode from 'iconweld/browser';
import { build, createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import webpack from 'webpack';
import { fileUrl, newPage } from '../support/browser.ts';
import { wrongGlyphs } from '../support/pixels.ts';
import {
  fixture,
  installed,
  project,
  quiet,
  read,
  rejectedByOts,
  root,
  write,
} from '../support/project.ts';
import { startServer } from '../support/server.ts';
import { svg, writeIcons } from '../support/svg.ts';
import { viteWarnings } from '../support/vite-warnings.ts';

const SQUARE = svg('<path d="M2 2h20v20H2z"/>');
const RING = svg('<circle cx="12" cy="12" r="8" fill="none" stroke="#000" stroke-width="2"/>');
const TWO_TONES = svg('<path d="M2 2h9v20H2z"/><path opacity=".3" d="M13 2h9v20h-9z"/>');
const ROBOTO = installed('@fontsource/roboto/files/roboto-latin-400-normal');

const APP = {
  'index.html': '<link rel="icon" href="data:,"><script type="module" src="/page.js"></script>',
  'call.js': `import * as api from 'iconweld/browser';
    export const call = ([name, ...values]) =>
      api[name](...values).catch((error) => ({ error: error.name + ': ' + error.message }));`,
  'worker.js': `import { call } from './call.js';
    onmessage = async ({ data }) => postMessage(await call(data));`,
  'page.js': `import { call } from './call.js';
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    window.inPage = call;
    window.inWorker = (request) => new Promise((resolve) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.postMessage(request);
    });`,
};

const textsIn = (dir) =>
  Object.fromEntries(
    readdirSync(fixture(dir)).map((file) => [file.slice(0, -4), read(fixture(`${dir}/${file}`))]),
  );

let server;

async function open(url = server.url) {
  const page = await newPage();
  await page.goto(url);
  const caller =
    (where) =>
    (...request) =>
      page.evaluate(([name, values]) => window[name](values), [where, request]);
  return { page, inPage: caller('inPage'), inWorker: caller('inWorker') };
}

let app;

/** For tests that do not watch what loads: a new tab would compile the WebAssembly again. */
const sharedApp = () => (app ??= open());

const wasmServed = () =>
  server.served
    .splice(0)
    .flatMap(({ file }) => /([\w-]+)-[\w-]{8}\.wasm$/.exec(file)?.[1] ?? [])
    .toSorted();

beforeAll(async () => {
  project(APP, []);
  // A copy, since Vite treats a linked package as the app's own source.
  for (const file of ['package.json', 'dist/browser.js', 'dist/wasm'])
    cpSync(join(root, file), join('node_modules/iconweld', file), { recursive: true });
  const { customLogger, warnings } = viteWarnings();
  await build({ base: '/sub/', customLogger });
  if (warnings.length > 0) throw new Error(warnings.join('\n'));
  server = await startServer('dist', '/sub/');
});

afterAll(() => server.close());

describe('fontFromSvgs', () => {
  test.for([
    ['svg', {}],
    ['svg-paint', { colors: true }],
    ['svg', { fit: 'ink', padding: 0.1, ligatures: true }],
  ])(
    'in a worker, %s with %j gives the font that Node gives',
    async ([dir, { ligatures, ...layout }]) => {
      const svgs = textsIn(dir);
      writeIcons(svgs);
      const names = Object.fromEntries(Object.keys(svgs).map((name) => [name, `${name}.svg`]));
      const provider = new SvgProvider(['__all__'], {
        dir: 'icons',
        files: Object.values(names),
        names,
        ...layout,
      });
      const built = await subsetIconfont([provider], 'out', { ...quiet, merge: true, ligatures });

      const { inWorker } = await sharedApp();
      const { fonts, codePoints, warnings, error } = await inWorker('fontFromSvgs', svgs, {
        ligatures,
        ...layout,
      });
      expect(error).toBeUndefined();
      expect(Buffer.from(fonts.ttf).equals(readFileSync('out/webfonts/subset-iconfont.ttf'))).toBe(
        true,
      );
      expect(Object.keys(codePoints).toSorted()).toEqual(Object.keys(svgs).toSorted());
      expect(warnings).toEqual(
        built.warnings.map((text) => text.replace(/^icons\/(.*?)\.svg/, '$1')),
      );
      // Only Node's Brotli can do without contexts, which saves a tiny font up to 4%.
      expect(
        fonts.woff2.length / readFileSync('out/webfonts/subset-iconfont.woff2').length,
      ).toBeLessThan(1.05);
      write({ 'made/a.woff2': fonts.woff2 });
      expect(rejectedByOts('made')).toEqual([]);
    },
  );

  test.for([undefined, 'my fonts/'])('the CSS draws each file (fontsUrl: %s)', async (fontsUrl) => {
    const svgs = { ...textsIn('svg'), tones: TWO_TONES, 首页: RING, '2x': SQUARE };
    const { inWorker } = await sharedApp();
    const { css, fonts, warnings } = await inWorker('fontFromSvgs', svgs, {
      fontsUrl,
      prefix: 'my',
      fontName: '</style>"',
    });
    writeIcons(svgs);
    write(fontsUrl ? { 'my fonts/subset-iconfont.woff2': fonts.woff2 } : {});
    const cases = Object.keys(svgs).map((name) => ({
      label: name,
      expected: `<img src="${fileUrl(`icons/${name}.svg`)}">`,
      actual: `<i class="my my-${name}"></i>`,
    }));
    expect([warnings, css.includes('base64')]).toEqual([[], !fontsUrl]);
    expect(await wrongGlyphs('', `<style>${css}</style>`, cases)).toEqual([]);
  });

  test('earlier code points stay, and odd names and options are named', async () => {
    const first = await inNode.fontFromSvgs({ square: SQUARE, 'my ring': RING });
    const { codePoints, css, warnings } = await inNode.fontFromSvgs(
      { a: TWO_TONES, 'my ring': RING, square: SQUARE },
      { codepoints: { ...first.codePoints, gone: 0xe100 }, colours: true },
    );
    expect(codePoints).toEqual({ 'my ring': 0xe000, square: 0xe001, a: 0xe002 });
    expect(css).toContain('.si-my-ring::before { content: "\\e000"; }');
    expect(warnings).toEqual([
      expect.stringMatching(/"colours".*"colors"/),
      expect.stringMatching(/"my ring".*"my-ring"/),
      expect.stringMatching(/"codepoints" names "gone"/),
    ]);
  });

  test('a lock holds second tones, and the places of icons that have gone', async () => {
    const formats = ['ttf'];
    const first = await inNode.fontFromSvgs({ constructor: SQUARE, tones: TWO_TONES }, { formats });
    const { lock, css, warnings } = await inNode.fontFromSvgs(
      { a: SQUARE, tones: TWO_TONES },
      { formats, lock: first.lock },
    );
    expect([lock, warnings]).toEqual([
      Object.entries({ constructor: 0xe000, tones: 0xe001, 'tones+tone': 0xe002, a: 0xe003 }),
      [],
    ]);
    expect(css).toContain('.si-tones::after { content: "\\e002";');
  });

  test('names an icon that is a component, which JSON cannot show', async () => {
    const component = {};
    component.type = component;
    await expect(inNode.fontFromSvgs({ a: component })).rejects.toThrow(/"a" .* not an Object/);
  });

  test.for([
    [{}, {}, /one or more SVG texts/],
    [{ a: new Uint8Array(9) }, {}, /"a" must be the text .* not a Uint8Array/],
    [{ 'a b': SQUARE, 'a-b': RING }, {}, /both named "a-b"/],
    [{ a: '<svg', b: SQUARE, c: svg('') }, {}, /^a:1: .*\nc:1: it draws nothing/],
    [{ a: SQUARE }, { padding: 2 }, /"padding" of fontFromSvgs cannot be 2/],
  ])('refuses %j with %j', async ([svgs, options, message]) => {
    const error = await inNode.fontFromSvgs(svgs, options).catch((thrown) => thrown);
    expect([error instanceof inNode.IconweldError, error.message]).toEqual([
      true,
      expect.stringMatching(message),
    ]);
  });
});

describe('subsetFont', () => {
  test.for([`${ROBOTO}.woff2`, `${ROBOTO}.woff`, installed('font-awesome/fonts/FontAwesome.otf')])(
    'cuts %s as Node does',
    async (file) => {
      const options = { text: 'Café 首', unicodes: 'U+F015', formats: ['ttf', 'woff', 'woff2'] };
      const expected = await subsetFontFile(file, { ...quiet, ...options });
      const { inWorker } = await sharedApp();
      const { fonts, ...rest } = await inWorker(
        'subsetFont',
        new Uint8Array(readFileSync(file)),
        options,
      );
      expect(Buffer.from(fonts.ttf).equals(expected.files.at(-1).data)).toBe(true);
      expect(rest).toEqual({
        family: expected.family,
        missing: expected.missing,
        warnings: expected.warnings.map((text) => text.replace(file, 'The font')),
      });
      write({ 'cut/a.woff': fonts.woff, 'cut/a.woff2': fonts.woff2 });
      expect(rejectedByOts('cut')).toEqual([]);
    },
  );

  test('takes an ArrayBuffer or a view, and says what is wrong with other input', async () => {
    const bytes = new Uint8Array(readFileSync(`${ROBOTO}.woff2`));
    const view = new Uint8Array([0, ...bytes]).subarray(1);
    const [a, b] = await Promise.all(
      [bytes.buffer, view].map((one) => inNode.subsetFont(one, { text: 'a' })),
    );
    expect([a.family, b]).toEqual(['Roboto', a]);
    await expect(inNode.subsetFont('a.ttf')).rejects.toThrow(/takes the bytes of a font/);
    await expect(inNode.subsetFont(bytes.fill(7, 200))).rejects.toThrow(
      /^Cannot read the font: its WOFF2 data is damaged/,
    );
  });

  test('refuses a WOFF file with one wrong bit in a packed table', async () => {
    for (let at = 4000; at < 12_000; at += 1000) {
      const bytes = readFileSync(`${ROBOTO}.woff`);
      bytes[at] ^= 1;
      await expect(inNode.subsetFont(bytes)).rejects.toThrow(
        /^Cannot read the font: (incorrect|invalid|unexpected)/,
      );
    }
  });
});

test('each WebAssembly file loads when it is first needed, and no global is added', async () => {
  wasmServed();
  const { page, inPage } = await open();
  const loadedBy = async (...request) => (await inPage(...request)).error ?? wasmServed();
  const ttf = new Uint8Array(readFileSync(installed('font-awesome/fonts/fontawesome-webfont.ttf')));
  expect(await loadedBy('fontFromSvgs', { a: SQUARE }, { formats: ['ttf', 'woff'] })).toEqual([]);
  expect(await loadedBy('fontFromSvgs', { a: SQUARE })).toEqual(['brotli']);
  expect(await loadedBy('fontFromSvgs', { a: RING })).toEqual(['pathkit', 'resvg']);
  expect(await loadedBy('subsetFont', ttf, { formats: ['woff'] })).toEqual(['harfbuzz']);
  expect(await loadedBy('subsetFont', ttf, { unicodes: 'f015' })).toEqual(['harfbuzz-subset']);
  expect(await loadedBy('subsetFont', new Uint8Array(readFileSync(`${ROBOTO}.woff2`)))).toEqual([
    'woff2',
  ]);
  expect(await page.evaluate('[typeof Buffer, typeof process, typeof Module]')).toEqual(
    Array(3).fill('undefined'),
  );
});

test('a download that fails is named, and is tried again by the next call', async () => {
  const { page, inPage } = await open();
  const font = new Uint8Array(readFileSync(`${ROBOTO}.woff2`));
  const requests = [
    ['fontFromSvgs', { a: RING }],
    ['subsetFont', font, { text: 'a' }],
  ];
  await page.route('**/*.wasm', (route) => route.fulfill({ body: '<!doctype html>' }));
  for (const request of requests)
    expect((await inPage(...request)).error).toMatch(
      /^IconweldError: Cannot load \w+\.wasm from http.*not WebAssembly/,
    );
  await page.unroute('**/*.wasm');
  for (const request of requests) expect(await inPage(...request)).toHaveProperty('fonts.woff2');
});

test("it runs under Vite's dev server", async () => {
  const vite = await createServer({ logLevel: 'silent', server: { host: '127.0.0.1', port: 0 } });
  try {
    const { inPage, inWorker } = await open((await vite.listen()).resolvedUrls.local[0]);
    for (const call of [inPage, inWorker])
      expect(await call('fontFromSvgs', { a: RING })).toHaveProperty('codePoints', { a: 0xe000 });
  } finally {
    await vite.close();
  }
});

test('it runs in a worker that webpack bundled', async () => {
  const config = { entry: './page.js', mode: 'production', optimization: { minimize: false } };
  const output = { path: join(process.cwd(), 'webpack') };
  expect((await promisify(webpack)({ ...config, output })).toString('errors-only')).toBe('');
  write({ 'webpack/index.html': '<meta charset="utf-8"><script src="main.js"></script>' });
  const site = await startServer('webpack');
  const { inWorker } = await open(site.url);
  expect(await inWorker('fontFromSvgs', { a: RING })).toHaveProperty('codePoints', { a: 0xe000 });
  site.close();
});
