// How the guard's script gets into a Vite build.
import type { ResolvedConfig, Rollup } from 'vite';
import { realPath, withSlashes } from '../../../base/disk/paths.ts';
import { assetPath, readAsset } from '../../../base/runtime/own-package.ts';
import type { GuardShipping } from '../guard-doubts.ts';
import { CSS_ID, hasPlugin } from './config.ts';

const isStylesheet = ({ facadeModuleId }: Rollup.RenderedChunk): boolean =>
  CSS_ID.test(facadeModuleId ?? '');

export function shippingOf(
  config: ResolvedConfig,
  isServer: boolean,
  entries: Rollup.RenderedChunk[] = [],
): GuardShipping {
  // Astro takes its pages' stylesheets from a server's build.
  if (hasPlugin(config, 'astro:')) return 'astro';
  if (isServer) return 'server';
  if (config.build.lib) return 'library';
  return entries.length > 0 && entries.every(isStylesheet) ? 'css-entry' : 'sure';
}

/** The script, for a chunk that starts a page and does not import it already. */
export function guardIntro(
  context: Rollup.PluginContext,
  config: ResolvedConfig,
  chunk: Rollup.RenderedChunk,
): string {
  const { isEntry, name, facadeModuleId } = chunk;
  // SvelteKit makes an entry of every route, and starts them all from one.
  if (
    !isEntry ||
    isStylesheet(chunk) ||
    (hasPlugin(config, 'vite-plugin-sveltekit') && /^nodes\/|^entry\/(?!app)/.test(name))
  )
    return '';
  const reached = new Set([facadeModuleId ?? '']);
  for (const id of reached)
    for (const next of context.getModuleInfo(id)?.importedIds ?? []) reached.add(next);
  if (reached.has(withSlashes(realPath(assetPath('dist/guard.js'))))) return '';
  return introText();
}

/** The directive would hold for the app's code too. */
const introText = (): string =>
  readAsset('dist/guard.js')
    .replace(/^"use strict";/, '')
    .trim();

/** The intro is written before the fonts are cut. Its lines stay, so that the source map still holds. */
export function withoutGuardIntro(code: string): { code: string; map: null } | null {
  const intro = introText();
  return code.includes(intro)
    ? { code: code.replace(intro, intro.replace(/.+/g, '')), map: null }
    : null;
}
