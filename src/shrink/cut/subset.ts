import { checkSubset } from '../../font/check-subset.ts';
import { exactSubset, NEUTRAL_FAMILY } from '../../font/exact-subset.ts';
import { readNames } from '../../font/name.ts';
import { readSfnt } from '../../font/sfnt.ts';
import { hasRichColour, type Axes } from '../../font/subset.ts';
import { codePointsOf } from '../../base/text/code-points.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';

/** A browser draws any of these spaces that a font lacks with its U+0020, so the subset covers them all. */
export const SPACES = codePointsOf(
  ' \u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a',
);

/** The font's characters in these texts, and their mirrors: right-to-left text draws `<` as `>`. */
export function codePointsFor({ inventory, reader }: IconFont, texts: string[]): number[] {
  const inFont = [...new Set(codePointsOf(texts.join('')))].filter((codePoint) =>
    inventory.glyphs.has(codePoint),
  );
  return [...inFont, ...reader.mirrorsOf(inFont)];
}

/**
 * Makes an uncompressed subset (TrueType or OpenType) of the font that `faces` share. Each text is an
 * icon's character or ligature. Throws if the subset would not draw them as the whole font does.
 */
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

/**
 * The Open Font License (OFL) forbids a changed font to carry a Reserved Font Name. A site seldom says
 * whether there is one, so any mention of that licence counts.
 */
export function mayReserveName(faces: IconFace[]): boolean {
  const table = readSfnt(faces[0].font.reader.sfnt).get('name');
  const nameRecords = [...(table ? readNames(table).values() : [])];
  const mentionsOfl = (text: string): boolean =>
    /\bOFL\b|Open Font Licen|Reserved Font Name/.test(text);
  return nameRecords.some(mentionsOfl) || faces.some(({ sheet }) => mentionsOfl(sheet.text));
}
