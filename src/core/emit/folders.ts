import { posix } from 'node:path';
import { encodePath } from '../../base/text/url-escapes.ts';
import type { Settings } from './plan.ts';

/** An output's folder, relative to the output folder. */
export function folderOf({ webfontDir, folders }: Settings, output: string): string {
  const usual: Record<string, string | undefined> = {
    webfonts: webfontDir,
    css: 'css',
    scss: 'scss',
    less: 'less',
  };
  return folders?.[output] ?? usual[output] ?? '';
}

/** The relative URL from one output's folder to another's, with no trailing slash. */
export function urlBetween(settings: Settings, from: string, to: string): string {
  // Use absolute paths, since a relative path that leaves the output folder and comes back needs
  // that folder's name.
  const absolute = (output: string): string =>
    posix.join('/', settings.root ?? '', folderOf(settings, output));
  const relativeUrl = encodePath(posix.relative(absolute(from), absolute(to)));
  return /^\.\.(\/|$)/.test(relativeUrl) ? relativeUrl : `./${relativeUrl}`.replace(/\/$/, '');
}
