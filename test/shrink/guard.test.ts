import { readdirSync, readFileSync } from 'node:fs';
import { shrinkSite } from 'iconweld';
import { expect, onTestFinished, test } from 'vitest';
import { newPage } from '../support/browser.ts';
import { installed, quiet, read, write } from '../support/project.ts';
import { links, page, shrunk, site } from '../support/shrink.ts';
import { patiently, serve, visit } from '../support/site.ts';

const guard = { ...quiet, guard: true, slices: true };
const add = (tab, html) =>
  tab.evaluate((markup) => document.body.insertAdjacentHTML('beforeend', markup), html);
const frames = (tab) =>
  tab.evaluate(async () => {
    for (let count = 0; count < 3; count++) await new Promise(requestAnimationFrame);
  });
const widthOf = async (tab, selector) => (await tab.locator(selector).boundingBox()).width;
const filesIn = (dir) =>
  Object.fromEntries(
    readdirSync(dir, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => `${parentPath}/${name}`)
      .map((path) => [path.slice(dir.length), readFileSync(path, 'latin1')]),
  );

test('a missed ligature draws, and a gallery or a table of names does not fill the subset', async () => {
  const table = Object.fromEntries(
    Array.from(
      read(installed('material-icons/css/_codepoints.scss')).matchAll(/"(\w+)": (\w+)/g),
      ([, name, codePoint]) => [name, codePoint],
    ),
  );
  const icon = (name) => `<i class="material-icons">${name}</i>`;
  site(
    {
      'index.html': page(`${links('mi')}${icon('menu')}<p>plain words</p><div></div>`),
      'gallery.html': page(links('mi') + Object.keys(table).slice(0, 900).map(icon).join('\n')),
      'table.js': `const TABLE = ${JSON.stringify(table)};`,
    },
    ['mi'],
  );
  const { fonts: cut } = await shrunk(guard);
  expect(cut[0].icons.length).toBeLessThan(5);
  const url = await serve('site');
  const { page: tab, fonts } = await visit(url);
  await add(tab, `<p>rocket</p>${icon('\n menu ')}`);
  await frames(tab);
  expect(fonts).toEqual([url + cut[0].subset]);

  const ways = [
    () => add(tab, '<u class="material-icons">rocket</u>'),
    () => tab.$eval('u', (one) => (one.textContent = 'rocket')),
    () => tab.$eval('u', (one) => (one.firstChild.data = 'rocket')),
    () => tab.$eval('u', (one) => (one.className = 'material-icons')),
    () =>
      tab.$eval('div', (host) => {
        host.attachShadow({ mode: 'open' }).innerHTML =
          '<u style="font:24px Material Icons">rocket</u>';
      }),
  ];
  const known = '<u class="material-icons">menu</u>';
  for (const [index, html] of ['', known, known, '<u>rocket</u>', ''].entries()) {
    await tab.goto(url);
    await add(tab, html);
    await frames(tab);
    await ways[index]();
    await expect.poll(() => widthOf(tab, 'u'), { ...patiently, message: `${index}` }).toBe(24);
  }
  await tab.goto(`${url}gallery.html`);
  await expect.poll(() => widthOf(tab, 'i >> nth=500'), patiently).toBe(24);
});

test("with scripts off, a server's icons draw", async () => {
  const head = links('fa4', 'mi');
  const icons = '<i class="fa fa-bars"></i><i class="material-icons">menu</i>';
  site({ 'index.html': page(head + icons) }, ['fa4', 'mi']);
  await shrunk({ ...guard, slices: false });
  const served = '<u class="material-icons">rocket</u>';
  write({ 'site/index.html': read('site/index.html') + served });
  const tab = await newPage({ javaScriptEnabled: false });
  onTestFinished(() => tab.context().close());
  await tab.goto(await serve('site'));
  await expect.poll(() => widthOf(tab, 'u'), patiently).toBe(24);
});

test('a second run changes nothing, and a run without the guard takes it out', async () => {
  const icons = '<i class="fa fa-bars"></i><i class="material-icons">menu</i>';
  site({ 'index.html': page(links('fa4', 'mi') + icons) }, ['fa4', 'mi']);
  await shrunk(guard);
  const first = filesIn('site');
  expect(first['/index.html']).toContain('iconweld-guard.js');
  await shrinkSite('site', guard);
  expect(filesIn('site')).toEqual(first);
  await shrinkSite('site', quiet);
  await shrinkSite('before', quiet);
  expect(Object.keys(filesIn('site'))).toEqual(Object.keys(filesIn('before')));
  expect(filesIn('site')).toEqual(filesIn('before'));
  expect(read('site/index.html')).not.toContain('iconweld');
});
