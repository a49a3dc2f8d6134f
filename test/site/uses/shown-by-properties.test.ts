import { expect, test } from 'vitest';
import { cascadeOf } from '../../../src/site/css/cascade.ts';
import { readStylesheet } from '../../../src/site/css/stylesheet.ts';

test.for([
  [':root { --icon: "a" }', ['a']],
  [':root { --icon: "arrow_back" }', ['arrow_back']],
  [':root { --solid: normal 900 1em/1 "Icons 7 Free" }', []],
  [':root { --label: "Step 7" } i::after { content: var(--label) }', ['Step 7']],
])('the texts that %j may show', ([css, texts]) => {
  const { shown } = cascadeOf(readStylesheet(css).rules, () => true);
  expect(shown.map(({ text }) => text)).toEqual(texts);
});

test('rules that set and use one font variable share one list of its families', () => {
  const css = ['A', 'B', 'A'].map((name, at) => `.a${at}{--f:"${name}";font-family:var(--f)}`);
  const { settings } = cascadeOf(readStylesheet(css.join('')).rules, () => true);
  expect(settings[0].families).toEqual(['a', 'b']);
  expect(settings[2].families).toBe(settings[0].families);
});
