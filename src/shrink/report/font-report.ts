// In: a cut font. Out: what the summary, the report and the API say about it.
import { codePointsOf, isOneCharacter, unicodeLabel } from '../../base/text/code-points.ts';
import { compareText } from '../../base/text/strings.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { encodeWoff2 } from '../../font/woff2.ts';
import { unescapeCss } from '../../site/css/strings.ts';
import { descriptorOf } from '../../site/css/stylesheet.ts';
import { iconCount, type IconFont } from '../../site/fonts/icon-font.ts';
import { subsetPath } from '../../site/fonts/subset-name.ts';
import type { Survey } from '../../site/survey.ts';
import { stillDraws } from '../../site/uses/on-miss.ts';
import type { FontUses, Use } from '../../site/uses/uses.ts';
import type { Axes } from '../../font/subset.ts';
import { bytesOfMiss, cachedSfnt } from '../cut/cut-font.ts';
import type { CutFont } from '../cut/faces.ts';
import type { Guarded } from '../cut/guarded.ts';
import type { NamedSlice } from '../cut/named/named-slices.ts';
import type { Store } from '../cut/slices.ts';
import { costsOf, type Costs } from './costs.ts';
import type { ShrunkFont } from './savings.ts';

const MAX_REPORTED_PLACES = 20;

interface Reported extends CutFont {
  use: FontUses;
  woff2: Buffer;
  axes: Axes;
  named: NamedSlice[];
  guarded?: Guarded;
}

export async function reportOn(survey: Survey, cut: Reported, store: Store): Promise<ShrunkFont> {
  const { faces, use, woff2, fallback, named, guarded } = cut;
  const [{ path, face, font }] = faces;
  const kept = keptIcons(font, use);
  const family = descriptorOf(face, 'font-family')?.value.replace(/^(["'])(.*)\1$/, '$2') ?? '';
  const bytesPerIcon = Math.min(woff2.length / kept.length, font.size / iconCount(font));
  const loaded = guarded ? { ...fallback, slices: guarded.slices } : fallback;
  const isSlicedByNameAlone = Boolean(guarded?.slices.length) && !fallback?.slices.length;
  return {
    file: path,
    subset: subsetPath(path, woff2),
    family: unescapeCss(family),
    icons: kept.map(({ icon }) => icon),
    uses: kept.map(withFewPlaces),
    ...costsOf(kept, bytesPerIcon, (file) => survey.pages.has(file)),
    total: iconCount(font),
    before: font.size,
    after: woff2.length,
    used: use.isDownloaded,
    fallback: stillDraws(use.onMiss),
    miss:
      loaded && stillDraws(use.onMiss)
        ? bytesOfMiss(font, loaded, use.isUsedAsLigature ? [] : named)
        : undefined,
    ...(isSlicedByNameAlone && { missByCodePoint: fallback?.fixedWhole?.length ?? font.size }),
    slices: (fallback?.slices.length ?? 0) + named.length + (guarded?.slices.length ?? 0),
    fixedAxes: use.isDownloaded ? await gainOfFixing(cut, store) : undefined,
  };
}

function withFewPlaces(use: ShrunkFont['uses'][number]): ShrunkFont['uses'][number] {
  const morePlaces = use.places.length - MAX_REPORTED_PLACES;
  if (morePlaces <= 0) return use;
  return { ...use, places: use.places.slice(0, MAX_REPORTED_PLACES), morePlaces };
}

/** What each file costs in a font that stays whole. */
export function costsInWhole(survey: Survey, font: IconFont, use: FontUses): Costs {
  const bytesPerIcon = font.size / iconCount(font);
  return costsOf(keptIcons(font, use), bytesPerIcon, (file) => survey.pages.has(file));
}

/** One for each glyph, named by its class, else by its ligature, else by its code point. */
export function keptIcons(font: IconFont, { texts }: FontUses): ShrunkFont['uses'] {
  const byGlyph = new Map<number | undefined, [string, Use][]>();
  for (const [text, use] of texts) {
    if (font.letters.has(text)) continue;
    // A font may also map characters to blanks, which a subset keeps but which are no icons.
    if (!isOneCharacter(text) || font.icons.has(codePointsOf(text)[0]))
      ensure(byGlyph, font.reader.glyphOf(text), () => []).push([text, use]);
  }
  return [...byGlyph.values()]
    .map((all) => {
      const [text, { className }] =
        all.find(([, use]) => use.className) ?? all.find(([one]) => !isOneCharacter(one)) ?? all[0];
      const icon = className ?? (isOneCharacter(text) ? unicodeLabel(codePointsOf(text)[0]) : text);
      const places = new Map(
        all.flatMap(([, use]) => use.places).map((place) => [`${place.line} ${place.file}`, place]),
      );
      const written = [...places.values()].filter(({ isGuess }) => !isGuess);
      const guessed = [...places.values()].filter(({ isGuess }) => isGuess);
      const keptBy = all.map(([, use]) => use.keptBy).find(Boolean);
      return { icon, text, places: [...written, ...guessed], ...(keptBy && { keptBy }) };
    })
    .toSorted((a, b) => compareText(a.icon, b.icon));
}

/** What the subset would weigh with every axis fixed. Undefined where no axis is left to fix. */
async function gainOfFixing(
  { faces, subset, axes }: Reported,
  store: Store,
): Promise<ShrunkFont['fixedAxes']> {
  const all = Object.entries(faces[0].font.inventory.axes);
  if (all.every(([tag]) => axes[tag] !== undefined)) return undefined;
  const fixed = Object.fromEntries(
    all.map(([tag, axis]) => [tag, typeof axes[tag] === 'number' ? axes[tag] : axis.default]),
  );
  const woff2 = await encodeWoff2(await cachedSfnt(faces, subset.texts, fixed, store));
  return { axes: fixed, after: woff2.length };
}
