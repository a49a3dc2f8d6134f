import { cpSync, rmSync } from 'node:fs';
import { build } from 'iconweld';
import { expect, test } from 'vitest';
import { accessibilityFaults, fileUrl, newPage } from '../../support/browser.ts';
import { filesIn, iconweld, project, quiet, read, readJson, write } from '../../support/project.ts';

const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">${body}</svg>`;
const SQUARE = '<path d="M3 3h12v12H3z"/>';
const DISC = '<circle cx="12" cy="12" r="9"/>';
const pale = (opacity) => `${SQUARE}<path opacity="${opacity}" d="M16 16h6v6h-6z"/>`;
const coloured = (fill) => `<path fill="${fill}" d="M3 3h12v12H3z"/>`;
const fa = (icons, more) => ({ provider: 'fa', icons, ...more });

function art(dir, icons, more) {
  for (const [name, body] of Object.entries(icons)) write({ [`${dir}/${name}.svg`]: svg(body) });
  return { provider: 'svg', dir, icons: ['__all__'], ...more };
}

const release = (outDir, sources, options) =>
  build({ outDir, sources, formats: ['woff2'], cache: false, ...quiet, ...options });

function diff(...args) {
  const { status, stdout } = iconweld('diff', 'old', 'new', '--json', ...args);
  const { bytes: _, breaking, ...lists } = JSON.parse(stdout);
  expect(breaking).toBe(status === 1);
  return { status, ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length)) };
}

test('only what one can see counts as redrawn', async () => {
  project();
  const pairs = {
    'other-points': [SQUARE, '<path d="M15 15H9 3V3h12z"/>'],
    nudged: [DISC, '<circle cx="12.15" cy="12" r="9"/>'],
    'same-tone': [pale(0.3), pale(0.33)],
    'seen-moved': [DISC, '<circle cx="13" cy="12" r="9"/>'],
    'seen-dot': [SQUARE, `${SQUARE}<circle cx="20" cy="20" r="1"/>`],
    'seen-tone-lost': [pale(0.2), SQUARE],
    'seen-tone-darker': [pale(0.2), pale(0.5)],
    'seen-colour': [coloured('#c00'), coloured('#c60')],
  };
  for (const [side, dir] of ['old', 'new'].entries()) {
    const icons = Object.entries(pairs).map(([name, both]) => [name, both[side]]);
    const perIcon = { 'seen-colour': { colors: true } };
    await release(dir, [art(`${dir}-art`, Object.fromEntries(icons), { perIcon })]);
  }
  expect(diff().redrawn.map(({ name }) => name)).toEqual(
    Object.keys(pairs)
      .filter((name) => name.startsWith('seen'))
      .toSorted(),
  );
});

test('the same picture in a wider box is not redrawn', async () => {
  project();
  await release('old', [art('a', { box: SQUARE })]);
  write({ 'a/box.svg': svg(SQUARE).replace('0 0 24 24', '-6 0 36 24') });
  await release('new', [art('a', {})]);
  expect(diff()).toEqual({ status: 0, respaced: [{ name: 'box', style: 'normal' }] });
});

test.for([
  {},
  { merge: true, hashFileNames: true },
  { merge: true, chunkSize: 1 },
  { inline: true, writeOutFiles: ['css', 'metadata'] },
  { fontsUrl: 'https://cdn.example/fonts' },
])('pictures come from the fonts, with %j', async (options) => {
  project();
  const sources = (padding) => [fa(['clock']), art('art', { box: SQUARE }, { padding })];
  await release('old', sources(0), options);
  await release('new', sources(0.2), options);
  expect(diff()).toEqual({ status: 0, redrawn: [{ name: 'box', style: 'normal' }] });
});

test('icons, styles and licences that came or went, and their report', async () => {
  project();
  await release('old', [fa(['bell', 'clock', 'house', 'gem']), art('a', { box: SQUARE })]);
  await release('new', [
    fa(['bell', 'gem'], { rename: { gem: 'jewel' } }),
    fa(['clock'], { styles: ['regular'] }),
    art('b', { block: SQUARE }),
    { provider: 'bi', icons: ['alarm'] },
  ]);
  expect(diff('--report', 'report.html')).toMatchObject({
    status: 1,
    added: ['alarm'],
    removed: ['house'],
    renamed: [
      { from: 'gem', to: 'jewel', aliased: false },
      { from: 'box', to: 'block', aliased: false },
    ],
    stylesRemoved: [{ name: 'clock', style: 'solid' }],
    defaultStyles: [{ name: 'clock', from: 'solid', to: 'regular' }],
    licenses: expect.arrayContaining([
      { file: 'font_licenses/bootstrap-icons-LICENSE', after: expect.stringContaining('MIT') },
    ]),
  });
  expect(iconweld('diff', 'old', 'new').stdout).toContain('Removed: 1 (breaking)\n  house\n');

  const page = await newPage({ viewport: { width: 375, height: 700 } });
  await page.goto(fileUrl('report.html'));
  const shapes = await page
    .locator('section:has-text("Other default style") path')
    .evaluateAll((paths) => paths.map((path) => path.getAttribute('d')));
  expect(new Set(shapes).size).toBe(2);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  expect(await accessibilityFaults(page)).toEqual([]);
});

