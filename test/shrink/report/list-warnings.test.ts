import { expect, test } from 'vitest';
import { installed, read } from '../../support/project.ts';
import { links, page, shrink, site } from '../../support/shrink.ts';

const CLASSES = [
  ...read(installed('font-awesome/css/font-awesome.css')).matchAll(/\.(fa-[\w-]+):before/g),
]
  .map(([, name]) => name)
  .slice(0, 240);
const LIST = JSON.stringify(CLASSES);
const BARE = CLASSES.map((name) => name.slice('fa-'.length));
/** Too few in each file to be a list. */
const scattered = (names) =>
  Object.fromEntries(
    [0, 1, 2, 3].map((part) => [
      `${part}.js`,
      JSON.stringify(names.slice(60 * part, 60 * part + 60)),
    ]),
  );
const SCATTERED = scattered(CLASSES);
const LOADER = { 'load.js': 'fetch("picker.json")' };

test.for([
  ['a list that nothing loads', { 'picker.json': LIST }, 'No page seems to load picker'],
  ['that list, if other files name it all', { 'picker.json': LIST, ...SCATTERED }, ''],
  ['a list of bare names', { 'picker.json': BARE }, 'No page seems to load picker'],
  ['those names, if other files have them all', { 'picker.json': BARE, ...scattered(BARE) }, ''],
  ["a stylesheet's source", { 'icons.less': LIST }, ''],
  ["the font's own SVG", { 'fa4/fonts/fontawesome-webfont.svg': LIST }, ''],
  ["an icon package's own file", { 'fa4/metadata.json': LIST }, ''],
  ['a loaded list', { 'picker.json': LIST, ...LOADER }, 'The long lists of icons in picker'],
  [
    'that list, if leaving it out saves nothing',
    { 'picker.json': LIST, ...LOADER, ...SCATTERED },
    '',
  ],
])('with prune, the warning for %s', async ([, files, start]) => {
  site({ 'index.html': page(`${links('fa4')}<i class="fa fa-bars"></i>`), ...files }, ['fa4']);
  const { warnings } = await shrink({ prune: true, dryRun: true });
  expect(warnings.map((warning) => warning.split('.json')[0]).join()).toBe(start);
});
