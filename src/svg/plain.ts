import {
  controlBox,
  transformOutline,
  UNITS_PER_EM,
  type Box,
  type Outline,
} from '../font/outline.ts';
import { tightBox } from './geometry/curves.ts';
import { LIMITS } from './faults.ts';
import { parsePathData } from './geometry/path-data.ts';
import type { Viewport } from './viewport.ts';
import type { Element } from './xml.ts';

export const INERT = /^(id|class|role|version|focusable|data-.*|aria-.*)$/;
const ROOT_GEOMETRY = /^(viewBox|width|height|x|y|preserveAspectRatio)$/;
export const UNSEEN = new Set(['title', 'desc', 'metadata']);

function isPlain({ attributes }: Element, geometry: RegExp): boolean {
  return Object.entries(attributes).every(([name, value = '']) =>
    name === 'fill'
      ? /^(currentColor|black|#[\da-f]{3}|#[\da-f]{6})$/i.test(value)
      : INERT.test(name) || geometry.test(name),
  );
}

/**
 * The outline of a file that is one filled path inside its viewBox, as most icon sets' are. A font
 * fills by the same rule, so it needs no style resolution, Boolean geometry or check.
 */
export function plainOutline(root: Element, viewport: Viewport): Outline | undefined {
  const [path, ...others] = root.children.filter(({ name }) => !UNSEEN.has(name));
  if (path?.name !== 'path' || others.length > 0 || path.children.length > 0) return undefined;
  if (!isPlain(root, ROOT_GEOMETRY) || !isPlain(path, /^d$/)) return undefined;
  const { d = '' } = path.attributes;
  if (d.length > LIMITS.segments) return undefined;
  const outline = transformOutline(
    parsePathData(d).map(({ points }) => points),
    viewport.matrix,
  );
  const isInside = ({ xMin, yMin, xMax, yMax }: Box): boolean =>
    xMin > -1 && yMin > -1 && xMax < viewport.width + 1 && yMax < UNITS_PER_EM + 1;
  return isInside(controlBox(outline)) || isInside(tightBox(outline)) ? outline : undefined;
}
