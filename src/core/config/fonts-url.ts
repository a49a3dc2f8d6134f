import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { withSlashes } from '../../base/disk/paths.ts';
import { input } from '../../base/disk/input-stamps.ts';

/** Not from the site's root or another host, and no bundler's alias such as `~/` or `@/`. */
export function isRelativeUrl(url: string): boolean {
  return !/^([/~@$#]|[a-z][\w+.-]*:)/i.test(url);
}

/** The folder to which a relative `fontsUrl` leads, if the font neither goes there nor is there. */
export function fontlessFolder(
  fontsUrl: string,
  folders: { css: string; fonts: string },
  fontFile: string,
): string | undefined {
  if (!isRelativeUrl(fontsUrl)) return undefined;
  const reached = resolve(folders.css, withSlashes(unescape(fontsUrl)));
  const hasFont = reached === resolve(folders.fonts) || existsSync(input(join(reached, fontFile)));
  return hasFont ? undefined : reached;
}
