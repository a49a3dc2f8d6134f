import { Clipper, FillRule, type Paths64 } from 'clipper2-ts';
import { ON_CURVE } from '../../font/outline.ts';
import { flatten } from './curves.ts';
import type { Geometry } from './geometry.ts';

/** Clipper's integers per font unit. */
const SCALE = 64;

/** Works on polygons in integers, and so is sure, but gives curves as short lines. */
export const clipperGeometry: Geometry<Paths64> = {
  fill(outline, evenOdd) {
    const polygons = outline.map((contour) => {
      const flat = flatten(contour, 0.1);
      return Array.from({ length: flat.length / 3 }, (_, i) => ({
        x: Math.round(SCALE * flat[3 * i]),
        y: Math.round(SCALE * flat[3 * i + 1]),
      }));
    });
    return Clipper.union(polygons, evenOdd ? FillRule.EvenOdd : FillRule.NonZero);
  },
  combine(a, operation, b) {
    if (operation === 'union') return Clipper.union(a, b, FillRule.NonZero);
    return (operation === 'subtract' ? Clipper.difference : Clipper.intersect)(
      a,
      b,
      FillRule.NonZero,
    );
  },
  boxOf(region) {
    if (region.length === 0) return undefined;
    const { left, top, right, bottom } = Clipper.getBoundsPaths(region);
    return { xMin: left / SCALE, yMin: top / SCALE, xMax: right / SCALE, yMax: bottom / SCALE };
  },
  outlineOf: (region) =>
    Clipper.simplifyPaths(region, 0.1 * SCALE)
      .filter((polygon) => Math.abs(Clipper.area(polygon)) > SCALE * SCALE)
      .map((polygon) => polygon.flatMap(({ x, y }) => [x / SCALE, y / SCALE, ON_CURVE])),
  dispose() {},
};
