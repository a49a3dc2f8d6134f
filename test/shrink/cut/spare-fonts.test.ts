// A package brings a ligature font in several styles, of which a site uses few.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exactSubset } from '../../../src/font/exact-subset.ts';
import { openFont } from '../../../src/site/fonts/icon-font.ts';
import { installed, write } from '../../support/project.ts';
import { page, shrink, site } from '../../support/shrink.ts';

const STYLES = ['material-icons', 'material-icons-outlined'];

/** With few names, so that it is quick to slice. */
async function smallFont(style) {
  const whole = readFileSync(installed(`material-icons/iconfont/${style}.woff2`));
  const { reader, inventory } = await openFont(whole, style);
  const texts = ['home', ...[...inventory.ligatures.keys()].slice(0, 40)];
  return exactSubset(reader, { texts, ligatures: true });
}

const FONTS = {
  'material-icons.ttf': await smallFont(STYLES[0]),
  'material-icons-outlined.ttf': await smallFont(STYLES[1]),
  'icons.css': STYLES.map(
    (style) =>
      `@font-face { font-family: ${style}; src: url(${style}.ttf) } .${style} { font-family: ${style} }`,
  ).join(''),
};
const HEAD = page('<link rel="stylesheet" href="icons.css">');
const PAGE = `${HEAD}<i class="material-icons">home</i>`;
const SCRIPT = `show('material-icons', 'home')`;

test.for([
  ['no file uses', { 'index.html': PAGE }, {}, { used: false, isSliced: false }],
  [
    'no scanned file uses',
    { 'a.js': SCRIPT },
    { scan: ['app.py'] },
    { used: false, isSliced: false },
  ],
  ['unread pages may use', { 'a.js': SCRIPT }, {}, { used: false, isSliced: true }],
  [
    'is as unused as the other',
    { 'index.html': `${HEAD}<script>show('home')</script>` },
    {},
    { used: false, isSliced: true },
  ],
  [
    'the user keeps',
    { 'index.html': PAGE },
    { keep: ['material-icons-outlined'] },
    { used: true, isSliced: true },
  ],
  [
    "the start of a name chooses, in Quasar's way",
    { 'index.html': PAGE, 'a.js': `show('o_home')` },
    {},
    { used: true, isSliced: true },
  ],
])('under the guard, a second style that %s', async ([, files, options, expected]) => {
  site({ ...FONTS, ...files });
  write({ 'app.py': 'icon("home")' });
  const { fonts } = await shrink({ guard: true, slices: true, dryRun: true, ...options });
  const { used, slices, fallback, miss, before } = fonts.find(({ file }) => /outlined/.test(file));
  expect({ used, isSliced: slices > 0 }).toEqual(expected);
  expect([fallback, miss === before]).toEqual([true, !expected.isSliced]);
  expect(fonts.find(({ file }) => file === 'material-icons.ttf').slices).toBeGreaterThan(0);
});
