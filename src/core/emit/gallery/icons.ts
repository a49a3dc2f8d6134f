import { hex } from '../../../base/text/code-points.ts';
import { ownIcons } from '../markup.ts';
import { sourcesOf, type Plan, type PlannedIcon, type Variant } from '../plan.ts';
import type { GalleryExtras, GalleryIcon, GalleryStyle, IconWords } from './page-data.ts';
import { shadeOf } from './shade.ts';

type LigatureClasses = (icon: PlannedIcon, variant: Variant) => string | undefined;

export function galleryIcons(plan: Plan): GalleryIcon[] {
  const ligatureClasses = ligatureClassesIn(plan);
  return plan.icons.map((planned) => {
    const owners = sourcesOf(planned);
    const styles = planned.variants.map((variant, index): GalleryStyle => {
      const { style, codePoint, glyph, markup } = variant;
      const ems = Math.ceil((100 * glyph.advance) / glyph.unitsPerEm) / 100;
      const extras: GalleryExtras = {
        classes: markup?.classes,
        text: markup?.text,
        ligatureClasses: ligatureClasses(planned, variant),
        ems: ems > 1 ? ems : undefined,
        mirrorInRtl: planned.mirrorInRtl,
        shade: shadeOf(glyph),
      };
      const basics = [style, hex(codePoint), plan.sources.indexOf(owners[index])] as const;
      return Object.values(extras).some(Boolean) ? [...basics, extras] : [...basics];
    });
    return [planned.name, styles, wordsOf(planned)];
  });
}

function wordsOf({ name, icon, source, deprecatedNames }: PlannedIcon): IconWords {
  const { aliases, keywords } = icon.details?.() ?? {};
  return {
    originalName: icon.name === name ? undefined : icon.name,
    spelling: source.catalogue.spellings?.get(icon.name),
    deprecatedNames,
    aliases: aliases?.length ? aliases : undefined,
    keywords: keywords?.length ? keywords : undefined,
  };
}

/**
 * Finds the classes with which an icon's name draws as a ligature. A ligature is a single glyph, in
 * the merged font or in the font of a style that every icon has.
 */
function ligatureClassesIn(plan: Plan): LigatureClasses {
  const { prefix, ligatures, merge } = plan.settings;
  if (!ligatures) return () => undefined;
  const own = ownIcons(plan);
  const stylesWithLigatures = plan.styles.filter((style) =>
    own.every(({ variants }) => variants.some((variant) => variant.style === style)),
  );
  return ({ variants }, variant) => {
    const { style, markup, tone } = variant;
    if (markup || tone) return undefined;
    if (merge) return variant === variants[0] ? prefix : undefined;
    if (style === plan.faces[0].style) return prefix;
    return stylesWithLigatures.includes(style) ? `${prefix} ${prefix}-${style}` : undefined;
  };
}
