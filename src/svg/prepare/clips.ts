import type { Matrix } from '../../font/outline.ts';
import { once } from '../../base/timing/compute-once.ts';
import { notUnderstood, type Style } from './css/style.ts';
import { around, matrixOf } from './css/transform.ts';
import { resolved } from './css/values.ts';
import { IDENTITY, multiply } from '../geometry/curves.ts';
import { boundsOf, boxMatrix, group, matrixOn, moved, node, transformText } from './plain-tree.ts';
import { measurer, rectanglePath, SHAPES } from './shapes.ts';
import type { Context, Walk } from './walk.ts';
import { referencedId, type Element } from '../xml.ts';

/** All that the style does to the place of `content`. */
export function transformOf(
  { values, losses }: Style,
  viewport: number[],
  content: Element[],
): Matrix {
  const steps = [values.translate, values.rotate, values.scale, values.transform].filter(Boolean);
  if (steps.length === 0) return IDENTITY;
  const kind = values['transform-box'] ?? 'view-box';
  if (/stroke|border/.test(kind)) losses.set('transform-box', notUnderstood('transform-box', kind));
  const box = kind === 'view-box' ? [0, 0, ...viewport] : boundsOf(content);
  const [x, y] = (values['transform-origin'] ?? '0 0')
    .split(' ')
    .map((word, axis) => box[axis] + resolved(word, box[2 + axis]));
  return around(matrixOf(steps.join(), box.slice(2)), x, y);
}

export function clippedTo(walk: Walk, content: Element[], box: number[]): Element[] {
  if (content.length === 0) return content;
  const url = walk.define('clipPath', {}, [node('path', { d: rectanglePath(box) })]);
  return group(content, { 'clip-path': url });
}

/** `content` through the clip path and mask that its style names. */
export function clipAndMask(walk: Walk, content: Element[], context: Context): Element[] {
  const bounds = once(() => boundsOf(content));
  const { values } = context.style;
  const clipped = clip(walk, content, values['clip-path'], bounds);
  return context.inClip ? clipped : mask(walk, clipped, values.mask, bounds, context.viewport);
}

function defineMask(walk: Walk, box: number[], children: Element[]): string {
  const [x, y, width, height] = box.map(String);
  return walk.define('mask', { maskUnits: 'userSpaceOnUse', x, y, width, height }, children);
}

/** Each path with its whole transform. Undefined where one has a clip path of its own. */
function flattened(nodes: Element[], outer: Matrix): Element[] | undefined {
  const parts = nodes.map((one) => {
    const { attributes, name, children } = one;
    const matrix = multiply(outer, matrixOn(one));
    if (attributes['clip-path'] || attributes.mask) return undefined;
    if (name !== 'path') return flattened(children, matrix);
    const rule = attributes['fill-rule'];
    return [node(name, { d: attributes.d, 'clip-rule': rule, transform: transformText(matrix) })];
  });
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function clip(
  walk: Walk,
  content: Element[],
  reference: string | undefined,
  bounds: () => number[],
): Element[] {
  const source = walk.definition(reference, /^clipPath$/);
  if (!source || content.length === 0) return content;
  return walk.inside(source, () => {
    const { style, viewport } = walk.contextOf(source);
    const shapes = source.children
      .filter((child) => {
        const shape = child.name === 'use' ? walk.find(child.attributes.href?.trim()) : child;
        return !shape || shape.name === 'text' || SHAPES.test(shape.name);
      })
      .flatMap((child) => walk.draw(child, { style, viewport, inClip: true }));
    const isRelative = source.attributes.clipPathUnits === 'objectBoundingBox';
    const units = isRelative ? boxMatrix(bounds()) : IDENTITY;
    const placed = moved(shapes, multiply(transformOf(style, viewport, shapes), units));
    walk.warnings.push(...style.losses.values());
    if (placed.length === 0) return [];
    const paths = flattened(placed, IDENTITY);
    // A clip path holds no groups, and a white mask does.
    const attributes = paths
      ? { 'clip-path': walk.define('clipPath', {}, paths) }
      : { mask: defineMask(walk, boundsOf(placed), placed) };
    return clip(walk, group(content, attributes), style.values['clip-path'], bounds);
  });
}

function mask(
  walk: Walk,
  content: Element[],
  reference: string | undefined,
  bounds: () => number[],
  viewport: number[],
): Element[] {
  const source = walk.definition(reference, /^mask$/);
  if (!source || content.length === 0) return content;
  return walk.inside(source, () => {
    const context = walk.contextOf(source);
    const { values, losses } = context.style;
    const { maskUnits, maskContentUnits } = source.attributes;
    const isRelative = maskUnits !== 'userSpaceOnUse';
    const measure = measurer(source, context.style, isRelative ? [1, 1] : viewport);
    const [a, , , d, e, f] = isRelative ? boxMatrix(bounds()) : IDENTITY;
    const region = [
      e + a * (measure('x', '-10%') ?? 0),
      f + d * (measure('y', '-10%') ?? 0),
      a * (measure('width', '120%') ?? 0),
      d * (measure('height', '120%') ?? 0),
    ];
    const children = moved(
      source.children.flatMap((child) => walk.draw(child, context)),
      maskContentUnits === 'objectBoundingBox' ? boxMatrix(bounds()) : IDENTITY,
    );
    walk.warnings.push(...losses.values());
    if (values['color-interpolation'] === 'linearRGB')
      walk.warnings.push(notUnderstood('color-interpolation', 'linearRGB'));
    if (children.length === 0 || region[2] <= 0 || region[3] <= 0) return [];
    const url = defineMask(walk, region, children);
    if (values['mask-type'] === 'alpha') walk.alphaMasks.add(referencedId(url) ?? '');
    return group(content, { mask: url });
  });
}
