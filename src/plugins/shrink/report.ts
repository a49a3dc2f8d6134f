import { inWords } from '../../site/notices/notices.ts';
import { asPluginOption as option } from '../../site/notices/wording.ts';
import { writeReport } from '../../shrink/report/html/page.ts';
import { shrinkReport } from '../../shrink/report/html/shrink-report.ts';
import type { Shrunk } from '../../shrink/shrink.ts';

/** `withRealPaths` puts the project's paths into a line, in place of those that the engine was given. */
export function writeBundleReport(
  file: string,
  { savings, notices, readers }: Shrunk,
  title: string,
  withRealPaths: (line: string) => string,
): void {
  const fonts = savings.fonts.map((font) => ({
    ...font,
    file: withRealPaths(font.file),
    uses: font.uses.map((use) => ({
      ...use,
      places: use.places.map((place) => ({ ...place, file: withRealPaths(place.file) })),
    })),
    costliest: font.costliest.map((cost) => ({ ...cost, path: withRealPaths(cost.path) })),
  }));
  const leftAlone = [...notices.leftAlone].map(([path, reason]) => ({
    file: withRealPaths(path),
    reason: withRealPaths(inWords(reason, option)),
  }));
  const warnings = notices.warnings.map((warning) => withRealPaths(inWords(warning, option)));
  writeReport(
    file,
    shrinkReport({ ...savings, fonts, leftAlone, warnings, readers, title, option }),
  );
}
