import { readFileSync, statSync } from 'node:fs';
import fc from 'fast-check';
import * as fontkit from 'fontkit';
import {
  BiProvider,
  FontProvider,
  MiProvider,
  MsProvider,
  subsetIconfont,
  SvgProvider,
} from 'iconweld';
import { beforeAll, expect, test } from 'vitest';
import { link } from '../support/browser.ts';
import { casesOf, wrongGlyphs } from '../support/pixels.ts';
import { filesIn, installed, project, quiet, rejectedByOts, write } from '../support/project.ts';
import { writeIcons } from '../support/svg.ts';
import { VENDORS } from '../support/vendors.ts';

// One project, so that the cache spares each test the decoding of Material Symbols.
beforeAll(() => void project());

const ours = () => link('out/css/all.css');
const make = (providers, options) => subsetIconfont(providers, 'out', { ...quiet, ...options });

const TWENTY =
  'home search settings favorite delete star check_circle account-circle shopping_cart visibility info menu close add edit mail lock person notifications 10k'.split(
    ' ',
  );
const symbolsCss = link(installed('material-symbols/index.css'));
const settings = (axes) =>
  `font-variation-settings: ${Object.entries({ opsz: 24, ...axes }).map(([tag, value]) => `'${tag}' ${value}`)}`;
const symbol = (axes) => (icon, style) =>
  `<span class="material-symbols-${style}" style="${settings(axes)}">${icon.originalName.replaceAll('-', '_')}</span>`;

test.for([{}, { FILL: 1 }, { FILL: 1, wght: 700, GRAD: 200, opsz: 48 }])(
  "Material Symbols pinned at %j draw as the vendor's font",
  async (axes) => {
    const result = await make([new MsProvider(TWENTY, { axes })]);
    const cases = casesOf(result, symbol(axes));
    expect(cases).toHaveLength(60);
    expect(await wrongGlyphs(symbolsCss, ours(), cases)).toEqual([]);
    expect(rejectedByOts('out')).toEqual([]);
    expect(statSync('out/webfonts/ms-outlined-400.woff2').size).toBeLessThanOrEqual(3500);
  },
);

test.for([
  [
    { FILL: { min: 0, max: 1 }, wght: { min: 200, max: 700 } },
    [
      { FILL: 0, wght: 200 },
      { FILL: 1, wght: 700 },
    ],
  ],
  [{ FILL: 1, wght: { min: 100, max: 700 } }, [{ FILL: 1, wght: 100 }]],
])('a range stays a variable font of its own under merge: %j', async ([axes, points]) => {
  const { icons } = await make(
    [new MsProvider(TWENTY, { axes, styles: ['outlined', 'sharp'] }), new MiProvider(['pets'])],
    { merge: true, formats: ['woff2'] },
  );
  expect(filesIn('out/webfonts')).toEqual([
    'ms-outlined-400.woff2',
    'ms-sharp-400.woff2',
    'subset-iconfont.woff2',
  ]);
  expect(rejectedByOts('out')).toEqual([]);
  const { pets, ...symbols } = icons;
  for (const point of points) {
    const cases = casesOf({ prefix: 'si', icons: symbols }, symbol(point));
    expect(
      await wrongGlyphs(symbolsCss, `${ours()}<style>i { ${settings(point)} }</style>`, cases),
    ).toEqual([]);
  }
  const fixed = casesOf({ prefix: 'si', icons: { pets } }, (_, style) =>
    VENDORS.mi.markup('pets', style),
  );
  expect(await wrongGlyphs(link(VENDORS.mi.css), ours(), fixed)).toEqual([]);
});

test('a variable font shares the em box of the others', async () => {
  const box = async (axes) => {
    const { icons } = await make([new MsProvider(['circle'], { axes, styles: ['sharp'] })]);
    const font = fontkit.create(readFileSync('out/webfonts/ms-sharp-400.ttf'));
    return [
      font.ascent,
      font.descent,
      font.glyphForCodePoint(Number.parseInt(icons.circle.unicode, 16)).bbox,
    ];
  };
  expect(await box({ FILL: { min: 0, max: 1 } })).toEqual(await box({}));
});

test('a wrong axis is an error that names it', async () => {
  await expect(make([new MsProvider(['home'], { axes: { wght: 900 } })])).rejects.toThrow(
    /"axes.wght".*100 to 700/,
  );
  await expect(make([new MsProvider(['home'], { axes: { fill: 1 } })])).rejects.toThrow(
    /"axes.fill".*FILL/,
  );
});

