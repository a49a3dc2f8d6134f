import { isDeepStrictEqual } from 'node:util';
import { plural } from '../../base/text/figures.ts';
import { ensure, once } from '../../base/timing/compute-once.ts';
import type { Icon } from '../../providers/contract.ts';
import type { ClassFindings, ClassUse } from '../scan/classes.ts';
import type { Place } from '../../base/text/source-text.ts';
import type { Reporter } from '../../base/errors/reporter.ts';
import { familiesOf, offeredStyles } from './families.ts';
import type { Findings } from './scan-for-uses.ts';
import { allowedStyles, excluder, findIcon, renamed, type Selected } from './listed-icons.ts';
import { orderedStyles, type OpenSource } from './open-sources.ts';
import { didYouMean } from '../../base/errors/did-you-mean.ts';

export function placeLabel({ file, line }: Place): string {
  return `${file}:${line}`;
}

/** The first place, and how many more there are. */
export function placesLabel(places: Place[]): string {
  const others = new Set(places.map(placeLabel)).size - 1;
  return placeLabel(places[0]) + (others > 0 ? ` and ${plural(others, 'more place')}` : '');
}

/** The uses of each class, in the order of their first appearance. */
export function byClass(uses: ClassUse[]): Map<string, ClassUse[]> {
  const grouped = new Map<string, ClassUse[]>();
  for (const use of uses) ensure(grouped, use.className, () => []).push(use);
  return grouped;
}

/** The styles that these uses call for, of those that the source offers. */
export function stylesUsed(
  { source, icon }: Pick<Found, 'source' | 'icon'>,
  uses: ClassUse[] | undefined,
  scripted: ReadonlySet<string>,
  styleOf: (className: string) => string | undefined,
): string[] {
  const offered = orderedStyles([source]).filter((style) =>
    allowedStyles(source, icon).includes(style),
  );
  return stylesAmong(offered, uses, scripted, styleOf);
}

/** `offered` has the default style first. */
function stylesAmong(
  offered: string[],
  uses: ClassUse[] | undefined,
  scripted: ReadonlySet<string>,
  styleOf: (className: string) => string | undefined,
): string[] {
  if (!uses || uses.some(({ styles }) => !styles)) return offered;
  const offeredStyleFor = (className: string): string =>
    offered.find((style) => style === styleOf(className)) ?? offered[0];
  const wanted = new Set([
    ...uses.flatMap(({ styles = [] }) => styles.map(offeredStyleFor)),
    ...[...scripted].map(styleOf),
  ]);
  return offered.filter((style) => wanted.has(style));
}

/** The most warnings of one kind. The last of them sums up the rest. */
const MAX_SIMILAR_WARNINGS = 8;

/** `safe` lists the prefixes whose classes draw even if the scan misses them. */
export function warnOfDynamicNames(
  { classes, names, ligatures }: Findings,
  safe: string[],
  reporter: Reporter,
): void {
  const warn = (places: Place[], what: string): void =>
    reporter.warn(
      `${placesLabel(places)}: ${what} at run time, so the scan cannot see it. ` +
        'Safelist its names in a source\'s "icons", then mark the line with an iconweld-ignore comment.',
    );
  const groups = new Map<string, Place[]>();
  for (const use of classes.dynamic)
    if (!safe.some((prefix) => use.start.startsWith(`${prefix}-`)))
      ensure(groups, `"${use.start}..." is built`, () => []).push(use);
  for (const place of [...names.dynamic, ...ligatures.dynamic])
    ensure(groups, "this icon's name comes", () => []).push(place);
  for (const [what, places] of groups) {
    const shownCount =
      places.length > MAX_SIMILAR_WARNINGS ? MAX_SIMILAR_WARNINGS - 1 : places.length;
    for (const place of places.slice(0, shownCount)) warn([place], what);
    if (shownCount < places.length) warn(places.slice(shownCount), what);
  }
}

interface Found {
  source: OpenSource;
  icon: Icon;
  asked: string;
  name: string;
}

/**
 * Whether a source with `asStyle` merely repeats another source's icon. Phosphor's bold source also
 * has the regular `house`, which must not pass for bold when `rename` finds no bold one.
 */
function isUnrenamedDuplicate({ source, icon, asked, name }: Found, others: Found[]): boolean {
  const { asStyle, rename, group } = source;
  if (asStyle === undefined || !rename || asked !== name) return false;
  return others.some(
    (other) =>
      other.source.group === group &&
      !other.source.rename &&
      isDeepStrictEqual(other.icon.glyph(other.icon.styles[0]), icon.glyph(asStyle)),
  );
}

/** Looks up the icon that a name referred to in earlier builds. */
export interface NameOwners {
  ownerOf(name: string): { sourceId: string; name: string } | undefined;
}

/**
 * Returns a function that finds the icon for a name in markup. It tries the icon that the name
 * meant in earlier builds, then the first source that has the name, then the source that its suffix
 * names. With `asStyle`, the icon may come from several sources.
 */
