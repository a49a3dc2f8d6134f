import { cpSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { create } from 'fontkit';
import { shrinkSite } from 'iconweld';
import { expect, test } from 'vitest';
import { installed, quiet, read, write } from '../../support/project.ts';
import { links, page, sheetOf, shrunk, site } from '../../support/shrink.ts';
import { drawsIcon, patiently, serve, visit } from '../../support/site.ts';

const sum = (sizes) => sizes.reduce((a, b) => a + b, 0);
const slicesIn = (dir) => readdirSync(`${dir}/iconweld-slices`);
const sizesIn = (dir, start = '') =>
  slicesIn(dir)
    .filter((name) => name.startsWith(start))
    .map((name) => statSync(`${dir}/iconweld-slices/${name}`).size);
const miss = async (tab, list) => {
  await tab.evaluate((name) => (document.querySelector('b').className = name), list);
  await expect.poll(() => drawsIcon(tab, 'b'), patiently).toBe(true);
};

/** A service worker holds the stylesheet, so its rules stay and the slices go by code point. */
const workerFor = (sheet) => ({ 'sw.js': `precacheAndRoute([{url:"${sheet}",revision:"1"}])` });

test('a miss in MDI costs one small slice', async () => {
  const sheet = 'css/materialdesignicons.min.css';
  const html = page(`<link rel="stylesheet" href="${sheet}"><i class="mdi mdi-home"></i><b></b>`);
  site({ 'index.html': html, ...workerFor(sheet) });
  for (const file of [sheet, 'fonts/materialdesignicons-webfont.woff2'])
    cpSync(installed(`@mdi/font/${file}`), `site/${file}`);
  const [{ before, subset }] = (await shrinkSite('site', quiet)).fonts;
  const sizes = sizesIn('site/fonts');
  expect(Math.max(...sizes)).toBeLessThan(9000);
  expect((8 * sum(sizes)) / sizes.length).toBeLessThan(45_000);
  expect(sum(sizes)).toBeLessThanOrEqual(1.3 * before);
  const { page: tab, fonts } = await visit(await serve('site'));
  expect(fonts).toEqual([expect.stringContaining(subset)]);
  await miss(tab, 'mdi mdi-rocket');
  expect([...new Set(fonts)]).toEqual([fonts[0], expect.stringContaining('iconweld-slices/')]);
});

test('a late slice draws under `font-display: optional`, and so does the whole font for a lost one', async () => {
  site(
    {
      'index.html': page(`${links('fa4')}<i class="fa fa-bars"></i><b></b>`),
      ...workerFor(sheetOf('fa4')),
    },
    ['fa4'],
  );
  const css = `site/${sheetOf('fa4')}`;
  write({ [css]: read(css).replace('@font-face{', '$&font-display:optional;') });
  const [{ file }] = (await shrunk({ slices: true })).fonts;
  const { page: tab, fonts } = await visit(await serve('site'));
  await tab.route(/\.woff2/, (route) => sleep(300).then(() => route.continue()));
  await miss(tab, 'fa fa-rocket');
  expect(fonts.at(-1)).toContain('iconweld-slices/');

  const names = slicesIn('site/fa4/fonts');
  rmSync('site/fa4/fonts/iconweld-slices', { recursive: true });
  await miss(tab, 'fa fa-bath');
  expect(fonts.at(-1)).toContain(file);

  // Their names do not depend on the icons in use.
  await shrinkSite('before', { ...quiet, keep: ['fa-fire'] });
  expect(slicesIn('before/fa4/fonts')).toEqual(names);
  await shrinkSite('before', { ...quiet, slices: false });
  expect(readdirSync('before', { recursive: true }).join()).not.toContain('iw-slice');
  expect(read(`before/${sheetOf('fa4')}`)).not.toContain('iw-slice');
});

test('the slices of a font with aliases weigh at most 1.3 times the font', async () => {
  site(
    {
      'index.html': page(`${links('fa7')}<i class="fa-solid fa-bars"></i>`),
      ...workerFor(sheetOf('fa7')),
    },
    ['fa7'],
  );
  const { before, slices } = (await shrunk({ slices: true })).fonts.find(({ file }) =>
    file.includes('solid'),
  );
  expect(slices).toBeGreaterThan(5);
  expect(sum(sizesIn('site/fa7/webfonts', 'fa-solid'))).toBeLessThanOrEqual(1.3 * before);
});

test('`axes` fixes the subset and what stands behind it', async () => {
  const body = '<i class="material-symbols-sharp">home</i>';
  site({ 'index.html': page(links('ms') + body) }, ['ms']);
  await expect(shrinkSite('site', { ...quiet, axes: { wght: 900 } })).rejects.toThrow(
    /wght of ms\/material-symbols-sharp\.woff2 cannot be 900: stay within 100 to 700/,
  );
  const axes = { wght: 400, opsz: 24, FILL: 0, GRAD: 0, NONE: 1 };
  const { fonts: cut, warnings } = await shrinkSite('site', { ...quiet, guard: true, axes });
  expect(warnings.join()).toContain('NONE');
  const url = await serve('site');
  const { page: tab, fonts } = await visit(url);
  await tab.evaluate(() => (document.querySelector('i').textContent = 'rocket'));
  await expect
    .poll(async () => (await tab.locator('i').boundingBox()).width, patiently)
    .toBeCloseTo(24, 0);
  const files = [...new Set(fonts)].map((font) => font.replace(url, 'site/'));
  expect(files).toHaveLength(2);
  for (const file of files) expect(create(readFileSync(file)).variationAxes).toEqual({});
  expect(statSync(files[1]).size).toBeLessThan(cut[0].before / 8);
});
