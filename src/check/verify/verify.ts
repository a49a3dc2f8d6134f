// Opens a site in a real browser. It reports the icons that no font draws, that the subset lacks or
// that differ from the original, and how many bytes the icons cost.
import { readStylesheet } from '../../site/css/stylesheet.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { compareText } from '../../base/text/strings.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import {
  differencesOf,
  labelOf,
  looksAlike,
  newFailures,
  viewOf,
  withShortUrls,
} from './compare.ts';
import type { Difference } from './compare.ts';
import { crawl, type CrawledPage, type CrawlOptions } from './crawl.ts';
import { brokenFamiliesInPage, stylesInPage } from './draw-in-page.ts';
import {
  findingsOf,
  rulesOf,
  type Finding,
  type ShownIcon,
  type IconCandidate,
} from './findings.ts';
import { bytesOf, DownloadStore } from './icon-bytes.ts';
import { isHidingFamily } from './named-slices.ts';
import type { Picture } from './pictures-in-page.ts';
import type { Change, Images, Verified } from './result.ts';
import { readSavedIcons, saveIcons } from './saved-icons.ts';
import { iconCandidatesIn } from './icon-candidates.ts';
import type { Download, Failure } from './traffic.ts';

export interface VerifyOptions extends CrawlOptions {
  /** The most that a first visit to a page may download of icon fonts. */
  maxBytes?: number;
  /** The file to add the shown icons to. */
  save?: string;
  /** Keep pictures of the missing and changed icons. */
  withImages?: boolean;
}

/** What is kept of a page until the crawl ends. */
interface PageRecord {
  page: string;
  candidates: IconCandidate[];
  inlineCss: string[];
  brokenFamilies: string[];
  downloads: Download[];
  failures: Failure[];
  pictures: Picture[];
  original?: { downloads: Download[]; differences: Difference[]; lost: Failure[]; icons: string[] };
}

/** Scripts count too, since one may be an icon kit or may render the page. */
const REQUIRED_RESOURCES = new Set(['font', 'stylesheet', 'script']);

export async function verify(
  target: string,
  options: VerifyOptions,
): Promise<{ result: Verified; images: Map<Finding | Change, Images> }> {
  const { against, maxBytes, save } = options;
  if (save !== undefined) readSavedIcons(save);
  const store = new DownloadStore();
  const records: PageRecord[] = [];
  const texts = new Map<string, string>();
  const crawled = await crawl(target, options, async (page) => {
    const one = await recordPage(page, store, options);
    // Keep one copy of each text, since pages share most of their CSS.
    records.push({ ...one, inlineCss: one.inlineCss.map((css) => ensure(texts, css, () => css)) });
  });
  if (against !== undefined && !records.some(({ original }) => original))
    throw new IconweldError(
      `No page could be compared with ${against}. Give --against the same site as it was before. ${crawled.warnings.at(-1) ?? ''}`.trim(),
    );

  const inline = [...texts.keys()].map((css) => readStylesheet(css));
  const downloads = records.flatMap((one) => one.downloads);
  const applied = downloads.filter(({ kind, isApplied }) => kind === 'stylesheet' && isApplied);
  const sheets = [...new Set(applied.map(({ body }) => store.sheetOf(body))), ...inline];
  const shown = findingsOf(
    records.flatMap(({ candidates }) => candidates),
    rulesOf(sheets),
  );
  const faults = shown
    .filter(({ outcome }) => outcome !== 'drawn')
    .map(({ icon, outcome, page, element }): Finding => ({ icon, outcome, page, element }));
  const draws = ({ outcome }: Finding): boolean => outcome === 'fallback' || outcome === 'slice';
  const missing = faults.filter((one) => !draws(one));

  const filesOf = await store.iconFiles(inline);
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
    fallback: faults.filter(draws),
    fonts: [...fonts].map(([url, bytes]) => ({ url, bytes })),
    bytes: [...fonts.values()].reduce((sum, bytes) => sum + bytes, 0),
    keep: [
      ...new Set(faults.flatMap(({ icon, outcome }) => (outcome === 'garbled' ? [] : icon))),
    ].toSorted(compareText),
    downloaded: costOf(downloads),
    visits,
    budget: maxBytes === undefined ? undefined : { maxBytes, over: overBudget },
    against: comparison || undefined,
    saved: save === undefined ? undefined : saveIcons(save, shown),
  };
  const pictured = missing.map((one): [Finding, Images] => [one, imagesOf(one, records)]);
  return { result, images: new Map<Finding | Change, Images>([...pictured, ...changes]) };
}

