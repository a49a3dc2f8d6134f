// The page of demo/browser in Chromium, with files and folders that are dropped from the disk.
import { join, resolve } from 'node:path';
import { subsetIconfont, SvgProvider } from 'iconweld';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { accessibilityFaults, newPage } from '../support/browser.ts';
import { project, quiet, read, readJson, rejectedByOts, root, write } from '../support/project.ts';
import { startServer } from '../support/server.ts';
import { dragFromDisk } from '../support/studio.ts';
import { svg } from '../support/svg.ts';

const SQUARE = svg('<path d="M2 2h20v20H2z"/>');
const BAR = svg('<path d="M2 10h20v4H2z"/>');
const TWO_TONES = svg('<path d="M2 2h9v20H2z"/><path opacity=".3" d="M13 2h9v20h-9z"/>');

let server;

beforeAll(async () => {
  project({}, []);
  const outDir = resolve('demo');
  await build({ root: join(root, 'demo/browser'), logLevel: 'silent', build: { outDir } });
  server = await startServer(outDir);
});

afterAll(() => server.close());

async function open(files) {
  project(files, []);
  const page = await newPage();
  onTestFinished(() => page.close());
  await page.goto(server.url);
  /** Does something, and gives the status in which it ends. */
  const settled = async (act) => {
    await page.$eval('#status', (status) => status.replaceChildren());
    await act();
    return page.locator('#status', { hasText: /\.$/ }).textContent();
  };
  const texts = (selector) => page.locator(selector).allTextContents();
  return {
    page,
    settled,
    drop: (...paths) => settled(() => dragFromDisk(page, ...paths)),
    choose: (...paths) => settled(() => page.setInputFiles('input', paths)),
    remove: (name) => settled(() => page.getByLabel(`Remove ${name}`, { exact: true }).click()),
    notes: () => texts('#notes li'),
    classes: () => texts('#glyphs code'),
    /** The characters that each class draws. */
    drawn: () =>
      page.$$eval('#glyphs i', (icons) =>
        Object.fromEntries(
          icons.map((icon) => [
            icon.classList[1],
            ['::before', '::after']
              .map((part) => getComputedStyle(icon, part).content.replace(/"|none/g, ''))
              .join(''),
          ]),
        ),
      ),
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent('download'), page.click(`text=${name}`)]);
      await file.saveAs(`downloaded/${name}`);
      return `downloaded/${name}`;
    },
  };
}

test('a folder gives the names that the command gives, and a font to download', async () => {
  const names = ['c', 'c++', 'c#', 'social/arrowDown', '首页', 'uEA01-home', 'constructor'];
  // More than one reading of a folder gives.
  names.push(...Array.from({ length: 101 }, (_, index) => `many/${index}`));
  const { page, drop, classes, drawn, notes, download } = await open({
    ...Object.fromEntries(names.map((name) => [`icons/${name}.svg`, SQUARE])),
    'icons/My Bar.SVG': Buffer.from(`\ufeff${BAR}`, 'utf16le'),
    'icons/._c.svg': 'hidden',
    'icons/notes.txt': '',
  });
  expect(await drop('icons')).toMatch(/^Icons: 109\./);
  expect(await notes()).toEqual(['Left out, since they are not SVG files: icons/notes.txt.']);
  expect(await classes()).toEqual(
    expect.arrayContaining(['si si-c', 'si si-c-plus-plus', 'si si-c-sharp', 'si si-首页']),
  );
  expect(await drawn()).toMatchObject({ 'si-home': '\uea01' });

  await subsetIconfont([new SvgProvider(['__all__'], { dir: 'icons' })], 'out', quiet);
  const css = read(await download('my-icons.css'));
  expect(new Set(css.match(/(?<=\.si-)[\w-]+(?=::before)/g))).toEqual(
    new Set(Object.keys(readJson('out/metadata.json')).filter((name) => name !== '首页')),
  );
  await download('my-icons.woff2');
  expect(rejectedByOts('downloaded')).toEqual([]);
  expect(
    await page.evaluate(`document.fonts.load('1em "My Icons"').then((faces) => faces.length)`),
  ).toBe(1);
});

