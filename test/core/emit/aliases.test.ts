import { build } from 'iconweld';
import less from 'less';
import { compileString } from 'sass';
import { beforeEach, expect, test } from 'vitest';
import { fileUrl, link, newPage } from '../../support/browser.ts';
import { evaluate, typeErrors } from '../../support/generated-code.ts';
import { wrongGlyphs } from '../../support/pixels.ts';
import { project, quiet, read, readJson, write } from '../../support/project.ts';

beforeEach(() => void project());

const make = (options) =>
  build({
    ...quiet,
    outDir: 'out',
    aliases: { watch: 'clock', clock: 'time' },
    sources: [{ provider: 'fa', icons: ['clock', 'bell'], rename: { clock: 'time' } }],
    ...options,
  });

test('an old name works in every output, and is marked as deprecated', async () => {
  const { icons } = await make({
    merge: true,
    ligatures: true,
    cssChoices: ['data-attribute'],
    writeOutFiles: [
      'webfonts',
      'css',
      'scss',
      'less',
      'ts',
      'json',
      'sprite',
      'python',
      'metadata',
      'web',
    ],
  });
  const metadata = readJson('out/metadata.json');
  expect(Object.keys(metadata)).toEqual(['bell', 'time']);
  expect([metadata.time.deprecatedNames, metadata.bell.deprecatedNames]).toEqual([
    ['watch', 'clock'],
    undefined,
  ]);

  const css = link('out/css/all.css');
  const cases = [
    '<i class="si si-NAME"></i>',
    '<i class="si si-regular si-NAME"></i>',
    '<i class="si">NAME</i>',
    '<a data-icon="NAME"></a>',
  ].map((label) => ({
    label,
    expected: label.replace('NAME', 'time'),
    actual: label.replace('NAME', 'watch'),
  }));
  expect(await wrongGlyphs(css, css, cases)).toEqual([]);

  const scss = (name) =>
    compileString(
      `@use 'all' as *; a { @include si-icon('${name}', 'regular'); content: $si-var-${name}; }`,
      { loadPaths: ['out/scss'] },
    ).css;
  expect(scss('clock')).toBe(scss('time'));
  expect(
    (await less.render(`${read('out/less/all.less')} .x { a: @si-var-clock; }`)).css,
  ).toContain(`a: "\\${icons.time.unicode}"`);
  const codePoint = Number.parseInt(icons.time.unicode, 16);
  expect(readJson('out/subset-iconfont.json').clock).toBe(codePoint);
  expect(read('out/sprite.svg')).toContain('id="si-clock-regular"');
  expect(read('out/subset_iconfont.py')).toContain(`"clock": 0x${icons.time.unicode}`);

  const app = `import { codePoints, iconClass } from './out/subset-iconfont'; console.log(iconClass('clock', 'regular'), codePoints.clock);`;
  expect(
    typeErrors({ 'app.ts': `${app}\n// @ts-expect-error\niconClass('clock', 'brands');` }),
  ).toBe('');
  expect(evaluate(app)).toEqual([`si si-regular si-clock ${codePoint}`]);
  expect(read('out/subset-iconfont.ts')).toMatch(/@deprecated Use "time"\. \*\/\s+"clock":/);

  const page = await newPage();
  await page.goto(fileUrl('out/index.html'));
  await page.type('#search', 'watch');
  await expect
    .poll(() => page.$eval('._tile', (tile) => tile.textContent))
    .toMatch(/^time.*deprecated: watch, clock$/);
});

test.for(['<i class="si si-clock"></i>', '<Icon name="clock" />', 'a { content: $si-var-clock }'])(
  'the scan follows an alias in %s',
  async (text) => {
    write({ 'src/a.vue': text });
    const { icons, warnings } = await make({
      scan: 'src',
      writeOutFiles: ['css', 'vue'],
      aliases: { clock: 'time', unused: 'bell' },
      sources: [{ provider: 'fa', rename: { clock: 'time' } }],
    });
    expect([Object.keys(icons), warnings]).toEqual([['time'], []]);
    expect(read('out/css/all.css')).toContain('.si-clock::before');
  },
);

test.for([
  [{ aliases: { old: 'tiem' } }, /"old" leads to "tiem", which is not in the build.*"time"/],
  [
    { aliases: { old: 'no-such-icon' }, scan: 'package.json' },
    /"no-such-icon", which is not in the build/,
  ],
  [{ aliases: { bell: 'time' } }, /"bell" is the name of an icon/],
  [{ aliases: { spin: 'time' } }, /"spin" is a style or helper class/],
  [{ aliases: { a: 'b', b: 'a' } }, /circle: a to b to a/],
  [{ aliases: { 'a{': 'time' } }, /aliases.*only ASCII letters/],
  [{ aliases: { old: 'bell' }, vendorClasses: true }, /keeps its vendor's classes/],
])('%j is an error', async ([options, message]) => {
  await expect(make(options)).rejects.toThrow(message);
});
