import { licenseText } from './licenses.ts';
import type { Miss, Plan, VendorPlan } from './plan.ts';

/** A build's results as plain data, for callers and for the replay cache. */
export interface BuildFacts {
  prefix: string;
  fontName: string;
  fontFileName: string;
  license: string | null;
  icons: string[];
  bytes: Plan['bytes'];
  /** The gzipped size of the vendor stylesheets that ours replaces. */
  replacedCssBytes: number;
  misses: Miss[];
  keptRules: VendorPlan['keptRules'];
  /** True if the fonts are embedded in the stylesheet. */
  inline: boolean;
  warnings: string[];
}

export function factsOf(
  { settings, sources, combined, icons, bytes, vendors }: Plan,
  warnings: string[],
): BuildFacts {
  const { prefix, fontName, fontFileName } = settings;
  const license = (!combined && sources.length > 0 && licenseText(sources[0])) || null;
  return {
    prefix,
    fontName,
    fontFileName,
    license,
    icons: icons.map(({ name }) => name),
    bytes,
    replacedCssBytes: vendors.reduce((sum, one) => sum + (one.isStillLoaded ? 0 : one.cssBytes), 0),
    misses: vendors.flatMap(({ misses }) => misses),
    keptRules: vendors.flatMap(({ keptRules }) => keptRules),
    inline: settings.inline,
    warnings,
  };
}
