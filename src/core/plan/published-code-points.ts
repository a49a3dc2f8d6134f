// A code point belongs to a public name and style, whichever source draws them now.
import { unicodeLabel } from '../../base/text/code-points.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { findIcon } from '../select/listed-icons.ts';
import { orderedStyles, type OpenSource } from '../select/open-sources.ts';
import type { Assignments } from './lock-file.ts';
import { formatKey, parseKey, type LockKey } from './lock-keys.ts';
import type { PublishedNames } from './published-names.ts';

/** A glyph of this build, as its users know it. */
export interface PublicGlyph {
  key: string;
  /** The icon's name, followed by the other names that draw it. */
  names: string[];
  /** The styles that share the code point, with the default first. */
  styles: string[];
  /** A class with no style draws this glyph. */
  isDefault: boolean;
  source: OpenSource;
}

interface Entry extends LockKey {
  key: string;
  codePoint: number;
}

export interface Inheritance {
  /** The lock file's code points, each under the key that its glyph has now. */
  assignments: Assignments;
  /** By key: further code points of the glyph's names, which must draw it too. */
  extras: Map<string, number[]>;
  /** A line for each code point that passed to a style which may look different. */
  restyled: string[];
}

/** `mayKeep` says whether this build can use a code point at all. */
export function inheritCodePoints(
  lock: Assignments,
  glyphs: PublicGlyph[],
  published: PublishedNames,
  mayKeep: (codePoint: number) => boolean,
): Inheritance {
  const locked = new LockEntries(lock, glyphs, published, mayKeep);
  if (locked.hasUnclaimed()) {
    passToSameStyle(locked, glyphs);
    passToOtherStyle(locked, glyphs);
    keepAliasesDrawing(locked, glyphs);
  }
  return locked;
}

/** The lock file's entries, while those whose keys have left the build are passed on. */
class LockEntries implements Inheritance {
  readonly assignments: Assignments;
  readonly extras = new Map<string, number[]>();
  readonly restyled: string[] = [];
  readonly entries: Entry[];
  private readonly unclaimed: Set<Entry>;
  private readonly lockedKeys: Set<string>;
  private readonly entriesByName: Map<string, Entry[]>;

  constructor(
    lock: Assignments,
    glyphs: PublicGlyph[],
    published: PublishedNames,
    mayKeep: (codePoint: number) => boolean,
  ) {
    this.assignments = new Map(lock);
    this.entries = [...lock].flatMap(([codePoint, key]): Entry[] =>
      key === null ? [] : [{ ...parseKey(key), key, codePoint }],
    );
    const claimedKeys = new Set(glyphs.map(({ key }) => key));
    this.unclaimed = new Set(
      this.entries.filter(({ key, codePoint }) => !claimedKeys.has(key) && mayKeep(codePoint)),
    );
    this.lockedKeys = new Set(this.entries.map(({ key }) => key));
    this.entriesByName = groupByPublicName(this.entries, published);
  }

  hasUnclaimed(): boolean {
    return this.unclaimed.size > 0;
  }

  unclaimedOf(names: string[], role: string | undefined): Entry[] {
    const entries = new Set(names.flatMap((name) => this.entriesByName.get(name) ?? []));
    return [...entries].filter((entry) => this.unclaimed.has(entry) && entry.role === role);
  }

  hasCodePoint(key: string): boolean {
    return this.lockedKeys.has(key);
  }

  pass(entry: Entry, key: string): void {
    this.assignments.set(entry.codePoint, key);
    this.lockedKeys.add(key);
    this.unclaimed.delete(entry);
  }

  addExtra(entry: Entry, key: string): void {
    ensure(this.extras, key, () => []).push(entry.codePoint);
    this.unclaimed.delete(entry);
  }
}

const roleOf = ({ key }: PublicGlyph): string | undefined => parseKey(key).role;

/** The same name and style, from another source or under an alias. */
function passToSameStyle(locked: LockEntries, glyphs: PublicGlyph[]): void {
  for (const glyph of glyphs) {
    const { key, names, styles } = glyph;
    const hasStyle = ({ style }: Entry): boolean =>
      style === styles[0] || style === parseKey(key).style;
    for (const entry of locked.unclaimedOf(names, roleOf(glyph)).filter(hasStyle)) {
      if (locked.hasCodePoint(key)) locked.addExtra(entry, key);
      else locked.pass(entry, key);
    }
    if (roleOf(glyph)) continue;
    for (const entry of locked.unclaimedOf(names, 'vendor').filter(hasStyle)) {
      const vendorKey = formatKey({ ...parseKey(key), role: 'vendor' });
      if (!locked.hasCodePoint(vendorKey)) locked.pass(entry, vendorKey);
      locked.addExtra(entry, key);
    }
  }
}

