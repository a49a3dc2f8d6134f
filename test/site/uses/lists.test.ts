import { expect, test } from 'vitest';
import { ListFinder } from '../../../src/site/uses/lists.ts';
import { wordsIn } from '../../../src/site/uses/words.ts';
import { knowing } from '../../support/vocabulary.ts';

const names = (count, stem = 'n') => Array.from({ length: count }, (_, index) => stem + index);
const { sets, fonts, vocabulary } = knowing(names(1000), [...names(5), ...names(1000, 'lig')]);
const classes = (count, gap = ' ') => names(count, 'fa-n').join(gap);
const codes = (count) => names(count).map((_, index) => String.fromCodePoint(0xf000 + index));
const FAR = ' '.repeat(700);

test.for([
  ['a page with many icons', classes(199), true, []],
  ['a gallery', classes(200, FAR), true, [200]],
  ['one icon, many times', 'fa-n1 '.repeat(500), true, []],
  ["a script's long menu", classes(199), false, []],
  ['a picker', classes(200), false, [200]],
  ['icons all over an app', classes(300, FAR), false, []],
  ['an index with drawings between its names', classes(900, FAR), false, [900]],
  ['a use far from a list', `${classes(200)}${FAR}fa-n999`, false, [200]],
  ['ligatures', JSON.stringify(names(300, 'lig')), false, [300]],
  ['bare names, of which some are ligatures too', JSON.stringify(names(300)), false, [300, 5]],
  ['code points, as those of any font and of this one', codes(300).join(), false, [300, 300]],
])('the lists in %s', ([, text, isPage, sizes]) => {
  const lists = new ListFinder(sets, fonts, vocabulary).in(wordsIn(text, vocabulary), isPage);
  expect(lists.map(({ words }) => new Set(words.map(({ word }) => word)).size)).toEqual(sizes);
});
