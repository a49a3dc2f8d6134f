import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { bundle } from '../support/bundlers.ts';
import { builtCss, builtFiles, builtText, collectWarnings } from '../support/plugin-output.ts';
import { installed, project, read, write } from '../support/project.ts';
import { drawsIcon, patiently, serve, visit } from '../support/site.ts';

const warnings = collectWarnings();

const guards = () => builtText(/\.m?js$/).split('iwbox').length - 1;

const sizeOf = (file) => statSync(`dist/${file}`).size;

/** The guard adds a slice's face once it has arrived, under a family that starts with its number. */
const hasSlice = (page) =>
  page.evaluate(() => [...document.fonts].some(({ family }) => /^"?\d+material/.test(family)));

const app = (more = '') =>
  project(
    {
      'main.js': `import 'bootstrap-icons/font/bootstrap-icons.css'; import 'material-icons/iconfont/filled.css'; ${more}
        document.body.innerHTML = '<i class="bi bi-gem"></i><b class="material-icons">home</b>';`,
      'deep/index.html':
        '<!doctype html><meta charset="utf-8"><script type="module" src="../main.js"></script>',
    },
    ['bootstrap-icons', 'material-icons', 'iconweld'],
  );

const viteBuild = (shrink, config, build) =>
  bundle('vite', { shrink }, { entry: 'deep/index.html', build, ...config });

async function pack(name, shrink, base) {
  await bundle(name, { shrink }, { base, css: 'css/main.css', devtool: 'source-map' });
  write({
    'dist/deep/index.html':
      '<!doctype html><link rel="stylesheet" href="../css/main.css"><body><script src="../main.js"></script>',
  });
}

const BUILDS = {
  'Vite with a relative base': (shrink) => viteBuild(shrink, { base: './' }),
  'Vite with an absolute base': (shrink) => viteBuild(shrink, { base: '/app/' }),
  webpack: (shrink) => pack('webpack', shrink, './'),
  Rspack: (shrink) => pack('rspack', shrink, '/app/'),
};

test.for(Object.keys(BUILDS))('%s: a ligature from nowhere draws with the guard', async (name) => {
  app();
  await BUILDS[name]({ guard: true });
  expect([guards(), warnings()]).toEqual([1, []]);
  const { page, fonts, failed } = await visit(`${await serve('dist', '/app/')}deep/index.html`);
  await expect.poll(() => drawsIcon(page, '.bi-gem'), patiently).toBe(true);
  expect(fonts).toEqual(Array(2).fill(expect.stringMatching(/\.iw-[\da-f]{8}/)));

  await page.$eval('i', (icon) => (icon.className = 'bi bi-bug'));
  await expect.poll(() => drawsIcon(page, '.bi-bug'), patiently).toBe(true);
  expect(fonts.slice(2)).toEqual([expect.stringMatching(/\/iconweld-slices\/.*\.iw-slice-/)]);
  await page.$eval('b', (icon) => (icon.textContent = 'rocket_launch'));
  await expect.poll(() => hasSlice(page), patiently).toBe(true);
  expect(fonts.slice(3)).toEqual([expect.stringMatching(/\.iw-slice-/)]);
  expect(failed).toEqual([]);
});

const POLICY = `<meta http-equiv="Content-Security-Policy" content="script-src 'nonce-n0nce'; style-src 'nonce-n0nce'">`;

async function packHashed(name) {
  const optimization = { minimize: true, realContentHash: true };
  const output = {
    filename: 'js/[name].[contenthash].js',
    assetModuleFilename: 'fonts/[name].[contenthash:10][ext]',
  };
  const css = 'css/[name].[contenthash].css';
  await bundle(name, { shrink: { guard: true } }, { base: '/', css, output, optimization });
  write({
    'dist/deep/index.html': `<!doctype html>${POLICY}<link nonce="n0nce" rel="stylesheet" href="/${builtFiles(/\.css$/)}">
      <script nonce="n0nce" defer src="/${builtFiles(/\.js$/)}"></script>`,
  });
}

const PRODUCTION_BUILDS = {
  Vite: () =>
    viteBuild({ guard: true }, { html: { cspNonce: 'n0nce' } }, { assetsInlineLimit: 30_000 }),
  webpack: () => packHashed('webpack'),
  Rspack: () => packHashed('rspack'),
};

test.for(Object.keys(PRODUCTION_BUILDS))(
  '%s, minified, hashed and under a nonce: the lean subset loads, and one slice for a miss',
  async (name) => {
    const names = read(installed('material-icons/css/_codepoints.scss')).match(/(?<=")\w+(?=":)/g);
    app();
    write({
      'node_modules/picker/index.js': `globalThis.names = ${JSON.stringify(names.slice(0, 900))};`,
      'main.js': `import 'material-icons/iconfont/filled.css'; import 'picker';
        document.body.innerHTML = '<b class="material-icons">menu</b>';`,
      'deep/index.html': `<!doctype html>${POLICY}<script type="module" src="../main.js"></script>`,
    });
    await PRODUCTION_BUILDS[name]();
    expect([guards(), warnings()]).toEqual([1, []]);
    const [, count, first] = /<(\d+)"\s*url\("?[^)]*?([^/)]+-)0\.woff2/.exec(builtCss());
    const slices = builtFiles(/iw-slice/).map((file) => basename(file));
    expect(new Set(slices)).toEqual(
      new Set(Array.from({ length: count }, (_, index) => `${first}${index}.woff2`)),
    );
    expect(builtText(/\.(html|js)$/)).not.toMatch(/\.iw-(slice|[\da-f]{8})/);
    const subsets = builtFiles(/\.iw-[\da-f]{8}/).toSorted((a, b) => sizeOf(a) - sizeOf(b));
    expect(subsets).toHaveLength(2);
    for (const file of subsets) expect(builtCss()).toContain(basename(file));

    const url = await serve('dist');
    const { page, fonts, failed } = await visit(`${url}deep/index.html`);
    await expect.poll(() => drawsIcon(page, 'b'), patiently).toBe(true);
    await page.$eval('b', (icon) => (icon.textContent = 'rocket_launch'));
    await expect.poll(() => hasSlice(page), patiently).toBe(true);
    expect(fonts).toEqual([url + subsets[0], expect.stringContaining(first)]);
    expect([await page.$eval('b', (icon) => icon.offsetWidth), failed]).toEqual([24, []]);
  },
);

