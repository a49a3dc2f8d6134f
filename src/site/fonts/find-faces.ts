import { messageOf } from '../../base/errors/errors.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { parseRanges } from '../css/unicode-range.ts';
import type { IconSets } from '../css/icon-sets.ts';
import { descriptorOf, usableUrls, type FontFace } from '../css/stylesheet.ts';
import type { CssUrl } from '../css/values.ts';
import { fileNameOf } from '../addresses.ts';
import type { Sheet } from '../sheet.ts';
import type { Survey } from '../survey.ts';
import { asIconFont, openFont, type Decode, type IconFont, type OpenFont } from './icon-font.ts';
import { isSliceName, isSubsetName } from './subset-name.ts';
import { soundsLikeIconFont } from './icon-font-name.ts';

/** An `@font-face` of an icon font, with the file that a browser would load for it. */
export interface IconFace {
  sheet: Sheet;
  face: FontFace;
  url: CssUrl;
  path: string;
  /** Identical font files share one object. */
  font: IconFont;
}

export interface Faces {
  icons: IconFace[];
  /** The families of fonts that could not be opened, and so may have icons. */
  otherFamilies: Set<string>;
}

/** Returns a test of whether the face's `unicode-range` includes a code point. */
export function coverageOf(face: FontFace): (codePoint: number) => boolean {
  const ranges = parseRanges(descriptorOf(face, 'unicode-range')?.value ?? '');
  return (codePoint) =>
    ranges?.some(([first, last]) => codePoint >= first && codePoint <= last) ?? true;
}

/**
 * Whether a face is one `unicode-range` slice of a text font. There may be hundreds, so they are
 * not opened.
 */
export function isTextSlice(face: FontFace): boolean {
  const ranges = parseRanges(descriptorOf(face, 'unicode-range')?.value ?? '');
  const isPrivate = ([first, last]: number[]): boolean =>
    (first <= 0xf8ff && last >= 0xe000) || last >= 0xf0000;
  return ranges !== undefined && ranges.some(([first]) => first > 0x7f) && !ranges.some(isPrivate);
}

/** Opens each font once, by its content. */
export class FontCache {
  private readonly fonts = new Map<string, Promise<OpenFont>>();
  private readonly decode: Decode | undefined;

  constructor(decode?: Decode) {
    this.decode = decode;
  }

  open(bytes: Buffer, label: string): Promise<OpenFont> {
    return ensure(this.fonts, contentHash(bytes), () => openFont(bytes, label, this.decode));
  }
}

export async function findFaces(survey: Survey, shelf = new FontCache()): Promise<Faces> {
  const { site, sets, addresses } = survey;
  const { notices } = site;
  const byPath = new Map<string, Promise<OpenFont>>();
  const byFont = new Map<OpenFont, Omit<IconFace, 'font'>[]>();
  const otherFamilies = new Set<string>();
  const unlinked = new Set(survey.unlinked);
  for (const sheet of survey.sheets) {
    const urls = sheet.faces.map(usableUrls);
    const isCut = (index: number): boolean =>
      urls[index]?.some(({ url }) => isSubsetName(fileNameOf(url)));
    for (const [index, face] of sheet.faces.entries()) {
      otherFamilies.add(face.family);
      // A browser goes on to the next URL where a file is missing.
      const found = urls[index]
        .map((url) => ({ url, ...addresses.resolve(url.url, sheet.base) }))
        .find(({ url, path, remote }) => path ?? remote ?? /^data:/i.test(url.url));
      if (isTextSlice(face) || isCut(index + 1)) continue;
      const isLost = !found && urls[index].length > 0;
      // A vendor's folder has stylesheets that were never meant to be served from there.
      if (isLost && (survey.pages.size === 0 || !unlinked.has(sheet)) && showsSymbols(face, sets))
        notices.leaveAlone(fileNameOf(urls[index][0].url), { code: 'missing', by: sheet.path });
      const path = found?.path;
      if (!found || path === undefined) continue;
      if (isCut(index)) {
        if (!isSliceName(path)) notices.leaveAlone(path, { code: 'already-cut' });
        continue;
      }
      try {
        const font = await ensure(byPath, path, async () => shelf.open(site.bytes(path), path));
        ensure(byFont, font, () => []).push({ sheet, face, url: found.url, path });
      } catch (error) {
        notices.leaveAlone(path, { code: 'unreadable', cause: reasonOf(error) });
      }
    }
  }
  const icons = [...byFont].flatMap(([open, faces]) => {
    const families = [...new Set(faces.map(({ face }) => face.family))];
    const font = asIconFont(open, families, sets);
    for (const family of families) otherFamilies.delete(family);
    return font ? faces.map((face) => ({ ...face, font })) : [];
  });
  return { icons, otherFamilies };
}

/**
 * Guesses whether a font that cannot be opened is an icon font, from its family's name and the
 * rules that use it.
 */
export function showsSymbols({ family }: FontFace, sets: IconSets): boolean {
  return (
    soundsLikeIconFont(family) ||
    sets.all.shown.some(
      ({ text, selector, families }) =>
        /^\p{Co}/u.test(text) &&
        (families.length > 0 ? families : sets.familiesOf(selector)).includes(family),
    )
  );
}

export function reasonOf(error: unknown): string {
  const cause = error instanceof Error && error.cause !== undefined ? error.cause : error;
  return cause instanceof RangeError ? 'it is cut short or damaged' : messageOf(cause);
}
