// In: an icon font, and the class names of each slice. Out: the slices' font files.
import { blankFont } from '../../../font/blank-font.ts';
import { checkNamedFont, hintedAsLatin, iconsOnly, namedFont } from '../../../font/named-font.ts';
import type { Axes } from '../../../font/subset.ts';
import { encodeWoff2 } from '../../../font/woff2.ts';
import type { IconFont } from '../../../site/fonts/icon-font.ts';

/** One WOFF2 file for each map of class names to code points. Throws if one would draw a name wrongly. */
export async function cutNamedSlices(
  font: IconFont,
  plan: Map<string, number>[],
  axes: Axes,
): Promise<Buffer[]> {
  const { reader, inventory } = font;
  const codePoints = new Set(plan.flatMap((names) => [...names.values()]));
  const source = await iconsOnly(reader, [...codePoints], axes);
  const latin = hintedAsLatin(reader, inventory);
  const slices: Promise<Buffer>[] = [];
  for (const names of plan) {
    const sfnt = await namedFont(source, names, latin);
    await checkNamedFont(reader, sfnt, names, axes);
    // Node's own threads compress it while the next is cut.
    slices.push(encodeWoff2(sfnt));
  }
  return Promise.all(slices);
}

/** The rule for the family that hides a class attribute's text where no slice draws it. */
export async function blankFace(): Promise<string> {
  const data = (await encodeWoff2(blankFont())).toString('base64');
  return `@font-face{font-family:iwblank;src:url(data:font/woff2;base64,${data})}`;
}
