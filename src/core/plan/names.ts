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
import { otherSpellingOf } from './spellings.ts';
import type { Workspace } from './workspace.ts';

export interface Named extends Joined {
  finalName: string;
  deprecatedNames?: string[];
  otherSpelling?: string;
}

export interface Names {
  /** The icons that use the build's own prefix. */
  own: Named[];
  /** The icons that use their vendors' classes. */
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
  const own = assignNames(drawn.filter(isOwn), new Set(classes), published, reporter);
  const aliases = aliasTargets(job.options.aliases);
  for (const finalName of ligatures ? [...namesOf(own), ...aliases.keys()] : []) {
    if (finalName.length > MAX_LIGATURE_LETTERS)
      reporter.miss(
        `"${finalName}" is too long for a ligature. Give it a name of at most ${MAX_LIGATURE_LETTERS} characters with "rename".`,
        strict,
      );
  }
  for (const loss of ligatureLosses(own, job.options)) reporter.warn(loss);
  // Vendor icons keep the vendor's classes, so a suffix only tells their metadata entries apart.
  const vendors = assignNames(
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
  const taken = new Set([...namesOf(own), ...aliases.keys(), ...classes]);
  for (const icon of own) {
    const spelling = otherSpellingOf(icon);
    if (spelling === undefined || taken.has(spelling)) continue;
    icon.otherSpelling = spelling;
    taken.add(spelling);
  }
  return { own, vendors };
}

/**
 * Gives each icon a unique class name. If two sources have the name, or it is a style or helper
 * class, the source's prefix is appended, unless the markup uses the name without it. Icons in the
 * lock file are named first, so that new icons cannot change their names.
 */
function assignNames(
  drawn: Drawn[],
  classes: ReadonlySet<string>,
  published: PublishedNames,
  reporter?: Reporter,
): Named[] {
  const icons = joinRepeats(drawn);
  const holders = new Map<string, Joined[]>();
  const reserve = (name: string, icon: Joined): void =>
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
      // A version 1 lock file does not say whether this icon once got a suffix because of a since
      // removed icon, so both names are kept.
      const formerRivals = rivals.length > 0 ? [] : published.unrecordedRivals(icon);
      const prefixes = formerRivals.map((id) => id.replace(/-?\d+$/, ''));
      return formerRivals.length > 0 ? [icon.name, suffixed(icon, prefixes)] : [icon.name];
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
  const assign = (icon: Joined, names: string[]): void => {
    given.set(icon, names);
    for (const name of names) if (name !== icon.name) reserve(name, icon);
  };

  for (const icon of icons) for (const name of icon.writtenAs ?? []) reserve(name, icon);
  const listed = icons.filter((icon) => icon.listed);
  for (const icon of listed) {
    const kept = published.recordedFor(icon).filter((name) => isFreeFor(name, icon));
    if (kept.length > 0) assign(icon, kept);
  }
  for (const icon of given.keys()) reserve(icon.name, icon);
  for (const isKnown of [true, false]) {
    const waiting = listed.filter((icon) => !given.has(icon) && published.has(icon) === isKnown);
    for (const icon of waiting) reserve(icon.name, icon);
    for (const icon of waiting) assign(icon, listedNames(icon));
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
