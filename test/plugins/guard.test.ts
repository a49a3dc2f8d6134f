import { expect, test } from 'vitest';
import { bundle } from '../support/bundlers.ts';
import { builtFiles, builtText, collectWarnings } from '../support/plugin-output.ts';
import { project, read, write } from '../support/project.ts';
import { drawsIcon, patiently, serve, visit } from '../support/site.ts';

const warnings = collectWarnings();

const guards = () => builtText(/\.m?js$/).split('.iw-guard').length - 1;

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
  await expect.poll(() => fonts.length, patiently).toBe(4);
  await expect.poll(() => page.$eval('b', (icon) => icon.offsetWidth), patiently).toBe(24);
  expect(failed).toEqual([]);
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
