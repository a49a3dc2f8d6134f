import type { OutputFile, Plan, PlannedSource } from './plan.ts';

/** The package's licence text, after a note that says what it covers. */
export function licenseText({
  catalogue: { license, packageInfo },
}: PlannedSource): string | undefined {
  if (!license) return undefined;
  return [
    license.attribution,
    `From ${packageInfo}. The fonts hold a subset of its icons, converted by iconweld.`,
    '',
    license.text,
  ].join('\n');
}

export function emitLicenses({ sources, combined }: Plan): OutputFile[] {
  return sources.flatMap((source) => {
    const data = licenseText(source);
    const name = combined ? `font_licenses/${source.fontFileName}-LICENSE` : 'LICENSE';
    return data === undefined ? [] : [{ name, data }];
  });
}
