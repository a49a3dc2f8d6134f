import { build } from 'iconweld';
import { transform } from 'lightningcss';
import { PNG } from 'pngjs';
import * as sass from 'sass';
import { beforeEach, expect, test } from 'vitest';
import { link, show } from '../../support/browser.ts';
import { project, quiet, read, write } from '../../support/project.ts';

// A square in the top left corner, so that each of the eight ways to turn it can be told apart.
const CORNER = '<svg viewBox="0 0 24 24"><path d="M0 0h12v6H0z"/></svg>';

beforeEach(() => void project({ 'art/arrow-back.svg': CORNER, 'art/plain.svg': CORNER }));

const make = (options) =>
  build({
    ...quiet,
    outDir: 'out',
    mirrorInRtl: ['arrow-*'],
    sources: [{ provider: 'svg', dir: 'art', icons: ['__all__'] }],
    ...options,
  });

/** The corner that has the ink, for each piece of markup. */
async function cornersOf(stylesheet, markups) {
  const cells = markups.map(
    (markup) => `<div style="display:flex;width:40px;height:40px">${markup}</div>`,
  );
  const page = await show(
    `${link(stylesheet)}<body style="margin:0;font:40px/1 serif">${cells.join('')}`,
    { viewport: { width: 40, height: 40 * markups.length } },
  );
  const { data } = PNG.sync.read(await page.screenshot());
  const corners = {
    'top left': [4, 4],
    'top right': [35, 4],
    'bottom left': [4, 35],
    'bottom right': [35, 35],
  };
  return markups.map((_, row) =>
    Object.keys(corners)
      .filter((name) => data[4 * (40 * (40 * row + corners[name][1]) + corners[name][0])] < 128)
      .join(),
  );
}

const icon = (classes) => `<i class="si ${classes}"></i>`;
const within = (dir, markup) => `<div dir="${dir}" style="display:flex">${markup}</div>`;
const back = icon('si-arrow-back');

test('icons are mirrored by the nearest direction, also after Lightning CSS', async () => {
  await make({ aliases: { old: 'arrow-back' } });
  const cases = [
    [back, 'top left'],
    [within('rtl', back), 'top right'],
    [within('RTL', icon('si-old')), 'top right'],
    [within('rtl', icon('si-plain')), 'top left'],
    [icon('si-plain si-flip-rtl'), 'top left'],
    [within('rtl', icon('si-plain si-flip-rtl')), 'top right'],
    [within('rtl', icon('si-arrow-back si-flip-rtl')), 'top right'],
    [within('rtl', within('ltr', back)), 'top left'],
    [within('rtl', within('ltr', within('rtl', back))), 'top right'],
    [within('rtl', within('auto', `<span style="display:none">a</span>${back}`)), 'top left'],
    [icon('si-arrow-back si-rotate-90'), 'top right'],
    [within('rtl', icon('si-arrow-back si-rotate-90')), 'top left'],
    [within('rtl', icon('si-arrow-back si-flip-vertical')), 'bottom right'],
  ];
  const markups = cases.map(([markup]) => markup);
  const expected = cases.map(([, corner]) => corner);
  const automatic = within('auto', `<span style="display:none">א</span>${back}`);
  expect(await cornersOf('out/css/all.css', [...markups, automatic])).toEqual([
    ...expected,
    'top right',
  ]);

  const code = Buffer.from(read('out/css/all.css'));
  const lowered = transform({
    filename: 'all.css',
    code,
    minify: true,
    targets: { chrome: 111 << 16 },
  });
  write({ 'out/css/lowered.css': lowered.code });
  expect(await cornersOf('out/css/lowered.css', markups)).toEqual(expected);
});

test('data-icon and the mixin mirror the icon, with no choice "flipped"', async () => {
  await make({ cssChoices: ['data-attribute'] });
  write({
    'app.scss': `@use 'out/scss/all' as * with ($si-font-path: 'out/webfonts');
      .a { @include si-icon('arrow-back'); } .b { @include si-icon('plain'); }`,
  });
  write({ 'app.css': sass.compile('app.scss').css });
  const markups = ['data-icon="arrow-back"', 'class="a"', 'class="b"'].map((attribute) =>
    within('rtl', `<b ${attribute} style="display:flex"></b>`),
  );
  expect(await cornersOf('app.css', markups)).toEqual(['top right', 'top right', 'top left']);
});

test.for(['ltr', 'rtl'])("a list's icon stands before its text in %s", async (dir) => {
  await make();
  const page = await show(
    `${link('out/css/all.css')}<ul class="si-ul" dir="${dir}"><li><span class="si-li">${back}</span><b>abc</b></ul>`,
  );
  const bullet = await page.locator('.si-li').boundingBox();
  const text = await page.locator('b').boundingBox();
  const [first, second] = dir === 'ltr' ? [bullet, text] : [text, bullet];
  expect(first.x + first.width).toBeCloseTo(second.x, 0);
  expect(bullet.x + bullet.width).toBeLessThanOrEqual(page.viewportSize().width);
});

test('the metadata, the Dart constants and the gallery know which icons are mirrored', async () => {
  const { icons, warnings } = await make({ writeOutFiles: ['webfonts', 'dart', 'web'] });
  expect(warnings).toEqual([]);
  expect(icons['arrow-back'].mirrorInRtl).toBe(true);
  expect(icons.plain).not.toHaveProperty('mirrorInRtl');
  expect(
    read('out/subset_iconfont.dart').match(/\w+(?= = .*matchTextDirection: true\);)/g),
  ).toEqual(['arrowBack']);
  const page = await show('');
  await page.goto(new URL('out/index.html', page.url()).href);
  await page.waitForSelector('._tile');
  expect(await page.locator('._tile:has-text("RTL") ._name').allTextContents()).toEqual([
    'arrow-back',
  ]);
});

test.for([
  [{ mirrorInRtl: ['plian'] }, /"plian", which is not in the build.*plain/],
  [
    { vendorClasses: true, sources: [{ provider: 'bi', icons: ['arrow-left'] }] },
    /vendor's classes: arrow-left\./,
  ],
])('what cannot be mirrored is warned of: %j', async ([options, warning]) => {
  expect((await make(options)).warnings).toEqual([expect.stringMatching(warning)]);
});
