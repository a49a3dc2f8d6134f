// Decides whether a person can tell two icons apart. It compares pixels, since a vendor's new tool
// can move every point of an outline.
import { pathsOf, type Layers } from '../../core/emit/glyph-svg.ts';
import type { Renderer } from '../../svg/resvg.ts';
import { EM_PIXELS, MIN_WIDTH_CHANGE, pixelsDiffer, STRONG_CHANGE } from '../tolerance.ts';

/** SVG elements in a box that is 1 high and `width` wide. */
export interface IconPicture {
  width: number;
  ink: string;
  tone?: { paths: string; opacity: number };
  /** The picture is an image, which does not follow the text's colour. */
  isImage?: boolean;
}

/** The picture of a glyph that the font lacks. */
export const BLANK: IconPicture = { width: 1, ink: '' };

const THUMBNAIL_PIXELS = 12;
/** The smallest change of an opacity, from 0 to 1, that counts. */
const MIN_OPACITY_CHANGE = 0.095;

export function pictureOfGlyph(glyph: Layers['glyph'], tone?: Layers['tone']): IconPicture {
  const paths = (one: Layers['glyph']): string =>
    `<g transform="scale(${1 / one.unitsPerEm})">${pathsOf({ glyph: one })}</g>`;
  return {
    width: glyph.advance / glyph.unitsPerEm,
    ink: paths(glyph),
    tone: tone && { paths: paths(tone.glyph), opacity: tone.opacity },
  };
}

/** Wraps SVG text in an image, so that nothing in it can affect the report's page. */
export function imageOf(svg: string): IconPicture {
  const url = `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
  const [, wide, high] =
    /viewBox="[^\s,]+[\s,]+[^\s,]+[\s,]+([\d.]+)[\s,]+([\d.]+)/.exec(svg) ?? [];
  const width = Math.min(Number(wide) / Number(high) || 1, 64);
  return { width, ink: `<image width="${width}" height="1" href="${url}"/>`, isImage: true };
}

/**
 * Renders the picture centred, with a margin for overflow. The second tone is red, to differ
 * strongly from both the glyph and the background.
 */
function pixelsOf(renderer: Renderer, drawn: IconPicture, ems: number, size: number): Uint8Array {
  const { width, ink, tone } = drawn;
  return renderer.pixels(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${ems * size}" height="${1.5 * size}"><g transform="scale(${size}) translate(${(ems - width) / 2} .25)"><g fill="red">${tone?.paths ?? ''}</g>${ink}</g></svg>`,
  );
}

/** A new width moves the text beside the icon, even if the picture is the same. */
export function hasOtherWidth(a: IconPicture, b: IconPicture): boolean {
  return Math.abs(a.width - b.width) >= MIN_WIDTH_CHANGE;
}

export function looksDifferent(renderer: Renderer, a: IconPicture, b: IconPicture): boolean {
  if (a.tone && b.tone && Math.abs(a.tone.opacity - b.tone.opacity) >= MIN_OPACITY_CHANGE)
    return true;
  if (a.width === b.width && a.ink === b.ink && a.tone?.paths === b.tone?.paths) return false;

  const ems = Math.ceil(Math.max(a.width, b.width) + 0.5);
  const [before, after] = [a, b].map((drawn) => pixelsOf(renderer, drawn, ems, EM_PIXELS));
  return pixelsDiffer(before, after, ems * EM_PIXELS);
}

/** A quick test for comparing many icons with many. It may give false matches, but misses none. */
export function roughMatcher(renderer: Renderer): (a: IconPicture, b: IconPicture) => boolean {
  const thumbnails = new WeakMap<IconPicture, Uint8Array>();
  const thumbnailOf = (drawn: IconPicture): Uint8Array => {
    const known =
      thumbnails.get(drawn) ??
      pixelsOf(renderer, drawn, 1, THUMBNAIL_PIXELS).filter((_, at) => at % 4 === 1);
    thumbnails.set(drawn, known);
    return known;
  };
  return (a, b) => {
    const one = thumbnailOf(a);
    const other = thumbnailOf(b);
    return one.every((value, at) => Math.abs(value - other[at]) < STRONG_CHANGE);
  };
}
