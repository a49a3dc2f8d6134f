// The elements that resvg is given: groups, paths and what they refer to, with nothing left to resolve.
import { transformOutline, type Matrix, type Outline } from '../../font/outline.ts';
import { IDENTITY, multiply, tightBox } from '../geometry/curves.ts';
import { parsePathData } from '../geometry/path-data.ts';
import { numbers, type Element } from '../xml.ts';

export function node(
  name: string,
  attributes: Element['attributes'],
  children: Element[] = [],
): Element {
  return { name, attributes, children, text: '', offset: 0 };
}

export function transformText(matrix: Matrix): string | undefined {
  const isIdentity = matrix.every((value, i) => value === IDENTITY[i]);
  return isIdentity ? undefined : `matrix(${matrix.join(' ')})`;
}

export function matrixOn({ attributes }: Element): Matrix {
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = numbers(attributes.transform);
  return [a, b, c, d, e, f];
}

export function group(children: Element[], attributes: Element['attributes']): Element[] {
  const isNeeded = children.length > 0 && Object.values(attributes).some(Boolean);
  return isNeeded ? [node('g', attributes, children)] : children;
}

export function moved(children: Element[], matrix: Matrix): Element[] {
  const [a, b, c, d] = matrix;
  return a * d === b * c ? [] : group(children, { transform: transformText(matrix) });
}

/** `x, y, width, height` around the paths, without strokes and markers. */
export function boundsOf(nodes: Element[]): number[] {
  const within = (element: Element, outer: Matrix): Outline => {
    const { d = '', class: role } = element.attributes;
    const matrix = multiply(outer, matrixOn(element));
    if (role === 'markers') return [];
    if (element.name !== 'path') return element.children.flatMap((child) => within(child, matrix));
    return transformOutline(
      parsePathData(d).map(({ points }) => points),
      matrix,
    );
  };
  const { xMin, yMin, xMax, yMax } = tightBox(nodes.flatMap((one) => within(one, IDENTITY)));
  return xMax >= xMin ? [xMin, yMin, xMax - xMin, yMax - yMin] : [0, 0, 0, 0];
}

/** From the unit square to a box. */
export function boxMatrix([x, y, width, height]: number[]): Matrix {
  return [width, 0, 0, height, x, y];
}
