// Works out which fonts each page loads. That limits the fonts that the page's words can refer to,
// and feeds the estimate of the saving.
import type { StyleRule } from '../css/stylesheet.ts';
import type { IconFace } from '../fonts/find-faces.ts';
import type { IconFont } from '../fonts/icon-font.ts';
import type { Sheet } from '../sheet.ts';
import type { Survey } from '../survey.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { Scope } from './sightings.ts';

export class Scopes {
  readonly everyFont: Scope;
  /**
   * For each group of pages that load the same fonts, the faces in its first page's cascade order.
   */
  readonly groups = new Map<Scope, IconFace[]>();
  private readonly byPage = new Map<string, Scope>();
  private readonly bySheet = new Map<Sheet, Set<IconFont>>();
  private readonly survey: Survey;

  constructor(survey: Survey, faces: IconFace[]) {
    this.survey = survey;
    this.everyFont = new Set(faces.map(({ font }) => font));
    const ids = new Map([...this.everyFont].map((font, index) => [font, index]));
    const declared = new Map<Sheet, IconFace[]>();
    for (const face of faces) ensure(declared, face.sheet, () => []).push(face);
    const facesOf = (sheets: Sheet[]): IconFace[] =>
      sheets.flatMap((sheet) => declared.get(sheet) ?? []);

    // A script or a server may load these into any page. For the estimate, a linked face wins.
    const unlinked = facesOf(survey.unlinked);
    const scopes = new Map<string, Scope>();
    for (const [path, { sheets }] of survey.pages) {
      const own = facesOf(sheets);
      if (own.length === 0) continue;
      const key = own.map(({ font, face }) => `${ids.get(font)} ${face.family}`).join();
      const scope = ensure(
        scopes,
        key,
        () => new Set([...own, ...unlinked].map(({ font }) => font)),
      );
      ensure(this.groups, scope, () => own);
      this.byPage.set(path, scope);
      for (const sheet of sheets.filter(({ isInline }) => !isInline))
        for (const font of scope) ensure(this.bySheet, sheet, () => new Set()).add(font);
    }
    const linked = new Set([...this.groups.values()].flat().map(({ face }) => face.family));
    this.groups.set(
      this.everyFont,
      unlinked.filter(({ face }) => !linked.has(face.family)),
    );
  }

  /**
   * Other files, and pages with no icon font, may be inserted into any page, so every font applies.
   */
  ofFile(path: string): Scope {
    return this.byPage.get(path) ?? this.everyFont;
  }

  ofRule(rule: StyleRule): Scope {
    const sheets = this.survey.sheetsOf(rule);
    if (sheets.length === 1) return this.bySheet.get(sheets[0]) ?? this.everyFont;
    return new Set(sheets.flatMap((sheet) => [...(this.bySheet.get(sheet) ?? this.everyFont)]));
  }
}
