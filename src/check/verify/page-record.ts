// What `verify` keeps of each page, and of the same page in the original, until the crawl ends.
import { readStylesheet, type Stylesheet } from '../../site/css/stylesheet.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { differencesOf, newFailures, viewOf, VISIBLE_ONLY, withShortUrls } from './compare.ts';
import type { Difference } from './compare.ts';
import type { CrawledPage } from './crawl.ts';
import { brokenFamiliesInPage, stylesInPage } from './draw-in-page.ts';
import type { IconCandidate } from './findings.ts';
import { inEachFrame } from './frames.ts';
import type { DownloadStore } from './icon-bytes.ts';
import { iconCandidatesIn } from './icon-candidates.ts';
import type { Picture } from './pictures-in-page.ts';
import type { Download, Failure } from './traffic.ts';
import type { OpenPage } from './visit.ts';

/** What one site's page showed and loaded. */
export interface Contents {
  candidates: IconCandidate[];
  inlineSheets: Stylesheet[];
  brokenFamilies: string[];
  downloads: Download[];
}

export interface PageRecord extends Contents {
  page: string;
  failures: Failure[];
  pictures: Picture[];
  original?: Contents & { differences: Difference[]; lost: Failure[]; icons: string[] };
}

/** Scripts count too, since one may be an icon kit or may render the page. */
const REQUIRED_RESOURCES = new Set(['font', 'stylesheet', 'script']);

export class PageRecorder {
  /** Each text is read and kept once, since pages share most of their CSS. */
  private readonly inlineSheets = new Map<string, Stylesheet>();
  private readonly store: DownloadStore;
  private readonly options: { against?: string; withImages?: boolean };

  constructor(store: DownloadStore, options: PageRecorder['options']) {
    this.store = store;
    this.options = options;
  }

  async record(page: CrawledPage): Promise<PageRecord> {
    const { against, withImages } = this.options;
    const needsPictures = against !== undefined || withImages;
    const inspect = async (side: OpenPage) => ({
      pictures: needsPictures ? (await viewOf(side, { withImages, unhinted: true })).pictures : [],
      failures: withShortUrls(side, side.failures).filter(({ kind }) =>
        REQUIRED_RESOURCES.has(kind),
      ),
      contents: await this.contentsOf(side, page.name),
    });
    const [{ pictures, failures, contents }, before] = await Promise.all([
      inspect(page),
      page.inOriginal(inspect),
    ]);
    const originalIcons = new Set(
      before?.pictures.flatMap(({ isIcon, hasInk, element }) => (isIcon && hasInk ? element : [])),
    );
    for (const one of contents.candidates)
      one.isIconInOriginal = originalIcons.has(one.selector + one.pseudo);
    return {
      page: page.name,
      ...contents,
      failures,
      pictures: pictures.filter(({ image }) => image),
      original: before && {
        ...before.contents,
        differences: differencesOf(before.pictures, pictures, VISIBLE_ONLY),
        // Ignore scripts from other hosts, which may have a new address on each visit.
        lost: newFailures(before.failures, failures).filter(
          ({ kind, url }) => kind !== 'script' || url.startsWith('/'),
        ),
        icons: before.pictures.flatMap(({ isIcon, pixels }) => (isIcon ? pixels : [])),
      },
    };
  }

  private async contentsOf(page: OpenPage, name: string): Promise<Contents> {
    const frames = await inEachFrame(page.frames, async (one, index) => ({
      styles: await one.frame.evaluate(stylesInPage),
      candidates: await iconCandidatesIn(one, index ? `${name} (frame ${index})` : name),
      brokenFamilies: await one.frame.evaluate(brokenFamiliesInPage),
    }));
    return {
      candidates: frames.flatMap(({ candidates }) => candidates),
      inlineSheets: frames
        .flatMap(({ styles }) => styles)
        .map((css) => ensure(this.inlineSheets, css, () => readStylesheet(css))),
      brokenFamilies: frames.flatMap(({ brokenFamilies }) => brokenFamilies),
      downloads: this.store.add(withShortUrls(page, page.downloads)),
    };
  }
}
