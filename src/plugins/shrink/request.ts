// In: a bundler's output. Out: a request to shrink it, with the project's files that may use icons.
import { exclusionOf } from '../../base/disk/exclusion.ts';
import { eachScannedFile } from '../../base/disk/scanned-files.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import type { SiteInput } from '../../shrink/analyse/read-site.ts';
import type { Choices } from '../../shrink/shrink.ts';
import { isFontPath } from '../../site/file-kinds.ts';
import type { SiteFiles } from '../../site/site.ts';
import type { ShrinkChoices } from '../bundle/mode.ts';
import type { Session } from '../bundle/session.ts';
import { realPathFinder, type BundleFiles } from './bundle-files.ts';
import { shippingIn, type GuardShipping } from './guard-doubts.ts';
import { isStyleSource, projectTexts, recordedOutDirs } from './project-texts.ts';
import { publicFile } from './public-files.ts';
import { serverTexts } from './server-modules.ts';
import { usedConstants } from './used-constants.ts';
import { hasWorkerSource } from './worker-source.ts';

interface BundleRequest {
  input: SiteInput;
  /** They ask for no slices and no axes, which matter only to a cut that is written. */
  choices: Choices;
  /** The app's own files, less those that the user excluded. */
  ownTexts: NamedText[];
  /** Set if the user asked for the guard. */
  shipping?: GuardShipping;
}

export async function requestFor(
  session: Session,
  bundle: BundleFiles,
  { scan, keep, exclude, prune, guard }: Partial<ShrinkChoices> = {},
): Promise<BundleRequest> {
  const { scripts, publicPath, keepsInline, cutApart, isShared, mayPrecacheSlices } = bundle;
  const outDirs = isShared ? recordedOutDirs(session.root) : session.bundlerOutDir;
  const ownTexts = await projectTexts(session.root, outDirs);
  // Stylesheets are read as the bundler compiled them, and not from their source.
  const sources = ownTexts.filter(({ path }) => !isStyleSource(path));
  const scanned = [
    ...scripts,
    ...sources,
    ...usedConstants(scripts, sources),
    ...(isShared || bundle.ignoresServers ? [] : serverTexts(session.root)),
  ];
  if (scan) {
    const context = { cwd: session.root, warn: session.warn, watch() {} };
    await eachScannedFile(scan, context, (path, text) => {
      scanned.push({ path, text });
      if (!ownTexts.some((own) => own.path === path)) ownTexts.push({ path, text });
    });
  }
  const shipping = guard ? shippingIn(sources, bundle.guard ?? 'server') : undefined;
  const compiled = new Set(scripts.map(({ path }) => path));
  const isHeldOffline = bundle.isHeldOffline || hasWorkerSource(sources);
  const exclusion = await exclusionOf(exclude);
  const toRealPath = realPathFinder(bundle);
  const isExcluded = (path: string): boolean =>
    exclusion.has(path) || exclusion.has(toRealPath(path));
  return {
    input: {
      files: siteFilesOf(session, bundle),
      scanned,
      bundle: { compiled, publicPath, keepsInline, cutApart, isHeldOffline, mayPrecacheSlices },
    },
    choices: { isExcluded, keep, prune, slices: false, guard: shipping === 'sure' },
    ownTexts: ownTexts.filter(({ path }) => !isExcluded(path)),
    shipping,
  };
}

function siteFilesOf(session: Session, { files, publicDir }: BundleFiles): SiteFiles {
  const read: SiteFiles['read'] = (path, wants) => {
    const data = files.get(path) ?? (publicDir ? publicFile(publicDir, path) : undefined);
    if (data && isFontPath(path) && session.isCutAlready(data)) return Buffer.alloc(0);
    return data && wants?.(data) === false ? undefined : data;
  };
  return { paths: [...files.keys()].toSorted(), has: (path) => read(path) !== undefined, read };
}
