import { readFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import iconweld from 'iconweld/vite';
import { build, createLogger } from 'vite';
import { expect, test } from 'vitest';
import { collectWarnings } from '../../support/plugin-output.ts';
import { filesIn, installed, project, read, write } from '../../support/project.ts';
import { drawsIcon, patiently, serve, visit } from '../../support/site.ts';

const warnings = collectWarnings();

const FONT = readFileSync(installed('font-awesome/fonts/fontawesome-webfont.woff2'));
// The font has no code point that ends in F.
const css = (url = 'icons.woff2') => `@font-face { font-family: ic; src: url(${url}) }
.ic::before { font-family: ic; font-style: normal }
.ic-cross::before { content: "\\f00d" }
${Array.from({ length: 150 }, (_, index) => `.ic-n${index}::before { content: "\\${(0xf120 + index + Math.floor(index / 15)).toString(16)}" }`).join('\n')}`;
const page = (head = '') =>
  `<!doctype html><meta charset="utf-8">${head}<script type="module" src="/main.js"></script><i class="ic ic-n1"></i>`;

const app = (files = {}) =>
  project(
    {
      'package.json': { type: 'module' },
      'index.html': page(),
      'main.js': `import './icons.css';`,
      'icons.css': css(),
      'icons.woff2': FONT,
      ...files,
    },
    [],
  );

/** Returns what the build told. */
async function built(shrink = {}, { plugins = [], ...more } = {}) {
  const lines = [];
  await build({
    configFile: false,
    logLevel: 'error',
    customLogger: { ...createLogger('error'), info: (line) => lines.push(line) },
    plugins: [iconweld({ shrink: { slices: false, ...shrink } }), plugins],
    ...more,
  });
  return stripVTControlCharacters(lines.join('\n'));
}
const output = (pattern, dir = 'dist') => filesIn(dir).filter((file) => pattern.test(file));

test.for([
  ['a library', { lib: { entry: 'main.js', formats: ['es'], cssFileName: 'icons' } }],
  ['a limit', { assetsInlineLimit: 1e6 }],
  ['a function', { assetsInlineLimit: (path) => path.endsWith('icons.woff2') }],
  ['a query', {}, 'icons.woff2?inline'],
])('a font that is inlined for %s stays inline', async ([, options, url]) => {
  app({ 'icons.css': css(url) });
  await built({ slices: true }, { build: options });
  const [sheet, ...others] = output(/\.(css|woff2)$/);
  expect(others).toEqual([]);
  expect(read(`dist/${sheet}`)).toContain(FONT.toString('base64'));
  expect(warnings()).toEqual([expect.stringContaining('asked to inline')]);
});

test("a font that a stylesheet's author inlined is still cut", async () => {
  app({ 'icons.css': css(`data:font/woff2;base64,${FONT.toString('base64')}`) });
  await built();
  expect([output(/\.iw-/).length, warnings()]).toEqual([1, []]);
});

test.for([
  [{}, ['client', 'server']],
  [{ slices: true }, ['server', 'client']],
  [{ prune: true }, ['client', 'server']],
])('with %j, the builds %j give a ?url stylesheet one name', async ([shrink, order]) => {
  app({
    'node_modules/ui/package.json': { name: 'ui', type: 'module', main: 'index.js' },
    'node_modules/ui/index.js': `export const close = () => '<b class="ic ic-cross"></b>';`,
    'root.js': `import { close } from 'ui'; import href from './icons.css?url';
      export const render = () => '<link rel="stylesheet" href="' + href + '">' + close();`,
    'main.js': `import { render } from './root.js'; document.body.insertAdjacentHTML('beforeend', render());`,
  });
  for (const outDir of order)
    await built(shrink, { build: { outDir, ssr: outDir === 'server' && 'root.js' } });
  const [href] = /assets\/icons-[\w-]+\.css/.exec(read('server/root.js'));
  expect(read(`client/${href}`)).toContain('.iw-');
  expect(warnings()).toEqual([
    expect.stringMatching(shrink.prune ? /not draw.*\["ic-cross"\]/ : /load more.*\["ic-cross"\]/),
  ]);
  if (!shrink.slices) return;
  const visited = await serve('client', '/').then(visit);
  await expect.poll(() => drawsIcon(visited.page, '.ic-cross'), patiently).toBe(true);
  expect(visited.failed).toEqual([]);
});

test("the build fails if Vite's hook for stylesheets is gone", async () => {
  app();
  const renaming = {
    name: 'renaming',
    renderStart() {
      this.environment.plugins.find(({ name }) => name === 'vite:css-post').name = 'other';
    },
  };
  await expect(built({}, { plugins: [renaming] })).rejects.toThrow('shrink: false');
});

test.for([{ slices: true }, { prune: true }])(
  'with %j, a preload names the subset',
  async (shrink) => {
    app({ 'index.html': page('<link rel="preload" as="font" crossorigin href="/icons.woff2">') });
    await built(shrink, { base: '/app/' });
    const visited = await serve('dist', '/app/').then(visit);
    await expect.poll(() => drawsIcon(visited.page, '.ic-n1'), patiently).toBe(true);
    expect([visited.fonts, visited.failed]).toEqual([[expect.stringContaining('.iw-')], []]);
  },
);

test('a font of the public folder gets one warning', async () => {
  app({ 'icons.css': css('/shared.woff2'), 'public/shared.woff2': FONT });
  await built();
  expect(warnings()).toEqual([expect.stringContaining('shared.woff2 is shipped whole')]);
});

test('prune emits only the fonts that something names', async () => {
  app({ 'icons.css': css('icons.woff2), url(icons.woff'), 'icons.woff': Buffer.alloc(5000) });
  await built({ prune: true }, { build: { manifest: true } });
  const fonts = output(/\.woff2?$/);
  expect(fonts).toEqual([expect.stringContaining('.iw-')]);
  expect(new Set(read('dist/.vite/manifest.json').match(/assets\/[^"]*\.woff2?/g))).toEqual(
    new Set(fonts),
  );

  write({ 'main.js': `import './icons.css'; import url from './icons.woff2'; console.log(url);` });
  await built({ prune: true });
  expect(output(/\.woff2$/)).toHaveLength(2);
  expect(warnings()).toEqual([expect.stringContaining('visitors still get all of it')]);
});

test('a service worker gets no slices, and the total counts a font that it precaches', async () => {
  app();
  const worker = (pattern) => ({
    name: 'workbox',
    closeBundle() {
      const list = output(pattern).map((url) => ({ url, revision: null }));
      write({ 'dist/sw.js': `precacheAndRoute(${JSON.stringify(list)})` });
    },
  });
  expect(await built({ slices: true }, { plugins: [worker(/\.css$/)] })).toMatch(
    /% less[^]*stay in .*a service worker holds/,
  );
  expect(read(`dist/${output(/\.css$/)}`)).toContain('.ic-cross');
  expect(warnings()).toEqual([]);
  const told = await built({ slices: true }, { plugins: [worker(/\.woff2$/)] });
  expect(told).toMatch(/still fetches the whole font[^]*Estimate/);
  expect(told).not.toContain('% less');
  const [whole] = output(/icons-[\w-]+\.woff2$/, 'dist/assets');
  expect(warnings()).toEqual([expect.stringContaining(`globIgnores: ['**/${whole}']`)]);
  expect(output(/\.woff2$/)).toHaveLength(2);
});
