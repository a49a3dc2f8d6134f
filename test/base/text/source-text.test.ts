import { expect, test } from 'vitest';
import { SourceText } from '../../../src/base/text/source-text.ts';

test.each(['\n', '\r\n', '\r'])('lines that end in %j are found in any order', (lineEnd) => {
  const text = ['A', '', 'B iconweld-ignore', 'C', 'D'].join(lineEnd);
  const source = new SourceText('a.js', text);
  const offsets = [...'DACB'].map((letter) => text.indexOf(letter));
  expect(offsets.map((at) => source.placeAt(at).line)).toEqual([5, 1, 4, 3]);
  expect(offsets.map((at) => source.isIgnoredAt(at))).toEqual([false, false, true, true]);
});
