// A bundler's output, in the one form that both Vite's and webpack's hooks produce.
import type { NamedText } from '../../base/text/source-text.ts';
import type { Store } from '../../shrink/cut/slices.ts';
import type { Bundle } from '../../shrink/analyse/read-site.ts';
import { isFontPath } from '../../site/file-kinds.ts';
import { isSubsetName } from '../../site/fonts/subset-name.ts';
import type { GuardShipping } from './guard-doubts.ts';

export interface BundleFiles extends Omit<Bundle, 'namesFollow' | 'compiled'> {
  /** Stylesheets, their source maps and fonts, by path. */
  files: Map<string, Buffer>;
  /** A module that was no script has `.js` added to its path, and its own in `realPath`. */
  scripts: (NamedText & { realPath?: string })[];
  /** The bundler may minify the stylesheets after the cut. */
  isMinifiedLater?: boolean;
  /** The folder that is served beside the bundle, unchanged. */
  publicDir?: string;
  /** Whether the plugin can add the guard's script. */
  guard?: GuardShipping;
  /** The path in the project of each file whose path in `files` is different. */
  realPaths?: Map<string, string>;
  /** Matches the bundler's placeholders for URLs, which name no file yet. */
  placeholder?: RegExp;
  /** A client build and a server build must cut these files alike, so only the project's source counts. */
  isShared?: boolean;
  /** Ignore the modules of the servers that this process has built. */
  ignoresServers?: boolean;
  /** A cache of slices that the caller saves. */
  store?: Store;
}

export function isFontOrStylesheet(path: string): boolean {
  return isFontPath(path) || (/\.(css|css\.map)$/i.test(path) && !isSubsetName(path));
}

/** Returns a function that gives the path in the project of a file or a script. */
export function realPathFinder({ realPaths, scripts }: BundleFiles): (path: string) => string {
  const ofScripts = new Map(scripts.map(({ path, realPath }) => [path, realPath]));
  return (path) => realPaths?.get(path) ?? ofScripts.get(path) ?? path;
}

export function mayHaveFonts({ files }: BundleFiles): boolean {
  return [...files].some(
    ([path, data]) =>
      isFontPath(path) || data.includes('@font-face') || data.includes('stylesheet'),
  );
}
