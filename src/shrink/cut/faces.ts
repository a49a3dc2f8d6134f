// In: a vendor's `@font-face` and its cut font. Out: the faces that replace it, as data.
// A site's stylesheets and a build's outputs each have their own writer for these.
import { codePointsOf, isPrivateUse } from '../../base/text/code-points.ts';
import { once } from '../../base/timing/compute-once.ts';
import type { IconSets } from '../../site/css/icon-sets.ts';
import { descriptorOf } from '../../site/css/stylesheet.ts';
import { unicodeRange, type Range } from '../../site/css/unicode-range.ts';
import { coverageOf, type IconFace } from '../../site/fonts/find-faces.ts';
import type { Uses } from '../../site/uses/uses.ts';
import type { Fallback, Subset } from './cut-font.ts';
import type { NamedSlice } from './named/named-slices.ts';
import type { Slice } from './slices.ts';
import { SPACES } from './subset.ts';

/** A copy of the vendor's face, with another file and these further descriptors. */
export interface CutFace {
  file: 'whole' | 'subset' | Slice | NamedSlice;
  descriptors: [name: string, value: string][];
}

export interface CutFont {
  /** The vendor's faces that have this font. */
  faces: IconFace[];
  subset: Subset;
  /** Absent where the subset stands alone. */
  fallback?: Fallback;
}

export class FacePlanner {
  private readonly uses: Uses;
  /** The code points that the site's rules can show. */
  private readonly shown: () => Set<number>;

  constructor(sets: IconSets, uses: Uses) {
    this.uses = uses;
    this.shown = once(() => new Set(sets.all.shown.map(({ text }) => codePointsOf(text)[0])));
  }

  /** In the stylesheet's order, of which a browser tries the last first. None where the face stays as it is. */
  facesOf(icon: IconFace, { faces, subset, fallback }: CutFont): CutFace[] {
    if (!fallback) return [{ file: 'subset', descriptors: [] }];
    const covers = coverageOf(icon.face);
    const inSubset = [...SPACES, ...subset.codePoints].filter(covers);
    const inWhole = [...icon.font.inventory.glyphs.keys()].filter(
      (codePoint) => codePoint > 0x20 && !SPACES.includes(codePoint) && covers(codePoint),
    );
    if (inSubset.length === 0 || inWhole.length === 0) return [];
    return [
      lateFace(icon, 'whole', rangeOf(icon, inWhole, [...this.uses.symbols], true)),
      ...(this.hasMainFamily(icon, faces) ? this.facesOfSlices(icon, fallback.slices) : []),
      { file: 'subset', descriptors: [['unicode-range', unicodeRange(inSubset)]] },
    ];
  }

  /** A vendor declares a font under its old names too, and those are not worth the slices' CSS. */
  private hasMainFamily({ face }: IconFace, faces: IconFace[]): boolean {
    const { families } = this.uses;
    return faces.some((one) => families.has(one.face.family))
      ? families.has(face.family)
      : face.family === faces[0].face.family;
  }

  private facesOfSlices(icon: IconFace, slices: Slice[]): CutFace[] {
    const { symbols } = this.uses;
    // An alias that nothing shows is not worth its place in a range.
    const isShown = (alias: number): boolean => symbols.has(alias) || this.shown().has(alias);
    const taken = [...symbols, ...slices.flatMap(({ aliases }) => aliases.filter(isShown))];
    const covers = coverageOf(icon.face);
    return slices.flatMap((slice) => {
      const wanted = [...slice.codePoints, ...slice.aliases.filter(isShown)];
      // A browser mirrors a character only within the face's range.
      const own = [...wanted, ...icon.font.reader.mirrorsOf(wanted)].filter(covers);
      return own.length > 0 ? lateFace(icon, slice, rangeOf(icon, own, taken)) : [];
    });
  }
}

/** It keeps the vendor's weight and style, so that a browser picks among slices as it picks among fonts. */
export function faceOfNamedSlice(slice: NamedSlice): CutFace {
  const descriptors: CutFace['descriptors'] = [
    ['font-family', slice.family],
    ['font-display', 'block'],
    ['unicode-range', 'U+20-7E'],
  ];
  return { file: slice, descriptors };
}

/** A face that loads only when an icon is missed. */
export function lateFace({ face }: IconFace, file: CutFace['file'], range: string): CutFace {
  // With these values, a font that is asked for late would arrive and never be drawn.
  const givesUp = /^(optional|fallback)$/i.test(descriptorOf(face, 'font-display')?.value ?? '');
  const fontDisplayOverride: CutFace['descriptors'] = givesUp ? [['font-display', 'block']] : [];
  return { file, descriptors: [...fontDisplayOverride, ['unicode-range', range]] };
}

/** Arrows, shapes and dingbats, and emoji. Font Awesome has hundreds of aliases scattered over these. */
const SYMBOL_BLOCKS: Range[] = [
  [0x2190, 0x2bff],
  [0x1f000, 0x1faff],
];

/**
 * A range may span a gap that ordinary text has no character in, unless another file has `taken` one there.
 * A character in such a gap only makes the browser load the font for nothing.
 */
function rangeOf(
  { face }: IconFace,
  codePoints: number[],
  taken: number[],
  isWhole = false,
): string {
  const hasNoText = ([first, last]: Range): boolean =>
    (isPrivateUse(first) && isPrivateUse(last) && last - first < 0x1900) ||
    (isWhole && SYMBOL_BLOCKS.some(([start, end]) => first >= start && last <= end));
  return unicodeRange(
    codePoints,
    ([first, last]: Range) =>
      hasNoText([first, last]) &&
      !descriptorOf(face, 'unicode-range') &&
      !taken.some((codePoint) => codePoint >= first && codePoint <= last),
  );
}
