import { createLogger } from 'vite';
import { expect, test } from 'vitest';
import { bundle } from '../support/bundlers.ts';
import { builtFiles, builtText, collectWarnings } from '../support/plugin-output.ts';
import { project, read, write } from '../support/project.ts';
import { drawsIcon, patiently, serve, visit } from '../support/site.ts';

const warnings = collectWarnings();

const guards = () => builtText(/\.m?js$/).split('.iw-guard').length - 1;
const SHEETS = /(?<!\.iw-\w+)\.css$/;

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
  await bundle(name, { shrink }, { base, css: 'css/main.css' });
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

test.for(Object.keys(BUILDS))('%s: icons from nowhere draw with the guard', async (name) => {
  app();
  await BUILDS[name]({ guard: true });
  expect([guards(), builtText(SHEETS).includes('.bi-bug:'), warnings()]).toEqual([1, false, []]);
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

test('under a CDN base, the marks and the link for pages without scripts lead there', async () => {
  app(`import 'iconweld/guard';`);
  await viteBuild({ guard: true, slices: false }, { base: 'https://cdn.example/v1/' });
  const url = `https://cdn.example/v1/${builtFiles(/\.iw-\w+\.css$/)}`;
  expect(builtText(SHEETS)).toContain(url);
  expect(builtText(/\.html$/)).toContain(
    `<noscript><link rel="stylesheet" href="${url}"></noscript>`,
  );
  expect([guards(), builtFiles(/iw-slice/)]).toEqual([1, []]);
});

test('unasked there is no guard, and the log says what it would save and lists no slice', async () => {
  app();
  const lines = [];
  const customLogger = { ...createLogger('silent'), info: (line) => lines.push(line) };
  await viteBuild(true, { customLogger, logLevel: 'info' });
  expect([guards(), builtFiles(/iw-slice/).length > 9]).toEqual([0, true]);
  expect(lines.join('\n')).toMatch(/A missed icon loads[^]*Estimate[^]*guard } would save/);
  expect(lines.join('\n')).not.toContain('iw-slice');
});

test.for([
  ['', 0, [expect.stringContaining('since a library')]],
  [`import 'iconweld/guard';`, 1, []],
])('a library keeps its rules unless it imports the guard: %s', async ([more, count, said]) => {
  app();
  // A library's fonts are otherwise inlined, and so left alone.
  const sheet = read('node_modules/bootstrap-icons/font/bootstrap-icons.css');
  write({
    'main.js': `import './icons.css'; ${more} document.body.className = 'bi bi-gem';`,
    'icons.css': sheet.replace(
      /\.(\/fonts\/.*?)\?\w+/g,
      './node_modules/bootstrap-icons/font$1?no-inline',
    ),
  });
  const lib = { entry: 'main.js', formats: ['es'], fileName: 'lib' };
  await viteBuild({ guard: true, slices: false }, {}, { rollupOptions: {}, lib });
  expect([guards(), builtText(SHEETS).includes('.bi-bug:')]).toEqual([count, count === 0]);
  expect(warnings()).toEqual(said);
});

test('a page with no script of its own gets the guard', async () => {
  app();
  write({
    'deep/index.html':
      '<link rel="stylesheet" href="/node_modules/bootstrap-icons/font/bootstrap-icons.css">',
  });
  await viteBuild({ guard: true, slices: false });
  expect(guards()).toBe(1);
  expect(builtText(/\.html$/)).toContain(`src="/${builtFiles(/\.js$/)}"`);
});

test('guard and prune exclude each other', async () => {
  app();
  await expect(viteBuild({ guard: true, prune: true })).rejects.toThrow('exclude each other');
});
