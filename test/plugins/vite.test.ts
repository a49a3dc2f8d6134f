import { cpSync, existsSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build as buildIcons } from 'iconweld';
import iconweld from 'iconweld/vite';
import { build, createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import {
  filesIn,
  installed,
  project,
  quiet,
  read,
  readJson,
  root,
  write,
} from '../support/project.ts';
import { drawsIcon, patiently, serve, visit } from '../support/site.ts';
import { svg, writeIcons } from '../support/svg.ts';
import { viteWarnings } from '../support/vite-warnings.ts';

const html = (body, script = '<script type="module" src="/main.js"></script>') =>
  `<!doctype html><html><head><meta charset="utf-8"></head><body>${body}${script}</body></html>`;
const CONFIG = {
  ...quiet,
  merge: true,
  scan: '**/*.html',
  sources: [{ provider: 'svg', dir: 'icons' }, { provider: 'bi' }],
};

function app(files) {
  project({
    'index.html': html('<i class="si si-gem"></i><i class="si si-logo"></i>'),
    'main.js': "import 'virtual:iconweld.css';",
    ...files,
  });
  writeIcons({ logo: '<path d="M2 2h20v20H2z"/>' });
}
const bundle = (options, config) =>
  build({ logLevel: 'error', configFile: false, plugins: [iconweld(options)], ...config });
const fontFiles = () => filesIn('dist').filter((file) => /\.(woff2|ttf)$/.test(file));

async function dev(options, config) {
  const server = await createServer({
    logLevel: 'silent',
    configFile: false,
    plugins: [iconweld(options)],
    server: { host: '127.0.0.1', port: 0 },
    ...config,
  });
  onTestFinished(() => server.close());
  await server.listen();
  return visit(server.resolvedUrls.local[0]);
}

test.for([
  ['/', undefined],
  ['./', undefined],
  ['/app/', 'link'],
  ['cdn', undefined],
  ['./', 'style'],
  ['cdn', 'style'],
])('the fonts load under the base %s (inject: %s)', async ([base, inject]) => {
  const page = html('<i class="si si-gem"></i>', inject ? '' : undefined);
  app({ 'deep/er/index.html': page, 'index.html': page });
  const cdn = await serve('dist', '/v1/');
  await bundle(
    { ...CONFIG, inject, preload: true },
    {
      base: base === 'cdn' ? cdn : base,
      build: { rollupOptions: { input: ['index.html', 'deep/er/index.html'] } },
    },
  );
  const site = await serve('dist', { './': '/any/where/', '/app/': '/app/' }[base]);
  for (const path of ['', 'deep/er/']) {
    const { page: opened, fonts, failed } = await visit(site + path);
    const font =
      (base === 'cdn' ? cdn : site) + fontFiles().find((file) => file.endsWith('.woff2'));
    expect(await drawsIcon(opened, '.si-gem')).toBe(true);
    expect([[...new Set(fonts)], failed]).toEqual([[font], []]);
    expect(await opened.$$eval('[rel=preload]', (links) => links.map(({ href }) => href))).toEqual([
      font,
    ]);
    expect(await opened.locator('style').count()).toBe(inject === 'style' ? 1 : 0);
  }
  expect(fontFiles()[0]).toMatch(/^assets\/subset-iconfont-[\w-]{8}\./);
});

test('it finds the config file, writes the lock and typed outputs, and does not scan its last bundle', async () => {
  app({
    'iconweld.config.json': {
      ...CONFIG,
      scan: '**/*.{html,css}',
      outDir: 'gen',
      lockFile: 'icons.lock.json',
      writeOutFiles: ['css', 'webfonts', 'json'],
    },
  });
  await bundle();
  write({ 'index.html': html('<i class="si si-alarm"></i>') });
  await bundle();
  expect(Object.keys(readJson('gen/subset-iconfont.json'))).toEqual(['alarm']);
  expect(read('icons.lock.json')).toContain('bi:gem');
  expect(existsSync('gen/css')).toBe(false);
  await expect(bundle({ ...CONFIG, writeOutFiles: ['ts'] })).rejects.toThrow(
    /"ts" has no place to go/,
  );
  await expect(bundle({ inject: 'script' })).rejects.toThrow(
    /"inject" of the plugin cannot be "script"/,
  );
});

test("with no config at all, the app's imports of vendors' stylesheets get the subset", async () => {
  app({
    'index.html': html(
      '<link rel="stylesheet" href="/node_modules/@mdi/font/css/materialdesignicons.min.css"><i class="fas fa-house"></i><i class="bi bi-gem"></i><i class="mdi mdi-cat"></i><b class="material-icons">home</b>',
    ),
    'main.js':
      "import '@fortawesome/fontawesome-free/css/all.min.css'; import 'material-icons'; import './app.css';",
    'app.css': "@import 'bootstrap-icons/font/bootstrap-icons.css';",
  });
  await bundle({ vendorClasses: true, fallback: false, formats: ['woff2'] });
  expect(
    fontFiles().reduce((sum, file) => sum + statSync(join('dist', file)).size, 0),
  ).toBeLessThan(8000);
  for (const { page, failed } of [
    await visit(await serve('dist')),
    await dev({ vendorClasses: true, fallback: false }),
  ]) {
    for (const selector of ['.fas', '.bi', '.mdi', 'b'])
      await expect.poll(() => drawsIcon(page, selector), patiently).toBe(true);
    expect(failed).toEqual([]);
  }
});

test.for([undefined, 'link', 'style'])(
  'the dev server follows classes and SVG files, and shows errors (inject: %s)',
  async (inject) => {
    const script = inject ? '' : undefined;
    app({ 'index.html': html('<i class="si si-logo"></i>', script) });
    const { page } = await dev({ ...CONFIG, inject }, { base: '/app/' });
    const width = () => page.$eval('.si-logo', (icon) => icon.offsetWidth);
    await expect.poll(() => drawsIcon(page, '.si-logo'), patiently).toBe(true);
    write({ 'index.html': html('<i class="si si-logo"></i><i class="si si-alarm"></i>', script) });
    await expect.poll(() => drawsIcon(page, '.si-alarm'), patiently).toBe(true);
    writeIcons({ logo: svg('<path d="M2 2h40v20H2z"/>', 'viewBox="0 0 48 24"') });
    await expect.poll(width, patiently).toBe(32);
    writeIcons({ logo: '<svg><path' });
    await expect
      .poll(() => page.locator('vite-error-overlay .message').innerText(), patiently)
      .toContain('icons/logo.svg:1');
    // Vite's watcher drops a change that comes within 50 ms of the last one to the same file.
    await page.waitForTimeout(200);
    writeIcons({ logo: '<path d="M2 2h20v20H2z"/>' });
    await expect.poll(width, patiently).toBe(16);
    await expect.poll(() => page.locator('vite-error-overlay').count(), patiently).toBe(0);
  },
);

test('the dev server follows a class through a linked root and a linked node_modules', async () => {
  project({
    'app/package.json': {},
    'app/main.js': "import 'virtual:iconweld.css';",
    'app/index.html': html('<i class="si si-gem"></i>'),
  });
  symlinkSync(resolve('node_modules'), 'app/node_modules', 'junction');
  symlinkSync(resolve('app'), 'link', 'junction');
  const { page } = await dev(
    { ...CONFIG, sources: [{ provider: 'bi' }] },
    { root: resolve('link') },
  );
  await expect.poll(() => drawsIcon(page, '.si-gem'), patiently).toBe(true);
  write({ 'app/index.html': html('<i class="si si-alarm"></i>') });
  await expect.poll(() => drawsIcon(page, '.si-alarm'), patiently).toBe(true);
});

test('the dev server starts on a broken icon, and recovers', async () => {
  app();
  writeIcons({ logo: '<svg><path' });
  const { page } = await dev(CONFIG);
  await page.waitForSelector('vite-error-overlay', { state: 'attached' });
  writeIcons({ logo: '<path d="M2 2h20v20H2z"/>' });
  await expect.poll(() => drawsIcon(page, '.si-logo'), patiently).toBe(true);
});

test('text fonts are declared from their files', async () => {
  app({ 'index.html': html('<p style="font: italic 700 20px Roboto">abc</p>', '') });
  for (const file of ['700-italic.woff2', '700-italic.woff', '400-normal.woff2'])
    cpSync(installed(`@fontsource/roboto/files/roboto-latin-${file}`), `fonts/my ${file}`);
  await bundle({
    inject: 'link',
    fonts: [{ files: 'fonts/*700*', text: 'abc', local: 'No Such Font' }, 'fonts/*400*'],
  });
  const { page, fonts } = await visit(await serve('dist'));
  expect(
    await page.evaluate(() =>
      [...document.fonts].map(
        ({ family, weight, style, status }) => `${family} ${weight} ${style} ${status}`,
      ),
    ),
  ).toEqual(['Roboto 700 italic loaded', 'Roboto 400 normal unloaded']);
  expect(statSync(join('dist', new URL(fonts[0]).pathname)).size).toBeLessThan(4000);
  expect(
    read(
      join(
        'dist',
        filesIn('dist').find((file) => file.endsWith('.css')),
      ),
    ),
  ).toMatch(/local\("?No Such Font/);
  await expect(bundle({ fonts: ['nowhere/*'] })).rejects.toThrow(/"fonts" matches no font file/);
});

test('the demo builds and draws its icons', async () => {
  const dir = project();
  await build({
    root: join(root, 'demo/vite'),
    logLevel: 'error',
    build: { outDir: join(dir, 'dist'), emptyOutDir: false },
  });
  const { page } = await visit(await serve('dist'));
  for (const name of ['spark', 'rocket', 'clock', 'weather-sunset'])
    expect(await drawsIcon(page, `.si-${name}`)).toBe(true);
});

test('a stylesheet that nothing imports gets a warning', async () => {
  const { customLogger, warnings } = viteWarnings();
  app();
  await bundle(CONFIG, { customLogger, logLevel: 'warn' });
  write({ 'main.js': '' });
  await bundle(CONFIG, { customLogger, logLevel: 'warn' });
  expect(warnings).toEqual([expect.stringContaining("Import 'virtual:iconweld.css'")]);
});

test("no import is asked for where the app's CSS imports a build's small font", async () => {
  app({
    'main.js': "import './app.css';",
    'app.css': "@import './built/css/all.css';",
  });
  await buildIcons({ ...CONFIG, outDir: 'built' });
  const { customLogger, warnings } = viteWarnings();
  await bundle(CONFIG, { customLogger, logLevel: 'warn' });
  expect(fontFiles()).toEqual([]);
  expect(warnings).toEqual([]);
});
