import { expect, test } from 'vitest';
import { RepeatedCssReader } from '../../../src/site/css/repeated-css.ts';
import { readStylesheet } from '../../../src/site/css/stylesheet.ts';

const icons = (from, count) =>
  Array.from({ length: count }, (_, index) => from + index)
    .map((number) => `.i-${number}::before{content:"\\e${number}"}\n`)
    .join('');
const FACE = '@font-face{font-family:i;src:local(i),url("i.woff2") format("woff2")}';
const VENDOR = `@import "base.css";${icons(100, 30)}${FACE}@media print{${icons(200, 9)}}${icons(300, 30)}`;
const plain = ({ text, imports, faces, rules, urls }) => ({
  text,
  imports,
  faces,
  rules,
  urls: urls(),
});

test.each([
  ['after', (own) => VENDOR + own],
  ['before', (own) => own + icons(100, 90)],
  ['inside', (own) => VENDOR.replace(FACE, own + FACE)],
  ['beside one long layer', (own) => `${own}@layer vendor{${icons(100, 90)}}`],
])("only a page's own rules are parsed where they stand %s", (_, styleWith) => {
  const reader = new RepeatedCssReader();
  reader.read(styleWith('.first{font-weight:600}'));
  const text = styleWith('.second-page{font-weight:700}');
  const { css, newRules } = reader.read(text);
  expect(newRules.length).toBeLessThanOrEqual(2);
  expect(newRules.map(({ written }) => written[0])).toContain('.second-page');
  expect(plain(css)).toEqual(plain(readStylesheet(text)));
});

test('a stylesheet with anything put in or cut out is read as it would be alone', () => {
  const PIECES = [
    '{',
    '}',
    '/*',
    '*/',
    '"',
    ';',
    ' ',
    '\\',
    '\ufeff',
    'url(',
    '<!--',
    '@layer a',
    '@media screen{',
    '@import "late.css";',
    '.own{content:"a"}',
    FACE,
  ];
  let seed = 1;
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  const changed = (text) => {
    const anywhere = below(text.length);
    const at = [0, text.length, anywhere, text.indexOf('}', anywhere) + 1][below(4)];
    return text.slice(0, at) + PIECES[below(PIECES.length)] + text.slice(at + 25 * below(2));
  };
  for (let round = 0; round < 100; round++) {
    const reader = new RepeatedCssReader();
    const first = changed(VENDOR);
    for (const text of [first, changed(first), changed(changed(VENDOR))])
      expect(plain(reader.read(text).css)).toEqual(plain(readStylesheet(text)));
  }
});