test.for([
  [{ main: 'main.js', icons: 'icons.css' }, 1, []],
  [{ icons: 'icons.css' }, 0, [expect.stringContaining('every entry is a stylesheet')]],
])(
  'a stylesheet that is an entry has the guard if a script is one too: %j',
  async ([input, count, said]) => {
    app();
    write({ 'icons.css': `@import 'material-icons/iconfont/filled.css';` });
    await viteBuild({ guard: true, slices: false }, {}, { rollupOptions: { input } });
    expect([guards(), builtCss().includes('.iw-ligatures'), warnings()]).toEqual([
      count,
      count > 0,
      said,
    ]);
  },
);

test('it warns of a stylesheet on another origin, unless Vite writes the link', async () => {
  const shrink = { guard: true, slices: false };
  const base = 'https://cdn.example/';
  const said = expect.stringContaining('crossorigin');
  app();
  await viteBuild(shrink, { base });
  expect(warnings()).toEqual([]);
  await viteBuild(shrink, { base, entry: 'main.js' });
  expect(warnings()).toEqual([said]);
  await bundle('webpack', { shrink }, { base: '//static.example/' });
  expect(warnings()).toEqual([said, said]);
});

test.for(Object.keys(BUILDS))('%s: the script is added only where it is needed', async (name) => {
  app(`import 'iconweld/guard';`);
  await BUILDS[name]({ guard: true, slices: false });
  expect(guards()).toBe(1);

  write({
    'main.js': `import 'bootstrap-icons/font/bootstrap-icons.css'; document.body.className = 'bi-gem';`,
  });
  await BUILDS[name]({ guard: true, slices: false });
  expect([guards(), warnings()]).toEqual([0, []]);
});

test('unasked there is no guard', async () => {
  app();
  await viteBuild({ slices: false });
  expect(guards()).toBe(0);
});

test.for([
  ['', 0, [expect.stringContaining('since a library')]],
  [`import 'iconweld/guard';`, 1, []],
])('a library has no guard unless it imports it: %s', async ([more, count, said]) => {
  app();
  // A library's fonts are otherwise inlined, and so left alone.
  const sheet = read('node_modules/material-icons/iconfont/filled.css');
  write({
    'main.js': `import './icons.css'; ${more} document.body.innerHTML = '<b class="material-icons">home</b>';`,
    'icons.css': sheet.replace(
      /\.(\/[\w-]+\.woff2?)/g,
      './node_modules/material-icons/iconfont$1?no-inline',
    ),
  });
  const lib = { entry: 'main.js', formats: ['es'], fileName: 'lib' };
  await viteBuild({ guard: true, slices: false }, {}, { rollupOptions: {}, lib });
  expect([guards(), warnings()]).toEqual([count, said]);
});

test('a page with no script of its own gets the guard', async () => {
  app();
  write({
    'deep/index.html':
      '<link rel="stylesheet" href="/node_modules/material-icons/iconfont/filled.css"><b class="material-icons">home</b>',
  });
  await viteBuild({ guard: true, slices: false });
  expect(guards()).toBe(1);
  expect(builtText(/\.html$/)).toContain(`src="/${builtFiles(/\.js$/)}"`);
});

test('guard and prune exclude each other', async () => {
  app();
  await expect(viteBuild({ guard: true, prune: true })).rejects.toThrow('exclude each other');
});
