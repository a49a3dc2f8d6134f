import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { rspack } from '@rspack/core';
import rspackPlugin from 'iconweld/rspack';
import vitePlugin from 'iconweld/vite';
import { build } from 'vite';
import { describe, expect, test } from 'vitest';
import { bundle, compile, compilerWith } from '../../support/bundlers.ts';
import { builtCss, builtFiles, collectWarnings, UNSLICED } from '../../support/plugin-output.ts';
import { filesIn, installed, project, read, write } from '../../support/project.ts';
import { drawsIcon, patiently, serve, visit } from '../../support/site.ts';
import { CSS, writeSite } from '../../support/small-site.ts';

const warnings = collectWarnings();

const SETTINGS = {
  vite: { base: '/app/' },
  webpack: { base: '/app/', output: { clean: true }, css: '[name].[contenthash].css' },
  rspack: { base: '/app/', output: { clean: true }, css: '[name].[contenthash].css' },
};
const viteBuild = (options, more) => bundle('vite', options, { ...SETTINGS.vite, build: more });

function open(body = '') {
  const tags = [
    ...builtFiles(/\.css$/).map((file) => `<link rel="stylesheet" href="${file}">`),
    ...builtFiles(/\.js$/).map((file) => `<script type="module" src="${file}"></script>`),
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

describe.for(Object.keys(SETTINGS))('%s', (name) => {
  test('a bare plugin cuts what is emitted, and the names follow the content', async () => {
    app();
    await bundle(name, undefined, SETTINGS[name]);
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

    const before = builtFiles(/\.css$/);
    await bundle(name, undefined, SETTINGS[name]);
    expect(builtFiles(/\.css$/)).toEqual(before);
    writeMain('rocket_launch');
    await bundle(name, undefined, SETTINGS[name]);
    expect(builtFiles(/\.css$/)).not.toEqual(before);
  });

  test('a config that exists only warns of each whole font, once; prune drops the rules', async () => {
    app();
    write({ 'iconweld.config.json': { sources: [{ provider: 'bi', icons: ['gem'] }] } });
    await bundle(name, undefined, SETTINGS[name]);
    expect(warnings().filter((line) => !line.includes('Nothing imports'))).toEqual(
      Array(2).fill(expect.stringMatching(/is shipped whole, with 1\d\d\.\d kB.*shrink: true/)),
    );
    expect(filesIn('dist').filter((file) => file.includes('.iw-'))).toEqual([]);
    await bundle(name, { shrink: { prune: true, keep: ['bug'] } }, SETTINGS[name]);
    expect(
      builtCss()
        .match(/\.bi-[a-z]+(?=:)/g)
        .toSorted(),
    ).toEqual(['.bi-alarm', '.bi-bug', '.bi-gem']);
  });

  test('a bare plugin still gives the stylesheet to an app that imports it, also with no side effects', async () => {
    project(
      {
        'package.json': { sideEffects: false },
        'main.js': `import 'virtual:iconweld.css'; document.body.innerHTML = '<i class="si si-gem"></i>';`,
      },
      ['bootstrap-icons'],
    );
    await bundle(name, undefined, SETTINGS[name]);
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
      rspackPlugin(UNSLICED),
      new rspack.HtmlRspackPlugin(),
      new rspack.SubresourceIntegrityPlugin(),
    ];
    const output = { crossOriginLoading: 'anonymous', filename: `[name].[${hash}].js` };
    await compile(
      compilerWith('rspack', plugins, { base: '/app/', css: `[name].[${hash}].css`, output }),
    );
    expect(warnings()).toEqual([]);
    for (const file of [...builtFiles(/\.css$/), ...builtFiles(/\.js$/)].filter((name) =>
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
  const css = read(`dist/${builtFiles(/\.css$/)[0]}`);
  expect([css.includes('.bi-tree:'), css.includes('.bi-bug:')]).toEqual([true, false]);
});

test.for(['a', 'ab'])('a stylesheet of any length is cut, here with the class %s', async (name) => {
  project({ 'main.js': `import './css/icons.css'; document.body.className = 'i i-star';` }, []);
  writeSite('.', { 'css/icons.css': `${CSS}.${name} { top: 0 }` });
  await viteBuild(UNSLICED, { assetsInlineLimit: 0 });
  expect([builtFiles(/\.woff2$/).length, warnings()]).toEqual([2, []]);
});

test("a webpack config is no server's for the letters of its name", async () => {
  app();
  await bundle('webpack', UNSLICED, { name: 'observer-ui' });
  expect(builtFiles(/\.woff2$/).filter((file) => /\.iw-(?!slice)/.test(file))).toHaveLength(2);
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
  await viteBuild(UNSLICED);
  expect(builtFiles(/\.woff2$/)).toContainEqual(expect.stringContaining('lucide.iw-'));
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
  expect(read(`dist/${builtFiles(/\.css$/)[0]}`)).toContain('.bi-tree:');
});

test('a ligature that only a later build names gets a warning', async () => {
  app();
  write({
    'node_modules/isle/index.js': `document.title = 'rocket_launch';`,
    'island.js': `import 'isle';`,
  });
  const config = { logLevel: 'error', configFile: false, plugins: [vitePlugin(UNSLICED)] };
  await build({ ...config, build: { rollupOptions: { input: 'main.js' } } });
  await build({ ...config, build: { rollupOptions: { input: 'island.js' } } });
  expect(warnings()).toEqual([expect.stringContaining('keep: ["rocket_launch"]')]);
});
