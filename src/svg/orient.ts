import {
  controlBox,
  reverseContour,
  signedArea,
  type Contour,
  type Outline,
} from '../font/outline.ts';
import { flatten } from './curves.ts';

/** In font units: a contour thinner than this is a left-over of Boolean geometry. */
const SLIVER = 0.3;

function contains(polygon: Contour, x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = polygon.length - 3; i < polygon.length; j = i, i += 3) {
    if (polygon[i + 1] > y === polygon[j + 1] > y) continue;
    const t = (y - polygon[i + 1]) / (polygon[j + 1] - polygon[i + 1]);
    if (x < polygon[i] + t * (polygon[j] - polygon[i])) inside = !inside;
  }
  return inside;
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
  return shapes.map(({ contour, polygon, area }) => {
    // Contours may touch, so several points vote.
    const edges = polygon.length / 3 - 1;
    const probes = [0.1, 0.3, 0.5, 0.7, 0.9].map((share) => {
      const at = 3 * Math.floor(share * edges);
      return [(polygon[at] + polygon[at + 3]) / 2, (polygon[at + 1] + polygon[at + 4]) / 2];
    });
    const around = shapes.filter(({ polygon: other, area: otherArea, box }) => {
      if (Math.abs(otherArea) <= Math.abs(area)) return false;
      const inside = probes.filter(
        ([x, y]) =>
          x >= box.xMin && x <= box.xMax && y >= box.yMin && y <= box.yMax && contains(other, x, y),
      );
      return inside.length > probes.length / 2;
    });
    if (area > 0 === (around.length % 2 === 0)) return contour;
    // Closed first, so that the reversed contour ends on the curve too.
    return [...reverseContour(contour), ...contour.slice(0, 3)];
  });
}
