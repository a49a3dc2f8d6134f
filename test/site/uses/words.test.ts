import { expect, test } from 'vitest';
import { unescaped } from '../../../src/base/text/tokens.ts';
import { wordsIn } from '../../../src/site/uses/words.ts';
import { knowing } from '../../support/vocabulary.ts';

const { vocabulary } = knowing(['user', 'user-plus'], ['home', 'menu', 'arrow_back']);
const found = (kind, text, isProse) =>
  wordsIn(unescaped(text), vocabulary, isProse).flatMap((one) =>
    one.kind === kind ? one.word : [],
  );

test.for([
  ['token', '<i class="x fa-user">', ['fa-user']],
  ['token', 'sofa-user fa-users fa-user-plus', ['fa-user-plus']],
  ['token', String.raw`"a\nfa-user"`, ['fa-user']],
  ['token', 'x%20fa-user', ['fa-user']],
  ['token', '图标fa-user图标', ['fa-user']],
  ['fontClass', '<i class="big far">', ['far']],
  ['fontClass', 'so far so good', []],
  ['stem', `'fa-' + name`, ['fa-']],
  ['stem', '`fa-user-${sign}`', ['fa-user-']],
  ['stem', 'fa-<?= $name ?>', ['fa-']],
  ['stem', `prefix = 'fa-';`, ['fa-']],
  ['stem', `name.replace(/(.+)/, 'fa-$1')`, ['fa-']],
  ['stem', `'btn-' + name`, []],
  ['piece', `show('user')`, ['user']],
  ['piece', 'show(user)', []],
  ['labelled', `{ icon: 'user' }`, ['user']],
  ['labelled', `{ role: 'user' }`, []],
  ['ligature', '<i>\n  home\n</i>', ['home']],
  ['ligature', '<i>home', ['home']],
  ['ligature', '<i>home&#8203;</i>', ['home']],
  ['ligature', '<x-icon name=home/>', ['home']],
  ['ligature', '"/tile?icon=home&size=2"', ['home']],
  ['ligature', '&quot;HOME&quot;', ['home']],
  ['ligature', `open ? 'arrowBack' : 'menu'`, ['arrow_back', 'menu']],
  ['ligature', `'home menu'`, ['home', 'menu']],
  ['ligature', `'sym_r_home'`, ['home']],
  ['ligature', '{ arrow_back: 1 }', ['arrow_back']],
  ['ligature', `{ home: { a: '}' }, menu: 2, other: 3 }`, ['home', 'menu']],
  ['ligature', '{ home: 1, other: { a: 1, menu: 2 } }', []],
  ['ligature', '"home,foo"', ['home']],
  ['ligature', '"foo, bar, home"', ['home']],
  ['ligature', '"Well, go home"', []],
  ['ligature', '"./icons/home"', ['home']],
  ['ligature', '"/pages/home"', []],
  ['ligature', '":material/home:"', ['home']],
  ['ligature', '"Go :mi/home: or :mi/menu: now"', ['home', 'menu']],
  ['ligature', '"at /pages/home:12"', []],
  ['ligature', `props('flat icon=o_home')`, ['home']],
  ['ligature', '<p>Go home now</p>', []],
  ['character', String.raw`'\uf007' &#xf008;`, ['\uf007', '\uf008']],
  ['character', `0xf007, 'f008', U+F009`, ['\uf007', '\uf008', '\uf009']],
  ['character', 'String.fromCodePoint(61447)', ['\uf007']],
  ['character', 'width = 61447', []],
  ['number', 'width = 61447', ['\uf007']],
  ['number', '0.61447', []],
  ['text', '<i class="icon"> a </i>', ['a']],
  ['text', '<i class="icon">{{ a }}</i>', []],
  ['attribute', '<i data-icon="%">', ['%']],
])('each %s of %j', ([kind, text, words]) => {
  expect(found(kind, text)).toEqual(words);
});

test('in prose, a name may start with a style', () => {
  expect(found('ligature', `icon('sym_o_home'), icon=r_menu`, true)).toEqual(['home', 'menu']);
});

test('in prose, a name needs no quotes', () => {
  expect([false, true].map((isProse) => found('ligature', 'icon: home', isProse))).toEqual([
    [],
    ['home'],
  ]);
});
