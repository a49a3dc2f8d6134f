import { ConfigError } from '../../base/errors/errors.ts';
import type { Icon } from '../../providers/contract.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { canJoin, type Offered } from '../select/families.ts';
import type { Drawn } from './draw.ts';

export interface Joined extends Drawn {
  /** The icon is in a source's `icons` list, whether or not the scan also found it. */
  listed: boolean;
  /** In a build with `asStyle`: the icon from each contributing source. */
  parts?: Drawn[];
}

/**
 * Merges the styles of an icon that several providers of one package supply. With `asStyle`, icons
 * from different packages are merged too.
 */
export function joinRepeats(drawn: Drawn[]): Joined[] {
  const hasNamedStyles = drawn.some(({ source }) => source.asStyle !== undefined);
  const byName = new Map<string, Joined>();
  for (const icon of drawn) {
    const key = `${icon.source.group.id}:${icon.name}`;
    const first = byName.get(key);
    const added = icon.variants.filter(({ style, key: drawing }) => {
      const sameStyle = first?.variants.find((variant) => variant.style === style);
      if (!first || !sameStyle) return true;
      if (sameStyle.key === drawing) return false;
      throw collisionError(partWith(first, style), icon, style);
    });
    const joined = first ?? { listed: false, ...icon, variants: [], writtenAs: [], places: [] };
    joined.variants.push(...added);
    joined.writtenAs?.push(...(icon.writtenAs ?? []));
    for (const place of icon.places ?? []) joined.places?.push(place);
    joined.listed ||= !icon.writtenAs;
    if (hasNamedStyles) {
      joined.parts ??= [];
      joined.parts.push(icon);
    }
    byName.set(key, joined);
  }
  return hasNamedStyles ? joinPackages([...byName.values()]) : [...byName.values()];
}

/** The part of a joined icon that supplied this style. */
export function partWith(icon: Joined, style: string): Drawn {
  return icon.parts?.find(({ variants }) => variants.some((one) => one.style === style)) ?? icon;
}

/** The parts of a joined icon, one per source. */
export function partsOf(icon: Joined): Drawn[] {
  const parts = icon.parts ?? [icon];
  return parts.filter(
    (part, index) => parts.findIndex(({ source }) => source === part.source) === index,
  );
}

/** The icon's parts, plus those that the scan would add if other styles were used. */
export function familyOf(icon: Joined): Offered[] {
  return (icon.parts ?? [icon]).flatMap((part) => part.family ?? part);
}

function collisionError(first: Drawn, second: Drawn, style: string): ConfigError {
  const a = first.source;
  const b = second.source;
  if (a !== b && (a.asStyle ?? b.asStyle) !== undefined) {
    return new ConfigError(
      `sources[${a.index}] and sources[${b.index}] both give "${second.name}" in the style "${style}". ` +
        'Give one another "asStyle", or use "rename" or "exclude".',
    );
  }
  return new ConfigError(
    `Two different icons of ${b.catalogue.fontName}, "${first.asked}" and ` +
      `"${second.asked}", are both named "${second.name}". Give one another name with "rename".`,
  );
}

function joinPackages(icons: Joined[]): Joined[] {
  const byName = new Map<string, Joined[]>();
  const kept = icons.filter((icon) => {
    const earlier = ensure(byName, icon.name, () => []);
    const isFromSamePackage = (other: Joined): boolean =>
      familyOf(other).some(({ source }) => source.group === icon.source.group) &&
      !other.variants.some(({ style }) => icon.variants.some((one) => one.style === style));
    const first =
      earlier.find(isFromSamePackage) ??
      earlier.find((other) => canJoin(familyOf(other), familyOf(icon)));
    if (!first) {
      earlier.push(icon);
      return true;
    }
    first.variants.push(...icon.variants);
    first.parts?.push(...(icon.parts ?? []));
    first.writtenAs?.push(...(icon.writtenAs ?? []));
    for (const place of icon.places ?? []) first.places?.push(place);
    first.listed ||= icon.listed;
    return false;
  });
  for (const icon of kept) if (partsOf(icon).length > 1) icon.icon = combinedIcon(icon);
  return kept;
}

/** The first source's icon, with each style delegated to the source that supplied it. */
function combinedIcon(joined: Joined): Icon {
  const { name, codePoint, pinned, file } = joined.icon;
  const styles = joined.variants.map(({ style }) => style);
  const packageOf = (style: string): string => partWith(joined, style).source.catalogue.packageInfo;
  return {
    name,
    styles,
    codePoint,
    pinned,
    file,
    glyph: (style) => partWith(joined, style).icon.glyph(style),
    svg: (style) => partWith(joined, style).icon.svg?.(style),
    details() {
      const all = partsOf(joined).map(({ icon }) => icon.details?.() ?? {});
      const packages = Object.fromEntries(styles.map((style) => [style, packageOf(style)]));
      const isMixed = new Set(Object.values(packages)).size > 1;
      return {
        aliases: [...new Set(all.flatMap(({ aliases = [] }) => aliases))],
        keywords: [...new Set(all.flatMap(({ keywords = [] }) => keywords))],
        meta: { ...all[0].meta, ...(isMixed && { packageInfoByStyle: packages }) },
      };
    },
  };
}
