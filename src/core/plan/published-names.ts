import { ensure } from '../../base/timing/compute-once.ts';
import { familyOf, type Joined } from './join.ts';
import type { Lock } from './lock-file.ts';

type Icon = Joined;

/** Under `asStyle` an icon may have several sources, and the lock file may know it by any. */
const idsOf = (icon: Icon): string[] => [
  ...new Set(familyOf(icon).map(({ source }) => source.group.id)),
];

const keyOf = ({ source, name }: Icon): string => `${source.group.id}:${name}`;

/** `fa:clock/solid+tone` is the icon `clock` of the source `fa`. */
function partsOf(key: string): { sourceId: string; name: string } {
  const [, sourceId = '', name = ''] = /^(.*?):([^/+]*)/.exec(key) ?? [];
  return { sourceId, name };
}

/**
 * What a lock file tells of the names that earlier builds gave. Its code points show which icons
 * were there, and that is enough for an icon that is alone with its name. The others are recorded.
 */
export class PublishedNames {
  private readonly recorded: Lock['names'];
  private readonly namesByKey = new Map<string, string[]>();
  /** By an icon's name before any suffix. */
  private readonly sourceIds = new Map<string, Set<string>>();
  private readonly settled = new Set<string>();

  constructor(lock?: Lock) {
    this.recorded = lock?.names ?? new Map();
    for (const key of lock?.assignments.values() ?? []) {
      if (key === null) continue;
      const { sourceId, name } = partsOf(key);
      ensure(this.sourceIds, name, () => new Set()).add(sourceId);
    }
    for (const [name, key] of this.recorded) {
      ensure(this.namesByKey, key, () => []).push(name);
      this.settled.add(partsOf(key).name);
    }
  }

  has(icon: Icon): boolean {
    const known = this.sourceIds.get(icon.name);
    return known !== undefined && idsOf(icon).some((id) => known.has(id));
  }

  recordedFor(icon: Icon): string[] {
    if (this.namesByKey.size === 0) return [];
    const bySource = idsOf(icon).map((id) => this.namesByKey.get(`${id}:${icon.name}`) ?? []);
    // Icons that once collided have become one, which gets the plain name too.
    const wereRivals = bySource.filter(({ length }) => length > 0).length > 1;
    return [...new Set([...(wereRivals ? [icon.name] : []), ...bySource.flat()])];
  }

  /** The icon that a name in markup has meant so far. */
  ownerOf(name: string): { sourceId: string; name: string } | undefined {
    const key = this.recorded.get(name);
    if (key !== undefined) return partsOf(key);
    const [sourceId, ...others] = this.sourceIds.get(name) ?? [];
    const isAlone = sourceId !== undefined && others.length === 0 && !this.settled.has(name);
    return isAlone ? { sourceId, name } : undefined;
  }

  /** The other sources that have had this icon's name, where nothing says who got a suffix. */
  unrecordedRivals(icon: Icon): string[] {
    if (!this.has(icon) || this.settled.has(icon.name)) return [];
    return [...(this.sourceIds.get(icon.name) ?? [])].filter((id) => !idsOf(icon).includes(id));
  }

  /** The lock's new records. A build with the icons of the last one adds none, so version 1 can stay. */
  recordsAfter(named: (Icon & { finalName: string; listed: boolean })[]): Lock['names'] {
    const byName = new Map<string, typeof named>();
    for (const icon of named) ensure(byName, icon.name, () => []).push(icon);
    const records = new Map(this.recorded);
    for (const [name, icons] of byName) {
      const present = new Set(icons.flatMap(idsOf));
      const ever = new Set([...present, ...(this.sourceIds.get(name) ?? [])]);
      const isPlain = ever.size === 1 && icons.every(({ finalName }) => finalName === name);
      const hasNewcomer = [...present].some((id) => !this.sourceIds.get(name)?.has(id));
      const lostRivals = present.size === 1 && ever.size > 1 && icons[0].listed;
      const isNeeded = this.settled.has(name) || (!isPlain && (hasNewcomer || lostRivals));
      for (const icon of icons)
        if (isNeeded || records.has(icon.finalName)) records.set(icon.finalName, keyOf(icon));
    }
    return records;
  }
}
