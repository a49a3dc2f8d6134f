// The one cutter, for a site and for a build's `vendorClasses`.
// In: an icon font and its uses. Out: its subset, and the fallback behind that.
import { isPrivateUse } from '../../base/text/code-points.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { compareText } from '../../base/text/strings.ts';
import type { Axes } from '../../font/subset.ts';
import { encodeWoff2 } from '../../font/woff2.ts';
import { isStylesheetPath } from '../../site/file-kinds.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import { slicePath } from '../../site/fonts/subset-name.ts';
import type { Site } from '../../site/site.ts';
import type { FontUses } from '../../site/uses/uses.ts';
import type { NamedSlice, NamedSlices } from './named/named-slices.ts';
import { slicesOf, type Slice, type Store } from './slices.ts';
import { codePointsFor, cutSfnt, mayReserveName } from './subset.ts';

export interface Subset {
  sfnt: Buffer;
  /** The characters and ligatures that it draws. */
  texts: string[];
  /** For its `unicode-range`. */
  codePoints: number[];
}

export interface Fallback {
  slices: Slice[];
  /** The whole font with the axes that the user fixed, which replaces the original. */
  fixedWhole?: Buffer;
}

/** With more characters than this outside the named slices, slices by code point cost less than keeping them. */
const MAX_CHARACTERS_KEPT = 24;

/**
 * Where named slices draw a font's classes, few ways are left to miss one of its icons. Returns the characters
 * that the subset must also have to close those, or undefined where the font needs slices by code point.
 */
export function charactersToKeep(
  font: IconFont,
  { texts }: FontUses,
  named: NamedSlices,
): string[] | undefined {
  if (named.slicesOfFont(font).length === 0) return undefined;
  // Pages that write characters may well get more of them from a server.
  const written = [...texts].filter(
    ([text, { className, places }]) =>
      /^\p{Co}$/u.test(text) && !className && places.some(({ file }) => !isStylesheetPath(file)),
  );
  if (2 * written.length > texts.size) return undefined;
  const left = named.charactersLeft(font).filter((text) => !texts.has(text));
  return left.length <= MAX_CHARACTERS_KEPT ? left : undefined;
}

/** `faces` all have the same font. `more` are characters to keep besides the used ones. */
export async function cutSubset(
  faces: IconFace[],
  use: FontUses,
  axes: Axes,
  store: Store,
  more: string[] = [],
): Promise<Subset> {
  const [{ font }] = faces;
  const texts = [...new Set([...textsOf(font, use), ...more])].toSorted(compareText);
  const sfnt = await cachedSfnt(faces, texts, axes, store);
  return { sfnt, texts, codePoints: codePointsFor(font, texts) };
}

/** `cutSfnt`, by way of the cache. */
export function cachedSfnt(
  faces: IconFace[],
  texts: string[],
  axes: Axes,
  store: Store,
): Promise<Buffer> {
  const choices = JSON.stringify([texts, axes, mayReserveName(faces)]);
  const key = contentHash(contentHash(faces[0].font.reader.sfnt) + choices);
  return store.through(`subset ${key}`, () => cutSfnt(faces, texts, axes));
}

export async function cutFallback(
  site: Site,
  faces: IconFace[],
  { axes, isSliced, store }: { axes: Axes; isSliced: boolean; store: Store },
): Promise<Fallback> {
  const [{ font, path }] = faces;
  const earlier = (id: string): Buffer | undefined => site.original(slicePath(path, id));
  const slices = isSliced ? await slicesOf(font, axes, store, earlier) : [];
  if (Object.keys(axes).length === 0) return { slices };
  const characters = [...font.inventory.glyphs.keys()].filter((codePoint) => codePoint > 0x20);
  const texts = [...characters.map((one) => String.fromCodePoint(one)), ...font.ligatures];
  const key = `whole ${contentHash(font.reader.sfnt)} ${JSON.stringify(axes)}`;
  const fixedWhole = await store.through(key, async () =>
    encodeWoff2(await cutSfnt(faces, texts, axes)),
  );
  return { slices, fixedWhole };
}

/** What a missed icon downloads: the average slice, or else the whole font. */
export function bytesOfMiss(
  font: IconFont,
  { slices, fixedWhole }: { slices: { data: Buffer }[]; fixedWhole?: Buffer },
  named: NamedSlice[],
): number {
  // A slice with more names is missed more often.
  const names = named.reduce((sum, slice) => sum + slice.names, 0);
  if (names > 0)
    return Math.round(named.reduce((sum, one) => sum + one.names * one.data.length, 0) / names);
  if (slices.length === 0) return fixedWhole?.length ?? font.size;
  return Math.round(slices.reduce((sum, { data }) => sum + data.length, 0) / slices.length);
}

/** The used texts that are icons, and not the letters of ligatures. */
export function usedIcons(font: IconFont, { texts }: FontUses): string[] {
  return [...texts.keys()].filter((text) => !font.letters.has(text));
}

function textsOf(font: IconFont, use: FontUses): string[] {
  // An element with the family and no icon still loads a font, and browsers refuse an empty one.
  const filler = usedIcons(font, use).length === 0 ? [anyIconOf(font)] : [];
  const forLigatures = use.isUsedAsLigature ? charactersForLigatures(font, use) : [];
  return [...use.texts.keys(), ...filler, ...forLigatures];
}

function anyIconOf({ icons, ligatures }: IconFont): string {
  const codePoints = [...icons];
  const codePoint = codePoints.find(isPrivateUse) ?? codePoints.at(0);
  return codePoint === undefined ? [...ligatures][0] : String.fromCodePoint(codePoint);
}

/** The font's letters, and the code points of the kept icons: a script may draw an icon either way. */
function charactersForLigatures(font: IconFont, { texts }: FontUses): string[] {
  const { letters, icons, inventory } = font;
  const glyphs = new Set([...texts.keys()].map((text) => inventory.ligatures.get(text)));
  const codePoints = [...icons].filter((codePoint) => glyphs.has(inventory.glyphs.get(codePoint)));
  return [...letters, ...codePoints.map((codePoint) => String.fromCodePoint(codePoint))];
}
