// In: one page of two sites. Out: each icon that is drawn otherwise, and each file that no longer loads.
import { codePointsOf, unicodeLabel } from '../../base/text/code-points.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { picturesInPage, type Picture } from './pictures-in-page.ts';
import type { Download, Failure } from './traffic.ts';
import type { OpenPage } from './visit.ts';

/** What is left of a page once it is closed. A URL on its own origin is given from the root. */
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

export function withShortUrls<Item extends { url: string }>(page: OpenPage, items: Item[]): Item[] {
  const { origin } = new URL(page.url);
  return items.map((item) =>
    item.url.startsWith(`${origin}/`) ? { ...item, url: item.url.slice(origin.length) } : item,
  );
}

export async function viewOf(page: OpenPage, withImages = false): Promise<View> {
  const pictures: Picture[][] = [];
  for (const { frame, canvasTexts } of page.frames)
    pictures.push(await frame.evaluate(picturesInPage, { canvasTexts, withImages }));
  return {
    pictures: pictures.flat(),
    downloads: withShortUrls(page, page.downloads),
    failures: withShortUrls(page, page.failures),
  };
}

export function differencesOf(original: Picture[], pictures: Picture[]): Difference[] {
  const byText = new Map(pictures.map((one) => [`${one.font} ${one.text}`, one]));
  const byElement = new Map<string, Picture[]>();
  for (const one of pictures) ensure(byElement, one.element, () => []).push(one);
  return original.flatMap((before): Difference | [] => {
    const same = byText.get(`${before.font} ${before.text}`);
    if (same && same.pixels !== before.pixels) return { change: 'drawing', before, after: same };
    // Words may come from a clock or from chance, and a script may have toggled a class.
    if (!before.isIcon) return [];
    const there = byElement.get(before.element);
    const alike = (there ?? pictures).filter(({ pixels }) => pixels === before.pixels);
    if (alike.length === 0) {
      const after =
        there?.find(({ text }) => text === before.text) ??
        (there?.length === 1 ? there[0] : undefined);
      return { change: after ? 'drawing' : 'gone', before, after };
    }
    const after = there && (alike.find(({ font }) => font === before.font) ?? alike[0]);
    // One that only one side shows, as in a carousel, has not changed its size.
    const hasOwnBox = (one: Picture, other: Picture): boolean =>
      one.boxes.some((box) => !other.boxes.includes(box));
    return after && hasOwnBox(before, after) && hasOwnBox(after, before)
      ? { change: 'box', before, after }
      : [];
  });
}

/** A query may be a time or a version, and so does not tell files apart. */
export function newFailures(original: Failure[], failures: Failure[]): Failure[] {
  const pathOf = ({ url }: Failure): string => url.split('?')[0];
  const known = new Set(original.map(pathOf));
  return failures.filter((one) => !known.has(pathOf(one)));
}

/** A ligature as it is, and a character as its code point. */
export function labelOf({ text }: Picture): string {
  return text.replace(/[^ -~]/gu, (sign) => ` ${unicodeLabel(codePointsOf(sign)[0])} `).trim();
}
