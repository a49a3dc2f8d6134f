import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as fontkit from 'fontkit';
import {
  BiProvider,
  Fa4Provider,
  FaFreeProvider,
  MdiProvider,
  MiProvider,
  subsetIconfont,
} from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { allocate } from '../../../src/core/plan/allocate.ts';
import { Cache } from '../../../src/base/cache/cache.ts';
import { makeFaces } from '../../../src/core/plan/make-faces.ts';
import { fileUrl, fontsLoaded, link, newPage } from '../../support/browser.ts';
import { casesOf, wrongGlyphs } from '../../support/pixels.ts';
import {
  filesIn,
  installed,
  project,
  quiet,
  read,
  readJson,
  rejectedByOts,
  root,
  write,
} from '../../support/project.ts';
import { VENDORS } from '../../support/vendors.ts';

beforeEach(() => void project());

const merged = (providers, options) =>
  subsetIconfont(providers, 'out', { ...quiet, merge: true, ...options });
const ours = () => link('out/css/all.min.css');
const openFont = (name = 'subset-iconfont') =>
  fontkit.create(readFileSync(`out/webfonts/${name}.ttf`));

function workload(name) {
  const { mdi, fa, bi, mi } = readJson(join(root, `bench/workloads/${name}.json`));
  return [
    new MdiProvider(mdi),
    new FaFreeProvider(fa, { packageDir: installed('fa6') }),
    new BiProvider(bi),
    new MiProvider(mi),
  ];
}

test("one font holds every source and style, drawn right, in 0.60 of subset-iconfont's bytes", async () => {
  const result = await merged(workload('app'));
  expect(filesIn('out/webfonts')).toEqual(['subset-iconfont.ttf', 'subset-iconfont.woff2']);
  expect(rejectedByOts('out')).toEqual([]);
  expect(statSync('out/webfonts/subset-iconfont.woff2').size).toBeLessThanOrEqual(0.6 * 16_664);
  // Unlike the peer's CSS, ours has both spellings of Material's names, and right-to-left rules.
  expect(gzipSync(read('out/css/all.min.css')).length).toBeLessThanOrEqual(1.05 * 3116);
  const packages = { mdi: '@mdi', fa6: '@fortawesome', bi: 'bootstrap', mi: 'material-icons' };
  for (const [id, name] of Object.entries(packages)) {
    const own = Object.entries(result.icons).filter(([, icon]) =>
      icon.metaFromPackage.packageInfo.startsWith(name),
    );
    const cases = casesOf({ ...result, icons: Object.fromEntries(own) }, (icon, style) =>
      VENDORS[id].markup(icon.originalName, style),
    );
    expect(await wrongGlyphs(link(VENDORS[id].css), ours(), cases)).toEqual([]);
  }
});

test("the large workload takes 0.75 of subset-iconfont's bytes", async () => {
  await merged(workload('large'));
  expect(statSync('out/webfonts/subset-iconfont.woff2').size).toBeLessThanOrEqual(0.75 * 110_784);
});

test('each style has a private-use code point, and equal outlines are stored once', async () => {
  const { icons } = await merged([
    new FaFreeProvider(['home', 'house', 'plus']),
    new MiProvider(['add']),
  ]);
  const codes = Object.values(icons).flatMap(({ unicodes }) => Object.values(unicodes));
  expect(codes).toEqual(Array.from(codes, () => expect.stringMatching(/^e00.$/)));
  expect(new Set(codes).size).toBe(codes.length);
  const glyph = (code) => openFont().glyphForCodePoint(Number.parseInt(code, 16)).id;
  expect(glyph(icons.home.unicode)).toBe(glyph(icons.house.unicode));
  expect(glyph(icons.add.unicodes.sharp)).toBe(glyph(icons.add.unicodes.outlined));
  expect(glyph(icons.add.unicodes.round)).not.toBe(glyph(icons.add.unicodes.outlined));
});

test('ligatures draw names, also where one starts another', async () => {
  const names = ['star', 'star-half', 'star-half-stroke', 'r', '0', '500px'];
  await merged([new FaFreeProvider(names), new BiProvider(['123'])], { ligatures: true });
  const cases = [...names, '123', 'star_half'].map((name) => ({
    label: `ligature ${name}`,
    expected: `<i class="si si-${name.replace('_', '-')}"></i>`,
    actual: `<i class="si" style="text-rendering: ${name === '123' ? 'auto' : 'geometricPrecision'}">${name}</i>`,
  }));
  expect(await wrongGlyphs(ours(), ours(), cases)).toEqual([]);
  expect(rejectedByOts('out')).toEqual([]);
  await expect(
    merged([new BiProvider(['x', 'gem'])], { ligatures: true, chunkSize: 1 }),
  ).rejects.toThrow(/"ligatures".*"chunkSize"/);
});