/** The same name, where `asStyle` has named the style, or where one side has no styles. */
function passToOtherStyle(locked: LockEntries, glyphs: PublicGlyph[]): void {
  const isWaiting = ({ key }: PublicGlyph): boolean => !locked.hasCodePoint(key);
  const settledNames = new Set(glyphs.flatMap((glyph) => (isWaiting(glyph) ? [] : glyph.names[0])));
  const isWhollyNew = ({ names }: PublicGlyph): boolean => !settledNames.has(names[0]);
  const heirsByEntry = new Map<Entry, PublicGlyph[]>();
  for (const glyph of glyphs.filter(isWaiting)) {
    for (const entry of locked.unclaimedOf(glyph.names, roleOf(glyph))) {
      const gainsStyles = entry.style === 'normal' && glyph.isDefault;
      const losesStyles = glyph.styles[0] === 'normal' && isWhollyNew(glyph);
      if (isSameOrigin(glyph, entry) || gainsStyles || losesStyles)
        ensure(heirsByEntry, entry, () => []).push(glyph);
    }
  }

  // The former default style passes first.
  const styles = [...new Set(locked.entries.map(({ style }) => style))];
  const order = orderedStyles([{ catalogue: { styles } }]);
  const byStyle = (a: Entry, b: Entry): number => order.indexOf(a.style) - order.indexOf(b.style);
  const countLockedIcons = lockedIconCounter(locked.entries);
  for (const entry of [...heirsByEntry.keys()].toSorted(byStyle)) {
    const heirs = heirsByEntry.get(entry)?.filter(isWaiting) ?? [];
    // All folders have one source id. The older folder is likely to have more of the locked icons.
    const likely = heirs
      .filter((glyph) => isSameOrigin(glyph, entry))
      .toSorted((a, b) => countLockedIcons(b.source) - countLockedIcons(a.source));
    const heir = likely.at(0) ?? heirs.at(0);
    if (!heir) continue;
    locked.pass(entry, heir.key);
    const hasOneSource = new Set(likely.map(({ source }) => source)).size === 1;
    if (hasOneSource && (isWhollyNew(heir) || entry.style !== 'normal')) continue;
    locked.restyled.push(
      `${unicodeLabel(entry.codePoint)} was ${entry.key}, and is now ${heir.key}`,
    );
  }
}

/** An alias with no style draws its icon's default style, and so does the alias's code point. */
function keepAliasesDrawing(locked: LockEntries, glyphs: PublicGlyph[]): void {
  for (const glyph of glyphs) {
    for (const entry of locked.unclaimedOf(glyph.names.slice(1), roleOf(glyph)))
      if (entry.style === 'normal' && glyph.isDefault) locked.addExtra(entry, glyph.key);
  }
}

/** Whether the entry is the key that the glyph would have without `asStyle` or `merge`. */
function isSameOrigin({ source }: PublicGlyph, { sourceId, style }: Entry): boolean {
  return source.group.id === sourceId && (style === source.formerStyle || style === 'normal');
}

function lockedIconCounter(entries: Entry[]): (source: OpenSource) => number {
  const counts = new Map<OpenSource, number>();
  return (source) =>
    ensure(counts, source, () => {
      const own = entries.filter(({ sourceId }) => sourceId === source.group.id);
      return own.filter(({ name }) => findIcon(source.catalogue, name)).length;
    });
}

function groupByPublicName(entries: Entry[], published: PublishedNames): Map<string, Entry[]> {
  const byName = new Map<string, Entry[]>();
  const unnamed: Entry[] = [];
  for (const entry of entries) {
    const names = published.namesOf(entry);
    for (const name of names) ensure(byName, name, () => []).push(entry);
    if (names.length === 0) unnamed.push(entry);
  }
  // The lock file names only the first source of an icon whose styles come from several.
  for (const entry of unnamed) {
    const siblings = byName.get(entry.name);
    if (siblings?.every(({ style, role }) => style !== entry.style || role !== entry.role))
      siblings.push(entry);
  }
  return byName;
}
