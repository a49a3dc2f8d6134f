import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { withSlashes } from '../../base/disk/paths.ts';
import { input } from '../../base/disk/input-stamps.ts';

/** False for a root-relative URL, another host, or a bundler's alias such as `~/` or `@/`. */
export function isRelativeUrl(url: string): boolean {
  return !/^([/~@$#]|[a-z][\w+.-]*:)/i.test(url);
}

/**
 * The folder that a relative `fontsUrl` points at, if the font is not there and will not be written
 * there.
 */
export function folderLackingFont(
  fontsUrl: string,
  folders: { css: string; fonts: string },
  fontFile: string,
): string | undefined {
  if (!isRelativeUrl(fontsUrl)) return undefined;
  const target = resolve(folders.css, withSlashes(unescape(fontsUrl)));
  const hasFont = target === resolve(folders.fonts) || existsSync(input(join(target, fontFile)));
  return hasFont ? undefined : target;
}
