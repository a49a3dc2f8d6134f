import { posix } from 'node:path';
import type { Reason } from '../../site/notices/notices.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import { slicePath, subsetPath } from '../../site/fonts/subset-name.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Site } from '../../site/site.ts';
import type { Survey } from '../../site/survey.ts';
import { codePointsOf } from '../../base/text/code-points.ts';
import { shifted, type Edit } from '../../base/text/edits.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { Uses } from '../../site/uses/uses.ts';
import type { Guard } from '../guard/guard.ts';
import type { Cut } from '../cut/cut.ts';
import { facesOfSlices, withFallback, withSubsetAlone, type Fallback } from './faces.ts';
import { wasInline } from './inline-fonts.ts';
import { recorded, withoutUnusedRules, type PrunedRecord } from './prune.ts';

export interface SheetWork {
  survey: Survey;
  cuts: Cut[];
  uses: Uses;
  prune: boolean;
  /** An edited stylesheet keeps its URL. */
  mayGoStale: boolean;
  /** Gets the way back for each rule that goes. */
  record: PrunedRecord;
  whyUneditable(sheet: Sheet): Reason | undefined;
  guard?: Guard;
  /** Sees each sheet that has work done on it, while it is still unedited. */
  onEdit(sheet: Sheet, edits: Edit[]): void;
}

/** The faces of more slices weigh half a kilobyte, and wait with the guard's rules. */
const MAX_SLICES_BESIDE_GUARD = 35;

/** Returns the paths of the edited files. */
export function editSheets(work: SheetWork): Set<string> {
  const { survey, cuts, uses, prune, mayGoStale, record } = work;
  const bySheet = new Map<Sheet, [IconFace, Cut][]>();
  for (const cut of cuts)
    for (const face of cut.faces) ensure(bySheet, face.sheet, () => []).push([face, cut]);
  const byFile = new Map<string, Sheet[]>();
  for (const sheet of survey.sheets) ensure(byFile, sheet.path, () => []).push(sheet);
  const shown = new Set(survey.sets.all.shown.map(({ text }) => codePointsOf(text)[0]));

  const fallbackOf = (icon: IconFace, cut: Cut): Fallback => ({
    ...cut,
    slices: cut.slicedFamilies.has(icon.face.family) ? cut.slices : [],
    shown,
    mayGoStale,
    isInline: wasInline(survey.site, icon),
  });
  // Many pages may have the same face in a `<style>`.
  const known = new Map<IconFace['face'], Map<Cut, Edit[]>>();
  const inFront = (icon: IconFace, cut: Cut, slicesMark?: string): Edit[] =>
    ensure(icon.sheet.isInline ? ensure(known, icon.face, () => new Map()) : new Map(), cut, () =>
      structuredClone(
        withFallback(icon.sheet.text, icon, cut.subset, uses.symbols, {
          ...fallbackOf(icon, cut),
          slicesMark,
        }),
      ),
    );

  const editsOf = (sheet: Sheet, own: [IconFace, Cut][]): Edit[] => {
    if (prune)
      return recorded(
        sheet.text,
        [
          ...own.flatMap(([face, cut]) =>
            withSubsetAlone(sheet.text, face, cut.subset, fallbackOf(face, cut)),
          ),
          ...withoutUnusedRules(sheet.css, (name) => uses.unused.has(name)),
        ],
        record,
      );
    const late = own.filter(
      (one) => (fallbackOf(...one).slices?.length ?? 0) > MAX_SLICES_BESIDE_GUARD,
    );
    const trimmed = work.guard?.trim(
      sheet,
      late.map(([face, cut]) => facesOfSlices(sheet.text, face, fallbackOf(face, cut))),
    );
    return [
      ...(trimmed ? recorded(sheet.text, trimmed.edits, record) : []),
      ...own.flatMap((one) => inFront(...one, trimmed?.faceMarks[late.indexOf(one)])),
    ];
  };

  const paths = new Set<string>();
  const editsInFile = (sheet: Sheet): Edit[] => {
    const own = bySheet.get(sheet) ?? [];
    if ((own.length === 0 && !prune && !work.guard) || work.whyUneditable(sheet)) return [];
    const edits = editsOf(sheet, own);
    work.onEdit(sheet, edits);
    if (edits.length > 0) paths.add(sheet.path);
    return shifted(edits, sheet.offset);
  };
  for (const [path, sheets] of byFile) survey.site.edit(path, sheets.flatMap(editsInFile));
  return paths;
}

/** Returns each subset's name, by the path of its whole font. */
export function addFonts(site: Site, cuts: Cut[]): Map<string, string> {
  const names = new Map<string, string>();
  for (const { faces, subset, slices, whole } of cuts) {
    for (const path of new Set(faces.map((face) => face.path))) {
      names.set(path, posix.basename(subsetPath(path, subset.data)));
      for (const data of whole ? [subset.data, whole] : [subset.data])
        site.add(subsetPath(path, data), data);
      for (const { id, data } of slices) site.add(slicePath(path, id), data);
    }
  }
  return names;
}
