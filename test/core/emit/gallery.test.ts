import {
  BiProvider,
  build,
  FaFreeProvider,
  MdiProvider,
  MiProvider,
  subsetIconfont,
} from 'iconweld';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { accessibilityFaults, fileUrl, fontsLoaded, newPage } from '../../support/browser.ts';
import { namesInSight, scrollToMiddle, turn } from '../../support/grid.ts';
import { project, quiet, read, write } from '../../support/project.ts';

const PHONE = { width: 360, height: 700 };
const PACKAGE = 'small/packages/material-design-icons';
const FONT_NAME = '<b>&"</script> $& IW_DATA';
const box = (width) => `<svg viewBox="0 0 ${width} 24"><path d="M0 0H${width}V24H0z"/></svg>`;

beforeAll(async () => {
  project({
    'svg/arrow-logo.svg': '<svg viewBox="0 0 240 24"><path d="M0 0H240L0 24z"/></svg>',
    'svg/首页.svg': box(24),
  });
  await build({
    ...quiet,
    outDir: 'out',
    fontName: FONT_NAME,
    fontsUrl: 'https://cdn.example/',
    merge: true,
    ligatures: true,
    codepoints: { gem: 0xf3e6 },
    sources: [
      { provider: 'svg', dir: 'svg' },
      { provider: 'fa', icons: ['clock', 'trash', 'plus-minus', 'plus', 'rocket'] },
      { provider: 'bi', icons: ['gem'] },
    ],
  });
});

