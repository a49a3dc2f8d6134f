import type { Icon } from '../../providers/contract.ts';
import { allowedStyles } from './listed-icons.ts';
import type { OpenSource } from './open-sources.ts';

/** An icon as one source offers it. */
export interface Offered {
  source: OpenSource;
  icon: Icon;
}

export function offeredStyles(family: readonly Offered[]): string[] {
  return family.flatMap(({ source, icon }) => allowedStyles(source, icon));
}

/**
 * Whether icons of the same name from different packages are styles of one icon. They are if
 * `asStyle` asks for it and no style repeats. Otherwise their names simply collide.
 */
export function canJoin(a: readonly Offered[], b: readonly Offered[]): boolean {
  const asks = (family: readonly Offered[]): boolean =>
    family.every(({ source }) => source.asStyle !== undefined);
  const taken = offeredStyles(a);
  return (asks(a) || asks(b)) && !offeredStyles(b).some((style) => taken.includes(style));
}

/**
 * Groups icons of the same name into families, each of which becomes one icon. If a package offers
 * a style twice, the first wins.
 */
export function familiesOf<Member extends Offered>(members: Member[]): Member[][] {
  const byGroup = new Map<OpenSource['group'], Member[]>();
  for (const member of members) {
    const others = byGroup.get(member.source.group) ?? [];
    if (others.length === 0 || canJoin(others, [member]))
      byGroup.set(member.source.group, [...others, member]);
  }
  const families: Member[][] = [];
  for (const ofGroup of byGroup.values()) {
    const family = families.find((one) => canJoin(one, ofGroup));
    if (family) family.push(...ofGroup);
    else families.push(ofGroup);
  }
  return families;
}
