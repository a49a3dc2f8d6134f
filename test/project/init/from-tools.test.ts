import { cpSync } from 'node:fs';
import { ConfigError, MdiProvider, subsetIconfont, SvgProvider } from 'iconweld';
import { expect, test } from 'vitest';
import { link } from '../../support/browser.ts';
import { move } from '../../support/init-from.ts';
import { wrongGlyphs } from '../../support/pixels.ts';
import { iconweld, installed, project, quiet, readJson } from '../../support/project.ts';
import { svg } from '../../support/svg.ts';

const CONFIG = 'iconweld.config.json';
const DOT = svg('<circle cx="12" cy="12" r="9"/>');
const BOX = svg('<path d="M2 2h20v20H2z"/>');
const BAR = svg('<path d="M2 10h20v4H2z"/>');

test("init --from keeps fantasticon's names, markup and code points", async () => {
  const files = ['arrowDown', 'a_b', 'c d', 'Sub/z', 'B', 'x.y'];
  project({
    ...Object.fromEntries(files.map((name) => [`i/${name}.svg`, DOT])),
    '.fantasticonrc.cjs':
      "module.exports = { inputDir: './i', outputDir: 'o', prefix: 'ic', codepoints: { B: 61698 } }",
  });
  expect(iconweld('init', '--from', '.fantasticonrc.cjs').status).toBe(0);
  expect(iconweld('build').status).toBe(0);
  // As fantasticon 3.0 numbers these files.
  expect(readJson(CONFIG).codepoints).toEqual({
    B: 61698,
    'x-y': 61697,
    'c-d': 61699,
    arrowDown: 61700,
    a_b: 61701,
    'Sub-z': 61702,
  });
  const cases = [
    {
      label: 'fantasticon',
      expected: '<img src="i/B.svg">',
      actual: '<i class="ic-arrowDown"></i>',
    },
  ];
  expect(await wrongGlyphs('', link('o/css/all.css'), cases)).toEqual([]);
});

test('init --from takes a Fabric subset', async () => {
  project({
    'fabric/config/fabric-icons.json': {
      fontName: 'fabric-icons',
      glyphs: [{ name: 'Anchor', unicode: 'F13D' }],
    },
  });
  cpSync(
    installed('font-awesome/fonts/fontawesome-webfont.woff'),
    'fabric/fonts/fabric-icons-1a2b.woff',
  );
  iconweld('init', '--from', 'fabric/config/fabric-icons.json', '--out', 'out');
  expect(iconweld('build').stderr).toBe('');
  expect(readJson('out/metadata.json')).toMatchObject({ Anchor: { unicode: 'f13d' } });
  const cases = [
    {
      label: 'fabric',
      expected: '<i class="fa fa-anchor"></i>',
      actual: '<i class="ms-Icon ms-Icon--Anchor"></i>',
    },
  ];
  expect(
    await wrongGlyphs(
      link(installed('font-awesome/css/font-awesome.css')),
      link('out/css/all.css'),
      cases,
    ),
  ).toEqual([]);
});

test("fantasticon's aliases, spacers and odd names move, from an rc file that is a module", () => {
  const options = {
    inputDir: 'i',
    fontsUrl: './fonts',
    codepoints: { box: 0xea60, crate: 0xea60, gone: 0xea70 },
  };
  project({
    ...Object.fromEntries(
      ['box', 'a&b', 'стрелка', 'x--y', 'upDown', 'c(1)'].map((name) => [`i/${name}.svg`, BOX]),
    ),
    'i/up-down.svg': BAR,
    'i/gap.svg': '<svg viewBox="0 0 12 24"></svg>',
    '.fantasticonrc': `module.exports = ${JSON.stringify({ ...options, fontTypes: ['woff2'] })};`,
  });
  const { notes, glyph } = move('.fantasticonrc');
  expect(glyph('icon-crate')).toEqual({ ...glyph('icon-box'), code: 'ea60' });
  for (const name of ['aandb', 'strelka', 'x-y', 'upDown'])
    expect(glyph(`icon-${name}`).path).toBe(glyph('icon-box').path);
  expect(glyph('icon-up-down').path).not.toBe(glyph('icon-box').path);
  expect(glyph('icon-gap')).toMatchObject({ width: 0.5, ink: 0 });
  expect(notes).toMatch(/markup: "c\(1\)" is now "c-1"\.\n.*spacers: gap\.\n.*left out: gone\.\n/);
});

test.for([
  ['', {}],
  [
    'https://cdn.example/o/',
    { fontsUrl: 'https://cdn.example/o/webfonts', paths: { webfonts: 'o/webfonts' } },
  ],
])("fantasticon's fontsUrl %j", ([fontsUrl, expected]) => {
  project({ 'i/box.svg': BOX, 'rc.json': { inputDir: 'i', outputDir: 'o', fontsUrl } });
  expect(iconweld('init', '--from', 'rc.json').status).toBe(0);
  const config = readJson(CONFIG);
  expect({ fontsUrl: config.fontsUrl, paths: config.paths }).toEqual(expected);
});

test('a relative fontsUrl that leads to no font gets a warning', async () => {
  project({ 'i/box.svg': BOX });
  const warnings = async (fontsUrl) =>
    (
      await subsetIconfont([new SvgProvider(['box'], { dir: 'i' })], 'out', {
        fontsUrl,
        formats: ['ttf'],
        ...quiet,
      })
    ).warnings;
  expect(await warnings('.')).toEqual([
    expect.stringMatching(/to out\/css, which has no font.*"\.\.\/webfonts"/),
  ]);
  cpSync('out/webfonts', 'my fonts', { recursive: true });
  for (const url of ['../webfonts/', '../../my%20fonts', '/f', '~/f'])
    expect(await warnings(url)).toEqual([]);
});

test.for(['webfontDir', 'fontFileName'])(
  'a blank %s is refused, as by subset-iconfont',
  async (option) => {
    project();
    await expect(
      subsetIconfont([new MdiProvider(['plus'])], 'out', { [option]: '   ' }),
    ).rejects.toThrow(ConfigError);
  },
);

test("fantasticon's templates do not hide the change of baseline", () => {
  project(
    { 'icons/box.svg': BOX, 'old.json': { inputDir: 'icons', templates: { html: 'demo.hbs' } } },
    [],
  );
  const { stderr } = iconweld('init', '--from', 'old.json');
  expect(stderr).toContain('not carried over: templates');
  expect(stderr).toContain('icons sit 0.125 em lower');
});
