// Compares one page on two sites: the icons that are drawn differently, and the files that no
// longer load.
import { codePointsOf, unicodeLabel } from '../../base/text/code-points.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { EM_PIXELS, MIN_WIDTH_CHANGE, pixelsDiffer } from '../tolerance.ts';
import { inEachFrame } from './frames.ts';
import { picturesInPage, type Picture } from './pictures-in-page.ts';
import type { Download, Failure } from './traffic.ts';
import type { OpenPage } from './visit.ts';

/** What is kept of a page after it is closed. URLs on its own origin are root-relative. */
export interface View {
  pictures: Picture[];
  downloads: Download[];
  failures: Failure[];
}

export interface Difference {
  change: 'drawing' | 'box' | 'gone';
  before: Picture;
  after?: Picture;
}

const SCALE = { em: EM_PIXELS, width: 4 * EM_PIXELS, height: 2 * EM_PIXELS };

export function withShortUrls<Item extends { url: string }>(page: OpenPage, items: Item[]): Item[] {
  const { origin } = new URL(page.url);
  return items.map((item) =>
    item.url.startsWith(`${origin}/`) ? { ...item, url: item.url.slice(origin.length) } : item,
  );
}

export async function viewOf(
  page: OpenPage,
  { withImages = false, unhinted = false }: { withImages?: boolean; unhinted?: boolean } = {},
): Promise<View> {
  const pictures = await inEachFrame(page.frames, ({ frame, canvasTexts }) =>
    frame.evaluate(picturesInPage, { canvasTexts, withImages, unhinted, scale: SCALE }),
  );
  return {
    pictures: pictures.flat(),
    downloads: withShortUrls(page, page.downloads),
    failures: withShortUrls(page, page.failures),
  };
}

/** The picture in black on white, as RGBA. */
function imageOf({ runs }: Picture): Uint8Array {
  const image = new Uint8Array(4 * SCALE.width * SCALE.height);
  let start = 0;
  for (let at = 0; at < runs.length; at += 2) {
    const end = start + 4 * runs.charCodeAt(at + 1);
    image.fill(255 - runs.charCodeAt(at), start, end);
    start = end;
  }
  return image;
}

const isIdentical = (a: Picture, b: Picture): boolean => a.pixels === b.pixels;

function looksAlike(a: Picture, b: Picture): boolean {
  if (isIdentical(a, b)) return true;
  if (a.hasInk !== b.hasInk || Math.abs(a.ems - b.ems) >= MIN_WIDTH_CHANGE) return false;
  return !pixelsDiffer(imageOf(a), imageOf(b), SCALE.width);
}

interface Tolerance {
  isAlike(a: Picture, b: Picture): boolean;
  /** By how many pixels an element's width may differ while its styles are the same. */
  width: number;
}

const EXACT: Tolerance = { isAlike: isIdentical, width: 0 };
/** Allows for the rounding in a font whose axes were fixed, and for a pixel of hinting on each side. */
export const VISIBLE_ONLY: Tolerance = { isAlike: looksAlike, width: 2 };

/** Whether `one` has a size that `other` lacks. */
function hasOwnBox(one: Picture, other: Picture, tolerance: Tolerance): boolean {
  const slack = one.sizing === other.sizing ? tolerance.width : 0;
  const sizesOf = ({ boxes }: Picture): number[][] =>
    boxes.map((box) => box.split('×').map(Number));
  return sizesOf(one).some(
    ([width, height]) =>
      !sizesOf(other).some((size) => Math.abs(size[0] - width) <= slack && size[1] === height),
  );
}

export function differencesOf(
  original: Picture[],
  pictures: Picture[],
  tolerance: Tolerance = EXACT,
): Difference[] {
  const { isAlike } = tolerance;
  const byText = new Map(pictures.map((one) => [`${one.font} ${one.text}`, one]));
  const byElement = new Map<string, Picture[]>();
  for (const one of pictures) ensure(byElement, one.element, () => []).push(one);
  const differences = original.flatMap((before): Difference | [] => {
    const same = byText.get(`${before.font} ${before.text}`);
    if (same && !isAlike(before, same)) return { change: 'drawing', before, after: same };
    // Report only icons: other text may be a time or random, and a script may have toggled a class.
    if (!before.isIcon) return [];
    const there = byElement.get(before.element);
    const alike =
      there?.filter((one) => one === same || isAlike(before, one)) ??
      pictures.filter((one) => one === same || isIdentical(before, one));
    if (alike.length === 0) {
      const after =
        there?.find(({ text }) => text === before.text) ??
        there?.find(({ font }) => font === before.font) ??
        (there?.length === 1 ? there[0] : undefined);
      return { change: after ? 'drawing' : 'gone', before, after };
    }
    const after = there && (alike.find(({ font }) => font === before.font) ?? alike[0]);
    // An icon that is visible on only one side, as in a carousel, has not changed its size.
    return after && hasOwnBox(before, after, tolerance) && hasOwnBox(after, before, tolerance)
      ? { change: 'box', before, after }
      : [];
  });
  if (differences.every(({ change }) => change === 'box')) return differences;
  // A lost icon moves and stretches its neighbours, which have not changed themselves.
  return differences.filter(
    ({ change, before, after }) => change !== 'box' || before.sizing !== after?.sizing,
  );
}

/**
 * The failures that the original lacks. Query strings are ignored, since they may be a time or a
 * version.
 */
export function newFailures(original: Failure[], failures: Failure[]): Failure[] {
  const pathOf = ({ url }: Failure): string => url.split('?')[0];
  const known = new Set(original.map(pathOf));
  return failures.filter((one) => !known.has(pathOf(one)));
}

/** A picture's name in messages: the text of a ligature, or the code point of a character. */
export function labelOf({ text }: Picture): string {
  return text.replace(/[^ -~]/gu, (sign) => ` ${unicodeLabel(codePointsOf(sign)[0])} `).trim();
}
