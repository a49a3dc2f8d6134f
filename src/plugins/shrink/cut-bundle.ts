// In: the stylesheets, fonts and scripts that a bundler is about to emit. Out: the edited
// stylesheets and the subsets to add.
import { IconweldError } from '../../base/errors/errors.ts';
import { PRUNED_FILE } from '../../shrink/edit/prune.ts';
import { withPrecached } from '../../shrink/report/estimate.ts';
import type { Savings } from '../../shrink/report/savings.ts';
import { shrink } from '../../shrink/shrink.ts';
import { isFontPath } from '../../site/file-kinds.ts';
import { inWords, type Notices } from '../../site/notices/notices.ts';
import type { Session } from '../bundle/session.ts';
import { mayHaveFonts, type BundleFiles } from './bundle-files.ts';
import { DOUBTS } from './guard-doubts.ts';
import { rememberCut, warnOfIconsInLateScripts } from './predict.ts';
import { reportNotices, savingsLines } from './report.ts';
import { requestFor } from './request.ts';
import { sliceCache } from './slice-cache.ts';

export interface BundleCut {
  bundle: BundleFiles;
  /** The files that are new or changed. */
  written: Map<string, Buffer>;
  savings?: Savings;
  /** The figures to print. `precached` has the fonts that a service worker still fetches whole. */
  summary(precached?: ReadonlySet<string>): string[];
}

/** `namesFollow` says whether a changed stylesheet gets a new hash in its name. */
export async function cutBundle(
  session: Session,
  bundle: BundleFiles,
  namesFollow: boolean,
): Promise<BundleCut> {
  if (![...bundle.files.keys()].some(isFontPath))
    await warnOfIconsInLateScripts(session, bundle.scripts);
  if (!mayHaveFonts(bundle)) return { bundle, written: new Map(), summary: () => [] };

  const { input, choices, ownTexts, shipping } = await requestFor(session, bundle, session.shrink);
  const isServer = (bundle.guard ?? 'server') === 'server';
  const ownStore = bundle.store ? undefined : sliceCache(session.root, isServer);
  const shrunk = await shrink(
    { ...input, proofread: ownTexts, bundle: { ...input.bundle, namesFollow } },
    {
      ...choices,
      slices: session.shrink?.slices,
      axes: session.shrink?.axes,
      store: bundle.store ?? ownStore,
    },
  );
  ownStore?.save();
  const { stages, savings, notices } = shrunk;
  if (session.isStrict) failOnUnknownClasses(notices);
  if (savings.fonts.length > 0 && !bundle.isShared) rememberCut(session, bundle, savings.fonts);
  const lacksFallback = savings.fonts.some(({ fallback }) => !fallback);
  if (shipping && shipping !== 'sure' && shipping !== 'server' && lacksFallback)
    session.warn(
      `The guard is off, since ${DOUBTS[shipping]}. So a ligature that the build did not see will not draw. To turn the guard on, import 'iconweld/guard' in a script that every page runs.`,
    );
  for (const { file } of savings.fonts)
    session.handledFonts.push(bundle.files.get(file) ?? Buffer.alloc(0));
  reportNotices(session, bundle, shrunk);

  const written = new Map(
    stages.flatMap((stage) => [...stage].map(([path, content]) => [path, content()] as const)),
  );
  written.delete(PRUNED_FILE);
  for (const [path, data] of written) if (isFontPath(path)) session.handledFonts.push(data);
  // With the guard, only the client build has the figures that a visitor gets.
  const summary: BundleCut['summary'] = (precached) =>
    shipping === 'server'
      ? []
      : savingsLines(bundle, precached ? withPrecached(savings, precached) : savings);
  return { bundle, written, savings, summary };
}

function failOnUnknownClasses({ warnings }: Notices): void {
  const unknown = warnings.filter(({ code }) => code === 'unknown-class');
  if (unknown.length > 0)
    throw new IconweldError(unknown.map((warning) => inWords(warning)).join('\n'));
}
