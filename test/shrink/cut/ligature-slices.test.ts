import { readFileSync } from 'node:fs';
import { create } from 'fontkit';
import { beforeAll, expect, test, vi } from 'vitest';
import { ligatureSlices } from '../../../src/shrink/cut/ligature-slices.ts';
import { boxFace } from '../../../src/shrink/guard/box-face.ts';
import { sliceOfName } from '../../../src/shrink/guard/name-hash.ts';
import { asIconFont, openFont } from '../../../src/site/fonts/icon-font.ts';
import { FontReader } from '../../../src/font/reader.ts';
import { decodeFont } from '../../../src/font/decode.ts';
import { show } from '../../support/browser.ts';
import { installed, project, rejectedByOts, sample, write } from '../../support/project.ts';

const ICONS = installed('material-icons/iconfont/material-icons.woff2');
const SYMBOLS = installed('material-symbols/material-symbols-outlined.woff2');

const thread = vi.hoisted(() => ({ code: undefined }));
vi.mock('node:worker_threads', async (original) => {
  const { Worker, ...rest } = await original();
  class ReplaceableWorker extends Worker {
    constructor(path, options) {
      super(thread.code ?? path, { ...options, eval: thread.code !== undefined });
    }
  }
  return { ...rest, Worker: ReplaceableWorker };
});

const open = async (path) =>
  asIconFont(await openFont(readFileSync(path), path), [], { setsOf: () => [] });
const withNames = (font, names) => ({ ...font, ligatures: new Set(names) });
const uncached = { store: { through: (_, compute) => compute() }, earlier: () => undefined };
const sliceFor = (slices, name) => slices[sliceOfName(name, slices.length)];
const paths = (font, text) => font.layout(text).glyphs.map(({ path }) => path.toSVG());

let icons;
let slices;
const progress = [];

beforeAll(async () => {
  icons = await open(ICONS);
  const onProgress = (_, done, total) => progress.push(done / total);
  slices = await ligatureSlices(icons, {}, { ...uncached, onProgress });
}, 120_000);

test('the slice of each name draws it as the whole font does', () => {
  const whole = create(readFileSync(ICONS));
  const opened = slices.map(({ data }) => create(data));
  const wrong = [...icons.ligatures].filter(
    (name) => `${paths(sliceFor(opened, name), name)}` !== `${paths(whole, name)}`,
  );
  expect(icons.ligatures.size).toBeGreaterThan(2000);
  expect(wrong).toEqual([]);
});

test('slices are small and numbered, have every letter, and pass the sanitizer', () => {
  const [hash] = slices[0].id.match(/^[\da-f]{8}/);
  expect(slices.map(({ id }) => id)).toEqual(slices.map((_, index) => `${hash}-${index}`));
  expect(Math.max(...slices.map(({ data }) => data.length))).toBeLessThan(2500);
  const some = sample(slices, 20);
  const letters = [...icons.letters].map((letter) => letter.codePointAt(0));
  for (const { data } of some)
    expect(create(data).characterSet).toEqual(expect.arrayContaining(letters));
  project();
  write(Object.fromEntries(some.map(({ id, data }) => [`slices/${id}.woff2`, data])));
  expect(rejectedByOts('slices')).toEqual([]);
});

test('progress is reported in rising order', () => {
  expect(progress.length).toBeGreaterThan(1);
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
});

test('earlier slices are taken only if all of them are there', async () => {
  const store = { through: vi.fn(async () => 'from the store') };
  const files = new Map(slices.map(({ id, data }) => [id, data]));
  const again = () => ligatureSlices(icons, {}, { store, earlier: (id) => files.get(id) });
  expect((await again()).every(({ data }, index) => data === slices[index].data)).toBe(true);
  expect(store.through).not.toHaveBeenCalled();
  files.delete(slices[7].id);
  expect(await again()).toBe('from the store');
});

test('a thread that takes a part and fails changes no slice', async () => {
  thread.code = `Atomics.add(require('node:worker_threads').workerData.job.next, 0, 1); throw 1;`;
  const alone = await ligatureSlices(icons, {}, uncached).finally(() => (thread.code = undefined));
  expect(alone.map(({ data }) => data.toString('hex'))).toEqual(
    slices.map(({ data }) => data.toString('hex')),
  );
});

test('a slice that no name falls in is still a font', async () => {
  const names = [...icons.ligatures].filter((name) => sliceOfName(name, 2) === 0).slice(0, 12);
  const [, empty] = await ligatureSlices(withNames(icons, names), {}, uncached);
  project();
  write({ 'slices/empty.woff2': empty.data });
  expect(rejectedByOts('slices')).toEqual([]);
});

test('a name that the font does not draw is an error', async () => {
  await expect(
    ligatureSlices(withNames(icons, ['home', 'no_such_icon']), {}, uncached),
  ).rejects.toThrow('it has no glyph for "no_such_icon"');
});

test('a slice follows the axes, and keeps the glyph that FILL swaps in', async () => {
  const symbols = withNames(await open(SYMBOLS), ['home', 'favorite', 'settings']);
  const [slice] = await ligatureSlices(symbols, {}, uncached);
  const reader = await FontReader.open(await decodeFont(slice.data, slice.id));
  expect(reader.vary({ FILL: 1 }).glyphOf('home')).not.toBe(reader.vary({}).glyphOf('home'));
  for (const location of [{ FILL: 1 }, { FILL: 0.5, wght: 250 }, { GRAD: 200, opsz: 40 }]) {
    const draw = (font, name) => font.vary(location).rawGlyph(font.glyphOf(name));
    for (const name of symbols.ligatures)
      expect(draw(reader, name)).toEqual(draw(symbols.reader, name));
  }
  const [fixed] = await ligatureSlices(
    symbols,
    { FILL: 1, GRAD: 0, opsz: 24, wght: 400 },
    uncached,
  );
  expect(fixed.id).not.toBe(slice.id);
  expect(fixed.data.length).toBeLessThan(slice.data.length);
});

test('any name is one box of 1 em in the box face, whatever features are off', async () => {
  const names = ['a', 'home', '3d_rotation', 'Arrow-left-2', ' padded ', 'w'.repeat(70)];
  const styles = ['', `font-feature-settings:'liga' 0,'rlig' 0,'ccmp' 0`, 'direction:rtl'];
  const boxes = styles.flatMap((style) => names.map((name) => `<b style="${style}">${name}</b>`));
  project();
  const page = await show(
    `<style>${await boxFace()}b{font:20px iwbox;display:inline-block}</style>${boxes.join('')}`,
  );
  const sizes = await page.$$eval('b', (all) =>
    all.map((box) => [box.offsetWidth, box.offsetHeight]),
  );
  expect(sizes).toEqual(boxes.map(() => [20, 20]));
});
