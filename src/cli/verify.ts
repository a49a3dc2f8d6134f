import { messageOf } from '../base/errors/errors.ts';
import { checkReportPath, writeReport } from '../shrink/report/html/page.ts';
import { verifyReport } from '../check/verify/report.ts';
import { formatBytes, formatCount, plural } from '../base/text/figures.ts';
import { ensure } from '../base/timing/compute-once.ts';
import type { Finding } from '../check/verify/findings.ts';
import {
  COST_LABELS,
  iconCountOf,
  missingCount,
  newFirst,
  otherChanges,
  verdictOf,
  whatHappened,
} from '../check/verify/result.ts';
import type { Change, Verified } from '../check/verify/result.ts';
import { verify as verifySite, type VerifyOptions } from '../check/verify/verify.ts';
import { EXIT, print, printStatus, warn } from './terminal.ts';

const MAX_PLACES = 3;
/** A theme's gallery may take hundreds of icons from the fallback, which is no fault. */
const MAX_FALLBACK_ICONS = 20;

export async function verify(
  target: string,
  { json, report, ...flags }: VerifyOptions & { json?: boolean; report?: string },
): Promise<void> {
  try {
    if (report !== undefined) checkReportPath(report);
    const { result, images } = await verifySite(target, {
      ...flags,
      withImages: report !== undefined,
      onProgress: (url, done, total) => printStatus(`Page ${done + 1} of ${total}: ${url}`),
    });
    result.warnings.forEach(warn);
    if (report !== undefined) writeReport(report, verifyReport(target, result, images));
    print(json ? JSON.stringify(result) : summaryText(result));
    if (report !== undefined) printStatus(`The report is in ${report}.`);
    if (!result.passed) process.exitCode = EXIT.failed;
  } catch (error) {
    if (json) print(JSON.stringify({ error: messageOf(error) }));
    throw error;
  }
}

function placeLines(heading: string, places: string[], noun: string, most = MAX_PLACES): string[] {
  if (places.length === 0) return [];
  return [
    heading,
    ...places.slice(0, most).map((place) => `  ${place}`),
    ...(places.length > most ? [`  and ${plural(places.length - most, `more ${noun}`)}`] : []),
  ];
}

function findingLines(findings: (Finding | Change)[]): string[] {
  const byIcon = new Map<string, string[]>();
  for (const one of findings)
    ensure(byIcon, `${one.icon} ${whatHappened(one)}:`, () => []).push(
      `${one.page}  ${one.element}`,
    );
  return [...byIcon].flatMap(([heading, places]) => placeLines(heading, places, 'place'));
}

function fallbackLines(findings: Finding[]): string[] {
  const icons = [...new Set(findings.map(({ icon }) => icon))];
  const shown = new Set(icons.slice(0, MAX_FALLBACK_ICONS));
  const more = plural(icons.length - shown.size, 'more icon');
  return [
    ...findingLines(findings.filter(({ icon }) => shown.has(icon))),
    ...(icons.length > shown.size ? [`--json lists ${more} from the fallback.`] : []),
  ];
}

function costLines({ against, downloaded, visits }: Verified): string[] {
  const sides = against ? [against.before, against.after] : [downloaded];
  const heavier = visits.filter(({ page }) => against?.heavier.includes(page));
  return [
    against ? 'Downloaded for icons, before and after:' : 'Downloaded for icons:',
    ...COST_LABELS.filter(([key]) => key !== 'guard' || sides.some(({ guard }) => guard)).map(
      ([key, label]) =>
        `  ${label.padEnd(20)}${sides.map((side) => formatBytes(side[key]).padStart(10)).join('')}`,
    ),
    ...placeLines(
      'These pages download MORE for icons than in the original:',
      heavier.map(
        ({ page, total, original }) =>
          `${page}  ${formatCount(total)} B, and ${formatCount(original?.total ?? 0)} B before`,
      ),
      'page',
    ),
  ];
}

