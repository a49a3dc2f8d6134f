import { readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { FaFreeProvider, Provider, subsetIconfont } from 'iconweld';
import { expect, test } from 'vitest';
import { iconweld, installed, project, quiet, snapshot, write } from '../support/project.ts';
import { svg, writeIcons } from '../support/svg.ts';

const MERGED = { merge: true, formats: ['ttf'], writeOutFiles: ['webfonts'] };
const FA4 = installed('font-awesome/fonts/fontawesome-webfont.ttf');
const FA4_CSS = installed('font-awesome/css/font-awesome.css');

/** Each drawn glyph's width and box, in ems. */
function extents() {
  const font = fontkit.create(readFileSync('out/webfonts/subset-iconfont.ttf'));
  return Array.from({ length: font.numGlyphs - 1 }, (_, id) => font._getBaseGlyph(id + 1))
    .filter(({ path }) => path.commands.length > 0)
    .map(({ advanceWidth, path: { bbox } }) =>
      [advanceWidth, bbox.minX, bbox.minY, bbox.maxX, bbox.maxY].map((n) => n / font.unitsPerEm),
    );
}

function build(sources, options = MERGED) {
  write({ 'iconweld.config.json': { outDir: 'out', ...options, sources } });
  const { status, stderr } = iconweld('build');
  expect(status, stderr).toBe(0);
  return stderr;
}

const near = (rows) => rows.map((row) => row.map((length) => expect.closeTo(length, 2)));
/** What a padding of a quarter makes of an extent. */
const halved = ([width, left, bottom, right, top]) => [
  width / 2 + 0.5,
  left / 2 + 0.25,
  bottom / 2 + 0.1875,
  right / 2 + 0.25,
  top / 2 + 0.1875,
];

test('padding moves the glyphs of every provider alike, with their tones, colours and layers', async () => {
  project();
  writeIcons({
    flag: svg('<path fill="red" d="M0 0h9v24H0z"/><path fill="blue" d="M12 6h9v9h-9z"/>'),
  });
  build([{ provider: 'svg', dir: 'icons', colors: true }], { ...MERGED, outDir: 'colour' });
  write({
    'layers.css': `.i-two::before { content: "\\f111"; opacity: 0.3 }
      .i-two::after { content: "\\f067"; position: absolute; left: 0 }`,
  });
  const sources = [
    { provider: 'fa', icons: ['users'] },
    { provider: 'fa4', icons: ['anchor'] },
    { provider: 'mdi', icons: ['cat'] },
    { provider: 'bi', icons: ['gem'] },
    { provider: 'mi', icons: ['savings'], styles: ['two-tone'] },
    { provider: 'ms', icons: ['home'], styles: ['sharp'] },
    { provider: 'font', file: 'colour/webfonts/subset-iconfont.ttf', colors: true },
    { provider: 'font', file: FA4, css: 'layers.css', icons: ['two'] },
    { provider: 'css', stylesheets: [FA4_CSS], icons: ['bug'] },
  ];
  build(sources);
  const before = extents();
  expect(before).toHaveLength(13);
  expect(build(sources.map((source) => ({ ...source, padding: 0.25 })))).not.toMatch(/padding/);
  expect(extents()).toEqual(near(before.map(halved)));
});

test.for([
  ['users', { fixedWidth: true }, { 0: 1, 1: 0, 3: 1 }],
  ['mobile', { fixedWidth: 2, align: 'right', verticalAlign: 'baseline' }, { 0: 2, 2: 0, 3: 2 }],
  ['circle', { fit: 'ink', padding: 0.125 }, [1, 0.125, 0, 0.875, 0.75]],
  ['house', { fixedWidth: 2, perIcon: { home: { fixedWidth: 3 } } }, { 0: 3 }],
])('a provider class lays out %s by %j', async ([name, options, expected]) => {
  project();
  const source = new FaFreeProvider([name], { styles: ['solid'], ...options });
  await subsetIconfont([source], 'out', { ...MERGED, ...quiet });
  for (const [at, length] of Object.entries(expected))
    expect(extents()[0][at]).toBeCloseTo(length, 2);
});

test('a layout that moves nothing changes no byte', () => {
  project();
  build([{ provider: 'mdi', icons: ['cat'] }], {});
  const before = snapshot('out');
  build([{ provider: 'mdi', icons: ['cat'], fixedWidth: true }], {});
  expect(snapshot('out')).toEqual(before);
});

test("the manual's settings make the packages' discs one size", () => {
  project();
  const full = { fixedWidth: true, padding: 0.083 };
  const inset = { fixedWidth: true };
  build([
    { provider: 'fa', icons: ['circle'], styles: ['solid'], ...full },
    { provider: 'bi', icons: ['circle-fill'], ...full },
    { provider: 'mdi', icons: ['circle'], outlineVariants: false, ...inset },
    { provider: 'mi', icons: ['circle'], styles: ['filled'], ...inset },
    { provider: 'ms', icons: ['circle'], styles: ['sharp'], ...inset },
  ]);
  expect(extents().map(([width, left, , right]) => [width, right - left])).toEqual(
    near(Array.from({ length: 5 }, () => [1, 0.833])),
  );
});

class Shapes {
  #glyphs = {
    box: { svg: svg('<path d="M0 0h24v12H0z"/>'), label: 'box' },
    bug: { font: FA4, text: '\uf188' },
  };
  prefix = 'own';
  fontName = 'Own';
  fontFileName = 'own';
  packageInfo = 'own@1';
  get styles() {
    return ['normal'];
  }
  names() {
    return Object.keys(this.#glyphs);
  }
  find(name) {
    return this.#glyphs[name] && { name, styles: this.styles, glyph: () => this.#glyphs[name] };
  }
}

class Own extends Provider {
  open() {
    return new Shapes();
  }
}

test("a user's provider is laid out, unless it has another meaning for the option", async () => {
  project();
  const make = (options) =>
    subsetIconfont([new Own(['__all__'], options)], 'out', { ...MERGED, ...quiet });
  await make();
  const before = extents();
  await make({ padding: 0.25 });
  expect(extents()).toEqual(near(before.map(halved)));
  const { warnings } = await make({ padding: '4px' });
  expect(warnings).toEqual([expect.stringContaining('"padding" of Own does not size')]);
  expect(extents()).toEqual(before);
});

test.for([
  [
    /since it stays variable/,
    { provider: 'ms', styles: ['sharp'], axes: { FILL: { min: 0, max: 1 } } },
    {},
  ],
  [/since "vendorClasses" keeps/, { provider: 'mdi' }, { vendorClasses: true }],
])('where nothing can be moved, a warning says %s', ([reason, source, options]) => {
  project();
  build([{ ...source, icons: ['home'] }], options);
  const before = snapshot('out');
  expect(build([{ ...source, icons: ['home'], padding: 0.25 }], options)).toMatch(reason);
  expect(snapshot('out')).toEqual(before);
});
