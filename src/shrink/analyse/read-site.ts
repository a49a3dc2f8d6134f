// In: a site's files. Out: the site as it was before any run, and what keeps a stylesheet from being edited.
import type { NamedText } from '../../base/text/source-text.ts';
import { ensure, once } from '../../base/timing/compute-once.ts';
import type { Reason } from '../../site/notices/notices.ts';
import type { Sheet } from '../../site/sheet.ts';
import { Site, type OnProgress, type SiteFiles } from '../../site/site.ts';
import { Survey } from '../../site/survey.ts';
import { firstSlicesUsedIn } from '../cut/named/css.ts';
import { PinnedHashes } from '../deliver/pinned-hashes.ts';
import { EarlierRuns } from '../earlier/restore.ts';
import { PRUNED_FILE } from '../edit/prune.ts';

/** Gives the final URL, after redirects. */
export type Download = (url: string) => Promise<{ url: string; data: Buffer }>;

export interface SiteInput {
  files: SiteFiles;
  /** Texts from elsewhere that use icons too, such as a server's templates. */
  scanned?: NamedText[];
  /** The app's own files, which are checked for mistyped icon classes. */
  proofread?: NamedText[];
  /** Set where the files are a bundler's output, and not a finished site. */
  bundle?: Bundle;
  download?: Download;
  onProgress?: OnProgress;
}

export interface Bundle {
  /** Where the files will be served, if that is another host. */
  publicPath?: string;
  /** The paths of its scripts, which are among the scanned texts. */
  compiled?: ReadonlySet<string>;
  /** Whether a changed stylesheet will get a new hash in its name. */
  namesFollow?: boolean;
  /** Whether the fonts in a stylesheet's data URLs must stay there. */
  keepsInline?(sheet: string): boolean;
  /** Stylesheets that are cut in another run, and are only read in this one. */
  cutApart?: ReadonlySet<string>;
  /** A service worker that is written later will hold the stylesheets for use offline. */
  isHeldOffline?: boolean;
  /** That worker cannot be told to leave the slices out, and might download them all. */
  mayPrecacheSlices?: boolean;
}

export interface ReadSite {
  survey: Survey;
  earlier: EarlierRuns;
  scanned: NamedText[];
  bundle?: Bundle;
  whyUneditable(sheet: Sheet): Reason | undefined;
}

/** Only an undo takes earlier work out of programs and templates. */
export function readSite(input: SiteInput, purpose: 'shrink' | 'undo'): ReadSite {
  const { files, scanned = [], bundle, onProgress } = input;
  const site = new Site(files, onProgress);
  const earlier = new EarlierRuns(site, purpose === 'undo');
  const survey = new Survey(site, { ownUrls: ownUrlsOf(bundle), restore: earlier.restore });
  earlier.restoreOthers(survey);
  return withObstacles({ survey, earlier, scanned, bundle });
}

/** After an edit, since the survey holds offsets into the files. */
export function readAgain(read: ReadSite): ReadSite {
  const survey = new Survey(read.survey.site, { ownUrls: ownUrlsOf(read.bundle) });
  return withObstacles({ ...read, survey });
}

/** The stylesheets that must stay as an earlier run left them, for example because a hash was made since. */
export function frozenSheets({ survey, earlier, whyUneditable }: ReadSite): Map<Sheet, Reason> {
  const frozen = new Map<Sheet, Reason>();
  for (const sheet of survey.sheets) {
    const reason = earlier.marked.has(sheet.path) && whyUneditable(sheet);
    if (reason) frozen.set(sheet, reason);
  }
  return frozen;
}

function ownUrlsOf(bundle: Bundle | undefined): string[] {
  return bundle?.publicPath === undefined ? [] : [bundle.publicPath];
}

function withObstacles(read: Omit<ReadSite, 'whyUneditable'>): ReadSite {
  const { survey, earlier, scanned, bundle } = read;
  const pinnedHashes = once(() => new PinnedHashes(survey, scanned));
  const obstacleTo = (sheet: Sheet): Reason | undefined => {
    const { path } = sheet;
    if (bundle?.cutApart?.has(path)) return { code: 'already-cut' };
    if (survey.isProgram(path) && !earlier.isUndo) return { code: 'in-template', path };
    if (earlier.withoutRecord.has(path))
      return { code: 'rules-gone', sheet: path, record: PRUNED_FILE };
    const gone = earlier.goneFont(survey, sheet);
    if (gone) return { code: 'original-gone', font: gone, sheet: path };
    const holder = pinnedHashes().holderOf(sheet);
    return (
      survey.site.whyReadOnly(path) ??
      (holder ? { code: 'pinned-by-hash', holder, sheet: path } : undefined)
    );
  };
  const known = new Map<Sheet, Reason | undefined>();
  const ownObstacle = (sheet: Sheet): Reason | undefined =>
    ensure(known, sheet, () => obstacleTo(sheet));
  // The rules for named slices may stand in one stylesheet and their faces in another, which must stay together.
  const frozenFamilies = once(() =>
    survey.sheets.flatMap((sheet) => {
      const reason = earlier.marked.has(sheet.path) && ownObstacle(sheet);
      if (!reason) return [];
      const families = firstSlicesUsedIn(survey.site.originalText(sheet.path));
      return [...families].map((family) => ({ family, reason }));
    }),
  );
  const sharedObstacle = ({ path }: Sheet): Reason | undefined =>
    earlier.marked.has(path)
      ? frozenFamilies().find(({ family }) => survey.site.originalText(path).includes(family))
          ?.reason
      : undefined;
  return { ...read, whyUneditable: (sheet) => ownObstacle(sheet) ?? sharedObstacle(sheet) };
}
