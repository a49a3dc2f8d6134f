// Warns of long lists of icons in fonts with no fallback, where the user has something to decide.
import type { Faces } from '../../site/fonts/find-faces.ts';
import type { Survey } from '../../site/survey.ts';
import type { ListedFile } from '../../site/uses/read-texts.ts';
import type { Uses } from '../../site/uses/uses.ts';
import { vendorFiles } from '../../site/vendor-copies.ts';
import type { Cut } from '../cut/cut.ts';

/** Leaving a list out to save fewer icons is not worth the risk. */
const MIN_SAVED_ICONS = 10;

const STYLESHEET_SOURCE = /\.(less|s[ac]ss|styl)$/i;

const pathsOf = (lists: ListedFile[]): string[] => [...new Set(lists.map(({ path }) => path))];

export function warnOfLists(survey: Survey, faces: Faces, uses: Uses, cuts: Cut[]): void {
  if (cuts.length === 0) return;
  const { notices } = survey.site;
  const losesLigatures = cuts.some(({ report }) => !report.fallback);
  const lists = uses.lists.filter(
    ({ isOfLigatures }) => uses.policy.byClass === 'blank' || (isOfLigatures && losesLigatures),
  );

  const isVendors = vendorFiles(survey, faces);
  const definesIcons = ({ path }: ListedFile): boolean =>
    isVendors(path) || STYLESHEET_SOURCE.test(path) || isSvgOfFont(path, faces);
  const isKeptAnyway = ({ names, isOfLigatures }: ListedFile): boolean =>
    !isOfLigatures &&
    [...names].every((name) => uses.isUsed(name) || uses.seen.of('piece').has(name));
  const skipped = lists.filter(
    (list) => !list.isLoaded && !definesIcons(list) && !isKeptAnyway(list),
  );
  notices.warn({ code: 'lists-skipped', files: pathsOf(skipped) });

  const kept = pathsOf(lists.filter(({ counts }) => counts));
  if (iconsKeptOnlyBy(kept, cuts) >= MIN_SAVED_ICONS)
    notices.warn({ code: 'lists-kept', files: kept });
}

/** As `fonts/icons.svg` is of `fonts/icons.woff2`. */
function isSvgOfFont(path: string, { icons }: Faces): boolean {
  return path.endsWith('.svg') && icons.some((face) => face.path.startsWith(path.slice(0, -3)));
}

function iconsKeptOnlyBy(files: string[], cuts: Cut[]): number {
  return cuts
    .flatMap(({ report }) => report.uses)
    .filter(({ keptBy, places }) => !keptBy && places.every(({ file }) => files.includes(file)))
    .length;
}
