import { unescapeCss } from '../../site/css/strings.ts';
import type { Reason } from '../../site/notices/notices.ts';
import {
  codePointsOf,
  isOneCharacter,
  isPrivateUse,
  unicodeLabel,
} from '../../base/text/code-points.ts';
import { compareText } from '../../base/text/strings.ts';
import { descriptorOf } from '../../site/css/stylesheet.ts';
import { costliest } from '../report/costs.ts';
import type { ShrunkFont } from '../report/savings.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Survey } from '../../site/survey.ts';
import { folded } from '../../site/uses/vocabulary.ts';
import type { FontUses, Use, Uses } from '../../site/uses/uses.ts';
import type { Axes } from '../../font/subset.ts';
import { givenAxes, stillAxes } from './axes.ts';
import { behindSubset, type Behind } from './cut-font.ts';
import { cutIconFont, type Subset } from './subset.ts';
import { MIN_SLICED_BYTES, type Store } from './slices.ts';
import { reasonOf, type IconFace } from '../../site/fonts/find-faces.ts';
import { iconCount, type IconFont } from '../../site/fonts/icon-font.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { subsetPath } from '../../site/fonts/subset-name.ts';

/** A font's subset, and the faces that are to have it. */
export interface Cut extends Behind {
  faces: IconFace[];
  subset: Subset;
  /** A vendor declares a font under its old names too, whose faces are not worth the slices' CSS. */
  slicedFamilies: Set<string>;
  /** Its ligatures, where the guard looks out for others. */
  guardedNames?: string[];
  report: ShrunkFont;
}

interface Work {
  survey: Survey;
  faces: IconFace[];
  uses: Uses;
  prune: boolean;
  slices: boolean;
  axes: Axes;
  /** The ligature fonts whose missed names the guard would see. */
  guarded: ReadonlySet<IconFont>;
  store: Store;
  whyUneditable(sheet: Sheet): Reason | undefined;
}

/** A smaller gain would not pay for the longer stylesheet. */
const MIN_GAIN = 0.1;
const MIN_GAIN_BYTES = 300;

const MAX_REPORTED_PLACES = 20;

/** A subset of each icon font that gains by one. */
export async function cutFonts(work: Work): Promise<Cut[]> {
  const cuts = await Promise.all(
    [...work.uses.fonts].map(([font, use]) => cutOne(work, font, use)),
  );
  return cuts.flatMap((cut) => cut ?? []);
}

