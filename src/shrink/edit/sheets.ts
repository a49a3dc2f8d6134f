// Edits a site's stylesheets: their faces get the subsets, and unused rules may go.
import { shifted, type Edit } from '../../base/text/edits.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { FontFace } from '../../site/css/stylesheet.ts';
import type { IconFace } from '../../site/fonts/find-faces.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Analysis } from '../analyse/analyse.ts';
import type { CutSite } from '../cut/cut.ts';
import { faceOfNamedSlice, FacePlanner } from '../cut/faces.ts';
import { guardMarks } from '../guard/marks.ts';
import { FaceWriter } from './faces.ts';
import { wasInline } from './inline-fonts.ts';
import { recorded, withoutUnusedRules } from './prune.ts';

/** Returns the paths of the edited files. `onEdit` sees each sheet while it is still unedited. */
export function editSheets(
  analysis: Analysis,
  cutSite: CutSite,
  onEdit: (sheet: Sheet, edits: Edit[]) => void,
): Set<string> {
  const { survey, uses, earlier, whyUneditable } = analysis;
  const isPruned = uses.policy.byClass === 'blank';
  const faceEditsOf = faceEditor(analysis, cutSite);
  // Many pages may have the same `<style>`.
  const known = new Map<Edit[], Edit[]>();

  const editsOf = (sheet: Sheet): Edit[] => {
    const faceEdits = faceEditsOf(sheet);
    const ruleEdits = cutSite.named.editsOf(sheet);
    if ((faceEdits.length + ruleEdits.length === 0 && !isPruned) || whyUneditable(sheet)) return [];
    if (isPruned) {
      const removals = withoutUnusedRules(sheet.css, (name) => uses.unused.has(name));
      return recorded(sheet.text, [...faceEdits, ...removals], earlier.record);
    }
    if (ruleEdits.length === 0) return faceEdits;
    // The faces stand between marks, and need no record to be undone.
    const marked = ensure(known, ruleEdits, () => recorded(sheet.text, ruleEdits, earlier.record));
    return [...faceEdits, ...marked];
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
function faceEditor(analysis: Analysis, { cuts, named }: CutSite): (sheet: Sheet) => Edit[] {
  const { survey, uses, bundle } = analysis;
  const cutOf = new Map(cuts.flatMap((cut) => cut.faces.map((face) => [face, cut] as const)));
  const bySheet = new Map<Sheet, IconFace[]>();
  for (const face of new Set([...cutOf.keys(), ...named.faces]))
    ensure(bySheet, face.sheet, () => []).push(face);
  const planner = new FacePlanner(survey.sets, uses);
  const editsOf = (icon: IconFace): Edit[] => {
    const cut = cutOf.get(icon);
    const serving = { mayGoStale: !bundle?.namesFollow, isInline: wasInline(survey.site, icon) };
    const other = cut?.guarded?.withoutScript;
    const declared = cut && typeof other === 'object' ? { ...cut, ...other } : cut;
    const writer = new FaceWriter(icon, declared, serving);
    const edits =
      declared && other !== 'whole' ? writer.edits(planner.facesOf(icon, declared)) : [];
    if (cut?.guarded) edits.push(...guardMarks(icon, cut, cut.guarded, writer));
    edits.push(...writer.additions(named.slicesOf(icon).map(faceOfNamedSlice)));
    // A copy: in V8, a slice of a text keeps the whole text in memory.
    return structuredClone(edits);
  };
  // Many pages may have the same face in a `<style>`.
  const known = new Map<FontFace, Map<IconFont, Edit[]>>();
  return (sheet) =>
    (bySheet.get(sheet) ?? []).flatMap((icon) => {
      if (!sheet.isInline) return editsOf(icon);
      const byFont = ensure(known, icon.face, () => new Map());
      return ensure(byFont, icon.font, () => editsOf(icon));
    });
}
