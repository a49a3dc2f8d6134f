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

/** A short class has the initial of each word of its style, except for these words. */
const ABBREVIATIONS: Record<string, string | undefined> = { slab: 'sl', semibold: 'sb' };

function shortClassOf(style: string): string {
  const letters = style.split('-').map((word) => ABBREVIATIONS[word] ?? word[0]);
  return `fa${letters.join('')}`;
}

/** `sharp-duotone-thin` is the weight `thin` of the family `sharp-duotone`. */
function familyAndWeight(style: string): { family: string; weight: string } {
  if (style === 'duotone') return { family: style, weight: 'solid' };
  const words = style.split('-');
  return { family: words.slice(0, -1).join('-'), weight: words[words.length - 1] };
}

function longClassesOf(style: string, styles: string[]): string[] {
  const { family, weight } = familyAndWeight(style);
  if (!family) return [`fa-${style}`];
  // With no class for the weight, a family is solid or has its only weight.
  const isDefault =
    weight === 'solid' ||
    styles.every((other) => other === style || familyAndWeight(other).family !== family);
  return [
    `fa-${family} fa-${weight}`,
    `fa-${family} ${shortClassOf(weight)}`,
    ...(isDefault ? [`fa-${family}`] : []),
  ];
}

/** The classes of each style, such as `fas`, `fa-solid`, `fass` and `fa-sharp fa-solid`. */
export function styleClassesOf(styles: string[], version: string): Record<string, string> {
  return Object.fromEntries(
    styles.flatMap((style) => {
      const long = version.startsWith('5.') ? [] : longClassesOf(style, styles);
      return [shortClassOf(style), ...long].map((classes) => [classes, style]);
    }),
  );
}
