import { FileMemo } from '../base/cache/file-memo.ts';
import { hex } from '../base/text/code-points.ts';
import type { Catalogue, Icon } from './contract.ts';
import { classCodePoints } from './class-code-points.ts';
import { defineSource, NO_STYLES, vendorOptions } from './definition.ts';
import { InstalledPackage, readIfPresent } from './installed-package.ts';

const STYLESHEET = 'font/bootstrap-icons.css';

const knownCodePoints = new FileMemo<ReadonlyMap<string, number>>();

export const bi = defineSource({
  options: vendorOptions,
  open({ packageDir, stylesheets }, { cwd }): Catalogue {
    const pkg = new InstalledPackage('bootstrap-icons', cwd, packageDir, {
      versions: '1.2.1 and later 1.x',
      newest: '1',
      accepts: (major, minor, patch) => major === 1 && (minor > 2 || (minor === 2 && patch > 0)),
    });
    const codePoints = knownCodePoints.get(pkg.path(STYLESHEET), () =>
      classCodePoints(pkg.read(STYLESHEET), 'bi'),
    );
    const stem = 'font/fonts/bootstrap-icons';
    const font = pkg.firstOf(`${stem}.woff`, `${stem}.woff2`);
    return {
      prefix: 'bi',
      fontName: 'Bootstrap Icons',
      fontFileName: 'bootstrap-icons',
      packageInfo: pkg.info,
      license: pkg.license('Bootstrap Icons by The Bootstrap Authors (MIT)'),
      styles: NO_STYLES,
      vendor: { ...pkg.stylesheets(stylesheets, STYLESHEET), styleClasses: {} },
      names: () => [...codePoints.keys()],
      originalFile: () => pkg.path(`${stem}.woff2`),
      find(name): Icon | undefined {
        const codePoint = codePoints.get(name);
        if (codePoint === undefined) return undefined;
        return {
          name,
          styles: NO_STYLES,
          codePoint,
          glyph: () => ({ font, text: String.fromCodePoint(codePoint) }),
          svg: () => readIfPresent(pkg.path(`icons/${name}.svg`)),
          details: () => ({ meta: { unicode: hex(codePoint) } }),
        };
      },
    };
  },
});
