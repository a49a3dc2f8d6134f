// Which ligature fonts the guard can watch.
import type { IconFace } from '../../site/fonts/find-faces.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import type { Survey } from '../../site/survey.ts';

/** It looks at texts, and not at the attributes that a rule may show. */
export function guardableFonts({ sets }: Survey, faces: IconFace[]): Set<IconFont> {
  const { attributes, settings } = sets.all;
  const byAttribute = new Set(
    attributes.flatMap(({ selector }) => [
      ...sets.familiesOf(selector),
      ...settings.flatMap((one) => (one.selector.text === selector.text ? one.families : [])),
    ]),
  );
  const fonts = new Set(faces.flatMap(({ font }) => (font.ligatures.size > 0 ? font : [])));
  for (const { font, face, sheet } of faces.filter((one) => fonts.has(one.font))) {
    // Nothing can be added after a face that the stylesheet ends in.
    const isClosed = sheet.text[face.end - 1] === '}';
    if (byAttribute.has(face.family) || !isClosed) fonts.delete(font);
  }
  return fonts;
}
