import { resolve } from 'node:path';
import type { Plugin, ResolvedConfig, Rollup } from 'vite';
import { isSliceName } from '../../../site/fonts/subset-name.ts';
import { ensure } from '../../../base/timing/compute-once.ts';
import type { Session } from '../../bundle/session.ts';
import { isFontOrStylesheet } from '../bundle-files.ts';
import { warnOfOtherOrigin } from '../guard-doubts.ts';
import { hasPlugin, CSS_ID } from './config.ts';
import type { CutResult } from './cut.ts';
import type { FontAsset } from './files.ts';
import { guardIntro, shippingOf, withoutGuardIntro } from './guard.ts';

/** A stylesheet that is imported with one of these queries becomes a string in a script. */
const STRING_IMPORT = /[?&](inline|raw|url|worker|sharedworker|commonjs-proxy)(?![\w-])/;

type Context = Rollup.PluginContext;

/** A framework may build its client and its servers with one plugin, also at the same time. */
interface Build {
  sheets: Map<string, string>;
  fonts: Map<string, FontAsset>;
  result?: CutResult;
  done?: Promise<void>;
}

/**
 * Vite hashes a chunk's CSS while it renders the chunk, from the texts that its CSS plugin last received.
 * So the stylesheets are cut as rendering starts, after tree shaking, and passed to that plugin again.
 */
