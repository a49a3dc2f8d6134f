// One server and one page serve all cases. Each starts from a config that it writes on disk.
import { rmSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { accessibilityFaults, link, show } from '../support/browser.ts';
import { filesIn, project, read, readJson, snapshot, write } from '../support/project.ts';
import { drawsIcon } from '../support/site.ts';
import { selectionOf } from '../support/studio-api.ts';
import {
  chips,
  dragFromDisk,
  drop,
  openStudio,
  press,
  settled,
  startDrop,
  startStudio,
} from '../support/studio.ts';
import { svg } from '../support/svg.ts';

const CONFIG = 'iconweld.config.json';
const square = (size) => svg(`<path d="M2 2h${size}v${size}H2z"/>`, 'viewBox="0 0 24 24"');
const fa = (icons, more) => ({ provider: 'fa', icons, ...more });
const focused = () => page.evaluate(() => document.activeElement.id);
const openPanels = () =>
  page.$$eval('aside > details:not(#css)', (all) => all.forEach((one) => (one.open = true)));

let page;
let stop;
beforeAll(async () => {
  project({ [CONFIG]: { outDir: 'out', sources: [] } }, ['@fortawesome/fontawesome-free']);
  page = await openStudio({}, (kill) => (stop = kill));
  await openPanels();
});
afterEach(() => page.unrouteAll({ behavior: 'wait' }));
afterAll(() => stop());

const writeConfig = (sources, more) => write({ [CONFIG]: { outDir: 'out', sources, ...more } });

async function comeBack() {
  await page.evaluate(() => window.dispatchEvent(new Event('focus')));
  await settled(page);
}

async function startFrom(sources, files = {}, more = {}) {
  rmSync('icon-sources', { recursive: true, force: true });
  write(files);
  writeConfig(sources, more);
  for (const id of ['dismiss', 'close-notes', 'reload'])
    await page.dispatchEvent(`#${id}`, 'click');
  await settled(page);
}

/** Keeps the requests to a path waiting, until the function that it gives is called. */
async function hold(path) {
  let release;
  const promise = new Promise((done) => (release = done));
  await page.route(`**/api/${path}*`, (route) => promise.then(() => route.continue()));
  return release;
}

async function retype(label, text) {
  await page.getByLabel(label, { exact: true }).selectText();
  await page.keyboard.type(text);
}

test.each([
  ['between two keys', true],
  ['after the next field is left', false],
])('a name, Tab and a code point all count when the reply comes %s', async (_, isEarly) => {
  await startFrom([fa(['gem'])]);
  await page.click('#chip-gem');
  const release = await hold('edit');
  await retype('Name', 'jewel');
  await page.keyboard.press('Tab');
  await page.keyboard.type('e');
  if (isEarly) {
    release();
    await settled(page);
  }
  await page.keyboard.type('600');
  await page.keyboard.press('Enter');
  release();
  await press(page, 'Save');
  expect(readJson(CONFIG)).toMatchObject({
    codepoints: { jewel: 0xe600 },
    sources: [{ rename: { gem: 'jewel' } }],
  });
});

test('quick clicks on styles, formats and outputs all count', async () => {
  await startFrom([fa(['gem'])]);
  const release = await hold('edit');
  for (const id of ['style-fa-brands', 'style-fa-regular', 'formats-ttf', 'formats-woff'])
    await page.click(`#${id}`);
  for (const label of ['SCSS', 'TypeScript']) await page.getByLabel(label, { exact: true }).click();
  release();
  await press(page, 'Save');
  const { sources, formats, writeOutFiles } = readJson(CONFIG);
  expect([sources[0].styles, formats.toSorted()]).toEqual([['solid'], ['woff', 'woff2']]);
  expect(['scss', 'ts', 'css'].filter((one) => writeOutFiles.includes(one))).toEqual(['ts', 'css']);
});

test('a refusal stays beside "Saved", until the field gets a good value', async () => {
  await startFrom([fa(['gem'])]);
  await page.click('#chip-gem');
  await retype('Code point', '20');
  await press(page, 'Save');
  expect(await page.innerText('#messages')).toMatch(/Saved[^]*use a visible character/);
  const [toast, fault] = await Promise.all(
    ['#toast', '#fault'].map((id) => page.locator(id).boundingBox()),
  );
  expect(toast.y + toast.height).toBeLessThan(fault.y);
  await retype('Code point', 'e700');
  await press(page, 'Save');
  expect(await page.isVisible('#fault')).toBe(false);
});

test('the page follows the disk when it is looked at again, and keeps what is being typed', async () => {
  await startFrom([fa(['gem'])]);
  await retype('Prefix', 'my');
  for (const [type, icons] of [
    ['focus', ['bell', 'gem']],
    ['visibilitychange', ['star']],
  ]) {
    write({ [CONFIG]: { outDir: 'out', sources: [fa(icons)] } });
    await page.evaluate((name) => document.dispatchEvent(new Event(name, { bubbles: true })), type);
    await settled(page);
    expect([await chips(page), await page.inputValue('#prefix')]).toEqual([icons, 'my']);
  }
  await press(page, 'Save');
  expect(readJson(CONFIG).prefix).toBe('my');
});

test('Save keeps an edit on disk and one on the page, and a reload drops the unsaved', async () => {
  await startFrom([fa(['gem'])]);
  await page.click('#formats-ttf');
  await settled(page);
  write({ [CONFIG]: { outDir: 'out', sources: [fa(['bell'])] } });
  await press(page, 'Save');
  expect(readJson(CONFIG)).toMatchObject({ formats: ['woff2'], sources: [fa(['bell'])] });
  await page.click('#formats-ttf');
  await press(page, 'Drop them and reload');
  expect(await page.isChecked('#formats-ttf')).toBe(false);
});

test('a tick or a layout field keeps what was added on disk since the page was drawn', async () => {
  const art = (layout) => ({ provider: 'svg', dir: 'box', perIcon: { box: layout } });
  await startFrom(
    [fa(['gem'], { styles: ['solid'] }), art({ fit: 'ink' })],
    { 'box/box.svg': square(8) },
    { formats: ['woff2'], writeOutFiles: ['webfonts', 'css'] },
  );
  await page.click('#chip-box');
  // No reply comes until all four changes are made on the old page.
  const release = await hold('edit');
  writeConfig([fa(['gem'], { styles: ['regular'] }), art({ fit: 'ink', padding: 0.1 })], {
    formats: ['woff2', 'woff'],
    writeOutFiles: ['webfonts', 'css', 'scss'],
  });
  for (const id of ['formats-ttf', 'outputs-ts', 'style-fa-brands']) await page.click(`#${id}`);
  await page.selectOption('#field-Align', 'left');
  release();
  await press(page, 'Save');
  expect(readJson(CONFIG)).toMatchObject({
    formats: ['woff2', 'woff', 'ttf'],
    writeOutFiles: ['webfonts', 'css', 'scss', 'ts'],
    sources: [{ styles: ['regular', 'brands'] }, art({ fit: 'ink', padding: 0.1, align: 'left' })],
  });
});

test('the focus and the Source filter stay where they are when the config changes', async () => {
  const [own, other] = ['own', 'other'].map((dir) => ({ provider: 'svg', dir }));
  const files = { 'own/a.svg': square(4), 'own/b.svg': square(5), 'other/c.svg': square(6) };
  await startFrom([own], files);
  await page.selectOption('#source', { label: 'own/' });
  await page.focus('[data-id$=":b"]');
  write({ 'own/a2.svg': square(7) });
  writeConfig([other, own]);
  await comeBack();
  expect(await page.locator('._tile ._name').allInnerTexts()).toEqual(['a', 'a2', 'b']);
  await page.keyboard.press('Space');
  await settled(page);
  expect(await chips(page)).toEqual(['c', 'a', 'a2']);

  await page.focus('[data-id$=":a2"]');
  rmSync('own/a2.svg');
  await comeBack();
  await page.keyboard.press('Space');
  await settled(page);
  expect(await chips(page)).toEqual(['c', 'a']);
  await page.selectOption('#source', '');
});

test('after a restart, Save lists the changes that were lost', async () => {
  await startFrom([fa(['gem'])]);
  await page.click('#formats-ttf');
  await settled(page);
  await stop();
  await startStudio((kill) => (stop = kill), new URL(page.url()).port);
  await press(page, 'Save');
  expect(await page.innerText('#fault')).toMatch(/changes were lost[^]*formats/);
  expect(await page.innerText('#toast')).toBe('There is nothing to save');
  await page.click('#formats-ttf');
  await press(page, 'Save');
  expect(readJson(CONFIG).formats).toEqual(['woff2']);
});

test.for([
  ['a reload', () => page.reload().then(openPanels)],
  ['a download', () => press(page, 'Download zip')],
])('after a restart, %s lists them too', async ([, act]) => {
  await startFrom([fa(['gem'])]);
  await page.click('#formats-ttf');
  await settled(page);
  await stop();
  await startStudio((kill) => (stop = kill), new URL(page.url()).port);
  await act();
  await page.getByText(/changes were lost/).waitFor();
  expect(await page.innerText('#fault')).toMatch(/changes were lost[^]*formats/);
});

test('a change that was made while the studio was stopped is said to be lost', async () => {
  await startFrom([fa(['gem'])]);
  await stop();
  await page.click('#formats-ttf');
  await settled(page);
  await startStudio((kill) => (stop = kill), new URL(page.url()).port);
  await press(page, 'Save');
  expect(await page.innerText('#fault')).toContain('while the studio was stopped');
});

test('a double click removes one broken icon', async () => {
  await startFrom([fa(['gem', 'apple', 'github'], { styles: ['solid'] })]);
  await page.locator('#broken li button').first().click();
  await settled(page);
  await page.locator('#broken li button').dispatchEvent('click', { detail: 2 });
  await settled(page);
  expect(await page.locator('#broken li').count()).toBe(1);
});

test('a broken icon, and one outside the ticked styles, are shown and can be removed', async () => {
  await startFrom([fa(['gem', 'github'], { styles: ['solid'] }), { provider: 'svg', dir: 'art' }], {
    'art/good.svg': square(8),
    'art/bad.svg': '<svg><path',
  });
  expect(await chips(page)).toEqual(['gem', 'good']);
  expect(await page.innerText('#broken')).toMatch(/bad\.svg:1/);
  expect(await accessibilityFaults(page)).toEqual([]);
  await press(page, 'Remove github');
  await press(page, 'Remove bad');
  expect([await page.isVisible('#broken'), await focused()]).toEqual([false, 'selection-title']);
  expect(await chips(page)).toEqual(['gem', 'good']);
});

test('any of hundreds of icons can be opened, and Remove passes the focus to the next', async () => {
  await startFrom([fa(['__all__'], { styles: ['brands'] })]);
  await page.click('#more');
  expect((await chips(page)).length).toBeGreaterThan(300);
  await page.fill('#find', 'youtube');
  const [first, ...others] = await chips(page);
  await page.click(`#chip-${first}`);
  await press(page, 'Remove');
  expect([await chips(page), await focused()]).toEqual([others, `chip-${others[0]}`]);
  await page.fill('#find', '');
});

test('a dropped folder adds its files, with progress and a note that is no error', async () => {
  const files = { 'a.svg': square(4), 'in/a.svg': square(5), 'in/b.SVG': square(6), 'x.txt': 'x' };
  await startFrom(
    [],
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`my art/${path}`, text])),
  );
  const release = await hold('upload');
  await dragFromDisk(page, 'my art');
  await page.getByText('Adding file 1 of 3').waitFor();
  release();
  await settled(page);
  expect(await page.innerText('#messages')).toMatch(/^Added 3 files\s+Left out 1 [^]*x\.txt/);
  expect([await chips(page), await page.isVisible('#fault')]).toEqual([['a', 'a-2', 'b'], false]);
  expect(await accessibilityFaults(page)).toEqual([]);
  await press(page, 'Close notes');
  expect(await page.isVisible('#notes')).toBe(false);
});

