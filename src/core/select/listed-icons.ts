import { ConfigError } from '../../base/errors/errors.ts';
import type { Catalogue, Icon } from '../../providers/contract.ts';
import { safeName } from '../../base/text/safe-name.ts';
import { compareText } from '../../base/text/strings.ts';
import type { Reporter } from '../../base/errors/reporter.ts';
import type { OpenSource } from './open-sources.ts';
import { didYouMean } from '../../base/errors/did-you-mean.ts';
import { show } from '../../base/options/validate.ts';
import type { Place } from '../../base/text/source-text.ts';

export const ALL_ICONS = '__all__';

/** An icon that is to be in the build. */
export interface Selected {
  source: OpenSource;
  icon: Icon;
  asked: string;
  /** The name after `rename`, but before any collision suffix. */
  name: string;
  styles: string[];
  /** The user asked for the icon by name, and so is warned if any of its styles is missing. */
  explicit: boolean;
  /** For a scanned icon: its names in the markup. A collision never changes these. */
  writtenAs?: string[];
  /** Where the scan found it. */
  places?: Place[];
  /** For a scanned icon under `asStyle`: each source that has a style of it, used or not. */
  family?: { source: OpenSource; icon: Icon }[];
}

/** Finds an icon by name or alias, and accepts `_` for `-`. */
export function findIcon(catalogue: Catalogue, name: string): Icon | undefined {
  return catalogue.find(name) ?? catalogue.find(name.replaceAll('_', '-'));
}

/** The icons that a source lists. */
export function selectListed(source: OpenSource, reporter: Reporter, scans: boolean): Selected[] {
  const {
    catalogue,
    icons = catalogue.wholeByDefault && !scans ? [ALL_ICONS] : [],
    strict,
  } = source;
  const wanted = new Map<string, boolean>();
  for (const name of icons) {
    const implied =
      name === ALL_ICONS
        ? catalogue.names()
        : (catalogue.companions?.(name.replaceAll('_', '-')) ?? []);
    if (name !== ALL_ICONS) wanted.set(name, true);
    for (const other of implied) wanted.set(other, wanted.get(other) ?? false);
  }
  const isExcluded = excluder(source);
  const selected = [...wanted].flatMap(([asked, explicit]): Selected[] => {
    if (isExcluded(asked)) return [];
    const icon = findIcon(catalogue, asked);
    if (!icon) {
      const hint = didYouMean(asked, catalogue.names()) || ' Check its name.';
      reporter.miss(`${catalogue.fontName} has no icon "${asked}".${hint}`, strict);
      return [];
    }
    const styles = allowedStyles(source, icon);
    if (styles.length > 0)
      return [{ source, icon, asked, name: renamed(source, asked), styles, explicit }];
    if (explicit && source.asStyle !== undefined) {
      reporter.miss(
        `"${asked}" of ${catalogue.fontName} has no ${source.formerStyle} style, which the option ` +
          `"styles" picks for "${source.asStyle}". Take it from another source.`,
        strict,
      );
    } else if (explicit) {
      reporter.miss(
        `"${asked}" of ${catalogue.fontName} comes in ${icon.styles.join(', ')}, which the option ` +
          `"styles" leaves out. Add one of those styles.`,
        strict,
      );
    }
    return [];
  });
  return source.sort ? selected.toSorted((a, b) => compareText(a.name, b.name)) : selected;
}

export function allowedStyles({ styles }: OpenSource, icon: Icon): string[] {
  return icon.styles.filter((style) => styles?.includes(style) ?? true);
}

/** In a pattern, `*` stands for any text, and `-` and `_` for each other. */
export function nameMatcher(patterns: string[]): (name: string) => boolean {
  if (patterns.length === 0) return () => false;
  const sources = patterns.map((pattern) =>
    pattern.replace(/[^a-z\d]/gi, (character) => {
      if (character === '*') return '.*';
      return '-_'.includes(character) ? '[-_]' : `\\${character}`;
    }),
  );
  const expression = new RegExp(`^(?:${sources.join('|')})$`);
  return (name) => expression.test(name);
}

export function excluder({ exclude, catalogue }: OpenSource): (name: string) => boolean {
  if (exclude.length === 0) return () => false;
  const matches = nameMatcher(exclude);
  return (name) => matches(name) || matches(catalogue.spellings?.get(name) ?? name);
}

export function renamed({ rename, catalogue }: OpenSource, asked: string): string {
  const listed =
    typeof rename === 'object' && Object.hasOwn(rename, asked) ? rename[asked] : undefined;
  const name: unknown = (typeof rename === 'function' ? rename(asked) : listed) ?? asked;
  if (typeof name === 'string') return safeName(name);
  throw new ConfigError(
    `The option "rename" of ${catalogue.fontName} gave ${show(name)} for "${asked}". Return a string.`,
  );
}
