import { checkSubset } from '../../font/check-subset.ts';
import { exactSubset, NEUTRAL_FAMILY } from '../../font/exact-subset.ts';
import { readNames } from '../../font/name.ts';
import { readSfnt } from '../../font/sfnt.ts';
import { hasRichColour, type Axes } from '../../font/subset.ts';
import { codePointsOf } from '../../base/text/code-points.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';

/** A browser gives a font's own space to any of these that it lacks, so they stay with the subset. */
export const SPACES = codePointsOf(
  ' \u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a',
);

/** The characters that a subset needs for these texts, in either direction of writing. */
export function codePointsFor({ inventory, reader }: IconFont, texts: string[]): number[] {
  const own = [...new Set(codePointsOf(texts.join('')))].filter((codePoint) =>
    inventory.glyphs.has(codePoint),
  );
  return [...own, ...reader.mirrorsOf(own)];
}

/** Throws, with the reason, where no subset draws these texts as the whole font does. */
export async function cutSfnt(faces: IconFace[], texts: string[], axes: Axes): Promise<Buffer> {
  const [{ font }] = faces;
  if (hasRichColour(font.reader.sfnt))
    throw new Error('it has bitmap, SVG or COLRv1 glyphs, which a subset would lose');
  const mirrors = font.reader.mirrorsOf(codePointsOf(texts.join('')));
  const sfnt = await exactSubset(font.reader, {
    texts: [
      ...texts,
      ...[...SPACES, ...mirrors].map((codePoint) => String.fromCodePoint(codePoint)),
    ],
    ligatures: font.ligatures.size > 0,
    axes,
    family: mayReserveName(faces) ? NEUTRAL_FAMILY : undefined,
  });
  if (!sfnt) throw new Error('none of its icons draws anything');
  await checkSubset(font.reader, sfnt, texts, axes);
  return sfnt;
}

/** The OFL forbids a changed font to carry a Reserved Font Name, and a site seldom says if there is one. */
function mayReserveName(faces: IconFace[]): boolean {
  const table = readSfnt(faces[0].font.reader.sfnt).get('name');
  const notices = [...(table ? readNames(table).values() : [])];
  const reserves = (text: string): boolean =>
    /\bOFL\b|Open Font Licen|Reserved Font Name/.test(text);
  return notices.some(reserves) || faces.some(({ sheet }) => reserves(sheet.text));
}
