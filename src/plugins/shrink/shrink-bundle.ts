// In: the stylesheets, fonts and scripts that a bundler is about to emit. Out: the stylesheets
// edited and the subsets to add, and a word on each icon font that stays whole.
import { basename, join, posix, resolve } from 'node:path';
import { eachScannedFile } from '../../base/disk/scanned-files.ts';
import { IconweldError } from '../../base/errors/errors.ts';
import { formatBytes } from '../../base/text/figures.ts';
import { isDirectory } from '../../base/disk/paths.ts';
import { PRUNED_FILE } from '../../shrink/edit/prune.ts';
import { exclusionOf } from '../../base/disk/exclusion.ts';
import { inWords, type Reason } from '../../site/notices/notices.ts';
import { asPluginOption } from '../../site/notices/wording.ts';
import type { Store } from '../../shrink/cut/slices.ts';
import type { Savings } from '../../shrink/report/savings.ts';
import { fontLines, totalLines } from '../../shrink/report/summary.ts';
import { isSubsetName } from '../../site/fonts/subset-name.ts';
import { isFontPath } from '../../site/file-kinds.ts';
import type { SiteFiles } from '../../site/site.ts';
import type { Bundle } from '../../shrink/analyse/read-site.ts';
import { shrink, type Shrunk } from '../../shrink/shrink.ts';
import type { NamedText } from '../../base/text/source-text.ts';
import type { Session } from '../bundle/session.ts';
import { DOUBTS, shippingIn, type GuardShipping } from './guard-doubts.ts';
import { packageRoot, projectTexts, recordedOutDirs } from './project-texts.ts';
import { namedPublicSheets, publicFile } from './public-files.ts';
import { writeBundleReport } from './report.ts';
import { serverTexts } from './server-modules.ts';
import { sliceCache } from './slice-cache.ts';
import { readEntries } from './table-entries.ts';

export interface Emitted extends Pick<Bundle, 'keepsInline' | 'cutApart'> {
  /** Stylesheets, their maps and fonts, by path. */
  files: Map<string, Buffer>;
  scripts: NamedText[];
  /** Where the files will be served, if that is another host. */
  publicPath?: string;
  /** The folder that is served beside the bundle, as it is. */
  publicDir?: string;
  /** Whether the guard's script would reach every page. */
  guard?: GuardShipping;
  /** The files' paths in the project, where those differ. */
  realPaths?: Map<string, string>;
  /** Matches the bundler's stand-ins for URLs, which name no file yet. */
  standIn?: RegExp;
  /** A client's build and a server's must cut these files alike, so only the project's source counts. */
  isShared?: boolean;
  /** Leaves out the modules of the servers that this process has built. */
  ignoresServers?: boolean;
  /** A service worker might precache every slice. */
  hasWorker?: boolean;
  /** A cache of slices that the caller saves. */
  store?: Store;
}

export interface BundleCut {
  /** The files that are new or changed. */
  written: Map<string, Buffer>;
  savings?: Savings;
  emitted: Emitted;
  /** Tells the figures. */
  report(tell: (line: string) => void, precached?: Precached): void;
}

/** What a service worker fetches for every visitor, though a page needs it only for a missed icon. */
interface Precached {
  fonts: ReadonlySet<string>;
  hasGuardRules: boolean;
}

/** These need nothing from the user. */
const HARMLESS: Reason['code'][] = ['unused', 'only-listed', 'already-cut'];

export function isSiteFile(path: string): boolean {
  return isFontPath(path) || (/\.(css|css\.map)$/i.test(path) && !isSubsetName(path));
}

