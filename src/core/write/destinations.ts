import { basename, dirname, relative, resolve } from 'node:path';
import type { Settings } from '../emit/plan.ts';
import { isDirectory, withSlashes } from '../../base/disk/paths.ts';
import type { Job } from '../config/job.ts';

/** Where `paths` sends an output. */
export interface Destination {
  dir: string;
  /** A new name for the output's main file. */
  file?: string;
}

/** The destination of each output. A path that ends in an extension names a file. */
export function destinationsOf({ cwd, options }: Job): Map<string, Destination> {
  return new Map(
    Object.entries(options.paths).map(([output, given]) => {
      const path = resolve(cwd, withSlashes(given));
      const isFile =
        output !== 'webfonts' && /[^/\\.]\.[a-z]\w*$/i.test(given) && !isDirectory(path);
      return [output, isFile ? { dir: dirname(path), file: basename(path) } : { dir: path }];
    }),
  );
}

/** What emitters need for the URLs between outputs. */
export function folderSettings(
  destinations: Map<string, Destination>,
  outDir: string,
): Pick<Settings, 'folders' | 'mainFiles' | 'root'> {
  const folders = [...destinations].map(([output, { dir }]) => [
    output,
    withSlashes(relative(outDir, dir)),
  ]);
  const mainFiles = [...destinations].map(([output, { file }]) => [output, file]);
  return {
    folders: Object.fromEntries(folders),
    mainFiles: Object.fromEntries(mainFiles),
    root: withSlashes(outDir),
  };
}
