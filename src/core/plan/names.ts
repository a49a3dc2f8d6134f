import { helperClasses } from '../emit/stylesheets/compiled-scss.ts';
import { ligatureLosses } from './ligature-losses.ts';
import { MAX_LIGATURE_LETTERS } from '../../font/gsub.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { numbered } from '../../base/text/safe-name.ts';
import { aliasTargets } from '../config/aliases.ts';
import type { Reporter } from '../../base/errors/reporter.ts';
import { orderedStyles } from '../select/open-sources.ts';
import type { Selection } from '../select/select.ts';
import type { Drawn } from './draw.ts';
import { joinRepeats, type Joined } from './join.ts';
import { oldNamesOf } from './old-names.ts';
import { PublishedNames } from './published-names.ts';
import type { Workspace } from './workspace.ts';

export interface Named extends Joined {
  finalName: string;
  deprecatedNames?: string[];
}

export interface Names {
  /** Under the build's own prefix. */
  own: Named[];
  /** Under their vendors' classes. */
  vendors: Named[];
}

const namesOf = (icons: Named[]): string[] => icons.map(({ finalName }) => finalName);

export function nameIcons(
  drawn: Drawn[],
  { sources, isScannable = () => false }: Selection,
  published: PublishedNames,
  { job, reporter }: Workspace,
): Names {
  const { cssChoices, ligatures, strict } = job.options;
  const isOwn = ({ source }: Drawn): boolean => sources.includes(source);
  const classes = job.hasOwnClasses
    ? []
    : [...orderedStyles(sources), ...helperClasses(cssChoices)];
  const own = giveNames(drawn.filter(isOwn), new Set(classes), published, reporter);
  const aliases = aliasTargets(job.options.aliases);
  for (const finalName of ligatures ? [...namesOf(own), ...aliases.keys()] : []) {
    if (finalName.length > MAX_LIGATURE_LETTERS)
      reporter.miss(
        `"${finalName}" is too long for a ligature. Give it a name of at most ${MAX_LIGATURE_LETTERS} characters with "rename".`,
        strict,
      );
  }
  for (const loss of ligatureLosses(own, job.options)) reporter.warn(loss);
  // Here a suffix only tells metadata entries apart: the classes are the vendor's.
  const vendors = giveNames(
    drawn.filter((icon) => !isOwn(icon)),
    new Set(namesOf(own)),
    new PublishedNames(),
  );
  const oldNames = oldNamesOf(aliases, {
    own: namesOf(own),
    vendors: namesOf(vendors),
    classes: new Set(classes),
    isScannable,
  });
  for (const icon of own) icon.deprecatedNames = oldNames.get(icon.finalName);
  return { own, vendors };
}

/**
 * Gives each icon a class name of its own. A name that two sources have, or that is a style or
 * helper class, gets its source's prefix as a suffix, unless the markup has it without one.
 * Icons that the lock file knows are named first, as if the newcomers were not there.
 */
function giveNames(
  drawn: Drawn[],
  classes: ReadonlySet<string>,
  published: PublishedNames,
  reporter?: Reporter,
): Named[] {
  const icons = joinRepeats(drawn);
  const holders = new Map<string, Joined[]>();
  const hold = (name: string, icon: Joined): void =>
    void ensure(holders, name, () => []).push(icon);
  const rivalsFor = (name: string, icon: Joined): Joined[] =>
    holders.get(name)?.filter((other) => other !== icon) ?? [];
  const isFreeFor = (name: string, icon: Joined): boolean =>
    !classes.has(name) && rivalsFor(name, icon).length === 0;
  const renames: string[] = [];
  const suffixed = (icon: Joined, rivalPrefixes: string[]): string => {
    const { catalogue, group } = icon.source;
    const name = `${icon.name}-${rivalPrefixes.includes(catalogue.prefix) ? group.id : catalogue.prefix}`;
    if (icon.writtenAs?.includes(name)) return name;
    return numbered(name, (one) => classes.has(one) || holders.has(one));
  };
  const listedNames = (icon: Joined): string[] => {
    const rivals = rivalsFor(icon.name, icon);
    if (icon.writtenAs?.includes(icon.name) || isFreeFor(icon.name, icon)) {
      // Version 1 does not say whether a rival that is gone was ever built beside it, so both names work.
      const gone = rivals.length > 0 ? [] : published.unrecordedRivals(icon);
      const prefixes = gone.map((id) => id.replace(/-?\d+$/, ''));
      return gone.length > 0 ? [icon.name, suffixed(icon, prefixes)] : [icon.name];
    }
    const name = suffixed(
      icon,
      rivals.map(({ source }) => source.catalogue.prefix),
    );
    if (!icon.writtenAs?.includes(name))
      renames.push(`"${icon.name}" of ${icon.source.catalogue.fontName} is renamed to "${name}"`);
    return [name];
  };
  const given = new Map<Joined, string[]>();
  const give = (icon: Joined, names: string[]): void => {
    given.set(icon, names);
    for (const name of names) if (name !== icon.name) hold(name, icon);
  };

  for (const icon of icons) for (const name of icon.writtenAs ?? []) hold(name, icon);
  const listed = icons.filter((icon) => icon.listed);
  for (const icon of listed) {
    const kept = published.recordedFor(icon).filter((name) => isFreeFor(name, icon));
    if (kept.length > 0) give(icon, kept);
  }
  for (const icon of given.keys()) hold(icon.name, icon);
  for (const isKnown of [true, false]) {
    const waiting = listed.filter((icon) => !given.has(icon) && published.has(icon) === isKnown);
    for (const icon of waiting) hold(icon.name, icon);
    for (const icon of waiting) give(icon, listedNames(icon));
  }
  const named = icons.flatMap((icon) =>
    [...new Set([...(given.get(icon) ?? []), ...(icon.writtenAs ?? [])])].map(
      (finalName): Named => ({ finalName, ...icon }),
    ),
  );
  if (renames.length > 0) {
    reporter?.warn(
      'Some names collide with another icon or with a style or helper class. ' +
        `Use the new names, or choose your own with "rename".\n  ${renames.join('\n  ')}`,
    );
  }
  return named;
}
