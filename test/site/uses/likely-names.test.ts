import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { analyse } from '../../../src/shrink/analyse/analyse.ts';
import { siteFilesIn } from '../../../src/site/folder.ts';
import { markedNames, namesAmong } from '../../../src/site/uses/likely-names.ts';
import { wordsIn } from '../../../src/site/uses/words.ts';
import { links, page, site } from '../../support/shrink.ts';
import { knowing } from '../../support/vocabulary.ts';

const { vocabulary } = knowing([], ['home', 'list', 'font_size', 'arrow_back']);
const FAR = ' '.repeat(80);

test.for([
  [`['home', 'list']`, []],
  [`{ name: 'list' }`, []],
  [`'fontSize', 'font-size'`, []],
  [`'arrow_back'`, ['arrow_back']],
  [`'sym_o_home'`, ['home']],
  [`{ "iconRight": "home" }`, ['home']],
  [`'./icons/home'`, ['home']],
  [`'Go :material/home:'`, ['home']],
  [`'<i class="icon">home</i>'`, ['home']],
  [`{ start: 'home', back: 'arrow_back' }`, ['home', 'arrow_back']],
  [`'home',${FAR}'arrow_back',${FAR}'list'`, ['arrow_back']],
])('the names that %j marks as icons', ([text, names]) => {
  const marked = markedNames(namesAmong(wordsIn(text, vocabulary)), text);
  expect([...new Set(marked.map(({ word }) => word))]).toEqual(names);
});

async function usesOf(input, choices) {
  const { uses } = await analyse(
    { files: siteFilesIn({ root: resolve('site') }), ...input },
    choices,
  );
  const [[font, use]] = uses.fonts;
  return { font, ...use };
}

const HOME = page(`${links('mi')}<i class="material-icons">home</i><script src="lib.js"></script>`);

test("a library's words are unlikely, unless the site names them too", async () => {
  const words = `['home', 'loop', 'map', 'sort', 'timer', 'print']`;
  site(
    {
      'index.html': HOME,
      'lib.js': words,
      'own.css': `.a::before { font-family: 'Material Icons'; content: 'loop' }`,
    },
    ['mi'],
  );
  const scanned = [
    { path: 'views.py', text: `show('map')` },
    { path: 'chunk.js', text: `['input']` },
    { path: 'node_modules/a/index.js', text: `['error']` },
  ];
  const { unlikely } = await usesOf(
    { scanned, bundle: { compiled: new Set(['chunk.js']) } },
    { guard: true, keep: ['sort'] },
  );
  expect([...unlikely].toSorted()).toEqual(['error', 'input', 'print', 'timer']);
});

test('a long list is kept alike with and without the guard, and is unlikely', async () => {
  site({ 'index.html': HOME }, ['mi']);
  const { font } = await usesOf({}, {});
  const names = [...font.ligatures].filter((name) => name.includes('_')).slice(0, 600);
  site({ 'index.html': HOME, 'lib.js': JSON.stringify(names) }, ['mi']);
  const plain = await usesOf({}, {});
  const guarded = await usesOf({}, { guard: true });
  expect([...guarded.texts.keys()]).toEqual([...plain.texts.keys()]);
  expect(guarded.unlikely).toEqual(new Set(names));
});

test.for([
  ['nothing else', '', '', ['print']],
  [
    'a rule that shows an attribute',
    '<style>p::before { content: attr(data-name) }</style>',
    '',
    [],
  ],
  [
    'a table of code points',
    '',
    JSON.stringify(Array.from({ length: 6000 }, (_, index) => (0xe000 + index).toString(16))),
    [],
  ],
])('the names that are left to the guard, beside %s', async ([, markup, script, names]) => {
  site({ 'index.html': HOME + markup, 'lib.js': `show('print'); ${script}` }, ['mi']);
  expect([...(await usesOf({}, { guard: true })).unlikely]).toEqual(names);
});
