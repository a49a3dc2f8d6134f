import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import CleanCSS from 'clean-css';
import { BiProvider, FaFreeProvider, MiProvider, subsetIconfont } from 'iconweld';
import * as sass1 from 'sass';
import * as sass2 from 'sass2';
import { beforeEach, describe, expect, test } from 'vitest';
import { link, show } from '../../support/browser.ts';
import { wrongGlyphs } from '../../support/pixels.ts';
import { filesIn, project, quiet, read, readJson, write } from '../../support/project.ts';

beforeEach(() => void project());

const make = (options) =>
  subsetIconfont(
    [
      new FaFreeProvider(['clock', '500px', 'plus', '0']),
      new MiProvider(['home']),
      new BiProvider(['gem']),
    ],
    'out',
    { ...quiet, ...options },
  );
const minify = (css) => new CleanCSS().minify(css).styles;
const strictly = { logger: { warn: (message) => expect.unreachable(message) } };
const AWKWARD = {
  prefix: 'red',
  fontName: 'Ünï "q\' #{x} \\ </style> $& 😀',
  fontFileName: 'icons',
  fontsUrl: "https://cdn.example/é a'#{/",
};

describe.for([
  ['1', sass1],
  ['2', sass2],
])('Sass %s', ([, sass]) => {
  test.for([
    {},
    { merge: true, formats: ['eot', 'woff2'] },
    { chunkSize: 1, inline: true },
    { cssChoices: ['data-attribute'] },
    { mirrorInRtl: ['home', '500px'], cssChoices: ['data-attribute'], fontDisplay: 'swap' },
    AWKWARD,
    { fontFileName: "mé's font" },
  ])('makes the same ASCII CSS of the SCSS, with no warning: %j', async (options) => {
    await make(options);
    const sheets = filesIn('out/scss').filter((file) => !file.startsWith('_'));
    expect(sheets.length).toBeGreaterThan(2);
    for (const sheet of sheets) {
      const css = read(`out/css/${sheet.replace('.scss', '.css')}`);
      const min = read(`out/css/${sheet.replace('.scss', '.min.css')}`);
      expect(minify(sass.compile(`out/scss/${sheet}`, strictly).css)).toBe(minify(css));
      expect(minify(min)).toBe(minify(css));
      expect(css + min + sass.compile(`out/scss/${sheet}`, { style: 'compressed' }).css).toMatch(
        /^[\n -~]+$/,
      );
    }
  });

  test.for([false, true])(
    "takes variables, and puts icons on one's own selectors (merge: %s)",
    async (merge) => {
      await make({ merge });
      write({
        'app.scss': `@use 'out/scss/all' as * with ($si-font-path: 'out/webfonts', $si-css-prefix: 'my');
        .a { @include si-icon('clock', 'regular'); } .b { @include si-icon(home, two-tone); }
        .c { @include si-icon(500px); } .d::before { @include si-icon; content: si-content($si-var-gem); }`,
        'bad.scss': `@use 'out/scss/all' as *; .a { @include si-icon('clok'); }`,
      });
      write({ 'app.css': sass.compile('app.scss', { ...strictly, style: 'compressed' }).css });
      const cases = Object.entries({
        a: 'regular si-clock',
        b: 'two-tone si-home',
        c: '500px',
        d: 'gem',
        'my my-plus': 'plus',
      }).map(([own, classes]) => ({
        label: own,
        expected: `<i class="si si-${classes}"></i>`,
        actual: `<b class="${own}"></b>`,
      }));
      expect(await wrongGlyphs(link('out/css/all.css'), link('app.css'), cases)).toEqual([]);
      expect(() => sass.compile('bad.scss')).toThrow('no icon named "clok"');
    },
  );
});