test('no code point moves as icons come and go', async () => {
  const { page, drop, remove, drawn, notes } = await open({
    'm.svg': SQUARE,
    'tones.svg': TWO_TONES,
    'a.svg': BAR,
    'uE001-b.svg': BAR,
  });
  await drop('m.svg', 'tones.svg');
  const first = { 'si-m': '\ue000', 'si-tones': '\ue001\ue002' };
  expect(await drawn()).toEqual(first);
  await remove('m');
  expect(await page.getAttribute(':focus', 'aria-label')).toBe('Remove tones');
  await drop('a.svg', 'uE001-b.svg');
  expect(await notes()).toEqual([
    expect.stringMatching(/uE001-b\.svg \(U\+E001 is kept for tones/),
  ]);
  const added = { 'si-a': '\ue003', 'si-b': '\ue004' };
  expect(await drawn()).toEqual({ 'si-tones': '\ue001\ue002', ...added });
  await drop('m.svg');
  expect(await drawn()).toEqual({ ...first, ...added });
  expect(await accessibilityFaults(page)).toEqual([]);

  for (const name of ['a', 'b', 'm']) await remove(name);
  expect(await remove('tones')).toBe('No icons.');
  expect(await page.locator('#glyphs li, #downloads a').count()).toBe(0);
});

test('a bad file costs only itself, and is listed until it is mended', async () => {
  const { page, choose, drop, remove, classes, notes } = await open({
    'a.svg': SQUARE,
    'broken.svg': '<svg',
    'empty/.keep': '',
    'solid/x.svg': SQUARE,
    'thin/x.svg': BAR,
  });
  expect(await choose('a.svg', 'broken.svg')).toMatch(/^Icons: 1\./);
  // Playwright always fires `change`, where a browser does so only if this differs.
  expect(await page.inputValue('input')).toBe('');
  expect(await drop('empty')).toBe('Nothing was changed. No SVG file was found.');
  await drop('solid', 'thin');
  await remove('a');
  expect(await notes()).toEqual([
    expect.stringMatching(/^broken\.svg was not added.* not well-formed/),
  ]);
  write({ 'broken.svg': SQUARE });
  await choose('broken.svg');
  expect(await classes()).toEqual(['si si-solid-x', 'si si-thin-x', 'si si-broken']);
  expect(await notes()).toEqual([]);
});

test('every clash keeps both icons, with a note in view', async () => {
  const folder = (dir, names, text) => names.map((name) => [`${dir}/${name}.svg`, text]);
  const { page, drop, drawn, notes } = await open(
    Object.fromEntries([
      ...folder('solid', ['bell', 'uE100-pin', '首页'], SQUARE),
      ...folder('regular', ['bell', 'bell-2', 'uE100-pin', '首页', 'a b'], BAR),
      ...folder('regular', ['a_b'], SQUARE),
    ]),
  );
  await page.setViewportSize({ width: 400, height: 500 });
  await drop('solid');
  const first = await drawn();
  await drop('regular');
  const all = await drawn();
  expect(all).toMatchObject(first);
  expect(Object.keys(all).toSorted()).toEqual(
    'a-b a-b-2 bell bell-2 bell-3 pin pin-2 首页 首页-2'.split(' ').map((name) => `si-${name}`),
  );
  expect(new Set(Object.values(all)).size).toBe(9);
  expect((await notes())[0]).toContain('regular/bell.svg is bell-3');
  for (const top of [0, 10_000]) {
    await page.evaluate((y) => scrollTo(0, y), top);
    const { y, height } = await page.locator('#messages').boundingBox();
    expect([y > 0, y + height < 500]).toEqual([true, true]);
  }
  expect(await accessibilityFaults(page)).toEqual([]);

  await page.click('#close-notes');
  expect(await drop('regular')).toMatch(/^Icons: 9\./);
  expect(await notes()).toEqual([expect.stringMatching(/^Already in the set/)]);
});

test('a double click removes one icon, Undo brings icons back, and leaving asks first', async () => {
  const { page, settled, drop, remove, classes, drawn } = await open({
    'a.svg': SQUARE,
    'b.svg': TWO_TONES,
    'c.svg': BAR,
  });
  await drop('a.svg', 'b.svg', 'c.svg');
  const before = [await classes(), await drawn()];
  await remove('a');
  // The second click of a double click, which now meets the next icon's button.
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await remove('c');
  expect(await classes()).toEqual(['si si-b']);
  await remove('b');
  for (const name of ['b', 'c', 'a']) await settled(() => page.click(`text=Undo removing ${name}`));
  expect([await classes(), await drawn()]).toEqual(before);
  expect(await page.isVisible('#undo')).toBe(false);

  const asking = page.waitForEvent('dialog');
  await page.evaluate(() => void setTimeout(() => location.reload()));
  const question = await asking;
  expect(question.type()).toBe('beforeunload');
  await question.dismiss();
  expect(await classes()).toEqual(before[0]);
});

test('a worker that does not load is reported, and tried again', async () => {
  const { page, drop } = await open({ 'a.svg': SQUARE });
  await page.context().route('**/worker-*.js', (route) => route.fulfill({ status: 404 }));
  expect(await drop('a.svg')).toMatch(/^Nothing was changed\. The script .* did not load/);
  await page.context().unroute('**/worker-*.js');
  expect(await drop('a.svg')).toMatch(/^Icons: 1\./);
});
