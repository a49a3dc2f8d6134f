import type { Font, OutputFile, Plan } from './plan.ts';

/** The distinct fonts that are written as files. */
export function fontsOf({ faces, vendors }: Pick<Plan, 'faces' | 'vendors'>): Font[] {
  const vendorFonts = vendors.flatMap(({ rules }) => rules.flatMap(({ font }) => font ?? []));
  return [
    ...faces.flatMap(({ fonts }) => fonts.filter(({ embedded }) => !embedded)),
    ...new Set(vendorFonts),
  ];
}

export function emitWebfonts(plan: Plan): OutputFile[] {
  return fontsOf(plan).flatMap(({ files }) => files.map(({ name, data }) => ({ name, data })));
}
