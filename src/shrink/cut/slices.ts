// In: an icon font. Out: all of it in slices of neighbouring icons, so that an icon which the subset
// lacks costs one slice. They depend on nothing but the font, and so last from release to release.
import { checkSubset } from '../../font/check-subset.ts';
import { exactSubset, NEUTRAL_FAMILY } from '../../font/exact-subset.ts';
import { FontReader } from '../../font/reader.ts';
import { readSfnt } from '../../font/sfnt.ts';
import type { Axes } from '../../font/subset.ts';
import { encodeWoff2 } from '../../font/woff2.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import { isPrivateUse } from '../../base/text/code-points.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { SPACES } from './subset.ts';

export interface Slice {
  /** The same for the same glyphs of the same font. */
  id: string;
  /** One for each glyph, in rising order. */
  codePoints: number[];
  /** The other code points of those glyphs, and the characters that mirror any of them. */
  aliases: number[];
  data: Buffer;
}

/** Where the results of costly steps are kept between runs. A key names all that its value depends on. */
export interface Store {
  through<Value>(key: string, compute: () => Promise<Value>): Promise<Value>;
}

/** A smaller font is about as cheap as a few slices and their CSS. */
export const MIN_SLICED_BYTES = 24e3;
/** What a page that shows every icon may pay, against the whole font. */
const MAX_OVERHEAD = 1.3;
/** The whole font's bytes for one slice, tried in turn. A larger slice repeats less of what its icons share. */
const SIZES = [4000, 6000, 9000, 14_000, 20_000];
const MIN_SLICES = 3;
/** The subsetter's time goes by the font that it starts from, so that is first cut into parts of this many slices. */
const SLICES_IN_PART = 10;

type Plan = Omit<Slice, 'data'>[];

/** None where slices would not pay. `earlier` gives a slice that a former run left. */
export async function slicesOf(
  font: IconFont,
  axes: Axes,
  store: Store,
  earlier: (id: string) => Buffer | undefined = () => undefined,
): Promise<Slice[]> {
  if (font.size < MIN_SLICED_BYTES) return [];
  // A site may hold slices of such a font that are hinted otherwise, so these have other names.
  const isDamaged = readSfnt(font.reader.sfnt).has('GSUB') && !font.reader.applies('GSUB');
  const key = contentHash(
    contentHash(font.reader.sfnt) + JSON.stringify(axes) + (isDamaged ? 'damaged GSUB' : ''),
  );
  const plans = SIZES.map((size) => planOf(font, key, size)).filter(
    (plan) => plan.length >= MIN_SLICES,
  );
  for (const plan of plans) {
    const found = plan.flatMap((slice) => {
      const data = earlier(slice.id);
      return data ? { ...slice, data } : [];
    });
    if (found.length === plan.length) return found;
  }
  return store.through(`slices ${contentHash(JSON.stringify(plans))}`, async () => {
    for (const plan of plans) {
      const slices = await cut(font, plan, axes);
      if (slices.reduce((sum, { data }) => sum + data.length, 0) <= MAX_OVERHEAD * font.size)
        return slices;
    }
    return [];
  });
}

/**
 * By glyph and not by code point, or a glyph with aliases would stand in several slices. The letters of
 * ligatures are left to the whole font, since a name must be drawn from one file.
 */
function planOf(font: IconFont, key: string, size: number): Plan {
  const { inventory, letters, reader, size: total } = font;
  const byGlyph = new Map<number, number[]>();
  for (const [codePoint, glyph] of inventory.glyphs)
    if (
      codePoint > 0x20 &&
      !SPACES.includes(codePoint) &&
      !letters.has(String.fromCodePoint(codePoint))
    )
      ensure(byGlyph, glyph, () => []).push(codePoint);
  const glyphs = [...byGlyph.values()]
    .map((all) => ({ main: all.find(isPrivateUse) ?? all[0], all }))
    .toSorted((a, b) => a.main - b.main);
  const count = Math.min(Math.ceil(total / size), glyphs.length);
  const hash = contentHash(`${key} ${size}`).slice(0, 8);
  return Array.from({ length: count }, (_, index) => {
    const edge = (at: number): number => Math.round((at * glyphs.length) / count);
    const own = glyphs.slice(edge(index), edge(index + 1));
    const mirrors = reader.mirrorsOf(own.flatMap(({ all }) => all));
    const aliases = own.flatMap(({ main, all }) => all.filter((codePoint) => codePoint !== main));
    // A site may hold the same slice without its mirrors, which must not be taken for this one.
    const stem = mirrors.length > 0 ? contentHash(`${hash} ${mirrors.join()}`).slice(0, 8) : hash;
    return {
      id: `${stem}-${index}`,
      codePoints: own.map(({ main }) => main),
      aliases: [...aliases, ...mirrors],
    };
  });
}

async function cut(font: IconFont, plan: Plan, axes: Axes): Promise<Slice[]> {
  const textsOf = (some: Plan): string[] =>
    some
      .flatMap(({ codePoints, aliases }) => [...codePoints, ...aliases])
      .map((codePoint) => String.fromCodePoint(codePoint));
  const ligatures = font.ligatures.size > 0;
  const slices: Promise<Slice>[] = [];
  for (let start = 0; start < plan.length; start += SLICES_IN_PART) {
    const some = plan.slice(start, start + SLICES_IN_PART);
    const part = await exactSubset(font.reader, { texts: textsOf(some), ligatures, axes });
    const reader = part && (await FontReader.open(part));
    for (const slice of some) {
      const texts = textsOf([slice]);
      const sfnt =
        reader && (await exactSubset(reader, { texts, ligatures, family: NEUTRAL_FAMILY }));
      if (!sfnt) continue;
      await checkSubset(font.reader, sfnt, texts, axes);
      // Node's own threads compress it while the next is cut.
      slices.push(encodeWoff2(sfnt).then((data) => ({ ...slice, data })));
    }
  }
  return Promise.all(slices);
}
