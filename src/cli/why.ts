import { compile } from '../core/compile.ts';
import { partsOf, partWith } from '../core/plan/join.ts';
import { placeLabel } from '../core/select/scanned-icons.ts';
import { ALL_ICONS } from '../core/select/listed-icons.ts';
import { didYouMean } from '../base/errors/did-you-mean.ts';
import { IconweldError } from '../base/errors/errors.ts';
import { jobOfFlags, type JobFlags } from './job.ts';
import { print } from './terminal.ts';

export async function why(text: string, flags: JobFlags): Promise<void> {
  const job = await jobOfFlags([], { ...flags, strict: false, formats: 'ttf' });
  const { named, plan } = await compile({ ...job, onWarning() {} });
  const matches = named.filter((icon) =>
    partsOf(icon).some(({ asked, source: { group, catalogue } }) =>
      [
        icon.finalName,
        asked,
        `${plan.settings.prefix}-${icon.finalName}`,
        `${group.id}:${asked}`,
        `${catalogue.prefix}:${asked}`,
        `${catalogue.prefix}-${asked}`,
      ].includes(text),
    ),
  );
  if (matches.length === 0) {
    throw new IconweldError(
      `"${text}" is not in the build.${didYouMean(
        text,
        named.map(({ finalName }) => finalName),
      )}`,
    );
  }
  // An icon whose styles come from several sources is printed once for each source.
  const perSource = matches.flatMap((icon) =>
    partsOf(icon)
      .map(({ source, asked }) => ({
        ...icon,
        source,
        asked,
        variants: icon.variants.filter(({ style }) => partWith(icon, style).source === source),
      }))
      .filter(({ variants }) => variants.length > 0),
  );
  for (const { finalName, asked, source, variants, listed, places = [] } of perSource) {
    print(
      `${finalName}: ${source.catalogue.packageInfo}, ${variants.map(({ style }) => style).join(', ')}`,
    );
    const { icons = [ALL_ICONS], catalogue } = source;
    const listedCompanion = icons.find((name) => catalogue.companions?.(name).includes(asked));
    const isSafelisted = job.options.icons?.some(
      (name) => [asked, finalName].includes(name) || catalogue.spellings?.get(asked) === name,
    );
    if (isSafelisted || (listed && icons.includes(asked)))
      print('  listed in the config\'s "icons"');
    else if (listed && listedCompanion) print(`  taken along with "${listedCompanion}"`);
    else if (listed && icons.includes(ALL_ICONS) && (source.icons || places.length === 0))
      print('  the config takes every icon of this source');
    for (const place of new Set(places.map(placeLabel))) print(`  ${place}`);
  }
}
