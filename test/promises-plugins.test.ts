// The set-ups that released manuals show. Add to these; never take from them.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { rspack } from '@rspack/core';
import * as esbuild from 'esbuild';
import * as fontkit from 'fontkit';
import esbuildPlugin from 'iconweld/esbuild';
import rollupPlugin from 'iconweld/rollup';
import rspackPlugin from 'iconweld/rspack';
import vitePlugin from 'iconweld/vite';
import webpackPlugin from 'iconweld/webpack';
import MiniCssExtractPlugin from 'mini-css-extract-plugin';
import { rollup } from 'rollup';
import * as vite from 'vite';
import { expect, test } from 'vitest';
import webpack from 'webpack';
import { filesIn, installed, project, quiet, read } from './support/project.ts';
import { writeIcons } from './support/svg.ts';

const AWESOME = '@fortawesome/fontawesome-free';
const VIRTUAL = "import 'virtual:iconweld.css';";
const BELL = `document.body.innerHTML = '<i class="si si-bell"></i>';`;
const SCANNED = { ...quiet, scan: 'src/**/*', sources: [{ provider: 'fa' }] };
const CSS = [MiniCssExtractPlugin.loader, 'css-loader'];

function app(script, packages, { body = '', ...files } = {}) {
  const html = `<!doctype html><html><head><meta charset="utf-8"></head><body>${body}<script type="module" src="/src/index.js"></script></body></html>`;
  project({ 'index.html': html, 'src/index.js': script, ...files }, [
    ...packages,
    'iconweld',
    'css-loader',
  ]);
}

const addLogo = () => writeIcons({ logo: '<path d="M2 2h20v20H2z"/>' });

async function pack(bundler, plugins, rules) {
  const compiler = bundler({
    mode: 'production',
    context: process.cwd(),
    output: { path: resolve('dist') },
    plugins,
    module: { rules },
  });
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
}

const BUNDLERS = {
  vite: (options) => vite.build({ logLevel: 'silent', plugins: [vitePlugin(options)] }),
  webpack: (options) =>
    pack(
      webpack,
      [webpackPlugin(options), new MiniCssExtractPlugin()],
      [{ test: /\.css$/, use: CSS }],
    ),
  rspack: (options) => pack(rspack, [rspackPlugin(options)], [{ test: /\.css$/, type: 'css' }]),
  esbuild: (options) =>
    esbuild.build({
      absWorkingDir: process.cwd(),
      entryPoints: ['src/index.js'],
      bundle: true,
      outdir: 'dist',
      plugins: [esbuildPlugin(options)],
    }),
  rollup: async (options) =>
    (await rollup({ input: 'src/index.js', plugins: [rollupPlugin(options)] })).write({
      dir: 'dist',
    }),
};

const builtFiles = (pattern) => filesIn('dist').filter((file) => pattern.test(file));

const builtCss = () =>
  builtFiles(/\.css$/)
    .map((file) => read(`dist/${file}`))
    .join('');

/** The files that the page's tags of one kind name. */
const linked = (rel) =>
  (read('dist/index.html').match(new RegExp(`<link rel="${rel}"[^>]*>`, 'g')) ?? [])
    .map((tag) => /href="\/([^"]+)"/.exec(tag)[1])
    .toSorted();
const preloaded = () => linked('preload');

/** The character that the built CSS shows for a class. */
function characterOf(className) {
  const rule = new RegExp(
    `\\.${className}(?![\\w-])[^{}]*\\{[^{}"']*["'](?:\\\\([\\da-f]+) ?|(.))["']`,
    'iu',
  );
  const [, escaped, literal] = builtCss().match(rule);
  return literal ?? String.fromCodePoint(Number.parseInt(escaped, 16));
}

/** The texts that no small font of the build draws as one glyph. */
function undrawn(...texts) {
  const fonts = builtFiles(/\.woff2?$/)
    .map((file) => readFileSync(`dist/${file}`))
    .filter(({ length }) => length < 10_000)
    .map((bytes) => fontkit.create(bytes));
  const isDrawn = (text) =>
    fonts.some((font) => {
      const { glyphs } = font.layout(text);
      return glyphs.length === 1 && glyphs[0].id > 0 && glyphs[0].path.commands.length > 0;
    });
  return texts.filter((text) => !isDrawn(text));
}

test.for(Object.keys(BUNDLERS))('%s with sources and a scan', async (name) => {
  app(VIRTUAL + BELL, [AWESOME]);
  await BUNDLERS[name](SCANNED);
  expect(undrawn(characterOf('si-bell'))).toEqual([]);
});

