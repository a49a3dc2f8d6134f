import { posix } from 'node:path';
import type { HtmlTagDescriptor, IndexHtmlTransformContext, ResolvedConfig } from 'vite';
import { encodePath } from '../base/text/url-escapes.ts';
import type { Session } from './bundle/session.ts';

/** The stylesheet's address in a page. Vite accepts only a path there, and no `virtual:` id. */
export const PAGE_ID = '/@iconweld.css';

/** Vite then treats these tags as the page's own. */
export function injectedTags({ request }: Session): HtmlTagDescriptor[] {
  if (request?.inject === 'link')
    return [{ tag: 'link', attrs: { rel: 'stylesheet', href: PAGE_ID }, injectTo: 'head' }];
  return request?.inject === 'style'
    ? [{ tag: 'style', children: `@import "${PAGE_ID}";`, injectTo: 'head' }]
    : [];
}

/** Preloads only the most compact format: a browser would fetch every one that is preloaded. */
export function preloadTags(
  session: Session,
  config: ResolvedConfig,
  { bundle, path }: IndexHtmlTransformContext,
): HtmlTagDescriptor[] {
  if (!session.request?.preload || !bundle) return [];
  const assets = Object.values(bundle).flatMap((file) => (file.type === 'asset' ? [file] : []));
  const base =
    config.base === './' || config.base === ''
      ? `${posix.relative(posix.dirname(path), '/') || '.'}/`
      : config.base;
  return session.bundle.fonts.flatMap(([{ data, format }]): HtmlTagDescriptor[] => {
    const asset = assets.find(({ source }) => typeof source !== 'string' && data.equals(source));
    const attrs = asset && {
      rel: 'preload',
      as: 'font',
      type: `font/${format}`,
      href: base + encodePath(asset.fileName),
      crossorigin: true,
    };
    return attrs ? [{ tag: 'link', attrs, injectTo: 'head' }] : [];
  });
}
