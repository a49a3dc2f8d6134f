import type { Markup, PlannedIcon, Variant } from './plan.ts';

/** The classes, and for a vendor's ligature font the text, that show one style of an icon. */
export function markupOf(
  prefix: string,
  { name, variants }: PlannedIcon,
  variant: Variant,
): Markup {
  const style = variant === variants[0] ? '' : ` ${prefix}-${variant.style}`;
  return variant.markup ?? { classes: `${prefix}${style} ${prefix}-${name}` };
}

/** The icons under the build's own prefix, as opposed to a vendor's classes. */
export function ownIcons({ icons }: { icons: PlannedIcon[] }): PlannedIcon[] {
  return icons.filter(({ variants }) => !variants[0].markup);
}

/** The icons, followed by a copy of each under each of its deprecated names. */
export function withOldNames(icons: PlannedIcon[]): (PlannedIcon & { newName?: string })[] {
  const renamed = icons.filter(({ deprecatedNames }) => deprecatedNames);
  return [
    ...icons,
    ...renamed.flatMap(({ deprecatedNames = [], otherSpelling: _, ...icon }) =>
      deprecatedNames.map((name) => ({ ...icon, name, newName: icon.name })),
    ),
  ];
}

/** As `withOldNames`, followed by a copy of each icon under its other spelling. */
export function withEveryName(icons: PlannedIcon[]): (PlannedIcon & { newName?: string })[] {
  return [
    ...withOldNames(icons),
    ...icons.flatMap((icon) => (icon.otherSpelling ? { ...icon, name: icon.otherSpelling } : [])),
  ];
}