test.for(['all.css', 'all.min.css'])(
  'the source map of %s leads to the lines of the SCSS',
  async (file) => {
    await make();
    const lines = read(`out/css/${file}`).split('\n');
    const map = new TraceMap(readJson(`out/css/${file}.map`));
    const origin = (text) => {
      const line = lines.findIndex((one) => one.includes(text));
      const found = originalPositionFor(map, { line: line + 1, column: lines[line].indexOf(text) });
      return read(`out/css/${found.source}`).split('\n')[found.line - 1].slice(found.column);
    };
    expect(origin('.si-gem::before')).toMatch(/^\.#.*-gem::before/);
    expect(origin('.si-fw')).toBe('.#{$si-css-prefix}-fw {');
    expect(origin('list-style-type')).toBe('list-style-type: none;');
    expect(origin('fa-brands-400.woff2')).toContain('fa-brands-400.woff2');
  },
);

test('source maps carry the SCSS when it is not written', async () => {
  await make({ writeOutFiles: ['css'] });
  expect(readJson('out/css/all.css.map').sourcesContent.join()).toContain('@mixin si-font');
});

test.for([
  ['/', '/bootstrap-icons.woff2'],
  ['../f/', '../f/bootstrap-icons.woff2'],
  ['https://cdn.example/f', 'https://cdn.example/f/bootstrap-icons.woff2'],
])('fontsUrl %s', async ([fontsUrl, url]) => {
  await make({ fontsUrl });
  expect(read('out/css/all.css')).toContain(`url("${url}?v=`);
});

test('a unicode-range spans only private-use code points that no other font has', async () => {
  const codepoints = { gem: 0xe010, alarm: 0xe020, plus: 0xe030, bell: 0xe040, cup: 0x41, x: 0x43 };
  await subsetIconfont(
    [new BiProvider(['gem', 'alarm', 'bell', 'cup', 'x']), new FaFreeProvider(['plus'])],
    'out',
    { ...quiet, codepoints },
  );
  expect(read('out/css/all.css')).toContain('U+41,U+43,U+E010-E020,U+E040;');
});

test('icons draw in a browser that has no alternative text in content', async () => {
  await make();
  const css = read('out/css/all.min.css');
  write({ 'out/css/old.css': css.replace('@supports (content', '@supports (unknown') });
  const content = async (sheet) => {
    const page = await show(`${link(sheet)}<i class="si si-gem"></i>`);
    return page.$eval('i', (icon) => getComputedStyle(icon, '::before').content);
  };
  expect(await content('out/css/old.css')).toBe('"\uf3e6"');
  expect(await content('out/css/all.min.css')).toBe('"\uf3e6" / ""');
});

test('helper classes and their custom properties act in Chromium', async () => {
  await make();
  const checks = [
    ['si-3x', '', 'fontSize', '48px'],
    ['si-lg', '', 'verticalAlign', '-1.5px'],
    ['si-fw', '', 'width', '20px'],
    ['si-border', '--si-border-color: red', 'borderTopColor', 'rgb(255, 0, 0)'],
    ['si-pull-right', '--si-pull-margin: 7px', 'marginLeft', '7px'],
    ['si-spin', '', 'animationDuration', '2s'],
    ['si-spin si-spin-reverse', '', 'animationDirection', 'reverse'],
    ['si-pulse', '', 'animationTimingFunction', 'steps(8)'],
    ['si-rotate-by', '--si-rotate-angle: 180deg', 'transform', 'matrix(-1, 0, 0, -1, 0, 0)'],
    ['si-flip-horizontal si-flip-vertical', '', 'transform', 'matrix(-1, 0, 0, -1, 0, 0)'],
    ['si-inverse', '', 'color', 'rgb(255, 255, 255)'],
    ['sr-only', '', 'width', '1px'],
    ['', '--si-display: block', 'display', 'block'],
    ['', '', 'height', '16px'],
  ];
  const body = checks.map(
    ([classes, style]) => `<i class="si si-gem ${classes}" style="${style}"></i>`,
  );
  const page = await show(link('out/css/all.css') + body.join(''));
  const values = await page.$$eval(
    'i',
    (icons, all) => icons.map((icon, i) => getComputedStyle(icon)[all[i][2]]),
    checks,
  );
  expect(values).toEqual(checks.map((check) => check[3]));
});
