import type { Setting } from '../css/cascade.ts';
import { descriptorOf } from '../css/stylesheet.ts';
import { partsOf, weightsIn } from '../css/values.ts';
import { coverageOf, type IconFace } from '../fonts/find-faces.ts';
import type { IconFont } from '../fonts/icon-font.ts';

function weightsOf({ face }: IconFace): number[] {
  const weights = weightsIn(partsOf(descriptorOf(face, 'font-weight')?.value ?? ''));
  return weights.length > 0 ? weights : [400];
}

/**
 * The faces that a browser would download for these code points. For each family and weight that
 * rules set, that is the face of the nearest weight, preferring the last declared. This only
 * affects the reported saving.
 */
export function downloadedFaces(
  faces: IconFace[],
  settings: Setting[],
  wantedOf: (font: IconFont) => number[],
): IconFace[] {
  return [...new Set(faces.map(({ face }) => face.family))].flatMap((family) => {
    const familySettings = settings.filter(({ families }) => families.includes(family));
    const classes = new Set(familySettings.flatMap(({ selector }) => selector.subject));
    const usedWeights = settings
      .filter(
        (one) =>
          one.families.includes(family) ||
          (one.families.length === 0 && one.selector.subject.some((token) => classes.has(token))),
      )
      .flatMap(({ weights }) => weights);
    const members = faces.filter(({ face }) => face.family === family);
    return [
      ...new Set(familySettings.length === 0 || usedWeights.length > 0 ? usedWeights : [400]),
    ].flatMap((weight) => {
      const distance = (face: IconFace): number =>
        Math.max(0, Math.min(...weightsOf(face)) - weight, weight - Math.max(...weightsOf(face)));
      const nearest = Math.min(...members.map(distance));
      const drawn = new Set<number>();
      return members.toReversed().filter((face) => {
        if (distance(face) > nearest) return false;
        const before = drawn.size;
        for (const codePoint of wantedOf(face.font).filter(coverageOf(face.face)))
          drawn.add(codePoint);
        return drawn.size > before;
      });
    });
  });
}
