// The second stage. In: an analysed site. Out: a subset and a fallback for each icon font that gains by them.
import { ensure, once } from '../../base/timing/compute-once.ts';
import type { Axes } from '../../font/subset.ts';
import { encodeWoff2 } from '../../font/woff2.ts';
import { reasonOf, type IconFace } from '../../site/fonts/find-faces.ts';
import { iconCount, type IconFont } from '../../site/fonts/icon-font.ts';
import { slicePath, subsetPath } from '../../site/fonts/subset-name.ts';
import type { Reason } from '../../site/notices/notices.ts';
import { stillDraws } from '../../site/uses/on-miss.ts';
import type { FontUses, Uses } from '../../site/uses/uses.ts';
import { folded } from '../../site/uses/vocabulary.ts';
import type { Analysis } from '../analyse/analyse.ts';
import { heldOffline } from '../deliver/precache/precache.ts';
import { wasInline } from '../edit/inline-fonts.ts';
import { mainCauses } from '../report/costs.ts';
import { costsInWhole, keptIcons, reportOn } from '../report/font-report.ts';
import type { ShrunkFont } from '../report/savings.ts';
import { givenAxes, stillAxes } from './axes.ts';
import { charactersToKeep, cutFallback, cutSubset, usedIcons } from './cut-font.ts';
import type { CutFont } from './faces.ts';
import { cutGuarded, likelyUses, type Guarded, type SubsetFile } from './guarded.ts';
import { NamedSlices } from './named/named-slices.ts';
import type { NamingRequest } from './named/plan.ts';
import { MIN_SLICED_BYTES, type Store } from './slices.ts';

export interface CutChoices {
  slices?: boolean;
  axes?: Axes;
  store?: Store;
}

/** One of a site's fonts, cut. */
export interface Cut extends CutFont {
  use: FontUses;
  /** The subset's file. */
  woff2: Buffer;
  guarded?: Guarded;
  report: ShrunkFont;
}

/** A smaller gain would not pay for the longer stylesheet. */
const MIN_GAIN = 0.1;
const MIN_GAIN_BYTES = 300;

/** A second subset for the guard must save more than one missed name costs. */
const MIN_LEAN_GAIN_BYTES = 3000;

const NO_STORE: Store = { through: (_, compute) => compute() };

export interface CutSite {
  cuts: Cut[];
  named: NamedSlices;
}

export async function cut(analysis: Analysis, choices: CutChoices = {}): Promise<CutSite> {
  const { slices = true, axes = {}, store = NO_STORE } = choices;
  const { survey, uses } = analysis;
  const { notices } = survey.site;
  for (const tag of Object.keys(axes))
    if (![...uses.fonts.keys()].some(({ inventory }) => tag in inventory.axes))
      notices.warn({ code: 'unknown-axis', tag });

  const wanted = [...uses.fonts].flatMap(([font, use]): Wanted[] => {
    const faces = editableFaces(analysis, font);
    if (faces.length === 0) return [];
    const isSliced =
      slices &&
      !analysis.bundle?.mayPrecacheSlices &&
      font.size >= MIN_SLICED_BYTES &&
      (!use.isUsedAsLigature || font.sets.length > 0);
    const unused = whyUnused(analysis, faces, use, isSliced);
    if (unused) notices.leaveAlone(faces[0].path, unused);
    return unused ? [] : [{ faces, use, isSliced, given: givenAxes(faces[0], axes) }];
  });
  const request = namingRequest(analysis);
  const named =
    slices && uses.policy.byClass === 'fallback'
      ? await NamedSlices.make(request, {
          isCut: (font) => wanted.some(({ faces }) => faces[0].font === font),
          axesOf: (face) => givenAxes(face, axes),
          store,
        })
      : new NamedSlices(request);
  const cuts = await Promise.all(
    wanted.map((one) => cutOne(analysis, one, named, { slices, store })),
  );
  return { cuts: cuts.flatMap((one) => one ?? []), named };
}

/** A font that is worth an attempt. */
interface Wanted {
  faces: IconFace[];
  use: FontUses;
  /** Whether it may have slices by code point. */
  isSliced: boolean;
  /** The axes that the user fixed. */
  given: Axes;
}

async function cutOne(
  analysis: Analysis,
  wanted: Wanted,
  named: NamedSlices,
  { slices, store }: { slices: boolean; store: Store },
): Promise<Cut | undefined> {
  const { survey, uses, bundle } = analysis;
  const { site } = survey;
  const { faces, isSliced, given } = wanted;
  const [{ font, path }] = faces;
  const leaveAlone = (reason: Reason): undefined => void site.notices.leaveAlone(path, reason);
  const axes = { ...stillAxes(faces, survey, uses), ...given };
  const more = charactersToKeep(font, wanted.use, named);
  const subsetFor = async (use: FontUses): Promise<SubsetFile & { use: FontUses }> => {
    const subset = await cutSubset(faces, use, axes, store, more);
    return { use, subset, woff2: await encodeWoff2(subset.sfnt) };
  };
  try {
    const { withoutScript, ...own } = await subsetsOf(analysis, wanted, subsetFor);
    if (!gains(font, own)) {
      const count = keptIcons(font, own.use).length;
      const total = iconCount(font);
      const files = mainCauses(costsInWhole(survey, font, own.use), count / 2);
      const list = listWith(count / 2, font, uses);
      return leaveAlone({ code: 'no-gain', named: count, total, list, files });
    }
    const { onMiss } = own.use;
    const fallback =
      onMiss === 'blank'
        ? undefined
        : await cutFallback(site, faces, { axes: given, isSliced: isSliced && !more, store });
    const hasNameSlices = slices && !bundle?.mayPrecacheSlices && !isSpare(analysis, wanted.use);
    const forGuard = { axes: given, isSliced: hasNameSlices, store };
    const guarded =
      onMiss === 'guard'
        ? { ...(await cutGuarded(site, faces, forGuard)), withoutScript }
        : undefined;
    const done = { faces, ...own, fallback, guarded };
    const report = await reportOn(
      survey,
      { ...done, axes, named: named.slicesOfFont(font) },
      store,
    );
    return { ...done, report };
  } catch (error) {
    return leaveAlone({ code: 'uncuttable', cause: reasonOf(error) });
  }
}