test.for([
  'fontawesome-webfont.ttf',
  'fontawesome-webfont.woff',
  'fontawesome-webfont.woff2',
  'FontAwesome.otf',
  'fontawesome-webfont.svg',
])('icons come out of %s, named by its stylesheet, at their code points', async (name) => {
  const options = {
    file: installed(`font-awesome/fonts/${name}`),
    css: installed('font-awesome/css/font-awesome.min.css'),
  };
  const result = await make([new FontProvider(['close', 'times', 'anchor', 'bicycle'], options)], {
    merge: true,
  });
  expect(Object.values(result.icons).map(({ unicode }) => unicode)).toEqual([
    'f13d',
    'f206',
    'f00d',
    'f00d',
  ]);
  expect(
    await wrongGlyphs(
      link(VENDORS.fa4.css),
      ours(),
      casesOf(result, (icon) => VENDORS.fa4.markup(icon.originalName)),
    ),
  ).toEqual([]);
  expect(result.warnings).toEqual([]);
});

test('without a stylesheet, ligatures or glyph names name the icons; custom properties work too', async () => {
  const unicodeOf = async (name, file, css) => {
    const { icons } = await make([
      new FontProvider([name], { file: installed(file), css: css && installed(css) }),
    ]);
    return icons[name]?.unicode;
  };
  expect(await unicodeOf('account-circle', 'material-icons/iconfont/material-icons.woff2')).toBe(
    'e853',
  );
  expect(await unicodeOf('anchor', 'fa5/webfonts/fa-solid-900.woff2')).toBe('f13d');
  expect(await unicodeOf('home', 'fa6/webfonts/fa-solid-900.woff2', 'fa6/css/all.min.css')).toBe(
    'f015',
  );
});

test('a team keeps its font and code points, and adds or replaces icons', async () => {
  writeIcons({ a: '<circle cx="12" cy="12" r="9"/>', b: '<path d="M2 2h20v20z"/>' });
  await subsetIconfont(
    [new SvgProvider(['a', 'b'], { dir: 'icons', rename: { a: 'old', b: 'kept' } })],
    'lost',
    { prefix: 'icon', codepoints: { old: 0xe001, kept: 0xe000 } },
  );
  const { icons, warnings } = await make(
    [
      new BiProvider(['gem']),
      new FontProvider(undefined, {
        file: 'lost/webfonts/svg-icons.woff2',
        css: 'lost/css/all.min.css',
        exclude: ['old'],
      }),
      new SvgProvider(['b'], { dir: 'icons', rename: { b: 'old' } }),
    ],
    { merge: true },
  );
  expect(Object.entries(icons).map(([name, { unicode }]) => `${name} ${unicode}`)).toEqual([
    'gem e002',
    'kept e000',
    'old e001',
  ]);
  expect(warnings).toEqual([]);
});

test('a damaged font gives icons or an error that names the file', async () => {
  const fonts = [
    'fa6/webfonts/fa-v4compatibility.ttf',
    'fa6/webfonts/fa-v4compatibility.woff2',
    'fa5/webfonts/fa-regular-400.woff',
  ].map((file) => readFileSync(installed(file)));
  const damage = fc.tuple(
    fc.constantFrom(...fonts),
    fc.array(fc.tuple(fc.nat(1500), fc.nat(255)), { maxLength: 6 }),
    fc.option(fc.nat(4000), { freq: 2 }),
  );
  await fc.assert(
    fc.asyncProperty(damage, async ([font, edits, length]) => {
      const bytes = Buffer.from(font.subarray(0, length ?? undefined));
      for (const [at, value] of edits) bytes[at] = value;
      write({ 'broken.font': bytes });
      const outcome = await make([new FontProvider(undefined, { file: 'broken.font' })], {
        writeOutFiles: [],
        formats: ['ttf'],
        cache: false,
      }).then(
        ({ icons, warnings }) =>
          Object.keys(icons).length > 0 ? 'built' : `Warning: ${warnings[0]}`,
        (error) => `${error.name}: ${error.message}`,
      );
      expect(outcome).toMatch(/^built$|^(IconweldError|Warning): .*broken\.font/);
    }),
  );
});
