// The third stage. In: an analysed site and its cut fonts. Out: the site with all its edits, in memory.
import { posix } from 'node:path';
import { slicePath, subsetPath } from '../../site/fonts/subset-name.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Site } from '../../site/site.ts';
import type { Analysis } from '../analyse/analyse.ts';
import { frozenSheets } from '../analyse/read-site.ts';
import type { Cut, CutSite } from '../cut/cut.ts';
import type { NewFiles } from '../deliver/deliver.ts';
import { addGuard, guardedSheets, servePastedTags, stillGuarded } from '../guard/guard.ts';
import { downloadsOf } from '../report/downloads.ts';
import { CssEstimate } from '../report/estimate.ts';
import { editPreloads } from './preloads.ts';
import { editSheets } from './sheets.ts';

export interface Edited extends NewFiles {
  css: CssEstimate;
  guardedPages: number;
}

export function edit(analysis: Analysis, cutSite: CutSite, { guard = false } = {}): Edited {
  const { survey, faces, policies, bundle, created } = analysis;
  const { site } = survey;
  const { cuts, named } = cutSite;
  const css = new CssEstimate(analysis, downloadsOf(analysis, cuts));
  const frozen = frozenSheets(analysis);
  const edited = editSheets(analysis, cutSite, (sheet, edits) => css.measure(sheet, edits));
  for (const { path } of frozen.keys()) site.revert(path);
  const subsets = addFonts(site, cuts);
  for (const face of named.faces)
    for (const { id, data } of named.slicesOf(face)) site.add(slicePath(face.path, id), data);
  const unfrozen = faces.icons.filter(({ sheet }) => !frozen.has(sheet));
  editPreloads(survey, unfrozen, subsets);
  // A bundler adds the script itself.
  const guarded = bundle
    ? new Map<Sheet, string>()
    : new Map([...guardedSheets(cuts), ...stillGuarded(survey, frozen.keys())]);
  const guardedPages = addGuard(survey, policies, guarded);
  const stubs = bundle ? [] : servePastedTags(analysis, guard);
  return {
    created: [...created, ...stubs],
    ours: new Set([...edited, ...site.added.keys()]),
    fonts: new Set(subsets.keys()),
    companions: companionsOf(cuts, guarded),
    css,
    guardedPages,
  };
}

/** Returns each subset's name, by the path of its whole font. */
function addFonts(site: Site, cuts: Cut[]): Map<string, string> {
  const names = new Map<string, string>();
  for (const { faces, woff2, fallback, guarded } of cuts) {
    const { fixedWhole, slices = [] } = fallback ?? {};
    for (const path of new Set(faces.map((face) => face.path))) {
      names.set(path, posix.basename(subsetPath(path, woff2)));
      site.add(subsetPath(path, woff2), woff2);
      if (fixedWhole) site.add(subsetPath(path, fixedWhole), fixedWhole);
      const other = guarded?.withoutScript;
      if (typeof other === 'object') site.add(subsetPath(path, other.woff2), other.woff2);
      for (const { id, data } of [...slices, ...(guarded?.slices ?? [])])
        site.add(slicePath(path, id), data);
    }
  }
  return names;
}

/** What a service worker must have beside each font or stylesheet, for its icons to draw offline as they did. */
function companionsOf(cuts: Cut[], guarded: Map<Sheet, string>): Map<string, string[]> {
  const companions = new Map<string, string[]>();
  for (const { faces, woff2 } of cuts)
    for (const path of new Set(faces.map((face) => face.path)))
      companions.set(path, [subsetPath(path, woff2)]);
  for (const [sheet, script] of guarded) companions.set(sheet.path, [script]);
  return companions;
}
