import { licenseText } from './licenses.ts';
import type { Miss, Plan } from './plan.ts';

/** What callers are told of a build, as plain data. */
export interface BuildFacts {
  prefix: string;
  fontName: string;
  fontFileName: string;
  license: string | null;
  icons: string[];
  bytes: Plan['bytes'];
  /** The vendors' stylesheets that ours stands in for, gzipped. */
  replacedCssBytes: number;
  misses: Miss[];
  /** The stylesheet holds the fonts. */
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
    inline: settings.inline,
    warnings,
  };
}