test.for(Object.keys(BUNDLERS))("%s with no options and a vendor's stylesheet", async (name) => {
  app(`import '${AWESOME}/css/all.css';${BELL.replace('si si', 'fa-solid fa')}`, [AWESOME]);
  await BUNDLERS[name]();
  expect(undrawn(characterOf('fa-bell'))).toEqual([]);
});

test('Vite with no options, Material Icons and a folder of SVGs', async () => {
  app(VIRTUAL, ['material-icons'], {
    body: '<i class="si si-logo"></i><i class="material-icons">home</i>',
  });
  addLogo();
  await BUNDLERS.vite();
  expect(undrawn('home', characterOf('si-logo'))).toEqual([]);
});

test('Vite with options laid over a config file', async () => {
  app(BELL, [AWESOME], { 'icons.config.json': SCANNED });
  await BUNDLERS.vite({ config: 'icons.config.json', inject: 'link' });
  expect(linked('stylesheet')).toEqual(builtFiles(/\.css$/));
  expect(undrawn(characterOf('si-bell'))).toEqual([]);
});

test('Vite with a merged font, a link, preloads and a text font', async () => {
  app('', [AWESOME], {
    body: '<i class="si si-logo"></i><i class="si si-bell"></i>',
    'fonts/roboto.woff2': readFileSync(
      installed('@fontsource/roboto/files/roboto-latin-400-normal.woff2'),
    ),
  });
  addLogo();
  await BUNDLERS.vite({
    ...quiet,
    merge: true,
    scan: ['index.html', 'src/**/*'],
    sources: [{ provider: 'svg', dir: 'icons' }, { provider: 'fa' }],
    inject: 'link',
    preload: true,
    fonts: [{ files: 'fonts/*.woff2', local: 'Roboto', text: '0123456789' }],
  });
  expect(undrawn(characterOf('si-logo'), characterOf('si-bell'), '7')).toEqual([]);
  // One merged font and the text font.
  expect(preloaded()).toHaveLength(2);
  expect(preloaded()).toEqual(builtFiles(/\.woff2$/));
  expect(linked('stylesheet')).toEqual(builtFiles(/\.css$/));
  expect(builtCss()).toMatch(/local\("?Roboto"?\)/);
  expect(undrawn('Q')).toEqual(['Q']);
});

test("webpack with the plugin and the loader for fontgen-loader's files", async () => {
  app(`${VIRTUAL}import '../own.font.json';${BELL}`, [AWESOME], {
    'own.font.json': { files: ['icons/*.svg'] },
  });
  addLogo();
  await pack(
    webpack,
    [webpackPlugin(SCANNED), new MiniCssExtractPlugin()],
    [
      { test: /\.css$/, use: CSS },
      { test: /\.font\.js(on)?$/, type: 'javascript/auto', use: [...CSS, 'iconweld/loader'] },
    ],
  );
  expect(characterOf('icon-logo')).toBe('\uf101');
  expect(undrawn('\uf101', characterOf('si-bell'))).toEqual([]);
});

const vendorApp = (icon) =>
  app(
    `import '${AWESOME}/css/all.css'; document.body.innerHTML = '<i class="fa-solid ${icon}"></i>';`,
    [AWESOME],
  );

test.for(['vite', 'webpack'])("%s with strict and a vendor's stylesheet", async (name) => {
  vendorApp('fa-bell');
  await BUNDLERS[name]({ strict: true });
  expect(undrawn(characterOf('fa-bell'))).toEqual([]);
  vendorApp('fa-belll');
  await expect(BUNDLERS[name]({ strict: true })).rejects.toThrow('fa-belll');
});

test("Vite with preload and a vendor's stylesheet", async () => {
  vendorApp('fa-bell');
  await BUNDLERS.vite({ preload: true });
  expect(undrawn(characterOf('fa-bell'))).toEqual([]);
  expect(preloaded()).toEqual(builtFiles(/\.woff2$/));
  expect(preloaded()).toContainEqual(expect.stringContaining('fa-solid-900'));
  expect(builtCss()).not.toContain('.fa-rocket');
  expect(gzipSync(builtCss()).length).toBeLessThan(5000);
});

test('Vite with preload still shrinks a font that it cannot build', async () => {
  app(`import 'lucide-static/font/lucide.css'; document.body.className = 'icon-anchor';`, [
    'lucide-static',
  ]);
  await BUNDLERS.vite({ preload: true });
  expect(undrawn(characterOf('icon-anchor'))).toEqual([]);
});
