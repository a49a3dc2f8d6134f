// Pro is a paid package. These are stand-ins, made from Free and laid out as its documentation says.
import { cpSync, readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { subsetIconfont, SvgProvider } from 'iconweld';
import { expect, test } from 'vitest';
import {
  filesIn,
  iconweld,
  installed,
  project,
  quiet,
  read,
  snapshot,
  write,
} from '../support/project.ts';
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
