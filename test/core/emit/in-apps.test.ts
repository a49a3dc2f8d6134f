import { rmSync } from 'node:fs';
import { BiProvider, FaFreeProvider, MiProvider, subsetIconfont } from 'iconweld';
import { build } from 'vite';
import { beforeEach, expect, test } from 'vitest';
import { link, show } from '../../support/browser.ts';
import { filesIn, project, quiet, read, root, write } from '../../support/project.ts';
import { viteWarnings } from '../../support/vite-warnings.ts';

beforeEach(() => void project());

const make = (source, options, outDir = 'out') =>
  subsetIconfont([source], outDir, { ...quiet, prefix: 'si', merge: true, ...options });
const manual = read(`${root}/docs/outputs.md`);

test('each rule that sets the font names it outside var() too, where PurgeCSS looks', async () => {
  await make(new BiProvider(['gem']), {
    fontName: 'Own',
    baseSelector: '.icon',
    cssChoices: ['data-attribute'],
  });
  const families = read('out/css/all.min.css').match(/(font-family:[^;]+;)?font-family:var\(/g);
  expect(families).toEqual(Array(3).fill('font-family:"Own";font-family:var('));
});

test.for([
  ['lib/icons', './lib/icons'],
  ['node_modules/my-icons', 'my-icons'],
])("Vite copies the font of the SCSS in %s, with the manual's path", async ([outDir, path]) => {
  expect(manual).toContain(`'${path}/webfonts'`);
  await make(new BiProvider(['gem']), { formats: ['woff2'] }, outDir);
  write({
    [`${outDir}/package.json`]: { name: 'my-icons' },
    'app.scss': `@use '${path}/scss/all' with ($si-font-path: '${path}/webfonts');`,
    'index.html': '<link rel="stylesheet" href="/app.scss">',
  });
  const { customLogger, warnings } = viteWarnings();
  await build({ customLogger, build: { assetsInlineLimit: 0 } });
  expect(warnings).toEqual([]);
  expect(filesIn('dist').filter((file) => file.endsWith('.woff2'))).toHaveLength(1);
});

test.for([
  ['inline', true, ''],
  ["the manual's rule", false, /```css\n(\.si:not[^`]+)/.exec(manual)[1]],
])('with %s, a ligature has its size before any font file is there', async ([, inline, rule]) => {
  await make(new BiProvider(['calendar-month']), { ligatures: true, inline });
  rmSync('out/webfonts', { recursive: true, force: true });
  const page = await show(
    `${link('out/css/all.css')}<style>${rule}</style><i class="si" style="font-size:40px">calendar-month</i>`,
  );
  expect(await page.locator('i').boundingBox()).toMatchObject({ width: 40, height: 40 });
  // WebKit needs this for a name with a hyphen.
  expect(await page.$eval('i', (icon) => getComputedStyle(icon).wordBreak)).toBe('keep-all');
});

test.for([
  ['one style', () => new BiProvider(['gem']), true, []],
  [
    'merged styles',
    () => new FaFreeProvider(['clock', 'plus']),
    true,
    [/default style.*: clock\./],
  ],
  ['a whole font for each style', () => new FaFreeProvider(['clock', 'star']), false, []],
  [
    'a style that lacks an icon',
    () => new FaFreeProvider(['clock', 'plus']),
    false,
    [/default style.*: clock\./],
  ],
  ['two tones', () => new MiProvider(['home']), false, [/second tone: home\./]],
])('what ligatures lose is warned of: %s', async ([, source, merge, expected]) => {
  const { warnings } = await make(source(), { ligatures: true, merge });
  expect(warnings).toEqual(expected.map((text) => expect.stringMatching(text)));
});
