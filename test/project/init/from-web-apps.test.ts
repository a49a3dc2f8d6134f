import { cpSync, existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { link } from '../../support/browser.ts';
import { move } from '../../support/init-from.ts';
import { wrongGlyphs } from '../../support/pixels.ts';
import { filesIn, iconweld, installed, project, read, readJson } from '../../support/project.ts';
import { startStudio } from '../../support/studio.ts';
import { svg } from '../../support/svg.ts';

const CONFIG = 'iconweld.config.json';
const BOX = svg('<path d="M2 2h20v20H2z"/>');
const FA4 = installed('font-awesome/fonts/fontawesome-webfont.ttf');

const LEFT = 'M0 0h512v1024h-512z';
const RIGHT = 'M512 0h512v1024h-512z';
const moon = (name, code, icon, properties) => ({
  icon,
  properties: { name, code, ...properties },
});
const SELECTION = {
  IcoMoonType: 'selection',
  height: 1024,
  icons: [
    moon('home, house', 0xe900, { paths: [LEFT] }, { ligatures: 'dwelling, my home' }),
    moon('Wide', 0xe901, { paths: ['M-128 0h2176v512h-2176z'], width: 2048 }),
    moon('flag', 0xe902, {
      paths: [LEFT, RIGHT],
      isMulticolor: true,
      attrs: [{ fill: 'rgb(255, 0, 0)' }, { fill: 'rgb(0, 0, 255)' }],
    }),
    moon('首页', 0xe907, { paths: [LEFT] }),
    moon('gap', 0xe904, { paths: [] }),
    moon('twice', 0xe905, { paths: [LEFT] }),
    moon('twice', 0xe906, { paths: [RIGHT] }),
  ],
  preferences: { fontPref: { prefix: 'my-', metadata: { fontFamily: 'Mine' } } },
};

test("IcoMoon's selection moves with its aliases, ligatures, widths and colours", () => {
  project({ 'selection.json': SELECTION, 'icon-sources/Mine/home.svg': BOX });
  const { notes, glyph, font, css } = move('selection.json');
  expect(glyph('my-house')).toEqual({ ...glyph('my-home'), code: 'e900', ink: 0.5 });
  expect(glyph('my-Wide')).toMatchObject({ code: 'e901', width: 2, ink: 2.125 });
  expect(glyph('my-gap')).toMatchObject({ width: 1, ink: 0 });
  expect([glyph('my-twice').code, glyph('my-twice-2').code]).toEqual(['e906', 'e905']);
  expect(font.layout('dwelling').glyphs.map(({ id }) => id)).toEqual([
    font.glyphForCodePoint(0xe900).id,
  ]);
  expect(font.glyphForCodePoint(0xe902).layers.map(({ color }) => [color.red, color.blue])).toEqual(
    [
      [255, 0],
      [0, 255],
    ],
  );
  expect(css).toContain('[class^="my-"]');
  expect(css).toContain(String.raw`.my-\009996\009875::before`);
  expect(notes).toMatch(
    /"twice" is now "twice-2"[^]*not carried over: my home\.[^]*colours.*: flag\./,
  );
  expect(read('icon-sources/Mine/home.svg')).toBe(BOX);
});

test("IcoMoon's edited stylesheet gives more classes, and takes colours away", () => {
  project({
    'selection.json': SELECTION,
    'style.css': String.raw`.my-home:before, .x.my-hut::before { content: "\e900"; color: red } .my-flag .path1:before { content: "\e902" }`,
  });
  expect(iconweld('init', '--from', 'selection.json').status).toBe(0);
  const { codepoints, sources } = readJson(CONFIG);
  expect([codepoints.hut, codepoints.path1, sources[0].perIcon]).toEqual([
    0xe900,
    undefined,
    undefined,
  ]);
});

const FONTELLO = {
  name: 'mine',
  css_prefix_text: 'f-',
  units_per_em: 1792,
  ascent: 1536,
  glyphs: [
    { css: 'hook', code: 0xf13d, src: 'fontawesome' },
    {
      css: 'half',
      code: 0xe800,
      src: 'custom_icons',
      svg: { path: 'M0 0H500V1000H0Z', width: 1000 },
    },
    { css: 'unused', code: 0xe801, src: 'custom_icons', selected: false },
  ],
};

test("Fontello's config moves, with the stock icons of the font beside it", async () => {
  project({ 'config.json': FONTELLO });
  expect(iconweld('init', '--from', 'config.json')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Fontello's.*"hook".*font\/mine\.ttf/),
  });
  expect([CONFIG, 'icon-sources'].filter((path) => existsSync(path))).toEqual([]);
  cpSync(FA4, 'font/mine.ttf');
  const { glyph, notes } = move('config.json');
  expect(notes).toContain('other names for them: hook ("anchor")');
  expect(filesIn('icon-sources')).toEqual(['mine/half.svg', 'mine/hook.svg']);
  expect([glyph('f-half'), glyph('f-hook')]).toMatchObject([
    { code: 'e800', ink: 0.5 },
    { code: 'f13d' },
  ]);
  const cases = [
    {
      label: 'fontello',
      expected: '<i class="fa fa-anchor"></i>',
      actual: '<i class="f-hook"></i>',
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

test('the studio takes both, and keeps the code points that are free', async () => {
  project({}, []);
  const url = await startStudio();
  const post = async (path, body) =>
    (
      await fetch(new URL(path, url), {
        method: 'POST',
        body,
        headers: { origin: new URL(url).origin },
      })
    ).json();
  const upload = (name, body) => post(`/api/upload?name=${name}`, body);
  expect((await upload('package.json', '{}')).error).toMatch(/neither IcoMoon's/);
  expect((await upload('selection.json', JSON.stringify(SELECTION))).notes.join()).toContain(
    'my home',
  );
  await upload('selection.json', JSON.stringify(SELECTION));
  const glyphs = [{ ...FONTELLO.glyphs[1], code: 0xe900 }];
  const { notes } = await upload(
    'config.json',
    JSON.stringify({ ...FONTELLO, name: 'other', glyphs }),
  );
  expect(notes.join()).toMatch(/new code points.*: half\..*began with "f-"/);
  await post('/api/save');
  expect(readJson(CONFIG)).toMatchObject({
    prefix: 'my',
    codepoints: { home: 0xe900 },
    sources: [{ dir: 'icon-sources/Mine' }, { dir: 'icon-sources/other' }],
  });
});
