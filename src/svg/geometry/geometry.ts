// In: outlines. Out: their unions, differences and strokes, by Skia or by Clipper.
import type { Box, Outline } from '../../font/outline.ts';

type Operation = 'union' | 'intersect' | 'subtract';

/** One way to do Boolean geometry. Regions are values: no operation changes one. */
export interface Geometry<Region> {
  fill(outline: Outline, evenOdd: boolean): Region;
  combine(a: Region, operation: Operation, b: Region): Region;
  /** A box that holds the region, or none where it is empty. */
  boxOf(region: Region): Box | undefined;
  /** Oriented for non-zero filling, with outer contours of positive area. */
  outlineOf(region: Region): Outline;
  dispose(): void;
}

/** The method gave up on this picture. Another may succeed. */
export class GeometryFailure extends Error {}