test('a file that cannot be read is named', async () => {
  await startFrom([fa(['gem'])], { 'gone.svg': square(4) });
  const release = await hold('state');
  await page.evaluate(() => window.dispatchEvent(new Event('focus')));
  await page.setInputFiles('#files', 'gone.svg');
  rmSync('gone.svg');
  release();
  await settled(page);
  expect(await page.innerText('#fault pre')).toMatch(/^The browser cannot read gone\.svg/);
});

test.each([
  ['Replace', 9, ['a.svg', 'b.svg']],
  ['Keep both', 4, ['a-2.svg', 'a.svg', 'b-2.svg', 'b.svg']],
  ['Skip', 4, ['a.svg', 'b.svg']],
])('corrected files get one question: %s', async (answer, size, files) => {
  await startFrom([]);
  await drop(page, { 'a.svg': square(4), 'b.svg': square(5) });
  await startDrop(page, { 'a.svg': square(9), 'b.svg': square(10) });
  await page.getByRole('dialog', { name: 'Replace the old version of 2 files?' }).waitFor();
  await press(page, answer);
  expect([read('icon-sources/a.svg'), filesIn('icon-sources')]).toEqual([square(size), files]);
});

test('a corrected selection.json replaces the old set', async () => {
  const set = (size) =>
    JSON.stringify({
      IcoMoonType: 'selection',
      height: 1024,
      icons: [
        { icon: { paths: [`M0 0h${size}v${size}H0z`] }, properties: { name: 'box', code: 0xe900 } },
      ],
      preferences: { fontPref: { prefix: 'icon-', metadata: { fontFamily: 'mine' } } },
    });
  await startFrom([]);
  await drop(page, { 'selection.json': set(500) });
  const before = snapshot('icon-sources');
  await startDrop(page, { 'selection.json': set(900) });
  await press(page, 'Replace');
  expect([await chips(page), filesIn('icon-sources')]).toEqual([['box'], Object.keys(before)]);
  expect(snapshot('icon-sources')).not.toEqual(before);
});

test.each([
  ['its folder', ['moon']],
  ['its two files', ['moon/style.css', 'moon/selection.json']],
])(
  "IcoMoon's old markup and added classes draw when %s came after a picked icon",
  async (_, paths) => {
    await startFrom([fa(['gem'])], {
      'moon/selection.json': selectionOf({ home: [0xe900, 500] }),
      'moon/style.css': '.my-home:before, .my-start:before { content: "\\e900" }',
    });
    await dragFromDisk(page, ...paths);
    await page.locator('#notes', { hasText: 'setting the prefix to "my"' }).waitFor();
    await retype('Prefix', 'my');
    await press(page, 'Build');
    expect([await chips(page), await page.isVisible('#fault')]).toEqual([
      ['gem', 'home', 'start'],
      false,
    ]);
    const classes = ['my my-gem', 'my-home', 'my-start'];
    const markup = classes.map((names) => `<i class="${names}"></i>`).join('');
    const site = await show(link('out/css/all.css') + markup);
    for (const names of classes) expect(await drawsIcon(site, `[class="${names}"]`)).toBe(true);
    await site.close();
  },
);
