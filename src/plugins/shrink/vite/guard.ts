// How the guard's script, and the link that stands in for it, get into a Vite build.
import { posix } from 'node:path';
import type { ResolvedConfig, Rollup } from 'vite';
import { realPath, withSlashes } from '../../../base/disk/paths.ts';
import { assetPath, readAsset } from '../../../base/runtime/own-package.ts';
import { encodePath } from '../../../base/text/url-escapes.ts';
import type { GuardShipping } from '../guard-doubts.ts';
import { hasPlugin } from './config.ts';

const STYLESHEET_LINK = /<link rel="stylesheet"[^>]* href="([^"?]+)[^>]*>/g;

export function shippingOf(
  config: ResolvedConfig,
  isServer: boolean,
  hasCssEntry: boolean,
): GuardShipping {
  // Astro takes its pages' stylesheets from a server's build.
  if (hasPlugin(config, 'astro:')) return 'astro';
  if (isServer) return 'server';
  if (config.build.lib) return 'library';
  return hasCssEntry ? 'css-entry' : 'sure';
}

/** The script, for a chunk that starts a page and does not import it already. */
export function guardIntro(
  context: Rollup.PluginContext,
  config: ResolvedConfig,
  { isEntry, name, facadeModuleId }: Rollup.RenderedChunk,
): string {
  // SvelteKit makes an entry of every route, and starts them all from one.
  if (
    !isEntry ||
    (hasPlugin(config, 'vite-plugin-sveltekit') && /^nodes\/|^entry\/(?!app)/.test(name))
  )
    return '';
  const reached = new Set([facadeModuleId ?? '']);
  for (const id of reached)
    for (const next of context.getModuleInfo(id)?.importedIds ?? []) reached.add(next);
  if (reached.has(withSlashes(realPath(assetPath('dist/guard.js'))))) return '';
  // The directive would hold for the app's code too.
  return readAsset('dist/guard.js').replace(/^"use strict";/, '');
}

/** With scripts off, a page loads the rules itself: before its stylesheets, which then still override them. */
export function linkRules(bundle: Rollup.OutputBundle, rules: string[]): void {
  const assets = Object.values(bundle).flatMap((file) => (file.type === 'asset' ? file : []));
  const textOf = ({ source }: Rollup.OutputAsset): string => Buffer.from(source).toString();
  const marked = assets
    .filter(({ fileName }) => fileName.endsWith('.css'))
    .flatMap((sheet) =>
      rules
        .filter((path) => textOf(sheet).includes(posix.basename(path)))
        .map((path) => ({ sheet: encodePath(sheet.fileName), path })),
    );
  for (const page of assets.filter(({ fileName }) => fileName.endsWith('.html'))) {
    const html = textOf(page);
    const links = [...html.matchAll(STYLESHEET_LINK)];
    // A stylesheet's own URL knows the way, whatever the base.
    const hrefs = links.flatMap(([, href]) =>
      marked.flatMap(({ sheet, path }) =>
        href.endsWith(sheet) ? href.slice(0, -sheet.length) + encodePath(path) : [],
      ),
    );
    if (hrefs.length === 0) continue;
    const tags = [...new Set(hrefs)].map((href) => `<link rel="stylesheet" href="${href}">`);
    const [{ index }] = links;
    page.source = `${html.slice(0, index)}<noscript>${tags.join('')}</noscript>${html.slice(index)}`;
  }
}
