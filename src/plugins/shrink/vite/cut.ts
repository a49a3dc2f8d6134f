// In: the chunks that Vite is about to render. Their stylesheets are cut, and handed back to Vite.
import { resolve } from 'node:path';
import type { ResolvedConfig, Rollup } from 'vite';
import { realPath, shownPath } from '../../../base/disk/paths.ts';
import { ConfigError } from '../../../base/errors/errors.ts';
import type { ShrunkFont } from '../../../shrink/report/savings.ts';
import type { Session } from '../../bundle/session.ts';
import type { GuardShipping } from '../guard-doubts.ts';
import { recordOutDir } from '../project-texts.ts';
import { checkAgainstClient, checkAgainstServers } from '../server-icons.ts';
import { recordServerModules } from '../server-modules.ts';
import type { BundleFiles } from '../bundle-files.ts';
import { cutBundle, type BundleCut } from '../cut-bundle.ts';
import { predictFonts } from '../predict.ts';
import { sliceCache } from '../slice-cache.ts';
import { inlinesFont, CSS_ID, URL_IMPORT } from './config.ts';
import { PLACEHOLDER, ViteFiles, type FontAsset } from './files.ts';
import { shippingOf } from './guard.ts';

type Transform = (this: Rollup.PluginContext, css: string, id: string) => unknown;

interface ViteBuild {
  session: Session;
  context: Rollup.PluginContext;
  config: ResolvedConfig;
  chunks: Rollup.RenderedChunk[];
  /** Each stylesheet's text, by its module's id. */
  sheets: Map<string, string>;
  fonts: Map<string, FontAsset>;
  isServer: boolean;
  guard: GuardShipping;
}

export interface ViteCut extends Pick<BundleCut, 'summary'> {
  /** `file` is the font's path in the report. The others are names in the bundle. */
  fonts: { file: string; whole: string; subset: string }[];
}

export interface CutResult {
  cuts: ViteCut[];
  /** The slices, by their names in the bundle. */
  slices: string[];
  /** Whether a ligature font counts on the guard's script. */
  needsGuard: boolean;
  /** The files that the stylesheets referred to before they were edited. */
  previouslyReferenced: string[];
}

export async function cutStylesheets(build: ViteBuild): Promise<CutResult> {
  const { session, context, config, sheets, isServer } = build;
  const modules = build.chunks.flatMap((chunk) => Object.keys(chunk.modules));
  const { outDir } = (context.environment?.config ?? config).build;
  if (isServer) {
    const server = `${context.environment?.name} ${resolve(config.root, outDir)}`;
    recordServerModules(session.root, server, modules);
    await checkAgainstClient(session, server, () => scriptsOf(build));
  }
  const ids = [
    ...new Set([...modules, ...[...sheets.keys()].filter((id) => id.includes('inline-css'))]),
  ].filter((id) => sheets.has(id));
  const textOf = (id: string): string => sheets.get(id) ?? '';
  const siteOf = (sheetIds: string[]): ViteFiles =>
    new ViteFiles(
      context,
      session.root,
      sheetIds.map((id) => [id, textOf(id)]),
      [...build.fonts.values()],
    );
  const store = sliceCache(session.root, isServer);
  const bundleOf = (site: ViteFiles, overrides: Partial<BundleFiles>): BundleFiles => ({
    files: site.files,
    realPaths: site.realPaths,
    scripts: [],
    placeholder: PLACEHOLDER,
    isMinifiedLater: true,
    isHeldOffline: session.hasServiceWorker,
    mayPrecacheSlices: session.hasServiceWorker,
    store,
    keepsInline(path) {
      const id = site.sheets.get(path) ?? '';
      return inlinesFont(config, id, textOf(id));
    },
    ...overrides,
  });

  const result: CutResult = { cuts: [], slices: [], needsGuard: false, previouslyReferenced: [] };
  const bundleCuts: BundleCut[] = [];
  const cut = async (site: ViteFiles, overrides: Partial<BundleFiles>): Promise<ShrunkFont[]> => {
    const bundleCut = await cutBundle(session, bundleOf(site, overrides), true);
    bundleCuts.push(bundleCut);
    const { written, savings, summary } = bundleCut;
    for (const [id, css] of site.emit(written))
      await viteCssTransform(build).call(context, css, id);
    const fonts = (savings?.fonts ?? []).flatMap(({ file, subset: path }) => {
      const whole = site.fileNameOf(file);
      const subset = site.fileNameOf(path);
      return whole && subset ? { file, whole, subset } : [];
    });
    result.cuts.push({ fonts, summary });
    result.slices.push(...site.slices);
    if (savings?.guard) result.needsGuard = true;
    result.previouslyReferenced.push(...site.previouslyReferenced);
    return savings?.fonts ?? [];
  };

  // A server links a `?url` stylesheet by the hash of its own copy, so both builds must cut it alike.
  const linked = ids.filter((id) => URL_IMPORT.test(id));
  const all = siteOf(ids);
  const scripts = scriptsOf(build);
  const guard = shippingOf(config, false);
  if (linked.length > 0) recordOutDir(session.root, realPath(resolve(config.root, outDir)));
  const kept: ShrunkFont[] = [];
  const sharedFonts: Buffer[] = [];
  for (const id of linked.filter((sheetId) => textOf(sheetId).includes('@font-face'))) {
    const site = siteOf([id]);
    kept.push(...(await cut(site, { isShared: true, guard })));
    sharedFonts.push(...site.files.values());
  }
  if (sharedFonts.length > 0 && !isServer) {
    const fonts = await predictFonts(session, bundleOf(all, { scripts, guard }));
    const isShared = ({ file }: ShrunkFont): boolean =>
      sharedFonts.some((data) => all.files.get(file)?.equals(data));
    warnOfIconsOutsideSource(session, fonts.filter(isShared), kept);
  }
  if (linked.length === 0 || linked.length < ids.length) {
    const cutApart = new Set(
      [...all.sheets].flatMap(([path, id]) => (URL_IMPORT.test(id) ? path : [])),
    );
    await cut(all, { scripts, guard: build.guard, cutApart });
  }
  store.save();
  if (!isServer) await checkAgainstServers(session, bundleCuts);
  return result;
}

