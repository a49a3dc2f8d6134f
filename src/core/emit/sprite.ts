import { escapeMarkup } from '../../base/text/strings.ts';
import { listGlyphs } from './glyph-list.ts';
import { pathData, pathsOf, viewBoxOf, type Layers } from './glyph-svg.ts';
import type { Plan } from './plan.ts';
import { relativePath } from './relative-path.ts';
import type { SvgSymbol } from '../../font/glyph.ts';
import { GENERATED_MARK } from '../../base/disk/manifest.ts';

/** An outline is not clipped, since some vendors' glyphs overflow their box. */
function outlineSymbol(layers: Layers): SvgSymbol {
  return {
    attributes: ` viewBox="${viewBoxOf(layers)}" overflow="visible" fill="currentColor"`,
    content: pathsOf(layers, (glyph) => relativePath(pathData(glyph))),
  };
}

export function spriteSheet(plan: Plan): string {
  const symbols = listGlyphs(plan)
    .filter(({ isTone }) => !isTone)
    .map(({ key, variant }) => {
      const id = escapeMarkup(`${plan.settings.prefix}-${key}`);
      const { attributes, content } = variant.glyph.strokes ?? outlineSymbol(variant);
      return `<symbol id="${id}"${attributes}>${content}</symbol>\n`;
    });
  return `<svg xmlns="http://www.w3.org/2000/svg">\n<!-- ${GENERATED_MARK}. -->\n${symbols.join('')}</svg>\n`;
}