/** Only the pass that `writes` makes slices. One that `checks` takes none of the user's choices. */
async function run(
  session: Session,
  emitted: Emitted,
  pass: 'writes' | 'foresees' | 'checks',
  namesFollow = false,
): Promise<Shrunk & { shipping?: GuardShipping }> {
  const { files, scripts, publicPath, publicDir, isShared, guard: given = 'server' } = emitted;
  const { scan, keep, exclude, prune, guard, slices, axes } =
    (pass !== 'checks' && session.shrink) || {};
  const outDirs = isShared ? recordedOutDirs(session.root) : session.bundlerOutDir;
  // Stylesheets count as the bundler compiled them.
  const own = await projectTexts(session.root, outDirs);
  const sources = own.filter(({ path }) => !/\.(p?css|s[ac]ss|less|styl)$/i.test(path));
  const scanned = [
    ...scripts,
    ...sources,
    ...readEntries(scripts, sources),
    ...(isShared || emitted.ignoresServers ? [] : serverTexts(session.root)),
  ];
  if (scan) {
    const context = { cwd: session.root, warn: session.warn, watch() {} };
    await eachScannedFile(scan, context, (path, text) => {
      scanned.push({ path, text });
      if (!own.some((one) => one.path === path)) own.push({ path, text });
    });
  }
  const read: SiteFiles['read'] = (path, wants) => {
    const data = files.get(path) ?? (publicDir ? publicFile(publicDir, path) : undefined);
    if (data && isFontPath(path) && session.isCutAlready(data)) return Buffer.alloc(0);
    return data && wants?.(data) === false ? undefined : data;
  };
  const shipping = guard ? shippingIn(sources, given) : undefined;
  const store =
    pass === 'writes' && !emitted.store ? sliceCache(session.root, given === 'server') : undefined;
  const isExcluded = (await exclusionOf(exclude)).has;
  const shrunk = await shrink(
    {
      files: { paths: [...files.keys()].toSorted(), has: (path) => read(path) !== undefined, read },
      scanned,
      proofread: pass === 'writes' ? own.filter(({ path }) => !isExcluded(path)) : [],
      bundle: {
        publicPath,
        namesFollow,
        keepsInline: emitted.keepsInline,
        cutApart: emitted.cutApart,
      },
    },
    {
      isExcluded,
      keep,
      prune,
      slices: pass === 'writes' && !emitted.hasWorker && slices,
      axes: pass === 'writes' ? axes : undefined,
      guard: shipping === 'sure',
      store: emitted.store ?? store,
    },
  );
  store?.save();
  return { ...shrunk, shipping };
}

const mayHaveFonts = ({ files }: Emitted): boolean =>
  [...files].some(
    ([path, data]) =>
      isFontPath(path) || data.includes('@font-face') || data.includes('stylesheet'),
  );

const lastCuts = new WeakMap<Session, { emitted: Emitted; kept: string[] }>();

const withoutFallback = ({ fonts }: Savings): string[] =>
  fonts.flatMap(({ icons, fallback }) => (fallback ? [] : icons));

/** What would be cut. Nothing is written or told. */
export async function foresee(session: Session, emitted: Emitted): Promise<Savings> {
  return (await run(session, emitted, 'foresees')).savings;
}

/** Astro emits its CSS with the server's build, before the scripts of its islands are bundled. */
async function warnOfLateNames(session: Session, scripts: NamedText[]): Promise<void> {
  const { emitted, kept = [] } = lastCuts.get(session) ?? {};
  if (!emitted || kept.length === 0) return;
  const savings = await foresee(session, { ...emitted, scripts });
  const late = withoutFallback(savings).filter((name) => !kept.includes(name));
  if (late.length > 0)
    session.warn(
      `Scripts that were bundled after the fonts were cut may name these icons, which would not draw. Keep those that you use with shrink: { keep: ${JSON.stringify(late)} }.`,
    );
}

function withPrecached(savings: Savings, precached: Precached | undefined): Savings {
  const all = structuredClone(savings);
  for (const font of all.fonts.filter(({ file }) => precached?.fonts.has(file))) {
    for (const sum of [all.bytes, all.totalBytes]) {
      sum.before += font.used ? 0 : font.before;
      sum.after += font.before + (font.used ? 0 : font.after);
    }
    font.precached = font.used = true;
  }
  if (all.guard && precached?.hasGuardRules) {
    for (const sum of [all.iconCssBytes, all.totalBytes]) sum.after += all.guard.miss;
    all.guard.miss = 0;
  }
  return all;
}

