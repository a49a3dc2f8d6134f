import { resolve } from 'node:path';
import type { UnpluginOptions } from 'unplugin';
import type { Alias, Plugin, ResolvedConfig, UserConfig, ViteDevServer } from 'vite';
import type { PluginOptions } from './bundle/options.ts';
import { messageOf } from '../base/errors/errors.ts';
import { isInside, withSlashes } from '../base/disk/paths.ts';
import { pluginWith } from './plugin.ts';
import { VIRTUAL_ID, type Session } from './bundle/session.ts';
import { hasServiceWorker } from './shrink/vite/config.ts';
import { viteShrinkHooks } from './shrink/vite/hooks.ts';
import { injectedTags, PAGE_ID, preloadTags } from './vite-html.ts';

/** Only an alias reaches a script's import, a stylesheet's `@import` and a page's link alike. */
function aliases(session: Session): Alias[] {
  const replacement = withSlashes(session.stylesheet).replaceAll('$', '$$$$');
  const own = new RegExp(`^(?:${VIRTUAL_ID}|${PAGE_ID})(?=\\?|$)`);
  return [own, session.vendorImports ?? []].flat().map((find) => ({ find, replacement }));
}

/** Vite would put a small font into the CSS, in every format. */
function inlineLimit(
  session: Session,
  { build }: UserConfig,
): (path: string, content: Buffer) => boolean | undefined {
  const limit = build?.assetsInlineLimit;
  return (path, content) => {
    if (isInside(session.dir, path)) return false;
    return typeof limit === 'function'
      ? limit(path, content)
      : limit === undefined
        ? undefined
        : content.length < Number(limit);
  };
}

/** vite-plugin-singlefile is found by its name, because it sets its options after this plugin has read them. */
function inlinesEverything({ build, plugins = [] }: UserConfig): boolean {
  const all = (plugins as unknown[]).flat(Infinity) as (Partial<Plugin> | undefined)[];
  return Boolean(build?.lib) || all.some((plugin) => plugin?.name === 'vite:singlefile');
}

/** In watch mode, Vite 7 and earlier would keep the fonts of a stylesheet whose text is the same. */
const ROLLUP_ONLY_HOOKS = {
  shouldTransformCachedModule: ({ id }: { id: string }): true | undefined =>
    /\.(css|less|s[ac]ss|styl)($|\?)/.test(id) || undefined,
};

function hooks(session: Session): Partial<UnpluginOptions>[] {
  let config: ResolvedConfig;
  let server: ViteDevServer | undefined;
  let failure: { message: string; stack: string; plugin: string } | undefined;

  /** A failure is shown in Vite's error overlay, and the server keeps running. */
  async function rebuild(running: ViteDevServer): Promise<void> {
    const css = session.bundle.css;
    const vendors = String(session.vendorImports);
    const hadFailure = Boolean(failure);
    try {
      await session.build();
      failure = undefined;
    } catch (error) {
      failure = { message: messageOf(error), stack: '', plugin: 'iconweld' };
      config.logger.error(`[iconweld] ${failure.message}`);
      running.ws.send({ type: 'error', err: failure });
    }
    running.watcher.add([...session.roots]);
    if (String(session.vendorImports) !== vendors) void running.restart();
    if (session.bundle.css !== css) running.watcher.emit('change', session.stylesheet);
    if (hadFailure && !failure) running.ws.send({ type: 'full-reload' });
  }

  const mainPlugin: Partial<Plugin> = {
    async config(given, { command }) {
      const root = resolve(given.root ?? '.');
      session.configure(root, {
        hashFileNames: command === 'serve',
        bundlerOutDir: resolve(root, given.build?.outDir ?? 'dist'),
        canShrink: true,
        canPreload: true,
        inlinesFonts: command === 'build' && inlinesEverything(given),
      });
      await session.prepare();
      return {
        resolve: { alias: aliases(session) },
        build: { assetsInlineLimit: inlineLimit(session, given) },
      };
    },
    configResolved(resolved) {
      config = resolved;
      session.hasServiceWorker = hasServiceWorker(config);
      config.server.fs.allow.push(withSlashes(session.dir));
    },
    async configureServer(running) {
      server = running;
      await rebuild(running);
      // A page that reloads would lose the overlay.
      running.ws.on(
        'connection',
        () => failure && running.ws.send({ type: 'error', err: failure }),
      );
    },
    async buildStart() {
      if (config.command === 'serve') return;
      try {
        await session.build();
      } finally {
        for (const path of Object.values(session.dependencies).flat()) this.addWatchFile(path);
      }
    },
    async resolveId(id) {
      if (resolve(id.replace(/\?.*/, '')) !== session.stylesheet) return;
      await session.onImport();
      server?.watcher.add([...session.roots]);
    },
    generateBundle(_, files) {
      const font = session.bundle.fonts.at(0)?.[0].data;
      if (
        !font ||
        this.environment?.config.consumer === 'server' ||
        config.build.ssr ||
        config.build.lib
      )
        return;
      // Vite inlines a small font that the app's own CSS imports from `outDir`.
      const inlined = font.toString('base64');
      const hasFont = (source: string | Uint8Array): boolean =>
        typeof source === 'string' ? source.includes(inlined) : font.equals(source);
      if (Object.values(files).some((file) => file.type === 'asset' && hasFont(file.source)))
        return;
      this.warn(
        `Nothing imports the icons' stylesheet. Import '${VIRTUAL_ID}', or set inject: 'link'.`,
      );
    },
    // Vite waits for this, so the icon is there by the time the page updates.
    async watchChange(path) {
      if (server && session.dependsOn(resolve(path))) await rebuild(server);
    },
    load(id) {
      // Until a build succeeds there is no file.
      return server &&
        failure &&
        session.bundle.css === '' &&
        resolve(id.replace(/\?.*/, '')) === session.stylesheet
        ? ''
        : undefined;
    },
  };
  // SvelteKit warns of any plugin that has this hook.
  const { inject, preload } = session.options;
  if (inject)
    mainPlugin.transformIndexHtml = { order: 'pre', handler: () => injectedTags(session) };
  // A plugin can have only one `transformIndexHtml`, so the preloads need a second plugin.
  const preloadPlugin: Partial<Plugin> = {
    transformIndexHtml: {
      order: 'post',
      handler: (_, context) => preloadTags(session, config, context),
    },
  };
  const { cutPlugin, assetListPlugin, outputPlugin } = viteShrinkHooks(session);
  return [
    { enforce: 'pre', vite: Object.assign(mainPlugin, ROLLUP_ONLY_HOOKS) },
    { name: 'iconweld:shrink', vite: cutPlugin },
    { name: 'iconweld:on-demand', vite: assetListPlugin },
    { name: 'iconweld:output', vite: outputPlugin },
    ...(preload ? [{ name: 'iconweld:preload', vite: preloadPlugin }] : []),
  ];
}

export default function iconweld(options?: PluginOptions): Plugin[] {
  return pluginWith(hooks).vite(options);
}
