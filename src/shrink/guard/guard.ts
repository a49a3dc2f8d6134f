// With `guard`, the rules of unused icons leave the stylesheets, and a script brings them back.
import { readAsset } from '../../base/runtime/own-package.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { Survey } from '../../site/survey.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import { once } from '../../base/timing/compute-once.ts';
import type { Uses } from '../../site/uses/uses.ts';
import type { Cut } from '../cut/cut.ts';
import { trimmed, type GuardedClasses, type TrimmedSheet } from './marks.ts';
import { prefixedSets } from '../../site/fonts/prefixed-sets.ts';
import { nonIconClassesIn, type Reach } from './reach.ts';
import { GUARD_FILE, withGuardTags } from './tags.ts';

/** What the guard does for one site. It changes nothing until it is asked to, so it can also estimate. */
export class Guard {
  /** The stylesheet with each trimmed sheet's icon rules. */
  readonly rules = new Map<Sheet, TrimmedSheet['rules']>();
  private readonly survey: Survey;
  private readonly reach: Reach;
  private readonly classes: () => GuardedClasses;

  constructor(survey: Survey, reach: Reach, uses: Uses, scanned: NamedText[]) {
    this.survey = survey;
    this.reach = reach;
    this.classes = once(() => {
      const guarded = prefixedSets(survey, [...uses.fonts.keys()]);
      const nonIconClasses = nonIconClassesIn(survey, scanned, guarded);
      return { sets: survey.sets, guarded, isUsed: uses.isUsed, nonIconClasses };
    });
  }

  /** The rules of a `<style>` stay, since the file that would hold them has no place beside it. */
  preview(sheet: Sheet): TrimmedSheet | undefined {
    return sheet.isInline || !this.reach.covers(sheet) ? undefined : trimmed(sheet, this.classes());
  }

  trim(sheet: Sheet): TrimmedSheet | undefined {
    const result = this.preview(sheet);
    if (!result) return undefined;
    this.rules.set(sheet, result.rules);
    this.survey.site.add(result.rules.path, Buffer.from(result.rules.text));
    return result;
  }

  /** The sheets that count on the script. */
  sheets(cuts: Cut[]): Set<Sheet> {
    const watched = cuts.flatMap(({ use, faces }) => (use.onMiss === 'guard' ? faces : []));
    return new Set([...this.rules.keys(), ...watched.map(({ sheet }) => sheet)]);
  }
}

export const guardScript = (): Buffer => Buffer.from(readAsset('dist/guard.js'));

/** Adds the script to the site, and to each page that may load a sheet that needs it. Returns how many pages got it. */
export function addGuard(
  survey: Survey,
  reach: Reach,
  needing: Iterable<Sheet>,
  rulesFiles: Guard['rules'],
  edited: ReadonlySet<string>,
): number {
  const { site } = survey;
  // A stylesheet that stays as an earlier run left it still counts on the guard.
  const stillGuarded = survey.sheets.filter(
    ({ path, isInline }) =>
      !isInline &&
      site.isOnDisk(GUARD_FILE) &&
      !edited.has(path) &&
      site.text(path).includes('.iw-guard-'),
  );
  const sheets = new Set([...needing, ...stillGuarded]);
  if (sheets.size === 0) return 0;
  site.add(GUARD_FILE, guardScript());
  const anyPageMay = survey.unlinked.some((sheet) => sheets.has(sheet));
  let count = 0;
  for (const [path, page] of survey.pages) {
    const own = page.sheets.filter((sheet) => sheets.has(sheet));
    if (survey.isProgram(path)) continue;
    if (!page.isWhole || (own.length === 0 && !anyPageMay) || !reach.canRun(path)) continue;
    const rules = own.flatMap((sheet) => rulesFiles.get(sheet)?.path ?? []);
    site.edit(path, [withGuardTags(survey, path, [...new Set(rules)])]);
    count++;
  }
  return count;
}
