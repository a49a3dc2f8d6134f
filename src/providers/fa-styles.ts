// The Font Awesome styles that Free lacks: which icons each has, and how it draws them.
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
 * A style's icons are listed from its folder of SVG files, or else from its font. icons.yml does
 * not list the families, and icon-families.json is huge, since it holds every drawing of every
 * style.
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
        // Each version stores a font's second layer differently, but an SVG file always has both
        // layers.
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
      // Version 5 has the second layer in another Unicode plane. Version 6 has it as a ligature of
      // the character with itself.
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

/**
 * The classes of each style, such as `fas` and `fa-solid`. `sharp-solid` has only `fass`, since its
 * long form is two classes.
 */
export function styleClassesOf(styles: string[], version: string): Record<string, string> {
  return Object.fromEntries(
    styles.flatMap((style) => {
      const initials = style.replace(/(\w)\w*-?/g, '$1');
      const hasLong = !version.startsWith('5.') && !style.includes('-');
      return [`fa${initials}`, ...(hasLong ? [`fa-${style}`] : [])].map((name) => [name, style]);
    }),
  );
}
