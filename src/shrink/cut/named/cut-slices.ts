// In: an icon font, and the class names of each slice. Out: the slices' font files.
import { autohintingOf } from '../../../font/autohinting.ts';
import { BLANK_RANGES, blankFont } from '../../../font/blank-font.ts';
import { checkNamedFont, iconsOnly, namedFont } from '../../../font/named-font.ts';
import type { Axes } from '../../../font/subset.ts';
import { encodeWoff2 } from '../../../font/woff2.ts';
import type { IconFont } from '../../../site/fonts/icon-font.ts';

/** Most systems have one of these. */
const LOCAL_FONTS = 'local(Arial),local(Roboto),local("DejaVu Sans"),local("Liberation Sans")';

const RANGES = BLANK_RANGES.map(([first, last]) => `U+${first.toString(16)}-${last.toString(16)}`);

/** An installed font at a size of 0%. It hides a text until a font in a data URL is decoded, and where a policy forbids those. */
export const ZERO_FACE = `@font-face{font-family:iwzero;src:${LOCAL_FONTS};size-adjust:0%;unicode-range:${RANGES.join(',')}}`;

/** One WOFF2 file for each map of class names to code points. Throws if one would draw a name wrongly. */
export async function cutNamedSlices(
  font: IconFont,
  plan: Map<string, number>[],
  axes: Axes,
): Promise<Buffer[]> {
  const { reader, inventory } = font;
  const codePoints = new Set(plan.flatMap((names) => [...names.values()]));
  const hinting = autohintingOf(reader, inventory);
  const source = await iconsOnly(reader, [...codePoints, ...hinting.references], axes);
  const slices: Promise<Buffer>[] = [];
  for (const names of plan) {
    const sfnt = await namedFont(source, names, hinting);
    await checkNamedFont(reader, sfnt, names, axes);
    // Node's own threads compress it while the next is cut.
    slices.push(encodeWoff2(sfnt));
  }
  return Promise.all(slices);
}

/** The two families that hide a class attribute's text while its slice loads, or if that fails. */
export async function blankFace(): Promise<string> {
  const data = (await encodeWoff2(blankFont())).toString('base64');
  const src = `url(data:font/woff2;base64,${data})`;
  return `@font-face{font-family:iwblank;src:${src};unicode-range:${RANGES.join(',')}}${ZERO_FACE}`;
}
