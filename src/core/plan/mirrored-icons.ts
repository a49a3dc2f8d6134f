import { didYouMean } from '../../base/errors/did-you-mean.ts';
import type { PlannedIcon } from '../emit/plan.ts';
import { nameMatcher } from '../select/listed-icons.ts';
import type { Workspace } from './workspace.ts';

/** An old name counts too, so that a renamed icon is still mirrored. */
const namesOf = ({ name, deprecatedNames = [] }: PlannedIcon): string[] => [
  name,
  ...deprecatedNames,
];

/** Marks the icons that the option `mirrorInRtl` names. */
export function markMirrored(icons: PlannedIcon[], { job, reporter }: Workspace): PlannedIcon[] {
  const { mirrorInRtl: patterns, scan } = job.options;
  if (!patterns) return icons;
  const names = icons.flatMap(namesOf);
  // A scan may find the icon later.
  for (const pattern of scan ? [] : patterns) {
    if (names.some(nameMatcher([pattern]))) continue;
    reporter.warn(
      `"mirrorInRtl" names "${pattern}", which is not in the build.${didYouMean(pattern, names)}`,
    );
  }

  const matches = nameMatcher(patterns);
  const named = icons.filter((icon) => namesOf(icon).some(matches));
  const ofVendors = named.filter(({ variants }) => variants[0].markup);
  if (ofVendors.length > 0) {
    reporter.warn(
      `"mirrorInRtl" cannot mirror icons that keep their vendor's classes: ${ofVendors.map(({ name }) => name).join(', ')}. ` +
        'Mirror them in your own CSS, or remove "vendorClasses".',
    );
  }
  const mirrored = new Set(named.filter(({ variants }) => !variants[0].markup));
  return icons.map((icon) => (mirrored.has(icon) ? { ...icon, mirrorInRtl: true } : icon));
}