function comparisonLines(result: Verified): string[] {
  const { against } = result;
  if (!against) return [];
  const changed = otherChanges(result);
  const besides = changed.length < against.changed.length ? ' besides the missing' : '';
  return [
    `Against ${against.original}: ${plural(against.icons, 'drawing')} compared, ${plural(iconCountOf(changed), 'icon')} changed${besides}.`,
    ...placeLines('These files fail to load, and did not in the original:', against.lost, 'file'),
  ];
}

function budgetLines({ budget, visits }: Verified): string[] {
  if (!budget) return [];
  const limit = `${formatCount(budget.maxBytes)} B of icon fonts`;
  const most = visits.reduce((bytes, { fonts }) => Math.max(bytes, fonts), 0);
  const over = budget.over.map(({ page, bytes }) => `${page}  ${formatCount(bytes)} B`);
  return over.length > 0
    ? placeLines(`A first visit downloads more than ${limit}:`, over, 'page', Infinity)
    : [`Every page is within ${limit}. The most is ${formatCount(most)} B.`];
}

function savedLines({ saved }: Verified): string[] {
  if (!saved) return [];
  return [
    `${saved.file} lists ${plural(saved.icons, 'icon')}, ${saved.added} of them new.`,
    ...placeLines('The icons of these galleries were left out:', saved.galleries, 'page'),
  ];
}

function summaryText(result: Verified): string {
  const { pages, unvisited, denied, icons, missing, fallback, fonts, bytes, keep, unloaded } =
    result;
  const sliced = iconCountOf(fallback.filter(({ outcome }) => outcome === 'slice'));
  const whole = iconCountOf(fallback.filter(({ outcome }) => outcome === 'fallback'));
  const all = [...newFirst(missing), ...fallback];
  // A config lists names without their prefix, and no code points.
  const names = all.flatMap(({ icon, element }) =>
    icon.startsWith('U+') || !keep.includes(icon)
      ? []
      : element.includes(`.${icon}`)
        ? icon.replace(/^[^-]+-/, '')
        : icon,
  );
  return [
    ...findingLines([...newFirst(missing), ...otherChanges(result)]),
    ...fallbackLines(fallback),
    `${plural(icons, 'icon')} on ${plural(pages.length, 'page')}: ${missingCount(result)}, ${sliced > 0 ? `${sliced} from slices, ` : ''}${whole} from the whole font.`,
    ...comparisonLines(result),
    ...(icons === 0 ? ['No page shows an icon from a font. SVG and images are not checked.'] : []),
    ...(unvisited > 0
      ? [`${plural(unvisited, 'more page')} not opened. Raise --max-pages to check them.`]
      : []),
    ...placeLines(
      'These pages need a login, and were not checked. Give one with --storage-state:',
      denied.map(({ page, status }) => `${page}  ${status}`),
      'page',
      Infinity,
    ),
    `Fonts downloaded: ${formatBytes(bytes)}`,
    ...fonts
      .toSorted((a, b) => b.bytes - a.bytes)
      .map((font) => `  ${font.url}  ${formatBytes(font.bytes)}`),
    ...costLines(result),
    ...budgetLines(result),
    ...savedLines(result),
    ...(missing.some(({ outcome }) => outcome === 'garbled')
      ? ['To mend the stray letters, put <meta charset="utf-8"> at the top of those pages.']
      : []),
    ...(missing.some(({ outcome }) => outcome === 'letters') && !result.downloaded.guard
      ? ['No page loaded the guard. For names from a server, shrink with --guard and add its tag.']
      : []),
    ...(unloaded && missing.length > 0
      ? [
          'Some files did not load, as the warnings say. Mend that first: keeping a name does not bring them back.',
        ]
      : []),
    ...(keep.length > 0
      ? [
          'If these names are spelt right and were cut from their font, keep them.',
          `  For shrink: --keep ${keep.join(',')}`,
          `  For the plugin: shrink: { keep: ${JSON.stringify(keep)} }`,
        ]
      : []),
    ...(names.length > 0
      ? [`  For a config: "icons": ${JSON.stringify([...new Set(names)])}`]
      : []),
    verdictOf(result),
  ].join('\n');
}