async function open(folder, options) {
  const page = await newPage({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
  // The helpers' animations would keep a core busy.
  onTestFinished(() => page.context().close());
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('requestfailed', (request) => faults.push(request.url()));
  await page.goto(fileUrl(`${folder}/index.html`));
  await fontsLoaded(page);
  const names = () => page.locator('#icons ._name').allTextContents();
  return {
    page,
    faults,
    names,
    find: (query) => page.fill('#search', query).then(names),
    clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
    glyphLook: () =>
      page.$eval('._tile i', (icon) => {
        const { fontSize, color } = getComputedStyle(icon);
        return `${fontSize} ${color}`;
      }),
  };
}

test('searches, filters and copies by keyboard, offline even with a CDN', async () => {
  const { page, faults, names, clipboard } = await open('out');
  expect(await page.textContent('h1')).toBe(FONT_NAME);
  expect(await page.textContent('#masthead')).toMatch(/kB of fonts, down from [\d.]+ kB/);
  expect(await page.locator('#examples article').count()).toBe(11);
  expect(await page.textContent('#licences')).toContain('SIL OPEN FONT LICENSE');
  expect(await page.textContent('#count')).toBe('9 tiles show the styles of 8 of 8 icons.');
  expect(await names()).toHaveLength(9);

  await page.keyboard.type('/garbage');
  expect([await names(), await page.textContent('#count')]).toEqual([['trash'], '1 of 8 icons.']);
  await page.fill('#search', 'clock');
  for (const key of ['ArrowDown', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  await expect.poll(clipboard).toBe('<i class="si si-regular si-clock" aria-hidden="true"></i>');

  await page.fill('#search', '');
  await page.selectOption('#style', 'regular');
  expect(await names()).toEqual(['clock']);
  await page.selectOption('#style', '');
  await page.selectOption('#source', { label: 'Bootstrap Icons' });
  await page.selectOption('#copy', 'unicode');
  await page.click('._tile');
  await expect.poll(clipboard).toBe('f3e6');
  expect(faults).toEqual([]);
});

test('finds all that the page shows and copies', async () => {
  const { find } = await open('out');
  const codePoints = ['f3e6', 'U+F3E6', '\\f3e6', '\\uF3E6', '0xf3e6', '&#xf3e6;', '\uf3e6'];
  const table = [
    ...[...codePoints, '.si-gem', 'bi bi-gem'].map((query) => [query, ['gem']]),
    ['si-ge', ['gem']],
    ['fas fa-clock', ['clock']],
    ['far fa-clock fa-2x', ['clock', 'clock']],
    ['si-plus', ['plus', 'plus-minus']],
    ['fa-solid fa-rocket', ['rocket']],
    ['<i class="si si-regular si-clock" aria-hidden="true"></i>', ['clock']],
    ['<i class="si">gem</i>', ['gem']],
    ['首页', ['u9996-u9875']],
    ['3e', []],
    ['mdi-rocket', []],
  ];
  for (const [query, names] of table) expect(await find(query), query).toEqual(names);
});

test('shows ligatures, and copies one only where it draws the tile', async () => {
  const { page, find, clipboard } = await open('out');
  expect(await page.textContent('#ligatures code')).toBe('<i class="si">gem</i>');
  const { width, height } = await page.locator('#ligatures i').boundingBox();
  expect(width / height).toBeCloseTo(1, 1);
  await page.selectOption('#copy', 'ligature');
  await find('clock');
  await page.locator('._tile').first().click();
  await expect.poll(clipboard).toBe('<i class="si" aria-hidden="true">clock</i>');
  await page.locator('._tile').last().click();
  await expect.poll(clipboard).toBe('<i class="si si-regular si-clock" aria-hidden="true"></i>');
  expect(await page.textContent('#toast')).toContain('No ligature');
});

test('keeps a wide logo in its tile and out of the helpers', async () => {
  const { page } = await open('out');
  const tile = page.locator('._tile', { hasText: 'arrow-logo' });
  for (const size of ['32', '96']) {
    await page.fill('#size', size);
    const outer = await tile.boundingBox();
    const inner = await tile.locator('i').boundingBox();
    expect(inner.x).toBeGreaterThan(outer.x);
    expect(inner.x + inner.width).toBeLessThan(outer.x + outer.width);
    expect(inner.width).toBeGreaterThan(outer.width * 0.75);
  }
  expect(await page.getAttribute('.si-flip-both', 'class')).toBe('si si-rocket si-flip-both');
});

test('applies what the controls show after Back', async () => {
  const { page, names, glyphLook } = await open('out');
  expect([await page.inputValue('#colour'), await glyphLook()]).toEqual([
    '#1f1d1a',
    expect.stringContaining('rgb(31, 29, 26)'),
  ]);
  await page.selectOption('#style', 'regular');
  await page.fill('#size', '64');
  await page.fill('#colour', '#0000ff');
  const state = async () => [await page.inputValue('#style'), await names(), await glyphLook()];
  const chosen = ['regular', ['clock'], '64px rgb(0, 0, 255)'];
  expect(await state()).toEqual(chosen);
  write({ 'other.html': '' });
  await page.goto(fileUrl('other.html'));
  await page.goBack();
  await expect.poll(state).toEqual(chosen);
});

test.for(['light', 'dark'])('is accessible and fits a phone in %s', async (colorScheme) => {
  const { page, faults, glyphLook } = await open('out', { colorScheme, viewport: PHONE });
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const before = await glyphLook();
  await page.click('#theme');
  const chosen = await glyphLook();
  expect(chosen).not.toBe(before);
  await page.reload();
  expect(await glyphLook()).toBe(chosen);
  expect(faults).toEqual([]);
});

test("finds a vendor's class, and lends the helpers a letter where every icon is too wide", async () => {
  await build({
    ...quiet,
    outDir: 'vendor',
    vendorClasses: true,
    writeOutFiles: ['web'],
    sources: [
      { provider: 'svg', dir: 'svg', icons: ['arrow-logo'] },
      { provider: 'mdi', icons: ['home', 'cat'] },
    ],
  });
  const { page, faults, find } = await open('vendor');
  expect((await find('mdi mdi-home'))[0]).toBe('home');
  expect(await page.getAttribute('.si-flip-both', 'class')).toBe('_letter si-flip-both');
  expect(await page.locator('#copy [value=ligature]').count()).toBe(0);
  expect(faults).toEqual([]);
});

const galleryOf = async (icons, options) => {
  const sources = [{ provider: 'mdi', icons, outlineVariants: false }];
  await build({ ...quiet, outDir: 'small', formats: ['ttf'], sources, ...options });
};

test.for([
  [['circle'], 'circle'],
  [['circle', 'plus', 'arrow-up'], 'arrow-up'],
  [['arrow-up', 'cat', 'check', 'weather-sunset'], 'check'],
])('of %j, shows the helpers on %s', async ([icons, name]) => {
  await galleryOf(icons);
  expect(read('small/index.html')).toContain(`"lopsided":"si si-${name}"`);
});

test.for([
  [{}, '<link rel="stylesheet" href="css/all.css">'],
  [{ paths: { css: 'my styles/icons.css' } }, 'href="../my%20styles/icons.css"'],
  [{ paths: { css: 'one.css' }, outputPackages: true }, 'href="css/all.css"', PACKAGE],
  [{ writeOutFiles: ['web', 'scss'] }, '@use "scss/all.scss";'],
  [{ writeOutFiles: ['web', 'less'] }, '@import "less/all.less";'],
  [{ writeOutFiles: ['web'] }, 'This build wrote no stylesheet.'],
])('says which stylesheet to load with %j', async ([options, line, folder = 'small']) => {
  await galleryOf(['check'], options);
  const html = read(`${folder}/index.html`);
  expect(html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toContain(line);
});

test('has an example of `data-attribute`', async () => {
  await galleryOf(['check'], { cssChoices: ['data-attribute'] });
  const { page } = await open('small');
  expect(await page.textContent('#examples code')).toBe('data-icon="check"');
  const content = (icon) => getComputedStyle(icon, '::before').content;
  expect(await page.$eval('[data-icon]', content)).toMatch(/\p{Private_Use}/u);
});

test('puts a backdrop behind colours that the theme would hide', async () => {
  const halves = (left, right) =>
    `<svg viewBox="0 0 24 24"><path fill="${left}" d="M0 0H12V24H0z"/><path fill="${right}" d="M12 0H24V24H12z"/></svg>`;
  write({
    'colours/dark.svg': halves('navy', 'red'),
    'colours/flag.svg': halves('white', 'red'),
    'colours/pale.svg': halves('white', 'ivory'),
  });
  await galleryOf([], { sources: [{ provider: 'svg', dir: 'colours', colors: true }] });
  const { page } = await open('small');
  const backed = () =>
    page.$$eval('._glyph', (glyphs) =>
      glyphs
        .filter((glyph) => getComputedStyle(glyph).backgroundColor !== 'rgba(0, 0, 0, 0)')
        .map((glyph) => glyph.nextElementSibling.textContent),
    );
  expect(await backed()).toEqual(['pale']);
  await page.click('#theme');
  expect(await backed()).toEqual(['dark']);
  expect(await page.locator('._letter').count()).toBe(0);
});

describe('with 13,000 icons', () => {
  let allNames;
  beforeAll(async () => {
    const everything = [MdiProvider, FaFreeProvider, BiProvider, MiProvider].map(
      (Provider) => new Provider(['__all__']),
    );
    const { icons } = await subsetIconfont(everything, 'all', {
      ...quiet,
      formats: ['ttf'],
      writeOutFiles: ['web', 'webfonts'],
    });
    allNames = Object.keys(icons);
  });

  test.for([{ width: 1280, height: 720 }, PHONE])(
    'keeps the document small, and the search and its results in sight at $width px',
    async (viewport) => {
      expect(allNames.length).toBeGreaterThan(13_000);
      const { page, names } = await open('all', { viewport });
      await page.locator('._tile').first().press('End');
      expect((await names()).length).toBeLessThan(300);
      expect(await page.textContent(':focus ._name')).toBe(allNames.at(-1));

      const isInSight = (selector) =>
        page.$eval(selector, (element) => {
          const { x, y } = element.getBoundingClientRect();
          return element.contains(document.elementFromPoint(x + 10, y + 10));
        });
      expect(await isInSight('#search')).toBe(true);
      await page.keyboard.type('/arrow');
      expect(await isInSight('._tile')).toBe(true);
    },
  );

  test('keeps the place when a phone turns', async () => {
    const { page } = await open('all', { viewport: PHONE });
    const name = await scrollToMiddle(page);
    const before = await namesInSight(page);
    for (let turns = 0; turns < 4; turns++) {
      await turn(page);
      expect(await namesInSight(page)).toContain(name);
    }
    expect(await namesInSight(page)).toEqual(before);
  });

  test('keeps the place when Size moves, and after Back', async () => {
    const { page } = await open('all');
    const name = await scrollToMiddle(page);
    for (const size of ['96', '16', '80']) {
      await page.fill('#size', size);
      expect(await namesInSight(page), size).toContain(name);
    }
    await page.evaluate(() => scrollTo(0, 50_000));
    const before = await namesInSight(page);
    write({ 'other.html': '' });
    await page.goto(fileUrl('other.html'));
    await page.goBack();
    await expect.poll(() => namesInSight(page)).toEqual(before);
  });

  test('moves the focus to a tile in sight after scrolling', async () => {
    const { page } = await open('all');
    const table = [
      ['body', 'Tab'],
      ['#theme', 'Tab'],
      ['#colour', 'Tab'],
      ['._tile', 'Tab'],
      ['._tile', 'Shift+Tab'],
      ['#search', 'ArrowDown'],
    ];
    for (const [from, key] of table) {
      await page.focus(from);
      const name = await scrollToMiddle(page);
      await page.keyboard.press(key);
      expect(await page.textContent(':focus ._name'), `${key} from ${from}`).toBe(name);
      await page.keyboard.press('Shift+Tab');
      expect(await page.getAttribute(':focus', 'id')).toBe('colour');
      expect(await namesInSight(page)).toContain(name);
      await page.press('#icons [tabindex="0"]', 'Home');
    }
  });

  test('ranks whole words and aliases first', async () => {
    const { page, find } = await open('all');
    await page.selectOption('#source', { label: 'Material Design Icons' });
    for (const [query, name] of Object.entries({ add: 'plus', edit: 'pencil', search: 'magnify' }))
      expect((await find(query))[0], query).toMatch(new RegExp(`^${name}(-mdi)?$`));
  });

  test('shows the longest names in full on a phone', async () => {
    const { page } = await open('all', { viewport: PHONE });
    const longest = allNames.toSorted((a, b) => b.length - a.length).slice(0, 5);
    for (const name of longest) {
      await page.fill('#search', name);
      const cut = await page.$eval('._tile', (tile) =>
        [tile, tile.querySelector('._name')].some((one) => one.scrollHeight > one.clientHeight + 1),
      );
      expect(cut, name).toBe(false);
    }
  });

  test('prints every tile that matches, black on white', async () => {
    const { page } = await open('all', { colorScheme: 'dark' });
    await page.selectOption('#style', 'brands');
    const count = parseInt(await page.textContent('#count'));
    expect(count).toBeGreaterThan(400);
    await page.evaluate(() =>
      addEventListener('beforeprint', () => {
        window.printed = document.querySelectorAll('#sheet ._tile').length;
      }),
    );
    const pdf = (await page.pdf()).toString('latin1');
    expect(await page.evaluate('printed')).toBe(count);
    expect(pdf.match(/\/Type \/Page\b/g).length).toBeGreaterThan(count / 100);
    await page.emulateMedia({ media: 'print' });
    expect(await page.$eval('body', (body) => getComputedStyle(body).color)).toBe('rgb(0, 0, 0)');
  });
});
