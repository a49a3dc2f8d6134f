// The quick ways to read an SVG file give just what the general ways give.
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePathData } from '../../src/svg/geometry/path-data.ts';
import { parseOnePath } from '../../src/svg/one-path.ts';
import { parseSvg } from '../../src/svg/xml.ts';
import { installed, read, sample } from '../support/project.ts';

const RUNS = { seed: 17, numRuns: 3000 };
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));

test('files of one path are read as the XML parser reads them', () => {
  const dir = installed('@mdi/svg/svg');
  for (const file of sample(readdirSync(dir), 200)) {
    const text = read(`${dir}/${file}`);
    expect(parseOnePath(text)).toEqual(parseSvg(text));
  }
});

test('the shortcut declines whatever XML reads in another way', () => {
  const space = fc.constantFrom(' ', ' ', ' ', '\n ', '', '\r\n', '\t', '\u00a0');
  const name = fc.constantFrom('d', 'id', 'viewBox', 'xmlns', 'xmlns:xlink', 'xlink:href', '1a');
  const value = fc.constantFrom('', 'M0 0', ' a  b', "'>=", '&amp;', '<', 'a\nb', 'é', '\0');
  const attributes = fc
    .array(joined(space, name, fc.constant('="'), value, fc.constant('"')), { maxLength: 2 })
    .map((all) => all.join(''));
  const [open, close, path, end, last] = ['<svg', '>', '<path', '/>', '</svg>'].map((text) =>
    fc.constant(text),
  );
  let taken = 0;
  fc.assert(
    fc.property(
      joined(open, attributes, close, space, path, attributes, end, space, last),
      (text) => {
        const quick = parseOnePath(text);
        if (quick) taken++;
        expect(quick && parseSvg(text)).toEqual(quick);
      },
    ),
    RUNS,
  );
  expect(taken).toBeGreaterThan(100);
});

test('a number in a path has the value that JavaScript gives it', () => {
  const number = fc.stringMatching(/^[+-]?(\d{0,12}\.\d{1,12}|\d{1,20})([eE][+-]?\d)?$/);
  fc.assert(
    fc.property(number, fc.constantFrom(' ', ',', ' , ', '\r\n\t'), number, (x, gap, y) => {
      expect(parsePathData(`M${x}${gap}${y}`)[0].points).toEqual([0 + Number(x), 0 + Number(y), 0]);
    }),
    RUNS,
  );
});

test.for(['M1. 2', 'M. 2', 'M- 2', 'M1,,2', 'M1e 2', 'M1 2\0', 'M1 1e999'])(
  '%j is malformed',
  (data) => {
    expect(() => parsePathData(data)).toThrow(/malformed/);
  },
);
