import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ConfigError } from '../base/errors/errors.ts';
import { withSlashes } from '../base/disk/paths.ts';
import type { Catalogue } from './contract.ts';
import { defineSource, stylesheetList } from './definition.ts';
import { findPackageDir } from './installed-package.ts';

/** Resolves a path relative to `cwd`, or a package name followed by a path in that package. */
export function findStylesheet(given: string, cwd: string): string | undefined {
  const path = withSlashes(given);
  if (existsSync(resolve(cwd, path))) return resolve(cwd, path);
  const [, name, rest] = /^((?:@[\w.-]+\/)?\w[\w.-]*)\/(.+)$/.exec(path) ?? [];
  const dir = name && findPackageDir(name, cwd);
  return dir && existsSync(join(dir, rest)) ? join(dir, rest) : undefined;
}

export const css = defineSource({
  options: {
    /** An icon font's stylesheets, in the order in which the app loads them. */
    stylesheets: stylesheetList,
  },
  async open({ stylesheets }, context): Promise<Catalogue> {
    const files = stylesheets.map((given) => {
      const file = findStylesheet(given, context.cwd);
      context.watch(file ?? resolve(context.cwd, given));
      if (file !== undefined) return file;
      throw new ConfigError(
        `The option "stylesheets" names ${given}, which is neither in ${context.cwd} nor in an installed package. Each build reads it, so keep it after its link is replaced.`,
      );
    });
    return (await import('./css-catalogue.ts')).catalogueOf(files, context);
  },
});
