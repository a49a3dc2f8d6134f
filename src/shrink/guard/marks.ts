// What `guard` leaves in a stylesheet, for the script in in-page.ts to read.
import { codePointsOf } from '../../base/text/code-points.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import type { Edit } from '../../base/text/edits.ts';
import { descriptorOf } from '../../site/css/stylesheet.ts';
import { unicodeRange } from '../../site/css/unicode-range.ts';
import { coverageOf, type IconFace } from '../../site/fonts/find-faces.ts';
import type { Cut } from '../cut/cut.ts';
import { lateFace } from '../cut/faces.ts';
import { addition } from '../edit/additions.ts';
import type { FaceWriter } from '../edit/faces.ts';

/** A face that counts only once the guard has seen a name that the subset lacks, or where scripts are off. */
export function waitingFace(icon: IconFace, { subset }: Cut, writer: FaceWriter): Edit[] {
  const { font } = icon;
  const letters = codePointsOf([...font.letters].join('')).filter(coverageOf(icon.face));
  if (letters.length === 0) return [];
  const face = `${writer.unclosed(lateFace(icon, 'whole', unicodeRange(letters)))}}`;
  const family = descriptorOf(icon.face, 'font-family')?.value ?? '';
  const known = subset.texts.filter((text) => font.ligatures.has(text) && /^[\w-]+$/.test(text));
  // Or a minifier might make one mark of those of two weights.
  const id = contentHash(face).slice(0, 4);
  const name = family.replace(/["']/g, '').toLowerCase();
  const mark = `.iw-guard-${id}{content:"${name}< (?!(${known.join('|')}) |$)<${id}"}`;
  return [addition(icon.face.end, `@media iw-guard,(scripting:none){${face}${mark}}`)];
}
