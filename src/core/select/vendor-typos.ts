import type { Reporter } from '../../base/errors/reporter.ts';
import { inWords } from '../../site/notices/notices.ts';
import { findUnknownClasses } from '../../site/uses/unknown-classes.ts';
import type { Findings } from './scan-for-uses.ts';
import type { VendorSheets } from './vendor-sheets.ts';

/** Warns of mistyped classes, as shrinking does. Those with the build's own prefix are checked elsewhere. */
export function warnOfUnknownClasses(
  { survey, faces }: VendorSheets,
  { texts }: Findings,
  { ownPrefix, strict }: { ownPrefix?: string; strict: boolean },
  reporter: Reporter,
): void {
  const fonts = faces.icons.map(({ font }) => font);
  const files = texts.map(({ file, text }) => ({ path: file, text }));
  for (const warning of findUnknownClasses(survey, fonts, files))
    if (!ownPrefix || !warning.name.startsWith(`${ownPrefix}-`))
      reporter.miss(inWords(warning), strict);
}
