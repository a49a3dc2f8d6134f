import { readFileSync } from 'node:fs';
import { rspack } from '@rspack/core';
import cssnano from 'cssnano';
import webpackPlugin from 'iconweld/webpack';
import postcss from 'postcss';
import * as sass from 'sass';
import { createLogger } from 'vite';
import { expect, test, vi } from 'vitest';
import { fontsLoaded } from '../support/browser.ts';
import { bundle, compile, compilerWith } from '../support/bundlers.ts';
import { builtCss, builtFiles, builtText, collectWarnings } from '../support/plugin-output.ts';
import { filesIn, iconweld, project, quiet, read, write } from '../support/project.ts';
import { drawsIcon, patiently, serve, visit } from '../support/site.ts';

const warnings = collectWarnings();

const VENDOR = 'font-awesome/css/font-awesome.css';
const MARKUP = '<i class="fa fa-star"></i>';
const FALLBACK = {
  scan: 'main.js',
  vendorClasses: true,
  fallback: true,
  sources: [{ provider: 'fa4' }],
};
const MODES = { shrinking: undefined, 'a fallback': { ...quiet, ...FALLBACK } };

const app = (files) =>
  project(
    {
      'main.js': `import '${VENDOR}'; document.body.innerHTML = '${MARKUP}';`,
      'index.html':
        '<!doctype html><meta charset="utf-8"><body><script type="module" src="/main.js"></script>',
      ...files,
    },
    ['font-awesome'],
  );

function writePage(sheets) {
  const links = sheets.map((file) => `<link rel="stylesheet" href="${file}">`);
  write({
    'dist/index.html': `<!doctype html><meta charset="utf-8">${links.join('')}<body>${MARKUP}`,
  });
}

/** A class that no file names loads one slice, and looks like its code point in the whole font. */
async function expectMissToDraw() {
  const { page, fonts, failed } = await serve('dist', '/app/').then(visit);
  await expect.poll(() => drawsIcon(page, 'i'), patiently).toBe(true);
  const files = () => fonts.filter((url) => !url.startsWith('data:'));
  expect(files()).toEqual([expect.not.stringContaining('iw-slice')]);

  // What a page may inherit, and a list of classes as a template writes it.
  await page.addStyleTag({
    content: 'body { font-size: 40px; text-transform: uppercase } i { width: 2em }',
  });
  await page.$eval('i', (icon) => (icon.className = 'fa\nfa-bicycle\tother'));
  await expect
    .poll(() => files().slice(1), patiently)
    .toEqual([expect.stringContaining('iw-slice')]);
  await fontsLoaded(page);
  expect(await page.$eval('i', (icon) => getComputedStyle(icon, '::before').content)).toMatch(
    /fa-bicycle.* \/ ""$/,
  );
  const missed = await page.locator('i').screenshot();

  const whole = readFileSync('node_modules/font-awesome/fonts/fontawesome-webfont.woff2', 'base64');
  await page.addStyleTag({
    content: `@font-face { font-family: whole; src: url(data:font/woff2;base64,${whole}) }
      .original::before { content: "\\f206"; font-family: whole }`,
  });
  await page.$eval('i', (icon) => (icon.className = 'fa original'));
  await fontsLoaded(page);
  expect(missed.equals(await page.locator('i').screenshot())).toBe(true);
  expect(failed).toEqual([]);
}

const withCssnano = async (css) =>
  (await postcss([cssnano()]).process(css, { from: undefined })).css;

/** Runs at the stage of css-minimizer-webpack-plugin. */
const cssnanoPlugin = ({ hooks, webpack }) =>
  hooks.thisCompilation.tap('cssnano', (compilation) =>
    compilation.hooks.processAssets.tapPromise(
      { name: 'cssnano', stage: webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE },
      async () => {
        for (const { name, source } of compilation.getAssets())
          if (name.endsWith('.css'))
            compilation.updateAsset(
              name,
              new webpack.sources.RawSource(await withCssnano(String(source.source()))),
            );
      },
    ),
  );

const vite = (cssMinify) => (options) =>
  bundle('vite', options, { entry: 'index.html', base: '/app/', build: { cssMinify } });