const gone = (kind, name) => ({ status: 1, gone: expect.arrayContaining([{ kind, name }]) });

test.for([
  [{ prefix: 'x' }, gone('prefix', 'si')],
  [{ cssChoices: [] }, gone('class', 'si-spin')],
  [{ fontName: 'Other' }, gone('family', 'subset iconfont')],
  [{ ligatures: false }, gone('ligature', 'gem')],
  [{ formats: ['ttf'] }, gone('file', 'webfonts/subset-iconfont.woff2')],
  [
    { codepoints: { gem: 0xe100 } },
    { status: 1, renumbered: [{ name: 'gem', style: 'solid', from: 'e000', to: 'e100' }] },
  ],
])('%j breaks consumers', async ([change, expected]) => {
  project();
  const sources = [fa(['gem'], { styles: ['solid'] })];
  const options = { merge: true, ligatures: true };
  await release('old', sources, options);
  await release('new', sources, { ...options, ...change });
  expect(diff()).toEqual(expected);
});

test('a rename with an alias is no break, until the alias goes', async () => {
  project();
  const sources = [fa(['gem'], { rename: { gem: 'jewel' } })];
  await release('old', [fa(['gem'])]);
  await release('new', sources, { aliases: { gem: 'jewel' } });
  expect(diff()).toEqual({ status: 0, renamed: [{ from: 'gem', to: 'jewel', aliased: true }] });
  await release('later', sources);
  expect(iconweld('diff', 'new', 'later')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('Removed: 1 (breaking)\n  gem\n'),
  });
  // The metadata's word is not enough.
  cpSync('later/css', 'new/css', { recursive: true });
  expect(diff()).toMatchObject(gone('class', 'si-gem'));
});

test("a vendor's classes, from Font Awesome 6 to 7", async () => {
  project({}, ['@fortawesome/fontawesome-free', 'fa6']);
  const options = { vendorClasses: true, scan: ['page.html'] };
  write({ 'page.html': '<i class="fa-solid fa-house"></i><i class="fa-solid fa-gem"></i>' });
  await release('old', [{ provider: 'fa', packageDir: 'node_modules/fa6' }], options);
  write({ 'page.html': '<i class="fa-solid fa-house"></i>' });
  await release('new', [{ provider: 'fa' }], options);
  expect(diff()).toMatchObject({
    status: 1,
    removed: ['gem'],
    redrawn: [{ name: 'house', style: 'solid' }],
  });
});

test('files as people keep them, and folders that cannot be compared', async () => {
  project();
  await release('old', [fa(['gem'])]);
  cpSync('old', 'new', { recursive: true });
  const license = 'new/font_licenses/fontawesome-free-LICENSE';
  for (const file of [license, 'new/metadata.json'])
    write({
      [file]: `\ufeff${read(file)
        .replaceAll('\n', '\r\n')
        .replace(/@7\.\d+/, '@8.0')}`,
    });
  expect(diff()).toEqual({ status: 0 });

  const refusal = (text) => ({ status: 2, stderr: expect.stringContaining(text) });
  write({ [`new/webfonts/${filesIn('new/webfonts')[0]}`]: 'damaged' });
  expect(iconweld('diff', 'old', 'new')).toMatchObject(refusal('fa-regular-400.woff2'));
  write({ 'new/metadata.json': { gem: { ...readJson('old/metadata.json').gem, unicodes: {} } } });
  expect(iconweld('diff', 'old', 'new')).toMatchObject(refusal('"gem" has no valid unicodes'));
  rmSync('new/metadata.json');
  expect(iconweld('diff', 'old', 'new')).toMatchObject(refusal('"metadata" in "writeOutFiles"'));
  expect(iconweld('diff', 'old', 'none')).toMatchObject(refusal('none is no folder'));
});

test('an icon that starts or stops being mirrored is listed', async () => {
  project();
  const sources = [art('art', { box: SQUARE, disc: DISC })];
  await release('old', sources, { mirrorInRtl: ['box'] });
  await release('new', sources, { mirrorInRtl: ['disc'] });
  expect(iconweld('diff', 'old', 'new').stdout).toContain(
    '  box (no longer mirrored)\n  disc (now mirrored)\n',
  );
});
