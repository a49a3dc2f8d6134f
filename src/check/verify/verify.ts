// Opens a site in a real browser. It reports the icons that no font draws, that the subset lacks or
// that differ from the original, and how many bytes the icons cost.
import type { Stylesheet } from '../../site/css/stylesheet.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { compareText } from '../../base/text/strings.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { crawl, type CrawlOptions } from './crawl.ts';
import { changesOf, faultsOf, imagesOf } from './faults.ts';
import { findingsOf, isMissing, type Finding, type ShownIcon } from './findings.ts';
import { bytesOf, DownloadStore } from './icon-bytes.ts';
import { isHidingFamily } from './named-slices.ts';
import { PageRecorder, type Contents, type PageRecord } from './page-record.ts';
import type { Change, Images, Verified } from './result.ts';
import { readSavedIcons, saveIcons } from './saved-icons.ts';
import type { Download } from './traffic.ts';

export interface VerifyOptions extends CrawlOptions {
  /** The most that a first visit to a page may download of icon fonts. */
  maxBytes?: number;
  /** The file to add the shown icons to. */
  save?: string;
  /** Keep pictures of the missing and changed icons. */
  withImages?: boolean;
}

export async function verify(
  target: string,
  options: VerifyOptions,
): Promise<{ result: Verified; images: Map<Finding | Change, Images> }> {
  const { against, maxBytes, save } = options;
  if (save !== undefined) readSavedIcons(save);
  const store = new DownloadStore();
  const records: PageRecord[] = [];
  const recorder = new PageRecorder(store, options);
  const crawled = await crawl(target, options, async (page) => {
    records.push(await recorder.record(page));
  });
  if (against !== undefined && !records.some(({ original }) => original))
    throw new IconweldError(
      `No page could be compared with ${against}. Give --against the same site as it was before. ${crawled.warnings.at(-1) ?? ''}`.trim(),
    );

  const downloads = records.flatMap((one) => one.downloads);
  const shown = iconsShownIn(records, store);
  const originals = records.flatMap(({ original }) => original ?? []);
  const faults = faultsOf(shown, iconsShownIn(originals, store));
  const missing = faults.filter(isMissing);
  const curable = faults.filter(({ outcome, inOriginal }) => outcome !== 'garbled' && !inOriginal);

  const filesOf = await store.iconFiles(inlineSheetsOf(records));
  const visits = records.map(({ page, downloads: own, original }) => ({
    page,
    ...bytesOf(filesOf(own)),
    original: original && bytesOf(filesOf(original.downloads)),
  }));
  const costOf = (some: Download[]): Verified['downloaded'] => {
    const files = filesOf(some);
    return { ...bytesOf(files), files };
  };
  const changes = changesOf(records, shown);
  const compared = records.flatMap(({ original, ...rest }) =>
    original ? { ...rest, original } : [],
  );
  const comparison = against !== undefined && {
    original: against,
    icons: new Set(compared.flatMap(({ original }) => original.icons)).size,
    changed: [...changes.keys()],
    lost: [...new Set(compared.flatMap(({ original }) => original.lost.map(({ url }) => url)))],
    before: costOf(compared.flatMap(({ original }) => original.downloads)),
    after: costOf(compared.flatMap((one) => one.downloads)),
    heavier: visits.flatMap(({ page, total, original }) =>
      original && total > original.total ? page : [],
    ),
  };
  const overBudget = visits.flatMap(({ page, fonts }) =>
    fonts > (maxBytes ?? Infinity) ? { page, bytes: fonts } : [],
  );
  const fonts = new Map(
    downloads.flatMap(({ kind, url, body }) => (kind === 'font' ? [[url, body.length]] : [])),
  );
  const unloaded = loadWarnings(records);
  const regressions = comparison ? comparison.changed.length + comparison.lost.length : 0;
  const result: Verified = {
    passed: missing.length + overBudget.length + regressions === 0,
    ...crawled,
    warnings: [...crawled.warnings, ...unloaded],
    unloaded: unloaded.length > 0,
    icons: new Set(shown.map(({ icon }) => icon)).size,
    missing,
    fallback: faults.filter((one) => !isMissing(one)),
    fonts: [...fonts].map(([url, bytes]) => ({ url, bytes })),
    bytes: [...fonts.values()].reduce((sum, bytes) => sum + bytes, 0),
    keep: [...new Set(curable.map(({ icon }) => icon))].toSorted(compareText),
    downloaded: costOf(downloads),
    visits,
    budget: maxBytes === undefined ? undefined : { maxBytes, over: overBudget },
    against: comparison || undefined,
    saved: save === undefined ? undefined : saveIcons(save, shown),
  };
  const pictured = missing.map((one): [Finding, Images] => [one, imagesOf(one, records)]);
  return { result, images: new Map<Finding | Change, Images>([...pictured, ...changes]) };
}

function inlineSheetsOf(pages: Contents[]): Stylesheet[] {
  return [...new Set(pages.flatMap(({ inlineSheets }) => inlineSheets))];
}

function iconsShownIn(pages: Contents[], store: DownloadStore): ShownIcon[] {
  const linked = pages
    .flatMap(({ downloads }) => downloads)
    .filter(({ kind, isApplied }) => kind === 'stylesheet' && isApplied)
    .map(({ body }) => store.sheetOf(body));
  return findingsOf(
    pages.flatMap(({ candidates }) => candidates),
    [...new Set(linked), ...inlineSheetsOf(pages)],
  );
}

function loadWarnings(records: PageRecord[]): string[] {
  const warnings = new Map<string, string>();
  for (const { failures, brokenFamilies } of records) {
    for (const { url, kind, reason } of failures)
      ensure(warnings, url, () => `The ${kind} ${url} did not load: ${reason}.`);
    // A policy or a machine may lack a font that hides a class's letters. Icons draw without it.
    for (const family of brokenFamilies.filter((name) => !isHidingFamily(name)))
      warnings.set(family, `A font of the family "${family}" is missing or damaged.`);
  }
  return [...warnings.values()];
}
