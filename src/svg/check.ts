import { controlBox, UNITS_PER_EM, type Outline } from '../font/outline.ts';
import type { Fill } from './paint/composite.ts';
import { flatten, segmentsOf } from './geometry/curves.ts';
import { LIMITS, overLimit, SvgFault } from './faults.ts';
import { contrast, hexOf, type Paint, type Rgb } from './paint/paints.ts';
import type { Renderer } from './resvg.ts';
import type { Shape } from './paint/scene.ts';
import type { Viewport } from './viewport.ts';
import { numbers, serialize, type Element } from './xml.ts';

const HEIGHT = 128;
/** Of 255. Where shapes abut, the original has a seam of up to a quarter that the glyph rightly lacks. */
const SLACK = 24;
const SEAM_SLACK = 80;

const BACKDROPS: Rgb[] = [
  [1, 1, 1],
  [0, 0, 0],
  [1, 0, 1],
  [0, 1, 0],
  [0.5, 0.5, 0.5],
];

/** Returns a function that counts the pixels in which fills differ from resvg's picture of the file. */
export function checker(
  root: Element,
  paints: Paint[],
  viewport: Viewport,
  renderer: Renderer,
): (fills: Fill[]) => number {
  const width = Math.ceil((viewport.width * HEIGHT) / UNITS_PER_EM);
  const size = { width: String(width), height: String(HEIGHT), preserveAspectRatio: 'none' };
  const paper = backdropFor(paints);
  const backdrop = hexOf(paper);
  const path = (attributes: Element['attributes']): Element => ({
    ...root,
    name: 'path',
    children: [],
    attributes,
  });
  const pixels = (attributes: Element['attributes'], children: Element[]): Uint8Array => {
    const [x, y, w, h] = numbers(attributes.viewBox);
    const page =
      backdrop === '#ffffff' ? [] : [path({ fill: backdrop, d: `M${x} ${y}h${w}v${h}h${-w}z` })];
    return renderer.pixels(
      serialize({
        ...root,
        attributes: { ...attributes, ...size },
        children: [...page, ...children],
      }),
    );
  };
  const original = pixels(root.attributes, root.children);
  return (fills) => {
    const drawn = pixels(
      { viewBox: `0 0 ${viewport.width} ${UNITS_PER_EM}` },
      fills.map(({ outline, paint }) =>
        path({ fill: hexOf(paint.rgb), 'fill-opacity': String(paint.alpha), d: pathData(outline) }),
      ),
    );
    const isSolid = fills.filter(({ paint }) => paint.alpha > 0.8).length > 1;
    const slack = isSolid ? SEAM_SLACK : fills.length > 1 ? 2 * SLACK : SLACK;
    const differs = (at: number): boolean => {
      if (drawn[at] === original[at]) return false;
      const beyond = 255 * paper[at % 4];
      return (
        strays(drawn, original, at, width, slack, beyond) ||
        strays(original, drawn, at, width, SEAM_SLACK, beyond)
      );
    };
    let wrong = 0;
    for (let at = 0; at < drawn.length; at += 4) {
      if (differs(at) || differs(at + 1) || differs(at + 2)) wrong++;
    }
    return wrong;
  };
}

/** The page on which the faintest of these paints shows best. */
function backdropFor(paints: Paint[]): Rgb {
  const faintest = BACKDROPS.map((page) =>
    paints.reduce((least, { rgb }) => Math.min(least, contrast(rgb, page)), 1),
  );
  return BACKDROPS[faintest.indexOf(Math.max(...faintest))];
}

export function pathData(outline: Outline): string {
  return outline
    .map((contour) => {
      const steps = segmentsOf(contour).map(
        (segment) => 'LQC'[segment.length / 2 - 2] + segment.slice(2).map(short).join(' '),
      );
      return `M${short(contour[0])} ${short(contour[1])}${steps.join('')}Z`;
    })
    .join('');
}

function short(value: number): number {
  return Math.round(value * 100) / 100;
}

/** Whether `b` has this tone of `a` nowhere within one pixel. `beyond` lies outside the picture. */
function strays(
  a: Uint8Array,
  b: Uint8Array,
  at: number,
  width: number,
  slack: number,
  beyond: number,
): boolean {
  if (Math.abs(a[at] - b[at]) <= slack) return false;
  let darkest = 255;
  let lightest = 0;
  for (let near = 0; near < 9; near++) {
    const value = b[at + 4 * ((Math.floor(near / 3) - 1) * width + (near % 3) - 1)] ?? beyond;
    darkest = Math.min(darkest, value);
    lightest = Math.max(lightest, value);
  }
  return a[at] < darkest - slack || a[at] > lightest + slack;
}

/** Refuses a tangle before Boolean geometry, whose time and memory grow with the crossings. */
export function checkComplexity(shapes: Shape[]): number {
  const outline = shapes.flatMap((shape) => shape.outline);
  const { xMin, yMin, xMax, yMax } = controlBox(outline);
  if (!(Math.max(-xMin, -yMin, xMax, yMax) < 1e9)) {
    throw new SvgFault(
      'it has coordinates millions of times its size. Remove what lies outside the viewBox',
    );
  }
  const points = outline.reduce((sum, { length }) => sum + length / 3, 0);
  if (points < 1000) return points;
  const edges = outline
    .flatMap((contour) => segmentsOf(flatten(contour, 4)))
    .map(([x0, y0, x1, y1]) => (y0 <= y1 ? [x0, y0, x1, y1] : [x1, y1, x0, y0]))
    .toSorted((a, b) => a[1] - b[1]);
  const side = (edge: number[], x: number, y: number): number =>
    (edge[2] - edge[0]) * (y - edge[1]) - (edge[3] - edge[1]) * (x - edge[0]);
  const straddles = (a: number[], b: number[]): boolean =>
    side(a, b[0], b[1]) * side(a, b[2], b[3]) < 0;
  let crossings = 0;
  edges.forEach((edge, i) => {
    for (let j = i + 1; j < edges.length && edges[j][1] < edge[3]; j++) {
      if (
        straddles(edge, edges[j]) &&
        straddles(edges[j], edge) &&
        ++crossings > LIMITS.crossings
      ) {
        throw overLimit('crossings of its paths', LIMITS.crossings);
      }
    }
  });
  return points;
}
