// The third stage. In: an analysed site and its cut fonts. Out: the site with all its edits, in memory.
import { posix } from 'node:path';
import { slicePath, subsetPath } from '../../site/fonts/subset-name.ts';
import type { Site } from '../../site/site.ts';
import type { Analysis } from '../analyse/analyse.ts';
import { frozenSheets } from '../analyse/read-site.ts';
import type { Cut } from '../cut/cut.ts';
import type { NewFiles } from '../deliver/deliver.ts';
import { addGuard, Guard } from '../guard/guard.ts';
import { GUARD_FILE } from '../guard/tags.ts';
import { CssEstimate } from '../report/estimate.ts';
import { editPreloads } from './preloads.ts';
import { editSheets } from './sheets.ts';

export interface Edited extends NewFiles {
  css: CssEstimate;
  guard: Guard;
  guardedPages: number;
}

export function edit(analysis: Analysis, cuts: Cut[], choices: { guard?: boolean } = {}): Edited {
  const { survey, scanned, uses, faces, reach, bundle, created } = analysis;
  const { site } = survey;
  const guard = new Guard(survey, reach, uses, scanned);
  const mayAdviseGuard = !choices.guard && uses.policy.byClass !== 'blank';
  const css = new CssEstimate(survey, cuts, scanned, (sheet) =>
    mayAdviseGuard ? guard.preview(sheet)?.edits : undefined,
  );
  const frozen = frozenSheets(analysis);
  const edited = editSheets(analysis, cuts, {
    guard: choices.guard ? guard : undefined,
    onEdit: (sheet, edits) => css.measure(sheet, edits),
  });
  for (const { path } of frozen.keys()) site.revert(path);
  const subsets = addFonts(site, cuts);
  const unfrozen = faces.icons.filter(({ sheet }) => !frozen.has(sheet));
  editPreloads(survey, unfrozen, subsets);
  // A bundler adds the script itself.
  const needingGuard = choices.guard && !bundle ? guard.sheets(cuts) : [];
  const guardedPages = addGuard(survey, reach, needingGuard, guard.rules, edited);
  if (choices.guard) site.notices.warn({ code: 'guard-blocked', files: [...reach.obstacles] });
  return {
    created,
    ours: new Set([...edited, ...site.added.keys()]),
    fonts: new Set(subsets.keys()),
    companions: companionsOf(cuts, guard, site.added.has(GUARD_FILE)),
    css,
    guard,
    guardedPages,
  };
}

/** Returns each subset's name, by the path of its whole font. */
function addFonts(site: Site, cuts: Cut[]): Map<string, string> {
  const names = new Map<string, string>();
  for (const { faces, woff2, fallback } of cuts) {
    const { fixedWhole, slices = [] } = fallback ?? {};
    for (const path of new Set(faces.map((face) => face.path))) {
      names.set(path, posix.basename(subsetPath(path, woff2)));
      site.add(subsetPath(path, woff2), woff2);
      if (fixedWhole) site.add(subsetPath(path, fixedWhole), fixedWhole);
      for (const { id, data } of slices) site.add(slicePath(path, id), data);
    }
  }
  return names;
}

/** What a service worker must have beside each font or stylesheet, for its icons to draw offline as they did. */
function companionsOf(cuts: Cut[], guard: Guard, hasScript: boolean): Map<string, string[]> {
  const companions = new Map<string, string[]>();
  for (const { faces, woff2 } of cuts)
    for (const path of new Set(faces.map((face) => face.path)))
      companions.set(path, [subsetPath(path, woff2)]);
  for (const sheet of guard.sheets(cuts))
    companions.set(
      sheet.path,
      [guard.rules.get(sheet)?.path ?? [], hasScript ? GUARD_FILE : []].flat(),
    );
  return companions;
}
