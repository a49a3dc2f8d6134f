import type { PathKit } from 'pathkit-wasm/bin/pathkit.js';
import { transformOutline, type Matrix, type Outline } from '../../font/outline.ts';
import { IDENTITY, multiply, rectangle, tightBox } from '../geometry/curves.ts';
import { dash } from '../geometry/dash.ts';
import { LIMITS, overLimit } from '../faults.ts';
import { WHITE, type Paint, type Paints } from './paints.ts';
import { parsePathData, type Subpath } from '../geometry/path-data.ts';
import type { Warn } from '../prepare/prepare.ts';
import { strokeOutline } from '../geometry/skia.ts';
import { byId, numbers, referencedId, type Element } from '../xml.ts';

/** A filled area. Strokes have become these, and every coordinate is final. */
export interface Shape {
  outline: Outline;
  evenOdd: boolean;
  paint: Paint;
}

export interface Group {
  children: Scene[];
  opacity: number;
  /** Each lets through as much as it is light. A clip path is a white one. */
  masks: Scene[];
  /** The content of a `<mask>`, whose edge a browser smooths once. A clip path's is smoothed for each shape. */
  isMask?: boolean;
}

export type Scene = Shape | Group;

const NOTHING: Group = { children: [], opacity: 1, masks: [] };

export function white(outline: Outline, evenOdd = false): Shape {
  return { outline, evenOdd, paint: WHITE };
}

export function shapesOf(scene: Scene): Shape[] {
  return 'outline' in scene ? [scene] : [...scene.children, ...scene.masks].flatMap(shapesOf);
}

function placed(element: Element, outer: Matrix): Matrix {
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = numbers(element.attributes.transform);
  return multiply(outer, [a, b, c, d, e, f]);
}

function outlineOf(subpaths: Subpath[], matrix: Matrix): Outline {
  return transformOutline(
    subpaths.map(({ points }) => points),
    matrix,
  );
}

/** From the unit square to the box around an element's paths, for `objectBoundingBox` units. */
function boundingBoxMatrix(element: Element): Matrix {
  const within = (node: Element, matrix: Matrix): Outline =>
    node.name === 'path'
      ? outlineOf(parsePathData(node.attributes.d ?? ''), matrix)
      : node.children.flatMap((child) => within(child, placed(child, matrix)));
  const { xMin, yMin, xMax, yMax } = tightBox(within(element, IDENTITY));
  return xMax >= xMin ? [xMax - xMin, 0, 0, yMax - yMin, xMin, yMin] : IDENTITY;
}

/** Reads resvg's normalised SVG into a model that knows nothing of SVG. */
export function buildScene(
  root: Element,
  paints: Paints,
  toViewport: Matrix,
  skia: PathKit,
  warn: Warn,
): Group {
  const targets = byId(root);
  let segments = 0;

  const subpathsOf = ({ attributes: { d = '' } }: Element): Subpath[] => {
    segments += d.match(/[LQCZ]/g)?.length ?? 0;
    if (segments > LIMITS.segments) throw overLimit('path segments', LIMITS.segments);
    return parsePathData(d);
  };

  const stroke = ({ attributes }: Element, subpaths: Subpath[], matrix: Matrix): Outline => {
    const dashes = dash(
      subpaths,
      numbers(attributes['stroke-dasharray']),
      Number(attributes['stroke-dashoffset'] ?? 0),
    );
    segments += dashes.length - subpaths.length;
    if (segments > LIMITS.segments) throw overLimit('path segments', LIMITS.segments);
    // The stroker's tolerance is absolute, so it works at the final size; any skew comes after.
    const scale = Math.max(Math.hypot(matrix[0], matrix[1]), Math.hypot(matrix[2], matrix[3]));
    const enlarged = dashes.map(({ points, closed }) => ({
      points: transformOutline([points], [scale, 0, 0, scale, 0, 0])[0],
      closed,
    }));
    const outline = strokeOutline(skia, enlarged, {
      width: scale * Number(attributes['stroke-width'] ?? 1),
      cap: attributes['stroke-linecap'] ?? 'butt',
      join: attributes['stroke-linejoin'] ?? 'miter',
      miterLimit: Number(attributes['stroke-miterlimit'] ?? 4),
    });
    return transformOutline(outline, multiply(matrix, [1 / scale, 0, 0, 1 / scale, 0, 0]));
  };

  const pathShapes = (element: Element, matrix: Matrix, inClip: boolean): Shape[] => {
    const { attributes } = element;
    if ((attributes.visibility ?? 'visible') !== 'visible') return [];
    const subpaths = subpathsOf(element);
    if (inClip) return [white(outlineOf(subpaths, matrix), attributes['clip-rule'] === 'evenodd')];
    const order: ('fill' | 'stroke')[] =
      attributes['paint-order'] === 'stroke' ? ['stroke', 'fill'] : ['fill', 'stroke'];
    return order.flatMap((property) => {
      const paint = paints.get(element)?.[property];
      if (paint === 'pattern') warn('its pattern was left out. Draw it with paths');
      if (typeof paint !== 'object') return [];
      return {
        outline:
          property === 'fill' ? outlineOf(subpaths, matrix) : stroke(element, subpaths, matrix),
        evenOdd: property === 'fill' && attributes['fill-rule'] === 'evenodd',
        paint,
      };
    });
  };

  /** The clip path and mask that `holder` names, as they act on `target`. */
  const masksOf = (holder: Element, target: Element, matrix: Matrix): Scene[] =>
    ['clip-path', 'mask'].flatMap((property) => {
      const source = targets.get(referencedId(holder.attributes[property]) ?? '');
      if (!source) return [];
      const { clipPathUnits, maskContentUnits, maskUnits, x, y, width, height } = source.attributes;
      const inClip = property === 'clip-path';
      const inUnits = (base: Matrix, units: string | undefined): Matrix =>
        units === 'objectBoundingBox' ? multiply(base, boundingBoxMatrix(target)) : base;
      const content = inUnits(placed(source, matrix), clipPathUnits ?? maskContentUnits);
      const children = source.children.map((child) => visit(child, content, inClip));
      const masks: Scene[] = [
        { ...NOTHING, children, isMask: !inClip },
        ...masksOf(source, target, matrix),
      ];
      if (inClip) return masks;
      const region = rectangle(Number(x), Number(y), Number(width), Number(height));
      return [
        ...masks,
        white(transformOutline(region, inUnits(matrix, maskUnits ?? 'objectBoundingBox'))),
      ];
    });

  const visit = (element: Element, outer: Matrix, inClip: boolean): Scene => {
    const opacity = inClip ? 1 : Number(element.attributes.opacity ?? 1);
    if (element.name === 'defs' || opacity === 0) return NOTHING;
    const matrix = placed(element, outer);
    return {
      children:
        element.name === 'path'
          ? pathShapes(element, matrix, inClip)
          : element.children.map((child) => visit(child, matrix, inClip)),
      opacity,
      masks: masksOf(element, element, matrix),
    };
  };
  return { ...NOTHING, children: [visit(root, toViewport, false)] };
}