/** With `namesFollow`, a changed stylesheet gets a new hash. */
export async function cutBundle(
  session: Session,
  emitted: Emitted,
  namesFollow: boolean,
): Promise<BundleCut> {
  if (![...emitted.files.keys()].some(isFontPath)) await warnOfLateNames(session, emitted.scripts);
  if (!mayHaveFonts(emitted)) return { written: new Map(), emitted, report() {} };
  const shrunk = await run(session, emitted, 'writes', namesFollow);
  const { stages, savings, notices, shipping } = shrunk;
  const unknown = notices.warnings.filter(({ code }) => code === 'unknown-class');
  if (session.isStrict && unknown.length > 0)
    throw new IconweldError(unknown.map((one) => inWords(one)).join('\n'));
  if (savings.fonts.length > 0 && !emitted.isShared)
    lastCuts.set(session, { emitted, kept: withoutFallback(savings) });
  const withRealPaths = (line: string): string =>
    line.replace(/[\w@./-]*\w/g, (word) => emitted.realPaths?.get(word) ?? word);
  const nameOf = (file: string): string => posix.basename(withRealPaths(file));
  for (const { file } of savings.fonts)
    session.handledFonts.push(emitted.files.get(file) ?? Buffer.alloc(0));
  const report: BundleCut['report'] = (tell, precached) => {
    // With the guard, only the client's build has the figures that a visitor gets.
    if (shipping === 'server') return;
    const figures = withPrecached(savings, precached);
    for (const font of figures.fonts.filter(({ used }) => used))
      tell(`${nameOf(font.file)}: ${fontLines(font, asPluginOption).join(' ')}`);
    totalLines(figures, asPluginOption).forEach((line) => tell(line));
  };
  if (shipping && shipping !== 'sure' && shipping !== 'server' && savings.fonts.length > 0)
    session.warn(
      `The guard is off and the icons' rules stay, since ${DOUBTS[shipping]}. To turn it on, import 'iconweld/guard' in a script that every page runs.`,
    );
  for (const [file, reason] of notices.leftAlone) {
    if (emitted.standIn?.test(file)) continue;
    const data = emitted.files.get(file);
    if (!HARMLESS.includes(reason.code) && !session.isOwnFont(data))
      session.warn(
        `${reason.code === 'inlined' ? withRealPaths(file) : nameOf(file)} stays whole. ${withRealPaths(inWords(reason, asPluginOption))}`,
      );
    session.handledFonts.push(data ?? Buffer.alloc(0));
  }
  // A framework's other builds have no fonts, and must not empty the report.
  if (session.shrink?.report && savings.fonts.length + notices.leftAlone.size > 0)
    writeBundleReport(
      resolve(session.root, session.shrink.report),
      shrunk,
      basename(session.root),
      withRealPaths,
    );
  for (const warning of notices.warnings)
    session.warn(withRealPaths(inWords(warning, asPluginOption)));
  const written = new Map(
    stages.flatMap((stage) => [...stage].map(([path, content]) => [path, content()] as const)),
  );
  written.delete(PRUNED_FILE);
  session.handledFonts.push(
    ...[...written].flatMap(([path, data]) => (isFontPath(path) ? data : [])),
  );
  return { written, savings, report, emitted };
}

/** Warns of each icon font that visitors would still download whole. */
export async function warnOfWholeFonts(session: Session, given: Emitted): Promise<void> {
  // Emptied, and not left out: a browser would go on to the face's next format.
  const files = new Map(
    [...given.files].map(([path, data]) => [
      path,
      isFontPath(path) && session.isOwnFont(data) ? Buffer.alloc(0) : data,
    ]),
  );
  // Next and Nuxt serve that folder without telling the bundler.
  const publicDir = given.publicDir ?? join(packageRoot(session.root), 'public');
  const emitted = { ...given, files, publicDir };
  const texts = isDirectory(publicDir)
    ? await projectTexts(session.root, session.bundlerOutDir)
    : [];
  for (const path of await namedPublicSheets(publicDir, texts))
    if (!files.has(path)) files.set(path, publicFile(publicDir, path) ?? Buffer.alloc(0));
  if (!mayHaveFonts(emitted)) return;
  const { savings, notices } = await run(session, emitted, 'checks');
  const warnOf = (file: string, bytes: number, advice: string): void =>
    session.warn(`The icon font ${file} is shipped whole, with ${formatBytes(bytes)}. ${advice}`);
  for (const { file, before } of savings.fonts.filter(({ used }) => used))
    warnOf(
      file,
      before,
      session.shrink || !given.files.has(file)
        ? 'To cut it, run iconweld shrink on the built site.'
        : 'To cut it, give the plugin shrink: true. To keep it, give shrink: false.',
    );
  for (const [file, reason] of notices.leftAlone) {
    if (reason.code === 'no-stylesheet')
      warnOf(file, files.get(file)?.length ?? 0, inWords(reason));
    else if (/^https?:/.test(file))
      session.warn(
        `The icons of ${file} come whole from another host. For a stylesheet, iconweld shrink --fetch on the built site serves a subset.`,
      );
  }
}
