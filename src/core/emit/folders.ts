import { posix } from 'node:path';
import { encodePath } from '../../base/text/url-escapes.ts';
import type { Settings } from './plan.ts';

/** Where an output goes, as seen from the output folder. */
export function folderOf({ webfontDir, folders }: Settings, output: string): string {
  const usual: Record<string, string | undefined> = {
    webfonts: webfontDir,
    css: 'css',
    scss: 'scss',
    less: 'less',
  };
  return folders?.[output] ?? usual[output] ?? '';
}

/** The URL of one output's folder as seen from another's, with no closing slash. */
export function urlBetween(settings: Settings, from: string, to: string): string {
  // A way that leaves the output folder and comes back must know that folder's name.
  const absolute = (output: string): string =>
    posix.join('/', settings.root ?? '', folderOf(settings, output));
  const way = encodePath(posix.relative(absolute(from), absolute(to)));
  return /^\.\.(\/|$)/.test(way) ? way : `./${way}`.replace(/\/$/, '');
}