const pack = (name, minimizer) => async (options) => {
  await bundle(name, options, {
    base: '/app/',
    css: 'css/[name].[contenthash].css',
    output: { assetModuleFilename: '[name].[contenthash][ext]' },
    optimization: { minimize: true, minimizer: [minimizer], realContentHash: true },
  });
  writePage(builtFiles(/\.css$/));
};

const BUILDS = {
  'Vite and Lightning CSS': vite('lightningcss'),
  'Vite and esbuild': vite('esbuild'),
  'webpack and cssnano': pack('webpack', cssnanoPlugin),
  'Rspack and Lightning CSS': pack('rspack', new rspack.LightningCssMinimizerRspackPlugin()),
};

test.for(Object.keys(BUILDS).flatMap((name) => Object.keys(MODES).map((mode) => [name, mode])))(
  'with %s, %s draws a class that has no rule',
  async ([name, mode]) => {
    app();
    await BUILDS[name](MODES[mode]);
    expect([builtCss().includes('.fa-bicycle:'), warnings()]).toEqual([false, []]);
    expect(builtText(/\.(html|js)$/)).not.toMatch(/iw-slice|iw-guard|noscript/);
    await expectMissToDraw();
  },
);

test("a build's CSS, minified CSS and SCSS each draw a class that has no rule", async () => {
  app({
    'iconweld.config.json': {
      ...FALLBACK,
      outDir: 'dist',
      writeOutFiles: ['css', 'webfonts', 'scss'],
    },
  });
  expect(iconweld('build').status).toBe(0);
  const logger = { warn: vi.fn() };
  write({
    'dist/css/sass.css': sass.compile('dist/scss/all.scss', { style: 'compressed', logger }).css,
  });
  expect(logger.warn).not.toHaveBeenCalled();
  for (const sheet of ['css/all.css', 'css/all.min.css', 'css/sass.css']) {
    expect(read(`dist/${sheet}`)).not.toContain('.fa-bicycle:');
    writePage([sheet]);
    await expectMissToDraw();
  }
});

test("a server's build and a client's replace the rules of a ?url stylesheet alike", async () => {
  app({ 'main.js': `import href from '${VENDOR}?url'; console.log(href, '${MARKUP}');` });
  await bundle('vite', undefined, { base: '/app/', build: { ssr: true, outDir: 'server' } });
  await bundle('vite', undefined, { base: '/app/' });
  expect(builtCss()).not.toContain('.fa-bicycle:');
  writePage(
    read(`server/${filesIn('server').find((file) => /\.m?js$/.test(file))}`).match(
      /\/app\/assets\/[\w-]+\.css/,
    ),
  );
  await expectMissToDraw();
});

test("Vite's log says what a miss costs, and lists no slice", async () => {
  app();
  const lines = [];
  const customLogger = { ...createLogger('silent'), info: (line) => lines.push(line) };
  await bundle('vite', undefined, { customLogger, logLevel: 'info' });
  expect(builtFiles(/iw-slice/).length).toBeGreaterThan(9);
  expect(lines.join('\n')).toMatch(/A missed icon loads[^]*Estimate/);
  expect(lines.join('\n')).not.toContain('iw-slice');
});

/** Has the name and the `config` by which the plugin knows Workbox's. */
class GenerateSW {
  config = {};
  apply() {}
}

const WORKERS = {
  "Workbox's plugin": (options) =>
    compile(
      compilerWith('webpack', [webpackPlugin(options), new GenerateSW()], {
        infrastructureLogging: { level: 'info', console },
      }),
    ),
  "SvelteKit's worker": (options) => {
    write({ 'src/service-worker.js': `import { build } from '$service-worker';` });
    return bundle('vite', options, {
      customLogger: { ...createLogger('silent'), info: (line) => console.info(line) },
    });
  },
};

test.for(Object.keys(WORKERS).flatMap((name) => Object.keys(MODES).map((mode) => [name, mode])))(
  'beside %s, %s keeps every rule and says why',
  async ([name, mode]) => {
    app();
    const info = vi.spyOn(console, 'info').mockImplementation(() => {});
    await WORKERS[name](MODES[mode]);
    expect([builtCss().includes('.fa-bicycle:'), builtCss().includes('attr(class)')]).toEqual([
      true,
      false,
    ]);
    expect(info.mock.calls.join()).toContain('because a service worker holds the stylesheet');
  },
);
