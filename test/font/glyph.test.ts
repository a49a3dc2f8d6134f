import { expect, test } from 'vitest';
import { decodeGlyph } from '../../src/font/glyf.ts';
import { toGlyph } from '../../src/font/glyph.ts';

test('a glyph holds up to 65,535 points, and more are refused', () => {
  const triangles = (length) => Array.from({ length }, () => [0, 0, 0, 400, 300, 0, 700, -300, 0]);
  const drawing = { advance: 512, exact: true };
  expect(decodeGlyph(toGlyph(triangles(21_845), drawing).data).contours).toEqual(triangles(21_845));
  expect(() => toGlyph(triangles(21_846), drawing)).toThrow(/more points than a glyph can/);
});
