import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { withSlashes } from '../base/disk/paths.ts';
import type { Catalogue } from './contract.ts';
import { InstalledPackage } from './installed-package.ts';

/**
 * The package and licence of a file. If the file is inside an installed package, that package's
 * licence applies.
 */
export function provenanceOf(
  path: string,
  fallback: string,
): Pick<Catalogue, 'packageInfo' | 'license'> {
  const [, dir, name] =
    /^(.*\/node_modules\/((?:@[^/]+\/)?[^/]+))(?:\/|$)/.exec(withSlashes(path)) ?? [];
  if (!dir || !existsSync(join(dir, 'package.json'))) return { packageInfo: fallback };
  const pkg = new InstalledPackage(name, dirname(dir), dir);
  const { license } = pkg.readJson<{ license?: unknown }>('package.json');
  return {
    packageInfo: pkg.info,
    license: pkg.license(typeof license === 'string' ? `${name} (${license})` : name),
  };
}
