// Finds a project's Font Awesome package, and reads its name, licence and fonts.
import { readdirSync } from 'node:fs';
import { input } from '../base/disk/input-stamps.ts';
import { ensure } from '../base/timing/compute-once.ts';
import type { Catalogue } from './contract.ts';
import { findPackageDir, InstalledPackage, type Supported } from './installed-package.ts';

export const FA_FREE = '@fortawesome/fontawesome-free';
export const FA_PRO = '@fortawesome/fontawesome-pro';
export const FREE_STYLES = ['solid', 'regular', 'brands'];
const FIRST_STYLES = [...FREE_STYLES, 'light', 'thin', 'duotone'];

const SUPPORTED: Supported = {
  versions: '5, 6 and 7',
  newest: '7',
  accepts: (major) => major >= 5 && major <= 7,
};

/** Opens Free, unless only Pro is installed or only Pro has the requested styles. */
export function openPackage(
  cwd: string,
  packageDir?: string,
  styles = FREE_STYLES,
): InstalledPackage {
  const isFreeEnough = (): boolean =>
    styles.every((style) => FREE_STYLES.includes(style)) && Boolean(findPackageDir(FA_FREE, cwd));
  const isPro = packageDir === undefined && !isFreeEnough() && findPackageDir(FA_PRO, cwd);
  const found = new InstalledPackage(isPro ? FA_PRO : FA_FREE, cwd, packageDir);
  // An npm alias or `packageDir` may point to either edition, so read the real name.
  const { name } = found.readJson<{ name?: unknown }>('package.json');
  return new InstalledPackage(
    typeof name === 'string' ? name : 'fontawesome',
    cwd,
    found.dir,
    SUPPORTED,
  );
}

type Identity = Pick<Catalogue, 'fontName' | 'fontFileName' | 'license'>;

/**
 * The package's names and licence. The open licences are claimed only if the package says it is
 * Free.
 */
export function identityOf(pkg: InstalledPackage): Identity {
  const { text } = pkg.license('');
  const edition =
    /fontawesome-(free|pro)\b/.exec(pkg.name)?.[1] ??
    /^\s*(?:Fonticons.*\s+-*\s*)?Font Awesome (free|pro) Licen[cs]e/i.exec(text)?.[1].toLowerCase();
  const identity = (suffix: string, terms: string): Identity => ({
    fontName: `FontAwesome${suffix}`,
    fontFileName: `fontawesome${suffix.replace(' ', '-').toLowerCase()}`,
    license: {
      attribution: `Font Awesome${suffix} by Fonticons, Inc. (${terms})`,
      text,
      reservedFontNames: ['Font Awesome'],
    },
  });
  if (edition === 'free') return identity(' Free', 'icons CC BY 4.0, fonts SIL OFL 1.1');
  if (edition === 'pro') return identity(' Pro', 'commercial licence');
  const { license } = pkg.readJson<{ license?: unknown }>('package.json');
  return identity('', typeof license === 'string' ? license : 'licence not stated');
}

export function filesIn(pkg: InstalledPackage, dir: string): string[] {
  return pkg.has(dir) ? readdirSync(input(pkg.path(dir))) : [];
}

/** Each style's font, without its extension. `fa-sharp-solid-900.woff2` is the style `sharp-solid`. */
export function fontStems(pkg: InstalledPackage): Map<string, string> {
  const stems = new Map<string, string>();
  for (const file of filesIn(pkg, 'webfonts').toSorted()) {
    const [, stem, style] = /^(fa-([a-z-]+)-\d00)\.(?:ttf|woff2)$/.exec(file) ?? [];
    if (style) stems.set(style, `webfonts/${stem}`);
  }
  // Every package has these styles. If one is missing, reading it reports the package as damaged.
  for (const style of FREE_STYLES)
    ensure(stems, style, () => `webfonts/fa-${style}-${style === 'solid' ? 900 : 400}`);
  const rank = (style: string): number =>
    FIRST_STYLES.indexOf(style) + 1 || FIRST_STYLES.length + 1;
  return new Map([...stems].toSorted(([a], [b]) => rank(a) - rank(b)));
}
