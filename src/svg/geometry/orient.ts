import {
  controlBox,
  reverseContour,
  signedArea,
  type Box,
  type Contour,
  type Outline,
} from '../../font/outline.ts';
import { flatten } from './curves.ts';

/** In font units: a contour thinner than this is a left-over of Boolean geometry. */
const SLIVER = 0.3;
const PROBES = [0.1, 0.3, 0.5, 0.7, 0.9];

function contains(polygon: Contour, x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = polygon.length - 3; i < polygon.length; j = i, i += 3) {
    if (polygon[i + 1] > y === polygon[j + 1] > y) continue;
    const t = (y - polygon[i + 1]) / (polygon[j + 1] - polygon[i + 1]);
    if (x < polygon[i] + t * (polygon[j] - polygon[i])) inside = !inside;
  }
  return inside;
}

interface Polygon {
  polygon: Contour;
  area: number;
  box: Box;
}

/** For contours that do not cross. They may touch, so several points vote. */
export function surrounds({ polygon: outer, area, box }: Polygon, inner: Polygon): boolean {
  if (Math.abs(area) <= Math.abs(inner.area)) return false;
  const { polygon } = inner;
  const edges = polygon.length / 3 - 1;
  const inside = PROBES.filter((share) => {
    const at = 3 * Math.floor(share * edges);
    const x = (polygon[at] + polygon[at + 3]) / 2;
    const y = (polygon[at + 1] + polygon[at + 4]) / 2;
    return (
      x >= box.xMin && x <= box.xMax && y >= box.yMin && y <= box.yMax && contains(outer, x, y)
    );
  });
  return inside.length > PROBES.length / 2;
}

/** Turns even-odd contours that do not cross so that the non-zero rule fills the same area. */
export function orientByNesting(outline: Outline): Outline {
  const shapes = outline
    .map((contour) => {
      const polygon = flatten(contour, 0.1);
      return { contour, polygon, area: signedArea(polygon), box: controlBox([polygon]) };
    })
    .filter(
      ({ area, box }) =>
        Math.abs(area) > SLIVER * Math.hypot(box.xMax - box.xMin, box.yMax - box.yMin),
    );
  return shapes.map((shape) => {
    const { contour, area } = shape;
    const around = shapes.filter((other) => surrounds(other, shape));
    if (area > 0 === (around.length % 2 === 0)) return contour;
    // Closed first, so that the reversed contour ends on the curve too.
    return [...reverseContour(contour), ...contour.slice(0, 3)];
  });
}
