// Pro is a paid package. These are stand-ins, made from Free and laid out as its documentation says.
import { appendFileSync, cpSync, readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { build as buildIcons, subsetIconfont, SvgProvider } from 'iconweld';
import { expect, test } from 'vitest';
import {
  filesIn,
  iconweld,
  installed,
  project,
  quiet,
  read,
  readJson,
  snapshot,
  write,
} from '../support/project.ts';
import { styleClassesOf } from '../../src/providers/fa-styles.ts';
import { svg, writeIcons } from '../support/svg.ts';

const FREE = '@fortawesome/fontawesome-free';
const PRO = 'node_modules/@fortawesome/fontawesome-pro';
const LEFT = 'M0 0h128v512H0z';
const RIGHT = 'M256 0h256v512H256z';
const square = (body) => svg(body, 'viewBox="0 0 512 512"');

function standIn(stems, dir = PRO, name = '@fortawesome/fontawesome-pro') {
  for (const part of ['css/all.css', 'webfonts', 'metadata/icons.yml'])
    cpSync(installed(`fa6/${part}`), `${dir}/${part}`, { recursive: true });
  for (const stem of stems)
    cpSync(installed('fa6/webfonts/fa-regular-400.woff2'), `${dir}/webfonts/fa-${stem}.woff2`);
  write({
    [`${dir}/package.json`]: { name, version: '6.7.2', license: 'UNLICENSED' },
    [`${dir}/LICENSE.txt`]: 'Terms of the stand-in.',
  });
}

function build(source, ...args) {
  if (source) write({ 'iconweld.config.json': { sources: [{ provider: 'fa', ...source }] } });
  const { status, stderr } = iconweld('build', ...args, '--out', 'out');
  expect(status, stderr).toBe(0);
  return Object.values(snapshot('out')).join('');
}

const fonts = () => filesIn('out/webfonts').filter((file) => file.endsWith('.ttf'));

test('with only Pro installed, an icon comes in each style that has it, under its own licence', () => {
  project({}, []);
  standIn(['light-300', 'sharp-solid-900']);
  expect(build(undefined, 'fa:bell')).not.toMatch(/Awesome Free|fontawesome-free|CC BY/);
  expect(fonts().join()).toMatch(/^fa-light.*,fa-regular.*,fa-sharp-solid.*,fa-solid[^,]*$/);
  expect(read('out/font_licenses/fontawesome-pro-LICENSE')).toMatch(
    /^Font Awesome Pro .*commercial.*fontawesome-pro@6\.7\.2.*Terms of the stand-in/s,
  );
  build(undefined, 'fa:github');
  expect(fonts()).toEqual(['fa-brands-400.ttf']);
  expect(iconweld('search', 'bell').stdout).toContain('fa:bell');
});

test.for([
  [{}, 'Free'],
  [{ styles: ['light'] }, 'Pro'],
  [{ packageDir: PRO }, 'Pro'],
])('beside Free, %j takes %s', ([source, edition]) => {
  project({}, [FREE]);
  standIn(['light-300']);
  expect(build({ icons: ['bell'], ...source })).toContain(`Font Awesome ${edition} by`);
});

test.for([
  [`node_modules/${FREE}`, undefined, 'Font Awesome Pro by'],
  ['kit', '@team/icons', 'Font Awesome by Fonticons, Inc. (UNLICENSED)'],
])('a package in %s is not credited as Free', ([packageDir, name, credit]) => {
  project({}, []);
  standIn([], packageDir, name);
  const all = build({ icons: ['bell'], packageDir });
  expect(all).toContain(credit);
  expect(all).not.toMatch(/Awesome Free|CC BY/);
});

async function duotoneFont(second, options) {
  writeIcons({ first: square(`<path d="${RIGHT}"/>`), [second]: square(`<path d="${LEFT}"/>`) });
  const source = new SvgProvider(undefined, { dir: 'icons' });
  await subsetIconfont([source], 'made', { ...quiet, merge: true, ...options });
  cpSync('made/webfonts/subset-iconfont.woff2', `${PRO}/webfonts/fa-duotone-900.woff2`);
}

test.for([
  [
    'an SVG file',
    'bell',
    () =>
      write({
        [`${PRO}/svgs/duotone/bell.svg`]: square(
          `<defs><style>.fa-secondary{opacity:.4}</style></defs><path class="fa-secondary" d="${LEFT}"/><path d="${RIGHT}"/>`,
        ),
      }),
  ],
  [
    'another plane',
    'bell',
    () => duotoneFont('second', { codepoints: { first: 0xf0f3, second: 0x10f0f3 } }),
  ],
  [
    'a doubled character',
    '0',
    () => duotoneFont('00', { ligatures: true, codepoints: { first: 0x30 } }),
  ],
])('duotone has its second tone from %s', async ([, icon, prepare]) => {
  project({}, []);
  standIn(['duotone-900']);
  await prepare();
  build({ icons: [icon], styles: ['duotone'] });
  const font = fontkit.create(readFileSync(`out/webfonts/${fonts()[0]}`));
  const spanOf = (pseudo) => {
    const [, hex] = new RegExp(`si-${icon}[^{}]*:${pseudo}[^{}]*\\{[^}]*?"\\\\(\\w+)`).exec(
      read('out/css/all.css'),
    );
    const { minX, maxX } = font.glyphForCodePoint(Number.parseInt(hex, 16)).bbox;
    return [minX, maxX].map((x) => x / font.unitsPerEm);
  };
  expect([spanOf('before'), spanOf('after')]).toEqual([
    [0.5, 1],
    [0, 0.25],
  ]);
  expect(read('out/css/all.css')).toMatch(/opacity:.*0\.4/);
});

test("each family's style has the short class that Font Awesome's own script gives it", () => {
  const script = read(installed(`${FREE}/js/fontawesome.js`));
  const families = script.matchAll(
    /["']?([a-z-]+)["']?: \{((?:\s+"fa-[a-z]+": "fa[a-z]+",?)+)\s+\}/g,
  );
  const expected = {};
  for (const [, family, weights] of families) {
    if (/^(classic|kit)/.test(family)) continue;
    for (const [, weight, short] of weights.matchAll(/"fa-(\w+)": "(\w+)"/g))
      expected[short] = `${family}-${weight}`.replace(/^duotone-solid$/, 'duotone');
  }
  expect(Object.keys(expected).length).toBeGreaterThan(25);
  expect(styleClassesOf(Object.values(expected), '7.3.1')).toMatchObject(expected);
});

test("with vendorClasses, generated code keeps the family that a page's classes select", async () => {
  project({}, []);
  standIn([]);
  const families = [
    ['sharp', 'solid', 900, 'fass'],
    ['sharp', 'regular', 400, 'fasr'],
    ['slab', 'regular', 400, 'faslr'],
    ['whiteboard', 'semibold', 600, 'fawsb'],
  ];
  for (const [index, [family, style, weight, short]] of families.entries()) {
    const file = `webfonts/fa-${family}-${style}-${weight}.ttf`;
    // Files with the same bytes would count as one font.
    const font = readFileSync(installed('fa6/webfonts/fa-regular-400.ttf'));
    const padded = Buffer.concat([font, Buffer.alloc(4 + 4 * index)]);
    write({ [`${PRO}/${file}`]: padded, [`${PRO}/${file.replace('.ttf', '.woff2')}`]: padded });
    appendFileSync(
      `${PRO}/css/all.css`,
      `@font-face{font-family:${family};font-weight:${weight};src:url("../${file.replace('.ttf', '.woff2')}")}
      .${short},.fa-${family}{font-family:${family}}.${short}{font-weight:${weight}}.${short}::before{content:var(--fa)}`,
    );
  }
  const cases = [
    ['fa-sharp fa-solid', 'bell', 'sharp-solid', 'fass'],
    ['fa-regular fa-sharp', 'user', 'sharp-regular', 'fasr'],
    ['fa-sharp', 'clock', 'sharp-solid', 'fass'],
    ['fasr', 'star', 'sharp-regular', 'fasr'],
    ['faslr', 'gem', 'slab-regular', 'faslr'],
    ['fawsb', 'heart', 'whiteboard-semibold', 'fawsb'],
    ['fa-solid', 'eye', 'solid', 'fas'],
  ];
  write({
    'index.html': cases.map(([classes, name]) => `<i class="${classes} fa-${name}"></i>`).join(''),
  });
  await buildIcons({
    ...quiet,
    outDir: 'out',
    vendorClasses: true,
    fallback: false,
    scan: 'index.html',
    writeOutFiles: ['metadata', 'ts'],
    sources: [{ provider: 'fa' }],
  });
  for (const [, name, style, short] of cases) {
    expect(readJson('out/metadata.json')[name].styles, name).toEqual([style]);
    expect(read('out/subset-iconfont.ts')).toContain(`"${short} fa-${name}"`);
  }
});
