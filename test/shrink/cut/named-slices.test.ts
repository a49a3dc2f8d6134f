// A class that no file names draws from a named slice, as it did from the vendor's rule.
import { cpSync, rmSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';
import { transform } from 'lightningcss';
import { expect, onTestFinished, test } from 'vitest';
import { fontsLoaded, newPage } from '../../support/browser.ts';
import { wrongGlyphs } from '../../support/pixels.ts';
import { filesIn, installed, read, rejectedByOts, write } from '../../support/project.ts';
import { links, page, sheetOf, shrink, shrunk, site } from '../../support/shrink.ts';
import { drawsIcon, patiently, serve, visit } from '../../support/site.ts';

const OWN_CSS = `
  .own-text::before { content: "OK" } .own-icon::before { content: "\\f0f3" }
  .own-font::before { content: "x"; font-family: serif } .menu .fa-bug::before { content: "\\f005" }
  nav i::before { font-family: FontAwesome !important } .fa-mine { color: red }`;

function fontAwesome4(body = '') {
  const head = `${links('fa4')}<link rel="stylesheet" href="own.css">`;
  const used = '<i class="fa fa-bars own-icon"></i><p class="sofa-bed fa-custom"></p>';
  site({ 'index.html': page(head + used + body), 'own.css': OWN_CSS }, ['fa4']);
  return shrunk({ slices: true });
}

const add = (tab, html) =>
  tab.evaluate((markup) => document.body.insertAdjacentHTML('beforeend', markup), html);
const contentsOf = (tab, selector) =>
  tab.$$eval(selector, (all) => all.map((one) => getComputedStyle(one, '::before').content));
const sizesOf = (tab, selector) =>
  tab.$$eval(selector, (all) => all.map((one) => [one.offsetWidth, one.offsetHeight]));

const MINIFIERS = {
  none: (css) => css,
  esbuild: (css) => transformSync(css, { loader: 'css', minify: true }).code,
  lightningcss: (css) =>
    transform({ filename: 'a.css', code: Buffer.from(css), minify: true }).code.toString(),
};

test('a missed class draws as the original did, also once minified', async () => {
  await fontAwesome4();
  expect(read(`site/${sheetOf('fa4')}`)).not.toContain('fa-rocket');
  expect(rejectedByOts('site/fa4/fonts/iconweld-slices')).toEqual([]);
  const icon = (classes) => `<i class="${classes}"></i>`;
  const cases = [
    ...['rocket', 'spinner', 'close', 'times', 'address-book-o'].map((name) => `fa fa-${name}`),
    ...['fa-fw', 'fa-rotate-90', 'fa-border', 'fa-custom', 'fa-mine', 'sofa-bed', 'größe'].map(
      (other) => `fa fa-anchor ${other}`,
    ),
    'fa\n\tfa-rocket',
    'fa fa-bars fa-unknown',
    ...['own-text', 'own-icon', 'own-font'].map((own) => `fa fa-rocket ${own}`),
  ]
    .map(icon)
    .concat(
      ['letter-spacing:.3em', 'text-transform:uppercase', 'direction:rtl'].map(
        (style) => `<div style="${style}">${icon('fa fa-rocket')}</div>`,
      ),
      `<div class="menu">${icon('fa fa-bug')}</div>`,
      `<nav>${icon('fa fa-rocket')}</nav>`,
    )
    .map((html) => ({ label: html, expected: html, actual: html }));
  const head = (dir) =>
    [sheetOf('fa4'), 'own.css'].map((css) => `<link rel=stylesheet href="${dir}/${css}">`).join('');
  for (const [name, minify] of Object.entries(MINIFIERS)) {
    cpSync('site', name, { recursive: true });
    write({ [`${name}/${sheetOf('fa4')}`]: minify(read(`site/${sheetOf('fa4')}`)) });
    expect(await wrongGlyphs(head('before'), head(name), cases), name).toEqual([]);
  }
});

test('kept icons and other classes load nothing more, and a miss is one request that no one hears', async () => {
  const others = ['fa-stack fa-2x', 'fa fa-fw', 'fa-ul', 'fa-mine', 'fa fa-bars', 'wasofa-rocket'];
  await fontAwesome4(others.map((classes) => `<b class="${classes}"></b>`).join(''));
  expect(read('site/index.html')).toBe(read('before/index.html'));
  const { page: original } = await visit(await serve('before'));
  const { page: tab, fonts } = await visit(await serve('site'));
  expect(await contentsOf(tab, 'b, p')).toEqual(await contentsOf(original, 'b, p'));
  expect(fonts).toEqual([expect.stringMatching(/\.iw-[\da-f]{8}\./)]);

  await add(tab, '<button><u class="fa fa-rocket"></u>Save</button>');
  await expect.poll(() => drawsIcon(tab, 'u'), patiently).toBe(true);
  expect(fonts.slice(1).filter((url) => !url.startsWith('data:'))).toEqual([
    expect.stringContaining('iconweld-slices/'),
  ]);
  const session = await tab.context().newCDPSession(tab);
  const { nodes } = await session.send('Accessibility.getFullAXTree');
  expect(nodes.find(({ role }) => role?.value === 'button').name.value).toBe('Save');
});

test("a class's text never shows: for no icon, while its slice loads, or if that fails", async () => {
  await fontAwesome4();
  const { page: tab } = await visit(await serve('site'));
  await add(tab, '<u class="fa fa-rocket-science"></u>');
  await fontsLoaded(tab);
  const waiting = [];
  await tab.route(/iw-slice/, (route) => waiting.push(route));
  await add(tab, '<u class="fa fa-anchor a-long-class-of-the-app"></u>');
  await expect.poll(() => waiting.length, patiently).toBe(1);
  const widths = async () => (await sizesOf(tab, 'u')).map(([width]) => width);
  await expect.poll(widths, patiently).toEqual([0, 0]);
  await waiting[0].abort();
  await fontsLoaded(tab);
  expect(await widths()).toEqual([0, 0]);
});

test('with scripts off, a stylesheet cached from an earlier release draws the icons of this one', async () => {
  await fontAwesome4();
  const cached = read(`site/${sheetOf('fa4')}`);
  const slices = filesIn('site/fa4/fonts/iconweld-slices');
  rmSync('site', { recursive: true });
  cpSync('before', 'site', { recursive: true });
  write({ 'site/index.html': `${read('site/index.html')}<u class="fa fa-rocket fa-other"></u>` });
  await shrink({ slices: true });
  expect(filesIn('site/fa4/fonts/iconweld-slices')).toEqual(slices);
  write({ [`site/${sheetOf('fa4')}`]: cached });
  write({ 'site/index.html': read('site/index.html').replace(' fa-other', '') });
  const tab = await newPage({ javaScriptEnabled: false });
  onTestFinished(() => tab.context().close());
  await tab.goto(await serve('site'));
  // The rocket is 13/14 of an em wide.
  await expect
    .poll(async () => (await tab.locator('u').boundingBox()).width, patiently)
    .toBeCloseTo(14.86, 1);
});

test('each weight and family of Font Awesome 7 draws, from stylesheets of their own', async () => {
  const parts = ['fontawesome', 'solid', 'regular', 'brands'];
  const head = (dir) =>
    parts.map((part) => `<link rel="stylesheet" href="${dir}css/${part}.min.css">`).join('');
  site({ 'index.html': page(`${head('')}<i class="fa-solid fa-bars"></i>`) });
  for (const file of [...parts.map((part) => `css/${part}.min.css`), 'webfonts'])
    cpSync(installed(`@fortawesome/fontawesome-free/${file}`), `site/${file}`, { recursive: true });
  const { fonts, keptRules } = await shrunk({ slices: true });
  expect(keptRules).toEqual([]);
  for (const part of ['fontawesome', 'brands'])
    expect(read(`site/css/${part}.min.css`)).not.toMatch(/fa-(rocket|github)\b/);
  expect(Math.max(...fonts.map(({ miss }) => miss))).toBeLessThan(9000);
  const cases = ['fas fa-bell', 'far fa-bell', 'fa-regular fa-star fa-lg', 'fa fa-a']
    .concat('fab fa-github', 'fa-brands fa-solana', 'fa-solid fa-solar-panel')
    .map((classes) => `<i class="${classes}"></i>`)
    .map((html) => ({ label: html, expected: html, actual: html }));
  expect(await wrongGlyphs(head('before/'), head('site/'), cases)).toEqual([]);
});

test('16 icons of MDI cost under 5 kB, and a miss under 9', async () => {
  const sheet = 'css/materialdesignicons.min.css';
  const names = `home account magnify menu close check plus pencil delete cog bell email calendar
    chevron-left chevron-right logout`.split(/\s+/);
  const icons = names.map((name) => `<i class="mdi mdi-${name}"></i>`).join('');
  site({ 'index.html': page(`<link rel="stylesheet" href="${sheet}">${icons}`) });
  for (const file of [sheet, 'fonts/materialdesignicons-webfont.woff2'])
    cpSync(installed(`@mdi/font/${file}`), `site/${file}`);
  const [{ after, miss }] = (await shrink({ slices: true })).fonts;
  expect(after + gzipSync(read(`site/${sheet}`)).length).toBeLessThan(5000);
  expect(miss).toBeLessThan(9000);
});
