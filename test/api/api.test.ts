import { existsSync } from 'node:fs';
import { Writable } from 'node:stream';
import subset, {
  BiProvider,
  build,
  ConfigError,
  FaFreeProvider,
  MdiProvider,
  MiProvider,
  subsetIconfont,
} from 'iconweld';
import { beforeEach, expect, test, vi } from 'vitest';
import winston from 'winston';
import { filesIn, project, quiet, read, readJson, snapshot } from '../support/project.ts';

beforeEach(() => void project());

const providers = () => [
  new MdiProvider(['plus', 'circle', 'check']),
  new FaFreeProvider(['clock', '500px']),
];

test("writes subset-iconfont's files and returns its result", async () => {
  const result = await subset(providers(), 'out', { formats: ['TTF', 'woff2'] });
  expect(result).toMatchObject({
    prefix: 'si',
    fontName: 'Subset Iconfont',
    fontFileName: 'subset-iconfont',
    formats: ['ttf', 'woff2'],
    webfontDir: 'webfonts',
    generateMinCss: true,
    generateSourceMap: true,
    license: null,
    fontWeightDefault: 400,
  });
  const sheets = [
    'all',
    'subset-iconfont',
    'fa-solid',
    'fa-regular',
    'fa-brands',
    'material-design-icons-font-face',
  ];
  expect(filesIn('out')).toEqual(
    expect.arrayContaining([
      ...sheets.flatMap((name) =>
        ['css', 'css.map', 'min.css', 'min.css.map'].map((end) => `css/${name}.${end}`),
      ),
      ...sheets.map((name) => `scss/${name}.scss`),
      'webfonts/fa-solid-900.woff2',
      'webfonts/fa-brands-400.ttf',
      'webfonts/material-design-icons.woff2',
      'font_licenses/fontawesome-free-LICENSE',
      'font_licenses/material-design-icons-LICENSE',
      'index.html',
    ]),
  );
  expect(readJson('out/metadata.json')).toEqual(result.icons);
  expect(result.icons.clock).toMatchObject({
    unicode: 'f017',
    styles: ['solid', 'regular'],
    originalName: 'clock',
    svgDataObjects: [
      { style: 'solid', svgData: expect.stringContaining('<svg') },
      { style: 'regular' },
    ],
    metaFromPackage: {
      label: 'Clock',
      packageInfo: expect.stringMatching(/^@fortawesome\/fontawesome-free@7/),
    },
  });
  const blobs = Object.values(result.blobObject).flat();
  expect(blobs).toHaveLength(filesIn('out').length - 3);
  for (const { dir, name, data } of blobs) expect(read(`out/${dir}/${name}`)).toBe(String(data));
});

test('makeFonts writes under the font file name, with its licence', async () => {
  const { prefix, license } = await new MdiProvider(['plus']).makeFonts('out');
  expect(prefix).toBe('mdi');
  expect(read('out/material-design-icons/LICENSE')).toBe(license);
  expect(license).toMatch(/@mdi\/font@7[^]*Pictogrammers Free License\s+---/);
});

test('outputPackages adds each source by itself, under the shared prefix', async () => {
  await subsetIconfont(providers(), 'out', { outputPackages: true });
  const css = read('out/packages/fontawesome-free/css/all.css');
  expect(css).toContain('.si-clock::before');
  expect(css).not.toContain('.si-plus');
  expect(existsSync('out/packages/material-design-icons/LICENSE')).toBe(true);
});

test('options choose the files, and the spellings of the old README work', async () => {
  await subsetIconfont([new BiProvider(['gem', 'nope'])], 'out', {
    writeOutFiles: ['css', 'license', 'webfonts'],
    LoggerOptions: { silent: true },
    generateMinCss: false,
    generateCssMap: false,
    addHashInFontUrl: false,
    webfontDir: 'a\\b c',
    formats: ['woff'],
    fontFileName: 'icons',
    cssChoices: [],
  });
  expect(filesIn('out')).toEqual([
    '.iconweld-files.json',
    'a/b c/bootstrap-icons.woff',
    'css/all.css',
    'css/bootstrap-icons-font-face.css',
    'css/bootstrap-icons.css',
    'css/icons.css',
    'font_licenses/bootstrap-icons-LICENSE',
  ]);
  expect(read('out/css/all.css')).toContain('url("../a/b%20c/bootstrap-icons.woff")');
  expect(new Set(read('out/css/all.css').match(/\.si-[\w-]+/g))).toEqual(
    new Set(['.si-normal', '.si-gem']),
  );
});

