// Reads the parts of Vite's config that decide how fonts may be cut.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { ResolvedConfig } from 'vite';
import { readIfExists } from '../../../base/disk/read-file.ts';

export const CSS_ID = /\.(css|less|sass|scss|styl|stylus|pcss|postcss|sss)($|\?)/;
/** Vite's id for a stylesheet that is imported with `?url`. */
export const URL_IMPORT = /[?&]transform-only(&|$)/;

const DATA_URL = /data:([\w/+.-]*(?:font|octet-stream)[\w/+.-]*)(;[^,"')]*),([\w+/=]+)/g;

export const hasPlugin = ({ plugins }: ResolvedConfig, prefix: string): boolean =>
  plugins.some(({ name }) => name.startsWith(prefix));

/** Whether a tool will write a precache manifest. None of these tools lets a plugin remove a file from it. */
export const hasServiceWorker = ({ plugins, root }: ResolvedConfig): boolean =>
  plugins.some(({ name }) => /vite-plugin-pwa|workbox|serwist/.test(name)) ||
  ['js', 'cjs', 'mjs'].some((ending) => existsSync(join(root, `workbox-config.${ending}`)));

/** Whether Vite put a font into this module's CSS, or would inline a font of that size. */
export function inlinesFont({ build }: ResolvedConfig, id: string, css: string): boolean {
  if (build.lib) return true;
  const file = id.replace(/\?.*|\0/gs, '');
  const limit = build.assetsInlineLimit;
  return [...css.matchAll(DATA_URL)].some(([url, type, parameters, base64]) => {
    const data = Buffer.from(base64, 'base64');
    if (typeof limit === 'function' ? limit(`${file}.woff2`, data) : data.length < limit)
      return true;
    // A data URL in Vite's form that the source file lacks was inlined by Vite, as with `?inline`.
    return (
      type.startsWith('font/') && parameters === ';base64' && !readIfExists(file)?.includes(url)
    );
  });
}
