import { rmSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { fontsLoaded, newPage } from '../support/browser.ts';
import { ALL_BUNDLERS, bundle } from '../support/bundlers.ts';
import { filesIn, iconweld, installed, project, quiet, read, write } from '../support/project.ts';
import { startServer } from '../support/server.ts';
import { drawsIcon, patiently } from '../support/site.ts';

const CONFIG = { scan: 'src', vendorClasses: true, fallback: true, sources: [{ provider: 'fa4' }] };
const MARKUP = '<i class="fa fa-star"></i>';

function app(config = {}, files = {}) {
  project(
    {
      'iconweld.config.json': { ...CONFIG, outDir: 'dist', ...config },
      'src/main.js': `import 'virtual:iconweld.css'; document.body.innerHTML = '${MARKUP}';`,
      ...files,
    },
    ['font-awesome'],
  );
}

const built = (...flags) => JSON.parse(iconweld('build', '--json', ...flags).stdout);
const slicesIn = (dir) => filesIn(dir).filter((file) => file.includes('.iw-slice-'));

/** The fonts that arrive for a class which no scanned file names, once it draws. */
async function fontsOfMiss() {
  const server = await startServer('dist');
  onTestFinished(server.close);
  const page = await newPage();
  const fonts = () => server.served.filter(({ file }) => file.endsWith('.woff2'));
  await page.goto(server.url);
  await expect.poll(() => drawsIcon(page, 'i'), patiently).toBe(true);
  expect(fonts().map(({ bytes }) => bytes < 2000)).toEqual([true]);
  await page.evaluate(() => (document.querySelector('i').className = 'fa fa-bicycle'));
  await fontsLoaded(page);
  await expect.poll(() => drawsIcon(page, 'i'), patiently).toBe(true);
  return fonts()
    .slice(1)
    .map(({ file }) => file);
}

test('a class from nowhere draws from one slice, and from the whole font with --no-slices', async () => {
  app();
  const page = { 'dist/index.html': `<link rel="stylesheet" href="css/all.min.css">${MARKUP}` };
  built();
  write(page);
  expect(await fontsOfMiss()).toEqual([
    expect.stringMatching(/^webfonts\/iconweld-slices\/fontawesome-webfont\.iw-slice-/),
  ]);
  built('--no-slices');
  write(page);
  expect(await fontsOfMiss()).toEqual(['webfonts/fontawesome-webfont.whole.woff2']);
});

test('slices outlast a change of icons, count in check and the summary, and go when stale', () => {
  app({ formats: ['woff2', 'ttf'] });
  const { files, slices, bytes, iconCssBytes, totalBytes, misses } = built();
  const names = slicesIn('dist');
  const sum = names.reduce((total, name) => total + statSync(`dist/${name}`).size, 0);
  expect(names.filter((name) => !name.endsWith('.woff2'))).toEqual([]);
  expect(slices).toEqual({ dir: 'dist/webfonts/iconweld-slices', count: names.length, bytes: sum });
  expect(JSON.stringify(files)).not.toContain('iw-slice');
  expect(iconCssBytes).toEqual({
    before: gzipSync(read(installed('font-awesome/css/font-awesome.css'))).length,
    after: gzipSync(read('dist/css/all.css')).length,
  });
  expect(totalBytes.after).toBe(bytes.after + iconCssBytes.after);
  expect(misses).toMatchObject([{ slices: names.length }]);
  // The mean is over the names, of which a full slice has more.
  expect(misses[0].bytes / (sum / names.length)).toBeCloseTo(1, 0);

  write({ 'src/more.html': '<i class="fa fa-bell"></i>' });
  expect(iconweld('build').stdout).toMatch(/\nEstimate .*\nA missed icon .* one of \d+ slices/);
  expect(slicesIn('dist')).toEqual(names);
  expect(iconweld('check').status).toBe(0);
  rmSync(`dist/${names[0]}`);
  expect(iconweld('check').stderr).toContain(names[0]);

  expect(built('--no-slices').misses).toMatchObject([{ bytes: 77_160, slices: 0 }]);
  expect(slicesIn('dist')).toEqual([]);
  expect(read('dist/css/all.css')).not.toContain('iw-slice');
});

test('the fallback is never inlined, and draws late despite font-display: optional', () => {
  const css = read(installed('font-awesome/css/font-awesome.css'))
    .replaceAll('../fonts/', 'node_modules/font-awesome/fonts/')
    .replace('@font-face {', '@font-face { font-display: optional;');
  app(
    { inline: true, sources: [{ provider: 'css', stylesheets: ['vendor.css'] }] },
    { 'vendor.css': css },
  );
  const { totalBytes, iconCssBytes } = built();
  const displays = read('dist/css/all.min.css')
    .match(/@font-face\{[^}]*\.whole\.[^}]*/g)
    .map((face) => face.match(/(?<=font-display:)\w+/g).at(-1));
  expect(new Set(displays)).toEqual(new Set(['block']));
  expect(read('dist/css/all.css').match(/url\("data:/g)).toHaveLength(1);
  expect(totalBytes.after).toBe(iconCssBytes.after);
});

// The bundler's own CSS support, and a rule that would inline a small file.
const PACK = {
  entry: 'src/main.js',
  mode: 'development',
  experiments: { css: true },
  output: { assetModuleFilename: '[name][ext]' },
  rules: [{ test: /\.iw-slice-/, type: 'asset' }],
};
const SETTINGS = {
  vite: { entry: 'index.html' },
  webpack: PACK,
  rspack: PACK,
  esbuild: { entry: 'src/main.js' },
  rollup: { entry: 'src/main.js' },
};

test.for(ALL_BUNDLERS)('with %s, a miss loads one slice', async (name) => {
  app(
    {},
    {
      'index.html':
        '<!doctype html><meta charset="utf-8"><script type="module" src="/src/main.js"></script>',
    },
  );
  await bundle(name, name === 'vite' ? { ...quiet, preload: true } : quiet, SETTINGS[name]);
  const link = filesIn('dist').includes('main.css') ? '<link rel=stylesheet href=main.css>' : '';
  if (name !== 'vite')
    write({ 'dist/index.html': `${link}<script type="module" src="main.js"></script>` });
  expect(await fontsOfMiss()).toEqual([expect.stringContaining('.iw-slice-')]);
});