export function viteShrinkHooks(
  session: Session,
): Record<'cutPlugin' | 'assetListPlugin' | 'outputPlugin', Partial<Plugin>> {
  let config: ResolvedConfig;
  const builds = new Map<string, Build>();
  const buildOf = ({ environment }: Partial<Context>): Build =>
    ensure(builds, environment?.name ?? '', () => ({
      sheets: new Map(),
      fonts: new Map(),
    }));
  const isServer = (context: Context): boolean =>
    context.environment
      ? context.environment.config.consumer === 'server'
      : Boolean(config.build.ssr);

  async function cut(context: Context, chunks: Rollup.RenderedChunk[]): Promise<void> {
    const { cutStylesheets } = await import('./cut.ts');
    const build = buildOf(context);
    const entries = chunks.filter(({ isEntry }) => isEntry);
    const sides = {
      isServer: isServer(context),
      guard: shippingOf(config, isServer(context), entries),
    };
    build.result = await cutStylesheets({ session, context, config, chunks, ...build, ...sides });
    // The links in Vite's own pages ask for CORS.
    const hasPages = entries.some(({ facadeModuleId }) => facadeModuleId?.endsWith('.html'));
    if (build.result.needsGuard && !hasPages) warnOfOtherOrigin(session, config.base);
    if (!waitsForServiceWorker(context))
      for (const { summary } of build.result.cuts) log(summary());
  }

  const waitsForServiceWorker = (context: Context): boolean =>
    !isServer(context) && session.hasServiceWorker;
  function log(lines: string[]): void {
    for (const line of lines) session.log(line, (text) => config.logger.info(text));
  }

  // Runs after Vite has made the pages, and before it makes its manifest.
  const outputPlugin: Partial<Plugin> = {
    apply: 'build',
    enforce: 'post',
    async generateBundle(_, bundle) {
      const { result } = buildOf(this);
      if (!result || result.previouslyReferenced.length === 0) return;
      const { removeUnreferencedFonts, preloadSubsets } = await import('./output.ts');
      preloadSubsets(session, bundle, result.cuts, isServer(this));
      // Nuxt's server writes copies of the stylesheets into its pages, and those name the whole fonts.
      if (session.shrink?.prune && !hasPlugin(config, 'nuxt:'))
        await removeUnreferencedFonts(session, bundle, result.previouslyReferenced);
    },
    closeBundle: {
      order: 'post',
      sequential: true,
      async handler() {
        const { result } = buildOf(this);
        if (!result || !waitsForServiceWorker(this)) return;
        const { reportAfterServiceWorker } = await import('./output.ts');
        const { outDir } = (this.environment?.config ?? config).build;
        reportAfterServiceWorker(session, resolve(config.root, outDir), result.cuts, log);
      },
    },
  };

  // Frameworks preload the assets that a chunk lists, and copy those that a server's chunks list.
  const assetListPlugin: Partial<Plugin> = {
    apply: 'build',
    generateBundle: {
      order: 'pre',
      handler(_, bundle) {
        const { slices = [] } = buildOf(this).result ?? {};
        for (const file of Object.values(bundle)) {
          const listed = file.type === 'chunk' ? file.viteMetadata?.importedAssets : undefined;
          if (!listed || !slices.some((path) => listed.has(path))) continue;
          for (const path of slices) listed[isServer(this) ? 'add' : 'delete'](path);
        }
      },
    },
  };
  const cutPlugin: Partial<Plugin> = {
    apply: 'build',
    configResolved(resolved) {
      config = resolved;
      if (!session.shrink?.slices) return;
      // Vite lists every file that it writes, and one font may have a hundred slices.
      const { logger } = config;
      const info = logger.info.bind(logger);
      logger.info = (message, options) => {
        const lines = message.split('\n').filter((line) => !isSliceName(line));
        if (lines.length > 0) info(lines.join('\n'), options);
      };
    },
    async buildStart() {
      if (session.shrink && !isServer(this))
        (await import('../server-modules.ts')).recordClientStart(session.root);
    },
    async writeBundle({ dir }, bundle) {
      if (!session.shrink || !dir || !isServer(this)) return;
      const { recordServerOutput } = await import('../project-texts.ts');
      recordServerOutput(session.root, dir, Object.keys(bundle));
    },
    // Runs after Sass, Tailwind and PostCSS, and before Vite's own plugin takes the text.
    transform(css, id) {
      if (session.shrink && CSS_ID.test(id) && !STRING_IMPORT.test(id))
        buildOf(this).sheets.set(id, css);
    },
    outputOptions(options) {
      if (!session.shrink) return undefined;
      const { fonts } = buildOf(this);
      const { assetFileNames: pattern = 'assets/[name]-[hash][extname]' } = options;
      // The one place where a plugin sees an asset's bytes before the bundle is named.
      const assetFileNames = (asset: Rollup.PreRenderedAsset): string => {
        const name = asset.names?.[0] ?? asset.name ?? '';
        if (
          /\.(woff2?|[ot]tf)$/i.test(name) &&
          !name.includes('.iw-') &&
          typeof asset.source !== 'string'
        )
          ensure(fonts, `${name} ${asset.source.length}`, () => ({
            name,
            source: Buffer.from(asset.source),
          })).origin ??= asset.originalFileNames?.[0];
        return typeof pattern === 'function' ? pattern(asset) : pattern;
      };
      return { ...options, assetFileNames };
    },
    renderStart() {
      Object.assign(buildOf(this), { done: undefined, result: undefined });
    },
    // The bundler counts an intro in its hashes and source maps.
    intro(chunk) {
      if (!session.shrink?.guard) return '';
      return shippingOf(config, isServer(this)) === 'sure' ? guardIntro(this, config, chunk) : '';
    },
    renderChunk: {
      order: 'pre',
      async handler(code, { isEntry }, _options, { chunks }) {
        if (!session.shrink) return null;
        const build = buildOf(this);
        await (build.done ??= cut(this, Object.values(chunks)));
        const hasIdleGuard = session.shrink.guard && isEntry && !build.result?.needsGuard;
        return hasIdleGuard ? withoutGuardIntro(code) : null;
      },
    },
    generateBundle: {
      order: 'post',
      async handler(_, bundle) {
        buildOf(this).fonts.clear();
        // Astro takes its pages' stylesheets from a server's build.
        const { build } = this.environment?.config ?? config;
        const emitsAssets = build.emitAssets ?? build.ssrEmitAssets;
        if (!session.mode.warnsOfWholeFonts || (isServer(this) && !emitsAssets)) return;
        const { warnOfWholeFonts } = await import('../whole-fonts.ts');
        const all = Object.values(bundle);
        const files = new Map(
          all.flatMap((file) =>
            file.type === 'asset' &&
            (isFontOrStylesheet(file.fileName) || file.fileName.endsWith('.html'))
              ? [[file.fileName, Buffer.from(file.source)] as const]
              : [],
          ),
        );
        const scripts = all.flatMap((file) =>
          file.type === 'chunk' ? { path: file.fileName, text: file.code } : [],
        );
        await warnOfWholeFonts(session, {
          files,
          scripts,
          publicPath: config.base,
          publicDir: config.publicDir || undefined,
          // The cut has already warned of inlined fonts.
          keepsInline: () => Boolean(buildOf(this).result),
        });
      },
    },
  };
  return { cutPlugin, assetListPlugin, outputPlugin };
}