/**
 * Whether a ligature font only came along with the one that the site uses, as a package's other styles do.
 * Slicing it would take hundreds of files. Should a page use it after all, a missed name loads the whole font.
 */
function isSpare({ survey, scanned, uses }: Analysis, use: FontUses): boolean {
  const knowsPages = survey.isWhollyStatic || scanned.length > 0;
  const usesAnother = [...uses.fonts.values()].some(
    ({ onMiss, isDownloaded }) => onMiss === 'guard' && isDownloaded,
  );
  return knowsPages && usesAnother && !use.isSet && !use.isDownloaded;
}

function gains(font: IconFont, { woff2 }: SubsetFile): boolean {
  return font.size - woff2.length >= Math.max(MIN_GAIN * font.size, MIN_GAIN_BYTES);
}

/** The subset that visitors get. Under the guard that may be leaner than the one that the stylesheet has. */
async function subsetsOf<File extends SubsetFile>(
  { survey, bundle }: Analysis,
  { faces, use }: Wanted,
  subsetFor: (use: FontUses) => Promise<File>,
): Promise<File & Pick<Guarded, 'withoutScript'>> {
  const [{ font }] = faces;
  const generous = await subsetFor(use);
  if (use.onMiss !== 'guard') return generous;
  // Plain `shrink` would leave this font whole.
  if (usedIcons(font, use).length === 0) return { ...generous, withoutScript: 'whole' };
  // Offline, no slice could stand in for a name that is left out.
  const paths = [...new Set(faces.map(({ sheet }) => sheet.path))];
  if (use.unlikely.size === 0 || bundle?.isHeldOffline || heldOffline(survey, paths).size > 0)
    return generous;
  const lean = await subsetFor(likelyUses(use));
  if (generous.woff2.length - lean.woff2.length < MIN_LEAN_GAIN_BYTES) return generous;
  const { subset, woff2 } = generous;
  return { ...lean, withoutScript: gains(font, generous) ? { subset, woff2 } : 'whole' };
}

function namingRequest(analysis: Analysis): NamingRequest {
  const { survey, bundle, whyUneditable } = analysis;
  const { site } = survey;
  const files = survey.sheets.flatMap(({ path, isInline }) => (isInline ? [] : path));
  const offline = once(() => heldOffline(survey, [...files, ...survey.pages.keys()]));
  const mayMove = (face: IconFace): boolean =>
    !bundle && survey.unlinked.includes(face.sheet) && wasInline(site, face);
  return {
    ...analysis,
    isEditable: (sheet) => !whyUneditable(sheet),
    whyKept(sheet, faces) {
      if (bundle?.isHeldOffline || offline().has(sheet.path)) return 'offline';
      if (faces.some(mayMove)) return 'address';
      const paths = new Set(faces.map(({ path }) => path));
      const isReadOnly = (path: string): boolean => Boolean(site.whyReadOnly(slicePath(path, '0')));
      return [...paths].some(isReadOnly) ? 'uneditable' : undefined;
    },
  };
}

/** The font's faces whose stylesheet can be edited, and beside whose file a subset can be written. */
function editableFaces({ survey, faces, whyUneditable }: Analysis, wanted: IconFont): IconFace[] {
  const { site } = survey;
  const folders = new Map<string, Reason | undefined>();
  return faces.icons.filter(({ font, sheet, path }) => {
    if (font !== wanted) return false;
    const obstacle =
      whyUneditable(sheet) ??
      ensure(folders, path, () => site.whyReadOnly(subsetPath(path, Buffer.alloc(0))));
    if (obstacle) site.notices.leaveAlone(path, obstacle);
    return !obstacle;
  });
}

/** A font in which no icon is named is cut all the same, if a name from a server may show in it. */
function whyUnused(
  { survey, uses }: Analysis,
  faces: IconFace[],
  use: FontUses,
  isSliced: boolean,
): Reason | undefined {
  const [{ font }] = faces;
  if (usedIcons(font, use).length > 0) return undefined;
  const list = listWith(1, font, uses);
  // Such a name may be of any font of a set that the site uses, such as its brands.
  const isInUsedSet = font.sets.some(({ classes }) => [...classes].some(uses.isUsed));
  const isLinked =
    survey.pages.size === 0 || faces.some(({ sheet }) => !survey.unlinked.includes(sheet));
  const mayShow = isSliced ? use.isSet || (isInUsedSet && isLinked) : use.isSet && !list;
  if (mayShow && stillDraws(use.onMiss)) return undefined;
  if (list) return { code: 'only-listed', list };
  return { code: use.isSet ? 'no-icon-named' : 'unused' };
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
