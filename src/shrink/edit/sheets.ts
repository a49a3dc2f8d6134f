// Edits a site's stylesheets: their faces get the subsets, and unused rules may go.
import { shifted, type Edit } from '../../base/text/edits.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { FontFace } from '../../site/css/stylesheet.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Analysis } from '../analyse/analyse.ts';
import type { Cut } from '../cut/cut.ts';
import { FacePlanner } from '../cut/faces.ts';
import type { Guard } from '../guard/guard.ts';
import { waitingFace } from '../guard/marks.ts';
import { FaceWriter } from './faces.ts';
import { wasInline } from './inline-fonts.ts';
import { recorded, withoutUnusedRules } from './prune.ts';

interface SheetWork {
  guard?: Guard;
  /** Sees each sheet that has work done on it, while it is still unedited. */
  onEdit(sheet: Sheet, edits: Edit[]): void;
}

/** Returns the paths of the edited files. */
export function editSheets(analysis: Analysis, cuts: Cut[], work: SheetWork): Set<string> {
  const { survey, uses, earlier, whyUneditable } = analysis;
  const { guard, onEdit } = work;
  const isPruned = uses.policy.byClass === 'blank';
  const faceEditsOf = faceEditor(analysis, cuts);

  const editsOf = (sheet: Sheet): Edit[] => {
    const faceEdits = faceEditsOf(sheet);
    if ((faceEdits.length === 0 && !isPruned && !guard) || whyUneditable(sheet)) return [];
    // What is added between marks needs no record to be undone.
    if (!isPruned)
      return [
        ...(guard ? recorded(sheet.text, guard.trim(sheet)?.edits ?? [], earlier.record) : []),
        ...faceEdits,
      ];
    const ruleEdits = withoutUnusedRules(sheet.css, (name) => uses.unused.has(name));
    return recorded(sheet.text, [...faceEdits, ...ruleEdits], earlier.record);
  };

  const byFile = new Map<string, Sheet[]>();
  for (const sheet of survey.sheets) ensure(byFile, sheet.path, () => []).push(sheet);
  const paths = new Set<string>();
  for (const [path, sheets] of byFile) {
    const edits = sheets.flatMap((sheet) => {
      const own = editsOf(sheet);
      if (own.length > 0) onEdit(sheet, own);
      return shifted(own, sheet.offset);
    });
    if (edits.length > 0) paths.add(path);
    survey.site.edit(path, edits);
  }
  return paths;
}

/** Returns a function that gives the edits to the faces of a sheet. */
function faceEditor({ survey, uses, bundle }: Analysis, cuts: Cut[]): (sheet: Sheet) => Edit[] {
  const bySheet = new Map<Sheet, [IconFace, Cut][]>();
  for (const cut of cuts)
    for (const face of cut.faces) ensure(bySheet, face.sheet, () => []).push([face, cut]);
  const planner = new FacePlanner(survey.sets, uses);
  const editsOf = (icon: IconFace, cut: Cut): Edit[] => {
    const serving = { mayGoStale: !bundle?.namesFollow, isInline: wasInline(survey.site, icon) };
    const writer = new FaceWriter(icon, cut, serving);
    const edits = writer.edits(planner.facesOf(icon, cut));
    const isGuarded = edits.length > 0 && cut.use.onMiss === 'guard';
    // A copy: in V8, a slice of a text keeps the whole text in memory.
    return structuredClone(isGuarded ? [...edits, ...waitingFace(icon, cut, writer)] : edits);
  };
  // Many pages may have the same face in a `<style>`.
  const known = new Map<FontFace, Map<Cut, Edit[]>>();
  return (sheet) =>
    (bySheet.get(sheet) ?? []).flatMap(([icon, cut]) => {
      if (!sheet.isInline) return editsOf(icon, cut);
      const byCut = ensure(known, icon.face, () => new Map());
      return ensure(byCut, cut, () => editsOf(icon, cut));
    });
}
