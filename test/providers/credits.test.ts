import { expect, test } from 'vitest';
import { bannerComment } from '../../src/core/emit/stylesheets/css-text.ts';

test.for([
  ['Paweł Kuna', 'Pawel Kuna'],
  ['Łukasz Søren Weiß, José Þór', 'Lukasz Soren Weiss, Jose Thor'],
  ['© O’Neil', "(c) O'Neil"],
  ['字节', '[U+5B57][U+8282]'],
  ['a ＊/ </style> #{b}', 'a / /style> {b}'],
])('the credit of %s is %s', ([author, credit]) => {
  expect(bannerComment(author)).toBe(`/* ${credit} */`);
});
