// Decides whether a person can tell two icons apart. It compares pixels, since a vendor's new tool
// can move every point of an outline.
import { pathsOf, type Layers } from '../../core/emit/glyph-svg.ts';
import type { Renderer } from '../../svg/resvg.ts';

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

/** At 32 pixels, a line of a Font Awesome icon can vanish between two pixels. */
const EM_PIXELS = 64;
const THUMBNAIL_PIXELS = 12;
/** Out of 255. An edge must move by more than half a pixel to cause this change. */
const STRONG_CHANGE = 160;
const MIN_STRONG_PIXELS = 40;
/** Out of 255. Such a change is visible only if it fills a patch, as a new dot or colour does. */
const FAINT_CHANGE = 32;
const PATCH_PIXELS = 3;
/** The smallest changes that count: a width in ems, and an opacity from 0 to 1. */
const MIN_WIDTH_CHANGE = 0.1;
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
  const row = ems * EM_PIXELS;
  // For each pixel, the side of the largest changed square that ends in it.
  const patches = new Uint8Array(before.length / 4);
  let strong = 0;
  for (let at = row + 1; at < patches.length; at++) {
    let change = 0;
    for (let channel = 4 * at; channel < 4 * at + 3; channel++)
      change = Math.max(change, Math.abs(before[channel] - after[channel]));
    if (change < FAINT_CHANGE) continue;
    if (change >= STRONG_CHANGE) strong++;
    // Only flat colour counts: the soft edges of fine detail would make patches too.
    const isFlat = [before, after].every((all) => all[4 * at + 1] === all[4 * at - 3]);
    patches[at] = isFlat
      ? 1 + Math.min(patches[at - 1], patches[at - row], patches[at - row - 1])
      : 1;
    if (strong >= MIN_STRONG_PIXELS || patches[at] >= PATCH_PIXELS) return true;
  }
  return false;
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