export function resolver(
  sources: OpenSource[],
  published: NameOwners,
): (name: string) => Found[] | undefined {
  const lookUps = sources.map((source) => {
    const isExcluded = excluder(source);
    const { rename, catalogue, icons = [] } = source;
    const oldNames = once(() => {
      const candidates =
        typeof rename === 'function' ? [...catalogue.names(), ...icons] : Object.keys(rename ?? {});
      const pairs = candidates.map((old) => [renamed(source, old), old] as const);
      // With `asStyle`, `house-bold` renamed to `house` wins over the set's own `house`.
      const changed = source.asStyle ? pairs.filter(([name, old]) => name !== old) : [];
      return new Map([...pairs, ...changed]);
    });
    return (name: string): Found | undefined => {
      const asked = oldNames().get(name) ?? name;
      const icon =
        isExcluded(asked) || renamed(source, asked) !== name
          ? undefined
          : findIcon(catalogue, asked);
      return icon && allowedStyles(source, icon).length > 0
        ? { source, icon, asked, name }
        : undefined;
    };
  });
  const isKeywordMatch = ({ source, icon, asked }: Found): boolean =>
    Boolean(source.catalogue.looseAliases) &&
    icon.name !== asked.replaceAll('_', '-') &&
    !source.icons?.includes(asked);
  const firstWith = (name: string): Found | undefined => {
    const owner = published.ownerOf(name);
    for (const [index, { group }] of sources.entries()) {
      const found = group.id === owner?.sourceId && lookUps[index](owner.name);
      if (found) return found;
    }
    let keywordMatch: Found | undefined;
    for (const lookUp of lookUps) {
      const found = lookUp(name);
      if (found && !isKeywordMatch(found)) return found;
      keywordMatch ??= found;
    }
    const suffixed = ['id', 'prefix'].flatMap((kind) =>
      sources.flatMap(({ group, catalogue }, index) => {
        const suffix = `-${kind === 'id' ? group.id : catalogue.prefix}`;
        return (name.endsWith(suffix) && lookUps[index](name.slice(0, -suffix.length))) || [];
      }),
    );
    return suffixed[0] ?? keywordMatch;
  };
  const hasNamedStyles = sources.some(({ asStyle }) => asStyle !== undefined);
  return (name) => {
    const first = firstWith(name);
    if (!first || !hasNamedStyles || isKeywordMatch(first)) return first && [first];
    const all = lookUps.flatMap((lookUp) => lookUp(first.name) ?? []);
    const families = familiesOf(
      all.filter((one) => !isKeywordMatch(one) && !isUnrenamedDuplicate(one, all)),
    );
    const family = families.find((one) =>
      one.some(({ source }) => source.group === first.source.group),
    );
    // A package that only adds a style to another package's icon cannot be selected by its suffix.
    const isOnlyAStyle = first.name !== name && family?.[0].source.group !== first.source.group;
    return isOnlyAStyle && !published.ownerOf(name) ? undefined : family;
  };
}

/**
 * Maps each non-ASCII icon name to its ASCII name, which gets a suffix if an earlier source has it
 * too.
 */
export function namesBySpelling(sources: OpenSource[]): Map<string, string> {
  const names = new Map<string, string>();
  sources.forEach(({ catalogue, group }, index) => {
    for (const [name, letters] of catalogue.spellings ?? []) {
      const isTaken = sources.slice(0, index).some((other) => findIcon(other.catalogue, name));
      ensure(names, letters, () => (isTaken ? `${name}-${group.id}` : name));
    }
  });
  return names;
}

/**
 * Selects the icons that are used as classes with the build's own prefix, or listed in the option
 * `icons`.
 */
export function selectScanned(
  sources: OpenSource[],
  { uses, scripted }: ClassFindings,
  {
    prefix,
    safelist,
    strict,
    published,
  }: { prefix: string; safelist: string[]; strict: boolean; published: NameOwners },
  reporter: Reporter,
): Selected[] {
  const resolve = resolver(sources, published);
  const order = orderedStyles(sources);
  const allNames = once(() => sources.flatMap(({ catalogue }) => catalogue.names()));
  const own = byClass(uses.filter(({ className }) => className.startsWith(`${prefix}-`)));
  for (const name of safelist) ensure(own, `${prefix}-${name}`, () => []);
  return [...own].flatMap(([className, places]): Selected[] => {
    const writtenAs = className.slice(prefix.length + 1);
    const family = resolve(writtenAs);
    const isSafelisted = safelist.includes(writtenAs);
    if (!family) {
      const hint = didYouMean(writtenAs, allNames());
      const labels = places
        .filter(({ silent }) => !silent)
        .slice(0, 20)
        .map(placeLabel);
      for (const label of isSafelisted ? [...labels, 'The option "icons"'] : labels) {
        reporter.miss(
          `${label}: no source has the icon "${writtenAs}".${hint || ' Add a source that has it.'}`,
          strict,
        );
      }
      return [];
    }
    const styleOf = (styleClass: string): string => styleClass.slice(prefix.length + 1);
    const [found] = family;
    const known = isSafelisted ? undefined : places;
    const styles =
      family.length === 1
        ? stylesUsed(found, known, scripted, styleOf)
        : stylesAmong(
            order.filter((style) => offeredStyles(family).includes(style)),
            known,
            scripted,
            styleOf,
          );
    const lacking = places.find(
      (place) =>
        place.styles?.length === 1 && place.styles[0] && !styles.includes(styleOf(place.styles[0])),
    );
    if (lacking && !lacking.silent) {
      reporter.warn(
        `${placeLabel(lacking)}: "${writtenAs}" of ${found.source.catalogue.fontName} has no ${lacking.styles?.[0]}, ` +
          `so its ${styles[0]} style stands in. To take it from another source, add that source's prefix to its name.`,
      );
    }
    const use = { explicit: true, writtenAs: [writtenAs], places };
    if (family.length === 1) return [{ ...found, styles, ...use }];
    return family
      .map((one) => ({
        family,
        ...one,
        ...use,
        styles: offeredStyles([one]).filter((style) => styles.includes(style)),
      }))
      .filter((one) => one.styles.length > 0);
  });
}
