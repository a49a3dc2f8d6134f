import { licenseText } from './licenses.ts';
import type { Plan } from './plan.ts';

/** What callers are told of a build, as plain data. */
export interface BuildFacts {
  prefix: string;
  fontName: string;
  fontFileName: string;
  license: string | null;
  icons: string[];
  bytes: Plan['bytes'];
  warnings: string[];
}

export function factsOf(
  { settings, sources, combined, icons, bytes }: Plan,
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
    warnings,
  };
}
