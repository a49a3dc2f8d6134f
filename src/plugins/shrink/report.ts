// Reports a cut to the user, with each file under its path in the project.
import { basename, posix, resolve } from 'node:path';
import { writeReport } from '../../shrink/report/html/page.ts';
import { shrinkReport } from '../../shrink/report/html/shrink-report.ts';
import type { Savings, ShrunkFont, WholeFont } from '../../shrink/report/savings.ts';
import { fontLines, lettersLines, totalLines } from '../../shrink/report/summary.ts';
import type { Shrunk } from '../../shrink/shrink.ts';
import { inWords, labelOf, mapPaths, type Reason } from '../../site/notices/notices.ts';
import { asPluginOption as option, keptRulesLines } from '../../site/notices/wording.ts';
import type { Session } from '../bundle/session.ts';
import { realPathFinder, type BundleFiles } from './bundle-files.ts';

/** A font that is left whole for one of these reasons needs nothing from the user. */
const HARMLESS: Reason['code'][] = ['unused', 'only-listed', 'already-cut'];

export function savingsLines(bundle: BundleFiles, given: Savings): string[] {
  const savings = withPaths(given, realPathFinder(bundle));
  const lineOf = (font: ShrunkFont): string =>
    `${posix.basename(font.file)}: ${fontLines(font, option).join(' ')}`;
  return [
    ...savings.fonts.filter(({ used }) => used).map(lineOf),
    ...totalLines(savings, bundle.isMinifiedLater),
    ...keptRulesLines(savings.keptRules),
    ...lettersLines(savings, option),
  ];
}

/** Prints the warnings, and writes the HTML report if the user asked for one. */
export function reportNotices(session: Session, bundle: BundleFiles, shrunk: Shrunk): void {
  const { savings, notices, readers } = shrunk;
  const toRealPath = realPathFinder(bundle);
  const leftAlone = [...notices.leftAlone].map(([key, reason]) => ({
    key,
    code: reason.code,
    file: labelOf(mapPaths(notices.subjectOf(key), toRealPath)),
    reason: inWords(mapPaths(reason, toRealPath), option),
  }));
  const warnings = notices.warnings.map((warning) =>
    inWords(mapPaths(warning, toRealPath), option),
  );
  for (const { key, file, code, reason } of leftAlone) {
    if (bundle.placeholder?.test(key)) continue;
    const data = bundle.files.get(key);
    if (!HARMLESS.includes(code) && !session.isOwnFont(data))
      session.warn(`${code === 'inlined' ? file : posix.basename(file)} stays whole. ${reason}`);
    session.handledFonts.push(data ?? Buffer.alloc(0));
  }
  // A framework's other builds have no fonts, and must not empty the report.
  if (session.shrink?.report && savings.fonts.length + notices.leftAlone.size > 0) {
    const { isMinifiedLater } = bundle;
    const title = basename(session.root);
    writeReport(
      resolve(session.root, session.shrink.report),
      shrinkReport({
        ...withPaths(savings, toRealPath),
        isMinifiedLater,
        leftAlone,
        warnings,
        readers,
        title,
        option,
      }),
    );
  }
  for (const warning of warnings) session.warn(warning);
}

function withPaths(savings: Savings, mapPath: (path: string) => string): Savings {
  const pathsOf = (font: ShrunkFont | WholeFont): Omit<WholeFont, 'bytes' | 'otherCosts'> => ({
    file: mapPath(font.file),
    costliest: font.costliest.map((cost) => ({ ...cost, path: mapPath(cost.path) })),
    sharedCosts: font.sharedCosts.map((cost) => ({
      ...cost,
      paths: [...new Set(cost.paths.map(mapPath))],
    })),
  });
  const usesOf = ({ uses }: ShrunkFont): ShrunkFont['uses'] =>
    uses.map((use) => ({
      ...use,
      places: use.places.map((place) => ({ ...place, file: mapPath(place.file) })),
    }));
  return {
    ...savings,
    fonts: savings.fonts.map((font) => ({ ...font, ...pathsOf(font), uses: usesOf(font) })),
    wholeFonts: savings.wholeFonts.map((font) => ({ ...font, ...pathsOf(font) })),
    keptRules: savings.keptRules.map((kept) => ({ ...kept, file: mapPath(kept.file) })),
  };
}
