import { escapeMarkup } from '../../base/text/strings.ts';
import { listGlyphs } from './glyph-list.ts';
import { pathsOf, viewBoxOf } from './glyph-svg.ts';
import type { Plan } from './plan.ts';
import { GENERATED_MARK } from '../../base/disk/manifest.ts';

/** Symbols do not clip, since some vendors' glyphs overflow their box. */
export function spriteSheet(plan: Plan): string {
  const symbols = listGlyphs(plan)
    .filter(({ isTone }) => !isTone)
    .map(
      ({ key, variant }) =>
        `<symbol id="${escapeMarkup(`${plan.settings.prefix}-${key}`)}" viewBox="${viewBoxOf(variant)}" overflow="visible" fill="currentColor">${pathsOf(variant)}</symbol>\n`,
    );
  return `<svg xmlns="http://www.w3.org/2000/svg">\n<!-- ${GENERATED_MARK}. -->\n${symbols.join('')}</svg>\n`;
}
