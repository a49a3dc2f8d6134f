import { withSlashes } from './paths.ts';

export interface Exclusion {
  has(path: string): boolean;
  /** The globs that matched none of the paths passed to `has`. */
  unmatchedGlobs(): string[];
}

/**
 * A glob may be relative to the site's folder, `dir`, or to the working directory. Naming a folder
 * excludes all its files.
 */
export async function exclusionOf(globs: string[] = [], dir = '.'): Promise<Exclusion> {
  const picomatch = globs.length > 0 ? (await import('picomatch')).default : undefined;
  const matchers = globs.map((glob) => {
    const plain = withSlashes(glob).replace(/^\.?\/|\/$/g, '');
    const matches = picomatch?.([plain, `${plain}/**`], { dot: true, nocase: true });
    const isNamed = (path: string): boolean => `${path}/`.startsWith(`${plain}/`);
    return { glob, isUsed: false, test: (path: string) => isNamed(path) || matches?.(path) };
  });
  return {
    has(path) {
      const forms = [path, `${dir}/${path}`.replace(/^\.?\//, '')];
      const matching = matchers.filter(({ test }) => forms.some(test));
      for (const matcher of matching) matcher.isUsed = true;
      return matching.length > 0;
    },
    unmatchedGlobs: () => matchers.flatMap(({ glob, isUsed }) => (isUsed ? [] : glob)),
  };
}
