import { readAsset } from '../base/runtime/own-package.ts';
import type { Catalogue, Icon } from './contract.ts';
import { classCodePoints } from './class-code-points.ts';
import { defineSource, NO_STYLES, vendorOptions } from './definition.ts';
import { InstalledPackage } from './installed-package.ts';

export const fa4 = defineSource({
  options: vendorOptions,
  open({ packageDir, stylesheets }, { cwd }): Catalogue {
    const pkg = new InstalledPackage('font-awesome', cwd, packageDir, {
      versions: '4.x',
      newest: '4.7',
      accepts: (major) => major === 4,
    });
    const codePoints = classCodePoints(pkg.read('css/font-awesome.css'), 'fa');
    const font = pkg.firstOf('fonts/fontawesome-webfont.ttf');
    return {
      prefix: 'fa',
      fontName: 'FontAwesome 4',
      fontFileName: 'font-awesome-4',
      packageInfo: pkg.info,
      license: {
        attribution: 'Font Awesome 4 by Dave Gandy (font SIL OFL 1.1)',
        // The package ships no licence file.
        text: readAsset('templates/font-awesome-4-notice.txt'),
        reservedFontNames: ['Font Awesome'],
      },
      styles: NO_STYLES,
      vendor: { ...pkg.stylesheets(stylesheets, 'css/font-awesome.css'), styleClasses: {} },
      names: () => [...codePoints.keys()],
      originalFile: () => pkg.path('fonts/fontawesome-webfont.woff2'),
      find(name): Icon | undefined {
        const codePoint = codePoints.get(name);
        if (codePoint === undefined) return undefined;
        const glyph = { font, text: String.fromCodePoint(codePoint) };
        return { name, styles: NO_STYLES, codePoint, glyph: () => glyph };
      },
    };
  },
});
