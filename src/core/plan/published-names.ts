import { ensure } from '../../base/timing/compute-once.ts';
import { familyOf, type Joined } from './join.ts';
import type { Lock } from './lock-file.ts';
import { parseKey, type LockKey } from './lock-keys.ts';

type Icon = Joined;

/**
 * With `asStyle` an icon may have several sources, and the lock file may list it under any of them.
 */
const idsOf = (icon: Icon): string[] => [
  ...new Set(familyOf(icon).map(({ source }) => source.group.id)),
];

const keyOf = ({ source, name }: Icon): string => `${source.group.id}:${name}`;

/**
 * The names that earlier builds gave to icons, according to the lock file. Its code points show
 * which icons were built, which is enough for a name that only one icon has had. Other names are
 * recorded in its `names`.
 */
export class PublishedNames {
  private readonly recorded: Lock['names'];
  private readonly namesByKey = new Map<string, string[]>();
  /** The ids of the sources that have had an icon, by the icon's name without any suffix. */
  private readonly sourceIds = new Map<string, Set<string>>();
  private readonly namesWithRecords = new Set<string>();

  constructor(lock?: Lock) {
    this.recorded = lock?.names ?? new Map();
    for (const key of lock?.assignments.values() ?? []) {
      if (key === null) continue;
      const { sourceId, name } = parseKey(key);
      ensure(this.sourceIds, name, () => new Set()).add(sourceId);
    }
    for (const [name, key] of this.recorded) {
      ensure(this.namesByKey, key, () => []).push(name);
      this.namesWithRecords.add(parseKey(key).name);
    }
  }

  has(icon: Icon): boolean {
    const known = this.sourceIds.get(icon.name);
    return known !== undefined && idsOf(icon).some((id) => known.has(id));
  }

  recordedFor(icon: Icon): string[] {
    if (this.namesByKey.size === 0) return [];
    const bySource = idsOf(icon).map((id) => this.namesByKey.get(`${id}:${icon.name}`) ?? []);
    // Icons whose names once collided are now one icon, so it gets the name without a suffix too.
    const wereRivals = bySource.filter(({ length }) => length > 0).length > 1;
    return [...new Set([...(wereRivals ? [icon.name] : []), ...bySource.flat()])];
  }

  /** The names under which earlier builds published this key's icon, as far as they are known. */
  namesOf({ sourceId, name }: LockKey): string[] {
    const isOwner = this.ownerOf(name)?.sourceId === sourceId && !this.recorded.has(name);
    return this.namesByKey.get(`${sourceId}:${name}`) ?? (isOwner ? [name] : []);
  }

  /** The icon that this name referred to in earlier builds. */
  ownerOf(name: string): { sourceId: string; name: string } | undefined {
    const key = this.recorded.get(name);
    if (key !== undefined) return parseKey(key);
    const [sourceId, ...others] = this.sourceIds.get(name) ?? [];
    const isAlone =
      sourceId !== undefined && others.length === 0 && !this.namesWithRecords.has(name);
    return isAlone ? { sourceId, name } : undefined;
  }

  /**
   * The other sources that have had this icon's name, if the lock file does not record which got a
   * suffix.
   */
  unrecordedRivals(icon: Icon): string[] {
    if (!this.has(icon) || this.namesWithRecords.has(icon.name)) return [];
    return [...(this.sourceIds.get(icon.name) ?? [])].filter((id) => !idsOf(icon).includes(id));
  }

  /**
   * The lock file's new `names`. A build with unchanged icons adds none, so a version 1 file stays
   * version 1.
   */
  recordsAfter(named: (Icon & { finalName: string; listed: boolean })[]): Lock['names'] {
    const byName = new Map<string, typeof named>();
    for (const icon of named) ensure(byName, icon.name, () => []).push(icon);
    const records = new Map(this.recorded);
    for (const [name, icons] of byName) {
      const present = new Set(icons.flatMap(idsOf));
      const pastAndPresent = new Set([...present, ...(this.sourceIds.get(name) ?? [])]);
      const isPlain =
        pastAndPresent.size === 1 && icons.every(({ finalName }) => finalName === name);
      const hasNewSource = [...present].some((id) => !this.sourceIds.get(name)?.has(id));
      const lostRivals = present.size === 1 && pastAndPresent.size > 1 && icons[0].listed;
      const isNeeded =
        this.namesWithRecords.has(name) || (!isPlain && (hasNewSource || lostRivals));
      for (const icon of icons)
        if (isNeeded || records.has(icon.finalName)) records.set(icon.finalName, keyOf(icon));
    }
    return records;
  }
}
