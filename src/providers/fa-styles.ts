// Font Awesome's styles beyond Free's: which icons each has, and how it draws them.
import { once } from '../base/timing/compute-once.ts';
import type { FontGlyph, GlyphSource, ProviderContext } from './contract.ts';
import { filesIn } from './fa-package.ts';
import { fontInventory } from './font-inventory.ts';
import type { InstalledPackage } from './installed-package.ts';

export interface FaStyle {
  has(name: string, codePoint: number): boolean;
  glyph(name: string, codePoint: number): GlyphSource;
}

const ONE_LAYER = /^(sharp-)?(solid|regular|light|thin)$/;
const TWO_LAYERS = /duo|thumbprint/;
const SECONDARY_OPACITY = 0.4;
const SECONDARY_PLANE = 0x100000;

/**
 * icons.yml knows nothing of the families, and icon-families.json holds every drawing of every style.
 * So a style's folder of SVG files says what it has, or else its font.
 */
export async function openStyle(
  pkg: InstalledPackage,
  style: string,
  font: string,
  context: ProviderContext,
): Promise<FaStyle> {
  const character = (codePoint: number): FontGlyph => ({
    font,
    text: String.fromCodePoint(codePoint),
  });
  const dir = `svgs/${style}`;
  if (pkg.has(dir)) {
    const files = once(() => new Set(filesIn(pkg, dir)));
    return {
      has: (name) => files().has(`${name}.svg`),
      glyph(name, codePoint) {
        if (ONE_LAYER.test(style)) return character(codePoint);
        // Each version reaches a font's second layer in another way, but an SVG file has both.
        const file = `${dir}/${name}.svg`;
        return { svg: pkg.read(file), label: `${pkg.name}/${file}`, overflow: true };
      },
    };
  }

  const { glyphs } = await fontInventory(font, context);
  return {
    has: (_, codePoint) => glyphs.has(codePoint),
    glyph(name, codePoint) {
      if (!TWO_LAYERS.test(style)) return character(codePoint);
      // Version 5 has the second layer in another plane, and version 6 as the character written twice.
      const second = glyphs.has(SECONDARY_PLANE + codePoint)
        ? character(SECONDARY_PLANE + codePoint)
        : { font, text: String.fromCodePoint(codePoint, codePoint) };
      return {
        label: `${pkg.name} (${style} ${name})`,
        layers: [
          { glyph: second, margin: 0, isAbsolute: true, opacity: SECONDARY_OPACITY },
          { glyph: character(codePoint), margin: 0, isAbsolute: true, opacity: 1 },
        ],
      };
    },
  };
}

/** `fas` and `fa-solid`; `fass` for `sharp-solid`, whose long form is two classes. */
export function styleClassesOf(styles: string[], version: string): Record<string, string> {
  return Object.fromEntries(
    styles.flatMap((style) => {
      const initials = style.replace(/(\w)\w*-?/g, '$1');
      const hasLong = !version.startsWith('5.') && !style.includes('-');
      return [`fa${initials}`, ...(hasLong ? [`fa-${style}`] : [])].map((name) => [name, style]);
    }),
  );
}
