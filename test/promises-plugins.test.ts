// The set-ups that released manuals show. Add to these; never take from them.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import * as fontkit from 'fontkit';
import { expect, test } from 'vitest';
import { ALL_BUNDLERS, bundle, fontLoaderRule } from './support/bundlers.ts';
import { builtCss, builtFiles } from './support/plugin-output.ts';
import { installed, project, quiet, read, write } from './support/project.ts';
import { writeIcons } from './support/svg.ts';

const AWESOME = '@fortawesome/fontawesome-free';
const VIRTUAL = "import 'virtual:iconweld.css';";
const BELL = `document.body.innerHTML = '<i class="si si-bell"></i>';`;
const SCANNED = { ...quiet, scan: 'src/**/*', sources: [{ provider: 'fa' }] };

function app(script, packages, { body = '', ...files } = {}) {
  const html = `<!doctype html><html><head><meta charset="utf-8"></head><body>${body}<script type="module" src="/src/index.js"></script></body></html>`;
  project({ 'index.html': html, 'src/index.js': script, ...files }, [...packages, 'iconweld']);
}

const addLogo = () => writeIcons({ logo: '<path d="M2 2h20v20H2z"/>' });

// As a user's config leaves them: webpack and Rspack minify.
const PACK = { entry: 'src/index.js', optimization: {} };
const SETTINGS = {
  vite: { entry: 'index.html' },
  webpack: PACK,
  rspack: PACK,
  esbuild: { entry: 'src/index.js' },
  rollup: { entry: 'src/index.js' },
};
const build = (name, options) => bundle(name, options, SETTINGS[name]);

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

test.for(ALL_BUNDLERS)('%s with sources and a scan', async (name) => {
  app(VIRTUAL + BELL, [AWESOME]);
  await build(name, SCANNED);
  expect(undrawn(characterOf('si-bell'))).toEqual([]);
});

test.for(ALL_BUNDLERS)("%s with no options and a vendor's stylesheet", async (name) => {
  app(`import '${AWESOME}/css/all.css';${BELL.replace('si si', 'fa-solid fa')}`, [AWESOME]);
  await build(name);
  expect(undrawn(characterOf('fa-bell'))).toEqual([]);
});

test('Vite with no options, Material Icons and a folder of SVGs', async () => {
  app(VIRTUAL, ['material-icons'], {
    body: '<i class="si si-logo"></i><i class="material-icons">home</i>',
  });
  addLogo();
  await build('vite');
  expect(undrawn('home', characterOf('si-logo'))).toEqual([]);
});

test('Vite with options laid over a config file', async () => {
  app(BELL, [AWESOME], { 'icons.config.json': SCANNED });
  await build('vite', { config: 'icons.config.json', inject: 'link' });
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
  await build('vite', {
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
  await bundle('webpack', SCANNED, { ...PACK, rules: [fontLoaderRule()] });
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
  await build(name, { strict: true });
  expect(undrawn(characterOf('fa-bell'))).toEqual([]);
  // In the same project, whose cache has the slices.
  write({ 'src/index.js': read('src/index.js').replace('fa-bell', 'fa-belll') });
  await expect(build(name, { strict: true })).rejects.toThrow('fa-belll');
});

test("Vite with preload and a vendor's stylesheet", async () => {
  vendorApp('fa-bell');
  await build('vite', { preload: true });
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
  await build('vite', { preload: true });
  expect(undrawn(characterOf('icon-anchor'))).toEqual([]);
});
