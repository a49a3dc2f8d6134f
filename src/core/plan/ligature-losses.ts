import type { Options } from '../config/options.ts';
import type { Drawn, DrawnVariant } from './draw.ts';

const MAX_LISTED = 5;

/**
 * A ligature is one glyph of one font, so it cannot show every style or a second tone. Warns about
 * the icons that this affects.
 */
export function ligatureLosses(
  icons: (Pick<Drawn, 'variants'> & { finalName: string })[],
  { ligatures, merge }: Pick<Options, 'ligatures' | 'merge'>,
): string[] {
  if (!ligatures) return [];
  const styles = new Set(icons.flatMap(({ variants }) => variants.map(({ style }) => style)));
  // A style's font has ligatures only if it has every icon.
  const stylesWithLigatures = [...(merge ? [] : styles)].filter((style) =>
    icons.every(({ variants }) => variants.some((variant) => variant.style === style)),
  );
  const warning = (what: string, isLost: (variants: DrawnVariant[]) => boolean): string[] => {
    const names = icons.filter(({ variants }) => isLost(variants)).map((one) => one.finalName);
    if (names.length === 0) return [];
    const more = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '';
    return [
      `As ligatures, these icons ${what}: ${names.slice(0, MAX_LISTED).join(', ')}${more}. ` +
        'Where that matters, name the icon by its class.',
    ];
  };
  return [
    ...warning('have only their default style, whatever the style class', ([first, ...others]) =>
      others.some(
        ({ style, glyph, tone }) =>
          !stylesWithLigatures.includes(style) &&
          (tone !== undefined || !glyph.data.equals(first.glyph.data)),
      ),
    ),
    ...warning('lose their second tone', (variants) =>
      variants.some(
        ({ style, tone }, at) => tone && (at === 0 || stylesWithLigatures.includes(style)),
      ),
    ),
  ];
}
