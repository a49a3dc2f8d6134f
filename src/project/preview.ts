import { wholeStylesheet } from '../core/emit/stylesheets/css.ts';
import { glyphPicture, glyphSvg } from '../core/emit/glyph-svg.ts';
import { markupOf } from '../core/emit/markup.ts';
import type { PlannedIcon, Variant } from '../core/emit/plan.ts';
import { fontsOf } from '../core/emit/webfonts.ts';
import { FORMATS } from '../font/formats.ts';
import type { Compilation } from '../core/compile.ts';
import type { Named } from '../core/plan/names.ts';

// What the studio and the MCP server show of a build that is only in memory.

export interface DescribedIcon {
  named: Named;
  planned: PlannedIcon;
  /** The default style first. */
  styles: (Pick<Variant, 'style' | 'codePoint'> & {
    classes: string;
    text: string;
    svg(): string;
  })[];
}

/** Each icon of a build: why it is there, and how to use it. */
export function describeIcons({ named, plan }: Compilation): DescribedIcon[] {
  return plan.icons.map((planned, index) => ({
    named: named[index],
    planned,
    styles: planned.variants.map((variant) => {
      const { classes, text = '' } = markupOf(plan.settings.prefix, planned, variant);
      return {
        style: variant.style,
        codePoint: variant.codePoint,
        classes,
        text,
        svg: () => glyphSvg(variant),
      };
    }),
  }));
}

export function pictureOf(
  { plan }: Compilation,
  finalName: string | undefined,
): string | undefined {
  const icon = plan.icons.find(({ name }) => name === finalName);
  return icon && glyphPicture(icon.variants[0], 64);
}

export function stylesheetOf({ plan }: Compilation, inline: boolean): string {
  return wholeStylesheet(plan, { ...(inline && { inline }), cssLayer: undefined }, 'expanded');
}

export function fontFilesOf({
  plan,
}: Compilation): { name: string; mimeType: string; data: Buffer }[] {
  return fontsOf(plan).flatMap(({ files }) =>
    files.map(({ name, format, data }) => ({ name, mimeType: FORMATS[format].mimeType, data })),
  );
}
