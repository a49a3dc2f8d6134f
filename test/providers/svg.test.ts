import { readFileSync } from 'node:fs';
import { getIconData, iconToHTML, iconToSVG } from '@iconify/utils';
import fc from 'fast-check';
import * as fontkit from 'fontkit';
import { FaFreeProvider, IconifyProvider, subsetIconfont, SvgProvider } from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { safeName } from '../../src/base/text/safe-name.ts';
import { link } from '../support/browser.ts';
import { wrongGlyphs } from '../support/pixels.ts';
import { installed, project, quiet, read, readJson, sample, write } from '../support/project.ts';
import { svg, writeIcons } from '../support/svg.ts';

beforeEach(() => void project());

const DOT = '<circle cx="12" cy="12" r="5"/>';
const make = (options, more) =>
  subsetIconfont([new SvgProvider(['__all__'], { dir: 'icons', ...options })], 'out', {
    ...quiet,
    ...more,
  });
const namesOf = async (options) => Object.keys((await make(options)).icons);

test('names come from paths, made safe', async () => {
  writeIcons({
    'social/arrowDown': DOT,
    'My Icon (1)': DOT,
    'c++': DOT,
    c: DOT,
    Café: DOT,
    搜: DOT,
    snake_case: DOT,
    XMLFile: DOT,
    '3D': DOT,
    'uEA01-pin': DOT,
  });
  write({ 'icons/LOUD.SVG': svg(DOT), 'icons/._fork.svg': 'x', 'icons/notes.txt': 'x' });
  const { icons } = await make({}, { merge: true });
  expect(Object.keys(icons)).toEqual([
    '3d',
    'c',
    'c-plus-plus',
    'cafe',
    'loud',
    'my-icon-1',
    'pin',
    'snake-case',
    'social-arrow-down',
    'u641c',
    'xml-file',
  ]);
  expect(icons.pin.unicode).toBe('ea01');
});

test('any text gives a safe name, which stays as it is', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      expect(safeName(text)).toMatch(/^[a-z\d][\w-]*$/i);
      expect(safeName(safeName(text))).toBe(safeName(text));
    }),
  );
});

test('files takes globs, backslashes and exclusions, and getIconId names them', async () => {
  writeIcons({ 'a/one': DOT, 'a/two': DOT, '[b]/three': DOT });
  expect(
    await namesOf({ dir: undefined, files: ['icons\\**\\*.svg', '!icons/a/two.svg'] }),
  ).toEqual(['a-one', 'b-three']);
  expect(await namesOf({ dir: undefined, files: 'icons/[b]/three.svg' })).toEqual(['three']);
  expect(
    await namesOf({
      files: 'a/*.svg',
      getIconId: (file) => `${file.basename}_${file.relativeDirPath}${file.index}`,
    }),
  ).toEqual(['one_a0', 'two_a1']);
  await expect(make({ dir: 'nowhere' })).rejects.toThrow(/"dir".*nowhere/);
});

test('two files with one name are an error that names both', async () => {
  writeIcons({ 'a/b': DOT, aB: DOT });
  await expect(make()).rejects.toThrow('icons/a/b.svg and icons/aB.svg are both named "a-b"');
});

test.for([
  [{}, [1024, 128, 256, 384, 384]],
  [{ fit: 'ink' }, [1024, 0, -64, 1024, 448]],
  [{ padding: 0.25 }, [768, 192, 224, 320, 288]],
  [{ align: 'right', verticalAlign: 'baseline' }, [1024, 768, 0, 1024, 128]],
  [{ align: 'left', verticalAlign: 'top' }, [1024, 0, 320, 256, 448]],
  [{ fixedWidth: true }, [512, 64, 224, 192, 288]],
  [
    { baselineOffset: -0.125, fixedWidth: true, perIcon: { a: { fixedWidth: 3 } } },
    [1536, 384, 192, 640, 320],
  ],
])('layout %j', async ([options, expected]) => {
  writeIcons({ a: svg('<path d="M2 1h4v2H2z"/>', 'viewBox="0 0 16 8"') });
  await make(options);
  const { advanceWidth, bbox } = fontkit
    .create(readFileSync('out/webfonts/svg-icons.ttf'))
    .glyphForCodePoint(0xe000);
  expect([advanceWidth, bbox.minX, bbox.minY, bbox.maxX, bbox.maxY]).toEqual(expected);
});

