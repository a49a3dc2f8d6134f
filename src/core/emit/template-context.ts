import { hex } from '../../base/text/code-points.ts';
import { unicodeRange } from '../../site/css/unicode-range.ts';
import { markupOf } from './markup.ts';
import type { Plan } from './plan.ts';
import { fontPath, fontSources } from './stylesheets/font-faces.ts';

/** One style of one icon. */
interface TemplateGlyph {
  name: string;
  style: string;
  /** True for the style that the icon has without a style class. */
  isDefault: boolean;
  classes: string;
  codePoint: number;
  /** The code point in hexadecimal. */
  unicode: string;
  character: string;
  /** A second glyph, to be drawn over the first. */
  tone?: { codePoint: number; unicode: string; opacity: number };
}

/** What a user's template is given. */
export interface TemplateContext {
  prefix: string;
  fontName: string;
  fontFileName: string;
  glyphs: TemplateGlyph[];
  /** Each icon's default code point in hexadecimal, by name. */
  codepoints: Record<string, string>;
  /** The values of each `@font-face`. The URLs in `src` start from the template's output. */
  fonts: { family: string; style: string; weight: number; src: string; unicodeRange?: string }[];
}

export function templateContext(plan: Plan, output: string): TemplateContext {
  const { settings, icons, faces } = plan;
  const { prefix, fontName, fontFileName, inline } = settings;
  return {
    prefix,
    fontName,
    fontFileName,
    glyphs: icons.flatMap((icon) =>
      icon.variants.map((variant, index): TemplateGlyph => {
        const { style, codePoint, tone } = variant;
        return {
          name: icon.name,
          style,
          isDefault: index === 0,
          classes: markupOf(prefix, icon, variant).classes,
          codePoint,
          unicode: hex(codePoint),
          character: String.fromCodePoint(codePoint),
          tone: tone && {
            codePoint: tone.codePoint,
            unicode: hex(tone.codePoint),
            opacity: tone.opacity,
          },
        };
      }),
    ),
    codepoints: Object.fromEntries(
      icons.map(({ name, variants }) => [name, hex(variants[0].codePoint)]),
    ),
    fonts: faces.flatMap(({ family, style, weight, fonts }) =>
      fonts.map((font) => ({
        family,
        style,
        weight,
        src: fontSources(font, fontPath(settings, output), inline),
        unicodeRange: font.codePoints && unicodeRange(font.codePoints),
      })),
    ),
  };
}