async function cutOne(work: Work, font: IconFont, use: FontUses): Promise<Cut | undefined> {
  const { site } = work.survey;
  const { notices } = site;
  const folders = new Map<string, Reason | undefined>();
  const faces = work.faces.filter(({ font: own, sheet, path }) => {
    if (own !== font) return false;
    const obstacle =
      work.whyUneditable(sheet) ??
      ensure(folders, path, () => site.whyReadOnly(subsetPath(path, Buffer.alloc(0))));
    if (obstacle) notices.leaveAlone(path, obstacle);
    return !obstacle;
  });
  if (faces.length === 0) return undefined;
  const [{ path, face }] = faces;
  const icons = [...use.texts].filter(([text]) => !font.letters.has(text));
  // A ligature font of which no name is seen gets them all from elsewhere.
  const list = icons.length === 0 ? listWith(1, font, work.uses) : undefined;
  // A name from a server may be of any font of a set that the site uses, such as its brands.
  const isInUsedSet = font.sets.some(({ classes }) => [...classes].some(work.uses.isUsed));
  const isSliced =
    work.slices &&
    !work.prune &&
    font.size >= MIN_SLICED_BYTES &&
    (!use.isSpelt || font.sets.length > 0);
  const isLinked =
    work.survey.pages.size === 0 ||
    faces.some(({ sheet }) => !work.survey.unlinked.includes(sheet));
  const mayShow = isSliced ? use.isSet || (isInUsedSet && isLinked) : use.isSet && !list;
  if (icons.length === 0 && (!mayShow || use.isSpelt || work.prune)) {
    const unused: Reason = list ? { code: 'only-listed', list } : { code: 'unused' };
    notices.leaveAlone(path, use.isSet && !list ? { code: 'no-icon-named' } : unused);
    return undefined;
  }
  // An element with the family and no icon still loads a font, and browsers refuse an empty one.
  const filler = icons.length === 0 ? [fillerOf(font)] : [];
  const texts = [
    ...new Set([...use.texts.keys(), ...filler, ...(use.isSpelt ? spellersOf(font, use) : [])]),
  ].toSorted(compareText);
  const given = givenAxes(faces[0], work.axes);
  const axes = { ...stillAxes(faces, work.survey, work.uses), ...given };
  const kept = iconsOf(font, icons);
  let subset: Subset;
  let behind: Behind = { slices: [] };
  try {
    subset = await cutIconFont(faces, texts, axes);
    if (font.size - subset.data.length < Math.max(MIN_GAIN * font.size, MIN_GAIN_BYTES)) {
      const holder = listWith(kept.length / 2, font, work.uses);
      notices.leaveAlone(path, {
        code: 'no-gain',
        named: kept.length,
        total: iconCount(font),
        list: holder,
      });
      return undefined;
    }
    if (!work.prune) behind = await behindSubset(site, faces, given, isSliced, work.store);
  } catch (error) {
    notices.leaveAlone(path, { code: 'uncuttable', cause: reasonOf(error) });
    return undefined;
  }
  const guardedNames =
    use.isSpelt && work.guarded.has(font)
      ? texts.filter((text) => font.ligatures.has(text))
      : undefined;
  const fallback = !work.prune && (!use.isSpelt || guardedNames !== undefined);
  const sizes = use.isSpelt ? [] : behind.slices.map(({ data }) => data.length);
  const miss =
    sizes.length > 0
      ? Math.round(sizes.reduce((a, b) => a + b) / sizes.length)
      : (behind.whole?.length ?? font.size);
  const families = [...new Set(faces.map((one) => one.face.family))];
  const set = families.filter((family) => work.uses.families.has(family));
  const report = {
    file: path,
    subset: subsetPath(path, subset.data),
    family: unescapeCss(
      descriptorOf(face, 'font-family')?.value.replace(/^(["'])(.*)\1$/, '$2') ?? '',
    ),
    icons: kept.map(({ icon }) => icon),
    uses: kept.map((one) => ({ ...one, places: one.places.slice(0, MAX_REPORTED_PLACES) })),
    costliest: costliest(
      kept,
      Math.min(subset.data.length / kept.length, font.size / iconCount(font)),
      (file) => work.survey.pages.has(file),
    ),
    total: iconCount(font),
    before: font.size,
    after: subset.data.length,
    used: use.isDownloaded,
    fallback,
    miss: fallback ? miss : undefined,
    slices: behind.slices.length,
    fixedAxes: use.isDownloaded ? await gainOfFixing(faces, texts, axes) : undefined,
  };
  const slicedFamilies = new Set(set.length > 0 ? set : families.slice(0, 1));
  return { faces, subset, ...behind, slicedFamilies, guardedNames, report };
}

/** What the subset would weigh with every axis fixed. Undefined where none is left to fix. */
async function gainOfFixing(
  faces: IconFace[],
  texts: string[],
  axes: Axes,
): Promise<ShrunkFont['fixedAxes']> {
  const all = Object.entries(faces[0].font.inventory.axes);
  if (all.every(([tag]) => axes[tag] !== undefined)) return undefined;
  const fixed = Object.fromEntries(
    all.map(([tag, axis]) => [tag, typeof axes[tag] === 'number' ? axes[tag] : axis.default]),
  );
  return { axes: fixed, after: (await cutIconFont(faces, texts, fixed)).data.length };
}

/** One for each glyph, by its class, else its ligature, else its code point. */
function iconsOf(font: IconFont, texts: [string, Use][]): ShrunkFont['uses'] {
  const byGlyph = new Map<number | undefined, [string, Use][]>();
  for (const [text, use] of texts)
    // A font may also map characters to blanks, which a subset keeps but which are no icons.
    if (!isOneCharacter(text) || font.icons.has(codePointsOf(text)[0]))
      ensure(byGlyph, font.reader.glyphOf(text), () => []).push([text, use]);
  return [...byGlyph.values()]
    .map((all) => {
      const [text, { className }] =
        all.find(([, use]) => use.className) ?? all.find(([one]) => !isOneCharacter(one)) ?? all[0];
      const icon = className ?? (isOneCharacter(text) ? unicodeLabel(codePointsOf(text)[0]) : text);
      const places = new Map(
        all.flatMap(([, use]) => use.places).map((place) => [`${place.line} ${place.file}`, place]),
      );
      return { icon, text, places: [...places.values()] };
    })
    .toSorted((a, b) => compareText(a.icon, b.icon));
}

function fillerOf({ icons, ligatures }: IconFont): string {
  const codePoints = [...icons];
  const codePoint = codePoints.find(isPrivateUse) ?? codePoints.at(0);
  return codePoint === undefined ? [...ligatures][0] : String.fromCodePoint(codePoint);
}

/** The font's letters, and the code points of the kept icons: a script may draw one either way. */
export function spellersOf({ letters, icons, inventory }: IconFont, { texts }: FontUses): string[] {
  const glyphs = new Set([...texts.keys()].map((text) => inventory.ligatures.get(text)));
  const codePoints = [...icons].filter((codePoint) => glyphs.has(inventory.glyphs.get(codePoint)));
  return [...letters, ...codePoints.map((codePoint) => String.fromCodePoint(codePoint))];
}

/** A loaded file that lists at least that many of this font's icons. Another font's gallery may show a few. */
function listWith(fewest: number, font: IconFont, { lists }: Uses): string | undefined {
  const own = [
    ...font.sets.flatMap(({ classes }) => [...classes]),
    ...[...font.ligatures].map(folded),
  ];
  return lists.find(
    ({ names, isLoaded }) => isLoaded && own.filter((name) => names.has(name)).length >= fewest,
  )?.path;
}
