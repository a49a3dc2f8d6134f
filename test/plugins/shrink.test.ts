import { createHash } from 'node:crypto';
import { readFileSync, statSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { rspack } from '@rspack/core';
import * as esbuild from 'esbuild';
import esbuildPlugin from 'iconweld/esbuild';
import rspackPlugin from 'iconweld/rspack';
import vitePlugin from 'iconweld/vite';
import webpackPlugin from 'iconweld/webpack';
import MiniCssExtractPlugin from 'mini-css-extract-plugin';
import { build } from 'vite';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import webpack from 'webpack';
import { filesIn, installed, project, read, write } from '../support/project.ts';
import { drawsIcon, patiently, serve, visit } from '../support/site.ts';
import { CSS, writeSite } from '../support/small-site.ts';

const cssLoader = createRequire(import.meta.url).resolve('css-loader');
const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
const warnings = () => warn.mock.calls.map(([line]) => line);
beforeEach(() => void warn.mockClear());

const packConfig = (plugins, rule, more) => ({
  mode: 'production',
  context: process.cwd(),
  entry: './main.js',
  performance: false,
  optimization: { minimize: false },
  infrastructureLogging: { level: 'none' },
  output: {
    path: resolve('dist'),
    clean: true,
    publicPath: '/app/',
    cssFilename: '[name].[contenthash].css',
  },
  plugins,
  module: { rules: [{ test: /\.css$/, ...rule }] },
  ...more,
});
const webpackOf = (options, more) =>
  webpack(
    packConfig(
      [webpackPlugin(options), new MiniCssExtractPlugin()],
      { use: [MiniCssExtractPlugin.loader, cssLoader] },
      more,
    ),
  );

async function compile(compiler) {
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
}

const viteBuild = (options, more) =>
  build({
    logLevel: 'error',
    configFile: false,
    base: '/app/',
    plugins: [vitePlugin(options)],
    build: { rollupOptions: { input: 'main.js' }, ...more },
  });
const BUNDLERS = {
  vite: viteBuild,
  webpack: (options) => compile(webpackOf(options)),
  rspack: (options) => compile(rspack(packConfig([rspackPlugin(options)], { type: 'css' }))),
};

const built = (ending) => filesIn('dist').filter((file) => file.endsWith(ending));

function open(body = '') {
  const tags = [
    ...built('.css').map((file) => `<link rel="stylesheet" href="${file}">`),
    ...built('.js').map((file) => `<script type="module" src="${file}"></script>`),
  ];
  write({
    'dist/index.html': `<!doctype html><meta charset="utf-8">${tags.join('')}<body>${body}`,
  });
  return serve('dist', '/app/').then(visit);
}

/** Its icons come from a component library, from a server's file, and from nowhere. */
function app(ligature = 'home') {
  project(
    {
      'node_modules/ui/index.js': `export const button = '<i class="bi bi-gem"></i>';`,
      'server/nav.ts': `export const icon = 'bi-alarm';`,
    },
    ['bootstrap-icons', 'material-icons', 'iconweld'],
  );
  writeMain(ligature);
}
const writeMain = (ligature) =>
  write({
    'main.js': `import 'bootstrap-icons/font/bootstrap-icons.css'; import 'material-icons/iconfont/filled.css'; import { button } from 'ui';
      document.body.insertAdjacentHTML('beforeend', button + '<b class="material-icons">${ligature}</b>');`,
  });

describe.for(Object.keys(BUNDLERS))('%s', (name) => {
  test('a bare plugin cuts what is emitted, and the names follow the content', async () => {
    app();
    await BUNDLERS[name]();
    const { page, fonts, failed } = await open('<i class="bi-alarm"></i>');
    for (const selector of ['.bi-gem', '.bi-alarm', 'b'])
      await expect.poll(() => drawsIcon(page, selector), patiently).toBe(true);
    expect(await page.$eval('b', (icon) => icon.offsetWidth)).toBe(24);
    expect([fonts, failed]).toEqual([Array(2).fill(expect.stringContaining('.iw-')), []]);
    expect(
      fonts.reduce(
        (sum, url) => sum + statSync(`dist/${url.replace(/.*\/app\/|\?.*/g, '')}`).size,
        0,
      ),
    ).toBeLessThan(4000);
    await page.$eval('.bi-gem', (icon) => (icon.className = 'bi-bug'));
    await expect.poll(() => drawsIcon(page, '.bi-bug'), patiently).toBe(true);
    expect(warnings()).toEqual([]);

    const before = built('.css');
    await BUNDLERS[name]();
    expect(built('.css')).toEqual(before);
    writeMain('rocket_launch');
    await BUNDLERS[name]();
    expect(built('.css')).not.toEqual(before);
  });

  test('a config that exists only warns of each whole font, once; prune drops the rules', async () => {
    app();
    write({ 'iconweld.config.json': { sources: [{ provider: 'bi', icons: ['gem'] }] } });
    await BUNDLERS[name]();
    expect(warnings().filter((line) => !line.includes('Nothing imports'))).toEqual(
      Array(2).fill(expect.stringMatching(/is shipped whole, with 1\d\d\.\d kB.*shrink: true/)),
    );
    expect(filesIn('dist').filter((file) => file.includes('.iw-'))).toEqual([]);
    await BUNDLERS[name]({ shrink: { prune: true, keep: ['bug'] } });
    const css = built('.css')
      .map((file) => read(`dist/${file}`))
      .join('');
    expect(css.match(/\.bi-[a-z]+(?=:)/g).toSorted()).toEqual(['.bi-alarm', '.bi-bug', '.bi-gem']);
  });

  test('a bare plugin still gives the stylesheet to an app that imports it, also with no side effects', async () => {
    project(
      {
        'package.json': { sideEffects: false },
        'main.js': `import 'virtual:iconweld.css'; document.body.innerHTML = '<i class="si si-gem"></i>';`,
      },
      ['bootstrap-icons'],
    );
    await BUNDLERS[name]();
    const { page } = await open();
    await expect.poll(() => drawsIcon(page, 'i'), patiently).toBe(true);
    expect(warnings()).toEqual([]);
  });
});

test.for(['contenthash', 'chunkhash'])(
  "with Rspack's own pages and integrity hashes, the font is cut under a [%s]",
  async (hash) => {
    project(
      {
        'main.js': `import 'bootstrap-icons/font/bootstrap-icons.css'; import('./late.js');`,
        'late.js': `import 'material-icons/iconfont/filled.css';
          document.body.innerHTML = '<i class="bi bi-gem"></i><b class="material-icons">home</b>';`,
      },
      ['bootstrap-icons', 'material-icons'],
    );
    const plugins = [
      rspackPlugin(),
      new rspack.HtmlRspackPlugin(),
      new rspack.SubresourceIntegrityPlugin(),
    ];
    const config = packConfig(plugins, { type: 'css' });
    Object.assign(config.output, {
      crossOriginLoading: 'anonymous',
      filename: `[name].[${hash}].js`,
      cssFilename: `[name].[${hash}].css`,
    });
    await compile(rspack(config));
    expect(warnings()).toEqual([]);
    for (const file of [...built('.css'), ...built('.js')].filter((name) =>
      name.startsWith('main.'),
    ))
      expect(read('dist/index.html')).toContain(
        createHash('sha384')
          .update(readFileSync(`dist/${file}`))
          .digest('base64'),
      );
    const { page, fonts, failed } = await serve('dist', '/app/').then(visit);
    await page.waitForSelector('b');
    for (const selector of ['.bi-gem', 'b'])
      await expect.poll(() => drawsIcon(page, selector), patiently).toBe(true);
    expect([fonts, failed]).toEqual([Array(2).fill(expect.stringContaining('.iw-')), []]);
  },
);

test('every file of the project counts, less those that are excluded', async () => {
  app();
  write({
    'changelog.php': '<i class="bi-tree"></i>',
    'drafts/old.html': '<i class="bi-bug"></i>',
  });
  await viteBuild({ shrink: { prune: true, exclude: ['drafts'] } });
  const css = read(`dist/${built('.css')[0]}`);
  expect([css.includes('.bi-tree:'), css.includes('.bi-bug:')]).toEqual([true, false]);
});

test.for(['a', 'ab'])('a stylesheet of any length is cut, here with the class %s', async (name) => {
  project({ 'main.js': `import './css/icons.css'; document.body.className = 'i i-star';` }, []);
  writeSite('.', { 'css/icons.css': `${CSS}.${name} { top: 0 }` });
  await viteBuild(undefined, { assetsInlineLimit: 0 });
  expect([built('.woff2').length, warnings()]).toEqual([2, []]);
});

test("a webpack config is no server's for the letters of its name", async () => {
  app();
  await compile(webpackOf(undefined, { name: 'observer-ui' }));
  expect(built('.woff2').filter((file) => /\.iw-(?!slice)/.test(file))).toHaveLength(2);
});

test("Lucide's font is cut, and one that cannot be read gets a warning", async () => {
  project(
    {
      'main.js': `import 'lucide-static/font/lucide.css'; import './own.css'; document.body.className = 'icon-anchor';`,
      'own.css': '@font-face { font-family: Icons; src: url(own.woff2) }',
      'own.woff2': readFileSync(installed('material-icons/iconfont/material-icons.woff2')).subarray(
        0,
        9000,
      ),
    },
    ['lucide-static'],
  );
  await viteBuild();
  expect(built('.woff2')).toContainEqual(expect.stringContaining('lucide.iw-'));
  expect(warnings()).toEqual([expect.stringMatching(/own.woff2 stays whole. It cannot be read/)]);
});

test("the modules of a server's build count for a client's that follows it in one process", async () => {
  app();
  write({
    'node_modules/cms/index.js': `export const icon = 'bi-tree';`,
    'entry.js': `export * from './node_modules/cms/index.js';`,
  });
  await viteBuild(undefined, { ssr: 'entry.js', rollupOptions: {}, outDir: 'out' });
  await viteBuild({ shrink: { prune: true } });
  expect(read(`dist/${built('.css')[0]}`)).toContain('.bi-tree:');
});

test('a ligature that only a later build names gets a warning', async () => {
  app();
  write({
    'node_modules/isle/index.js': `document.title = 'rocket_launch';`,
    'island.js': `import 'isle';`,
  });
  const config = { logLevel: 'error', configFile: false, plugins: [vitePlugin()] };
  await build({ ...config, build: { rollupOptions: { input: 'main.js' } } });
  await build({ ...config, build: { rollupOptions: { input: 'island.js' } } });
  expect(warnings()).toEqual([expect.stringContaining('keep: ["rocket_launch"]')]);
});

test('esbuild points to the command, and follows a linked node_modules', async () => {
  project({ 'app/main.js': "import 'virtual:iconweld.css';", 'app/package.json': {} }, [
    'bootstrap-icons',
  ]);
  symlinkSync(resolve('node_modules'), 'app/node_modules', 'junction');
  symlinkSync(resolve('app'), 'link', 'junction');
  const bundle = (options) =>
    esbuild.build({
      absWorkingDir: resolve('link'),
      entryPoints: ['main.js'],
      bundle: true,
      outdir: resolve('dist'),
      logLevel: 'silent',
      plugins: [esbuildPlugin(options)],
    });
  await expect(bundle({ shrink: true })).rejects.toThrow('Run iconweld shrink');
  await bundle({ sources: [{ provider: 'bi', icons: ['gem'] }] });
  expect(built('.woff2')).toHaveLength(1);
});

test("Vite's library mode inlines one format, and each weight has its own local name", async () => {
  project({ 'main.js': "import 'virtual:iconweld.css';" });
  for (const weight of [400, 700])
    write({
      [`fonts/${weight}.woff2`]: readFileSync(
        installed(`@fontsource/roboto/files/roboto-latin-${weight}-normal.woff2`),
      ),
    });
  const options = {
    sources: [{ provider: 'bi', icons: ['gem'] }],
    fonts: [{ files: 'fonts/*', local: 'Roboto', text: 'a' }],
  };
  await viteBuild(options, {
    rollupOptions: {},
    cssMinify: false,
    lib: { entry: 'main.js', formats: ['es'], fileName: 'lib' },
  });
  const css = read(`dist/${built('.css')[0]}`);
  expect(css.match(/data:font\/\w+/g)).toEqual(Array(3).fill('data:font/woff2'));
  expect(css.match(/(?<=local\(")[^"]+/g)).toEqual(['Roboto', 'Roboto Bold', 'Roboto-Bold']);
});

test("webpack's watch sees a new file under a glob at the root", async () => {
  project({ 'main.js': "import 'virtual:iconweld.css';", 'a.html': '<i class="si si-gem">' }, [
    'bootstrap-icons',
  ]);
  let builds = 0;
  const compiler = webpackOf(
    { scan: '**/*.html', sources: [{ provider: 'bi' }] },
    { mode: 'development', devtool: false },
  );
  const watching = compiler.watch({}, () => builds++);
  onTestFinished(() => promisify(watching.close.bind(watching))());
  await expect.poll(() => builds, patiently).toBeGreaterThan(0);
  write({ 'views/b.html': '<i class="si si-alarm">' });
  await expect.poll(() => read(`dist/${built('.css')[0]}`), patiently).toContain('si-alarm');
});

test("under a plain extractor, the loader's font URLs are relative", async () => {
  project(
    {
      'main.js': "import './a.font.json';",
      'a.font.json': { files: ['a.svg'], types: ['woff2'] },
      'a.svg': '<svg viewBox="0 0 9 9"><circle r="9"/></svg>',
    },
    ['iconweld'],
  );
  const rule = {
    test: /\.font\.json$/,
    type: 'javascript/auto',
    use: [MiniCssExtractPlugin.loader, cssLoader, 'iconweld/loader'],
  };
  await compile(
    webpack(packConfig([new MiniCssExtractPlugin()], rule, { output: { path: resolve('dist') } })),
  );
  expect(read('dist/main.css')).toMatch(/url\("\.\/\w+-iconfont\.woff2"\)/);
});