test('7,000 icons go on in plane 15, with all their ligatures', async () => {
  const { icons } = await merged([new MdiProvider(['__all__'])], {
    ligatures: true,
    writeOutFiles: ['webfonts'],
  });
  const codes = Object.values(icons).map(({ unicode }) => unicode);
  expect(codes.slice(6399, 6401)).toEqual(['f8ff', 'f0000']);
  const font = openFont();
  const names = Object.keys(icons).filter((_, index) => index % 50 === 0);
  expect(names.map((name) => font.layout(name).glyphs.map(({ id }) => id))).toEqual(
    names.map((name) => [font.glyphForCodePoint(Number.parseInt(icons[name].unicode, 16)).id]),
  );
  expect(rejectedByOts('out')).toEqual([]);
});

test.for([true, false])('codepoints pins some, and others make way (merge: %s)', async (merge) => {
  const providers = [new BiProvider(['alarm', 'gem', 'x'])];
  const { icons, warnings } = await merged(providers, {
    merge,
    codepoints: { x: 0xe000, gem: 0xf102, alram: 0xe100 },
  });
  expect(Object.values(icons).map(({ unicode }) => unicode)).toEqual(['e001', 'f102', 'e000']);
  expect(warnings).toEqual([expect.stringMatching(/"alram".*"alarm"/)]);
  await expect(merged(providers, { codepoints: { x: 0xe000, gem: 0xe000 } })).rejects.toThrow(
    /bi:gem and bi:x.*U\+E000/,
  );
  await expect(merged(providers, { codepoints: { x: 0xd800 } })).rejects.toThrow('"codepoints.x"');
});

test('a page loads only the chunks that it uses', async () => {
  await merged([new Fa4Provider(['anchor', 'bell', 'car', 'cog', 'star'])], {
    chunkSize: 2,
    formats: ['woff2'],
  });
  expect(filesIn('out/webfonts')).toEqual(
    [1, 2, 3].map((number) => `subset-iconfont-${number}.woff2`),
  );
  write({ 'page.html': `${ours()}<i class="si si-cog"></i>` });
  const page = await newPage();
  const fonts = [];
  page.on('request', (request) => fonts.push(...(/iconfont-\d/.exec(request.url()) ?? [])));
  await page.goto(fileUrl('page.html'));
  await fontsLoaded(page);
  expect(fonts).toEqual(['iconfont-2']);
  const cases = [
    { label: 'chunk', expected: VENDORS.fa4.markup('star'), actual: '<i class="si si-star"></i>' },
  ];
  expect(await wrongGlyphs(link(VENDORS.fa4.css), ours(), cases)).toEqual([]);
});

test('more glyphs than a font holds is an error that names chunkSize', async () => {
  const members = Array.from({ length: 65_535 }, (_, index) => ({
    icon: { name: `i${index}` },
    variants: [
      {
        codePoint: 0xf0000 + index,
        glyph: { unitsPerEm: 512, advance: index + 600, data: Buffer.alloc(0) },
      },
    ],
  }));
  const layout = { fileStem: 'big', family: 'Big', members, overrides: {} };
  await expect(makeFaces([layout], [], { formats: ['ttf'] }, new Cache())).rejects.toThrow(
    /65,535.*"chunkSize"/,
  );
  const claims = Array.from({ length: 140_000 }, (_, index) => ({ key: `k${index}`, drawing: '' }));
  expect(() => allocate(claims)).toThrow('No private-use code point is left');
});

test('inline needs no font file', async () => {
  await merged([new BiProvider(['gem'])], { inline: true, writeOutFiles: ['css'] });
  const cases = [
    { label: 'inline', expected: VENDORS.bi.markup('gem'), actual: '<i class="si si-gem"></i>' },
  ];
  expect(await wrongGlyphs(link(VENDORS.bi.css), ours(), cases)).toEqual([]);
});

test('hashFileNames follows the content, and the old files go', async () => {
  await merged([new BiProvider(['gem'])], { hashFileNames: true, formats: ['woff2'] });
  const [first] = filesIn('out/webfonts');
  await merged([new BiProvider(['x'])], { hashFileNames: true, formats: ['woff2'] });
  expect(filesIn('out/webfonts')).toEqual([
    expect.stringMatching(/^subset-iconfont\.[\da-f]{10}\.woff2$/),
  ]);
  expect(filesIn('out/webfonts')).not.toContain(first);
  expect(read('out/css/all.css')).toContain(`/${filesIn('out/webfonts')[0]}")`);
});
