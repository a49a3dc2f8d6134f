import { ConfigError } from '../../base/errors/errors.ts';
import type { Icon } from '../../providers/contract.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { canJoin, type Offered } from '../select/families.ts';
import type { Drawn } from './draw.ts';

export interface Joined extends Drawn {
  /** A list has it, whether or not the scan found it too. */
  listed: boolean;
  /** In a build with `asStyle`: what each source gave. */
  parts?: Drawn[];
}

/** One icon from two providers of the same package has the styles of both. `asStyle` joins packages too. */
export function joinRepeats(drawn: Drawn[]): Joined[] {
  const hasNamedStyles = drawn.some(({ source }) => source.asStyle !== undefined);
  const byName = new Map<string, Joined>();
  for (const icon of drawn) {
    const key = `${icon.source.group.id}:${icon.name}`;
    const first = byName.get(key);
    const added = icon.variants.filter(({ style, key: drawing }) => {
      const twin = first?.variants.find((variant) => variant.style === style);
      if (!first || !twin || twin.key === drawing) return !twin;
      throw clash(partWith(first, style), icon, style);
    });
    const joined = first ?? { listed: false, ...icon, variants: [], writtenAs: [], places: [] };
    joined.variants.push(...added);
    joined.writtenAs?.push(...(icon.writtenAs ?? []));
    for (const place of icon.places ?? []) joined.places?.push(place);
    joined.listed ||= !icon.writtenAs;
    if (hasNamedStyles) (joined.parts ??= []).push(icon);
    byName.set(key, joined);
  }
  return hasNamedStyles ? joinPackages([...byName.values()]) : [...byName.values()];
}

/** The source's icon that gave a style. */
export function partWith(icon: Joined, style: string): Drawn {
  return icon.parts?.find(({ variants }) => variants.some((one) => one.style === style)) ?? icon;
}

/** Each source that gave a style, once. */
export function partsOf(icon: Joined): Drawn[] {
  const parts = icon.parts ?? [icon];
  return parts.filter(
    (part, index) => parts.findIndex(({ source }) => source === part.source) === index,
  );
}

/** Its parts, and those that the scan would add for other styles. */
export function familyOf(icon: Joined): Offered[] {
  return (icon.parts ?? [icon]).flatMap((part) => part.family ?? part);
}

function clash(first: Drawn, second: Drawn, style: string): ConfigError {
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
    const isKin = (other: Joined): boolean =>
      familyOf(other).some(({ source }) => source.group === icon.source.group) &&
      !other.variants.some(({ style }) => icon.variants.some((one) => one.style === style));
    const first =
      earlier.find(isKin) ?? earlier.find((other) => canJoin(familyOf(other), familyOf(icon)));
    if (!first) return earlier.push(icon);
    first.variants.push(...icon.variants);
    first.parts?.push(...(icon.parts ?? []));
    first.writtenAs?.push(...(icon.writtenAs ?? []));
    for (const place of icon.places ?? []) first.places?.push(place);
    first.listed ||= icon.listed;
    return false;
  });
  for (const icon of kept) if (partsOf(icon).length > 1) icon.icon = wholeIcon(icon);
  return kept;
}

/** The first source's icon, with each style from the source that gave it. */
function wholeIcon(joined: Joined): Icon {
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