async function recordPage(
  page: CrawledPage,
  store: DownloadStore,
  { against, withImages }: VerifyOptions,
): Promise<PageRecord> {
  const needsPictures = against !== undefined || withImages;
  const [view, before] = await Promise.all([
    needsPictures ? viewOf(page, withImages) : undefined,
    page.inOriginal((original) => viewOf(original, withImages)),
  ]);
  const candidates: IconCandidate[][] = [];
  const inlineCss: string[] = [];
  const brokenFamilies: string[] = [];
  for (const [index, one] of page.frames.entries()) {
    inlineCss.push(...(await one.frame.evaluate(stylesInPage)));
    candidates.push(
      await iconCandidatesIn(one, index ? `${page.name} (frame ${index})` : page.name),
    );
    brokenFamilies.push(...(await one.frame.evaluate(brokenFamiliesInPage)));
  }
  const failures = withShortUrls(page, page.failures).filter(({ kind }) =>
    REQUIRED_RESOURCES.has(kind),
  );
  const pictures = view?.pictures ?? [];
  const originalIcons = new Set(
    before?.pictures.flatMap(({ isIcon, hasInk, element }) => (isIcon && hasInk ? element : [])),
  );
  return {
    page: page.name,
    candidates: candidates
      .flat()
      .map((one) => ({ ...one, isIconInOriginal: originalIcons.has(one.selector + one.pseudo) })),
    inlineCss,
    brokenFamilies,
    downloads: store.add(withShortUrls(page, page.downloads)),
    failures,
    pictures: pictures.filter(({ image }) => image),
    original: before && {
      downloads: store.add(before.downloads),
      differences: differencesOf(before.pictures, pictures, looksAlike),
      // Ignore scripts from other hosts, which may have a new address on each visit.
      lost: newFailures(before.failures, failures).filter(
        ({ kind, url }) => kind !== 'script' || url.startsWith('/'),
      ),
      icons: before.pictures.flatMap(({ isIcon, pixels }) => (isIcon ? pixels : [])),
    },
  };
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

const withoutPseudo = (element: string): string => element.replace(/::(before|after)$/, '');

function changesOf(records: PageRecord[], shown: ShownIcon[]): Map<Change, Images> {
  const classes = new Map(shown.map(({ element, icon }) => [withoutPseudo(element), icon]));
  const changes = new Map<string, [Change, Images]>();
  for (const { page, original } of records)
    for (const { change, before, after } of original?.differences ?? []) {
      const { element } = before;
      const name = classes.get(withoutPseudo(element));
      const icon = name && element.includes(`.${name}`) ? name : labelOf(before);
      const boxes =
        change === 'box' ? { before: before.boxes, after: after?.boxes ?? [] } : undefined;
      changes.set(`${page} ${element} ${icon}`, [
        { icon, change, page, element, boxes },
        { before: before.image, after: after?.image },
      ]);
    }
  return new Map(changes.values());
}

function imagesOf({ icon, page, element }: Finding, records: PageRecord[]): Images {
  const { pictures = [], original } =
    records.find((one) => page === one.page || page.startsWith(`${one.page} (frame `)) ?? {};
  const own = withoutPseudo(element).replace(/.* > /, '');
  const isThisIcon = (one: Picture): boolean =>
    withoutPseudo(one.element) === own && (own.includes(`.${icon}`) || labelOf(one) === icon);
  return {
    before: original?.differences.find(({ before }) => isThisIcon(before))?.before.image,
    after: pictures.find(isThisIcon)?.image,
  };
}
