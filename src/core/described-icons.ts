import { markupOf } from '../emit/markup.ts';
import type { PlannedIcon, Variant } from '../emit/plan.ts';
import type { Compilation } from './compile.ts';
import type { Named } from './names.ts';

export interface DescribedIcon {
  named: Named;
  planned: PlannedIcon;
  /** The default style first. */
  styles: (Pick<Variant, 'style' | 'codePoint'> & { classes: string; text: string })[];
}

/** Each icon of a build: why it is there, and how to use it. */
export function describeIcons({ named, plan }: Compilation): DescribedIcon[] {
  return plan.icons.map((planned, index) => ({
    named: named[index],
    planned,
    styles: planned.variants.map((variant) => {
      const { classes, text = '' } = markupOf(plan.settings.prefix, planned, variant);
      return { style: variant.style, codePoint: variant.codePoint, classes, text };
    }),
  }));
}