test('sort: false keeps the order asked for', async () => {
  const { icons } = await subsetIconfont([new BiProvider(['x', 'gem'])], 'out', { sort: false });
  expect(Object.keys(icons)).toEqual(['x', 'gem']);
});

test.for([
  [{ formats: ['otf'] }, /"formats\[0\]".*"otf".*woff2/],
  [{ formats: [] }, /"formats"/],
  [{ prefix: 'a b' }, /"prefix".*"a b"/],
  [{ fontFileName: '../x' }, /"fontFileName"/],
  [{ webfontDir: '../x' }, /"webfontDir"/],
  [{ webfontDir: 'C:\\x' }, /"webfontDir"/],
  [{ cssChoices: ['big'] }, /"cssChoices\[0\]".*sizing/],
  [{ sort: 'yes' }, /"sort".*"yes".*boolean/],
  [{ loggerOptions: { level: 'loud' } }, /"loggerOptions.level"/],
  [{ fontFileName: 'fa-solid' }, /Two outputs.*"fontFileName"/],
  [null, /must be an object/],
])('%j is a ConfigError that names it', async ([options, message]) => {
  const error = await subsetIconfont(providers(), 'out', options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConfigError);
  expect(error.message).toMatch(message);
  expect(existsSync('out')).toBe(false);
});

test('wrong arguments are ConfigErrors', async () => {
  expect(() => new MdiProvider('plus')).toThrow(ConfigError);
  await expect(subsetIconfont(['plus'])).rejects.toThrow(ConfigError);
  await expect(build({ sources: [] })).rejects.toThrow(/"outDir".*missing/);
  await expect(build({ outDir: 'out', sources: [{ provider: 'mid' }] })).rejects.toThrow(
    /sources\[0\].*"mdi"/,
  );
});

test('an unknown key is a warning that suggests the right one', async () => {
  const printed = vi.spyOn(console, 'warn').mockImplementation(() => {});
  await subsetIconfont([new BiProvider(['x'], { stlyes: [] })], 'out', { prefx: 'a' });
  expect(printed.mock.calls.flat()).toEqual([
    expect.stringMatching(/"prefx".*"prefix"/),
    expect.stringMatching(/"stlyes".*"styles"/),
  ]);
  printed.mockRestore();
});

test("a build's option inside a source is a warning, unless a source can set it", async () => {
  const sources = [{ provider: 'bi', icons: ['x'], prefix: 'a', sort: false, formats: ['ttf'] }];
  const { warnings } = await build({ outDir: 'out', sources, loggerOptions: { silent: true } });
  expect(warnings).toEqual([expect.stringMatching(/"prefix" of sources\[0\].*beside "sources"/)]);
});

test("messages reach the user's winston transports", async () => {
  const lines = [];
  const stream = new Writable({ write: (chunk, _, done) => (lines.push(String(chunk)), done()) });
  const loggerOptions = { transports: [new winston.transports.Stream({ stream })] };
  const { logger } = await subsetIconfont([new BiProvider(['x', 'nope'])], 'out', {
    loggerOptions,
  });
  expect(lines).toEqual([expect.stringContaining('"nope"')]);
  expect(logger.level).toBe('warn');
});

test('with no valid name, nothing is written', async () => {
  const { icons, warnings } = await subsetIconfont([new BiProvider(['nope'])], 'out', quiet);
  expect([icons, existsSync('out')]).toEqual([{}, false]);
  expect(warnings.at(-1)).toContain('no valid icon name');
  expect((await subsetIconfont([], 'out', quiet)).icons).toEqual({});
});

test("output agrees to the byte, providers can be used twice, and the caller's objects stay", async () => {
  const options = Object.freeze({
    formats: Object.freeze(['eot', 'woff', 'woff2', 'ttf']),
    cache: false,
    loggerOptions: Object.freeze({ silent: true }),
  });
  const twice = [
    new MiProvider(Object.freeze(['star', 'home']), options),
    new FaFreeProvider(['star']),
  ];
  await subsetIconfont(twice, 'a', options);
  await subsetIconfont(twice, 'b', options);
  expect(snapshot('b')).toEqual(snapshot('a'));
  expect(Object.keys((await twice[0].makeFonts('c')).icons)).toEqual(['home', 'star']);
});
