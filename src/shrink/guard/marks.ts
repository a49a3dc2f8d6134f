// What `guard` leaves in a stylesheet, for the script in in-page.ts to read.
import { codePointsOf } from '../../base/text/code-points.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import type { Edit } from '../../base/text/edits.ts';
import { descriptorOf } from '../../site/css/stylesheet.ts';
import { unicodeRange } from '../../site/css/unicode-range.ts';
import { coverageOf, type IconFace } from '../../site/fonts/find-faces.ts';
import { sliceName, subsetName } from '../../site/fonts/subset-name.ts';
import type { Cut } from '../cut/cut.ts';
import { lateFace } from '../cut/faces.ts';
import type { Guarded } from '../cut/guarded.ts';
import { addition } from '../edit/additions.ts';
import type { FaceWriter } from '../edit/faces.ts';

/** The mark for one of the vendor's faces, and the face that serves in the guard's place where scripts are off. */
export function guardMarks(icon: IconFace, cut: Cut, guarded: Guarded, writer: FaceWriter): Edit[] {
  const { font, face, path } = icon;
  const letters = codePointsOf([...font.letters].join('')).filter(coverageOf(face));
  if (letters.length === 0) return [];
  const { slices, withoutScript, placeholderFaces } = guarded;
  const names = cut.subset.texts.filter(
    (text) => font.ligatures.has(text) && /^[\w-]+$/.test(text),
  );
  const facts = [
    ` ${[...names, ...cut.use.misspelt].join(' ').toLowerCase()} `,
    face.family.replace(/["\\<]/g, ''),
    descriptorOf(face, 'font-weight')?.value.replace(/[^\w ]/g, '') ?? '400',
    slices.length || 1,
  ];
  const urls = [
    slices.length > 0 ? writer.urlBeside(sliceName(path, slices[0].id)) : writer.wholeUrl(),
    writer.wholeUrl(),
    ...(withoutScript ? [writer.urlBeside(subsetName(path, cut.woff2))] : []),
  ];
  // One declaration, so that no minifier can split it.
  const content = `"${facts.join('<')}" ${urls.join(' ')}`;
  const mark = `.iw-ligatures-${contentHash(content).slice(0, 6)}{content:${content}}`;
  const whole = `${writer.unclosed(lateFace(icon, 'whole', unicodeRange(letters)))}}`;
  return [
    addition(face.end, `${placeholderFaces}@media iw-guard,(scripting:none){${whole}${mark}}`),
  ];
}