function scriptsOf({ session, chunks, isServer }: ViteBuild): BundleFiles['scripts'] {
  // Nuxt's server has a copy of each stylesheet as a string, which would be mistaken for a list of icons.
  const isCopy = (id: string, code: string): boolean =>
    isServer && CSS_ID.test(id) && code.includes('@font-face');
  return chunks
    .flatMap((chunk) => Object.entries(chunk.modules))
    .flatMap(([id, { code }]) => {
      const path = shownPath(session.root, resolve(id.replace(/\?.*|\0/gs, '')));
      // Whatever the module was written in, it is a script now.
      const name = /\.([cm]?[jt]sx?|vue|svelte|astro)$/.test(path) ? path : `${path}.js`;
      return code && !isCopy(id, code) ? { path: name, realPath: path, text: code } : [];
    });
}

/** Warns of the icons that the bundle uses and the project's source does not. */
function warnOfIconsOutsideSource(
  session: Session,
  needed: ShrunkFont[],
  kept: ShrunkFont[],
): void {
  const names = new Set(kept.flatMap(({ icons }) => icons));
  for (const { icons, fallback } of needed) {
    // A bare code point in a package, as in React's patterns, is seldom an icon.
    const unseen = icons.filter((name) => !names.has(name) && !(fallback && name.startsWith('U+')));
    if (unseen.length > 0)
      session.warn(
        `A stylesheet that is imported with ?url is cut by the project's own files, so that a server's build gives it the same name. Other code may name these icons, which ${fallback ? 'would load more of the font' : 'would not draw'}. Keep those that you use with shrink: { keep: ${JSON.stringify(unseen)} }.`,
      );
  }
}

/** Vite has no public way to change a stylesheet once the bundle is known. */
function viteCssTransform({ context, config }: ViteBuild): Transform {
  // Each environment has its own copy of Vite's plugins.
  const plugins = context.environment?.plugins ?? config.plugins;
  const hook = plugins.find(({ name }) => name === 'vite:css-post')?.transform;
  const transform = typeof hook === 'object' ? hook.handler : hook;
  if (!transform)
    throw new ConfigError(
      'This version of Vite lacks the hook of vite:css-post, through which iconweld hands back the stylesheets that it cut. Update iconweld, or give the plugin shrink: false and run iconweld shrink on the built site.',
    );
  return transform as Transform;
}