test("a package's SVG files land where its glyphs do, and bring its licence", async () => {
  const dir = installed('@fortawesome/fontawesome-free/svgs/solid');
  await subsetIconfont(
    [new SvgProvider(['circle'], { dir }), new FaFreeProvider(['circle'], { styles: ['solid'] })],
    'out',
    { ...quiet, merge: true },
  );
  const [own, vendor] = fontkit
    .create(readFileSync('out/webfonts/subset-iconfont.ttf'))
    .glyphsForString('\ue000\ue001');
  expect(own.bbox).toEqual(vendor.bbox);
  expect(read('out/font_licenses/svg-icons-LICENSE')).toContain('Font Awesome Free License');
});

test('the svg format is an SVG font with named glyphs', async () => {
  writeIcons({ bar: '<path d="M0 0h24v3H0z"/>' });
  await make({}, { formats: ['svg', 'woff2'], fontName: 'A & <B>' });
  expect(read('out/webfonts/svg-icons.svg')).toContain(
    'font-family="A &#38; &#60;B&#62;" units-per-em="384" ascent="336" descent="-48"',
  );
  expect(read('out/webfonts/svg-icons.svg')).toMatch(
    /<glyph glyph-name="bar" unicode="&#xE000;" horiz-adv-x="384" d="M0,288L0,336L384,336/,
  );
  expect(read('out/css/all.css')).toMatch(/svg-icons\.svg\?v=\w+#icons"\) format\("svg"\)/);
});

async function wrongIconifyGlyphs(set, packageDir, names) {
  const data = readJson(`${packageDir}/icons.json`);
  const { warnings } = await subsetIconfont(
    [new IconifyProvider(names, { set, packageDir, rename: (name) => `i-${name}` })],
    'out',
    quiet,
  );
  const cases = names.map((name) => {
    const { body, attributes } = iconToSVG(getIconData(data, name), { height: 64 });
    return {
      label: `${set} ${name}`,
      expected: iconToHTML(body, attributes),
      actual: `<i class="si si-i-${name}"></i>`,
    };
  });
  return [...warnings, ...(await wrongGlyphs('', link('out/css/all.css'), cases))];
}

test.for(['lucide', 'ph', 'fa'])(
  "Iconify's %s draws as Iconify's own code draws it",
  async (set) => {
    const dir = installed(`@iconify-json/${set}`);
    const { icons, aliases = {} } = readJson(`${dir}/icons.json`);
    const names = [...sample(Object.keys(icons), 40), ...sample(Object.keys(aliases), 15)];
    expect(await wrongIconifyGlyphs(set, dir, names)).toEqual([]);
    const { author, license } = readJson(`${dir}/info.json`);
    expect(read(`out/font_licenses/${set}-LICENSE`)).toContain(
      `by ${author.name} (${license.title})`,
    );
  },
);

test('Iconify aliases add up their flips and turns', async () => {
  const aliases = {
    turned: { parent: 'base', rotate: 1 },
    both: { parent: 'turned', hFlip: true },
    chain: { parent: 'both', rotate: 2, vFlip: true, hFlip: true },
    wider: { parent: 'base', width: 30 },
  };
  write({
    'set/package.json': { version: '1.0.0' },
    'set/icons.json': {
      prefix: 'set',
      height: 16,
      width: 24,
      left: -2,
      icons: { base: { body: '<path d="M0 1h20v4H5v9H0z"/>' } },
      aliases,
    },
  });
  expect(await wrongIconifyGlyphs('set', 'set', ['base', ...Object.keys(aliases)])).toEqual([]);
  await expect(new IconifyProvider(['a'], { set: 'tabler' }).makeFonts('out')).rejects.toThrow(
    'npm install --save-dev @iconify-json/tabler',
  );
});

test('a file in Windows-1252 has the letters that Latin-1 lacks', async () => {
  write({ 'icons/a.svg': Buffer.from(svg(`<title>c\x9cur \x80</title>${DOT}`), 'latin1') });
  expect((await make()).icons.a.svgDataObjects[0].svgData).toContain('cœur €');
});
