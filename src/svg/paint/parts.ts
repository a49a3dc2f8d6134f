import { controlBox, signedArea, type Box, type Outline } from '../../font/outline.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { pathData } from '../check.ts';
import type { Fill } from './composite.ts';
import { flatten } from '../geometry/curves.ts';
import { surrounds } from '../geometry/orient.ts';
import { hexOf, type Paint } from './paints.ts';
import type { Renderer } from '../resvg.ts';

/** One connected piece of a visible fill. Pieces of the same fill share their `paint`. */
export interface Part {
  outline: Outline;
  paint: Paint;
  area: number;
}

/** Where two parts meet, or a part and the page. The length is in font units. */
export interface Border {
  a: Part;
  b?: Part;
  length: number;
}

/** Borders are measured on a picture of at most this many pixels. */
const MAX_WIDTH = 2048;
const MAX_HEIGHT = 256;

export function areaOf(outline: Outline): number {
  return outline.reduce((sum, contour) => sum + signedArea(flatten(contour, 0.1)), 0);
}

/** Each outer contour with its holes. */
export function partsOf({ outline, paint }: Fill): Part[] {
  const shapes = outline.map((contour) => {
    const polygon = flatten(contour, 0.1);
    return { contour, polygon, area: signedArea(polygon), box: controlBox([polygon]) };
  });
  const outers = shapes.filter(({ area }) => area > 0).toSorted((a, b) => a.area - b.area);
  const parts = outers.map(({ contour, area }) => ({ outline: [contour], paint, area }));
  for (const hole of shapes.filter(({ area }) => area <= 0)) {
    const part = parts[outers.findIndex((outer) => surrounds(outer, hole))];
    // A hole must stay with its outer contour, whichever that is.
    if (!part) return [{ outline, paint, area: areaOf(outline) }];
    part.outline.push(hole.contour);
    part.area += hole.area;
  }
  return parts;
}

/** The frame's own sides are no borders: a background that fills it has none with the page. */
export function bordersOf(parts: Part[], frame: Box, renderer: Renderer): Border[] {
  const across = frame.xMax - frame.xMin;
  const down = frame.yMax - frame.yMin;
  const pixel = Math.max(across / MAX_WIDTH, down / MAX_HEIGHT);
  const [width, height] = [across, down].map((side) => Math.max(1, Math.round(side / pixel)));
  const paths = parts.map(({ outline }, i) => {
    const numbered = hexOf([i >> 16, (i >> 8) & 255, i & 255].map((byte) => byte / 255));
    return `<path fill="${numbered}" d="${pathData(outline)}"/>`;
  });
  const pixels = renderer.pixels(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="${frame.xMin} ${frame.yMin} ${across} ${down}" preserveAspectRatio="none" shape-rendering="crispEdges">${paths.join('')}</svg>`,
  );
  const page = parts.length;
  const numberAt = (at: number): number =>
    Math.min(page, (pixels[4 * at] << 16) | (pixels[4 * at + 1] << 8) | pixels[4 * at + 2]);

  const borders = new Map<number, Border>();
  const scan = (start: number, step: number, count: number): void => {
    let last: number | undefined;
    for (let i = 1; i < count; i++) {
      const here = numberAt(start + i * step);
      // What is one pixel thin is a sliver between shapes that were meant to meet.
      if (here === last || here !== numberAt(start + (i - 1) * step)) continue;
      if (last !== undefined) {
        const a = Math.min(here, last);
        const b = Math.max(here, last);
        const key = a * (page + 1) + b;
        ensure(borders, key, () => ({ a: parts[a], b: parts[b], length: 0 })).length += pixel;
      }
      last = here;
    }
  };
  for (let y = 0; y < height; y++) scan(y * width, 1, width);
  for (let x = 0; x < width; x++) scan(x, width, height);
  return [...borders.values()];
}
