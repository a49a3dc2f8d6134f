import { join } from 'node:path';
import type { Catalogue, Icon } from './contract.ts';
import { defineSource, vendorOptions } from './definition.ts';
import { findPackageDir, InstalledPackage, readIfPresent } from './installed-package.ts';

const STYLES = ['filled', 'outlined', 'round', 'sharp', 'two-tone'];

export const mi = defineSource({
  options: vendorOptions,
  open({ packageDir, stylesheets }, { cwd }): Catalogue {
    const pkg = new InstalledPackage('material-icons', cwd, packageDir, {
      versions: '1.x',
      newest: '1',
      accepts: (major) => major === 1,
    });
    const svgDir = findPackageDir('@material-design-icons/svg', cwd);
    const entries = new Map<string, { ligature: string; unicode: string }>();
    const list = pkg.read('css/_codepoints.scss');
    for (const [, ligature, unicode] of list.matchAll(/"(\w+)": ([\da-f]+)/g)) {
      entries.set(ligature.replaceAll('_', '-'), { ligature, unicode });
    }
    const stem = (style: string): string =>
      `iconfont/material-icons${style === 'filled' ? '' : `-${style}`}`;
    const fonts = Object.fromEntries(
      STYLES.map((style) => [style, pkg.firstOf(`${stem(style)}.woff`, `${stem(style)}.woff2`)]),
    );
    return {
      prefix: 'mi',
      fontName: 'Material Icons',
      fontFileName: 'material-icons',
      packageInfo: pkg.info,
      license: pkg.license('Material Icons by Google (Apache 2.0)'),
      styles: STYLES,
      vendor: {
        ...pkg.stylesheets(stylesheets, 'iconfont/material-icons.css', 'css/material-icons.css'),
        styleClasses: Object.fromEntries(
          ['material-icons', 'mi'].flatMap((base) =>
            STYLES.map((style) => [style === 'filled' ? base : `${base}-${style}`, style]),
          ),
        ),
        ligatures: true,
      },
      names: () => [...entries.keys()],
      originalFile: (style) => pkg.path(`${stem(style)}.woff2`),
      find(name): Icon | undefined {
        const entry = entries.get(name);
        if (!entry) return undefined;
        const { ligature, unicode } = entry;
        return {
          name,
          styles: STYLES,
          codePoint: Number.parseInt(unicode, 16),
          // Draw by ligature, as the vendor's markup does, since not every listed code point draws
          // its icon.
          glyph: (style) => ({ font: fonts[style], text: ligature }),
          svg: (style) => svgDir && readIfPresent(join(svgDir, style, `${ligature}.svg`)),
          details: () => ({ meta: { unicode } }),
        };
      },
    };
  },
});
