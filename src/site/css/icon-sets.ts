import { ensure } from '../../base/timing/compute-once.ts';
import { codePointsOf } from '../../base/text/code-points.ts';
import { cascadeOf, type Cascade } from './cascade.ts';
import { prefixOf, type Selector } from './selectors.ts';
import type { Stylesheet } from './stylesheet.ts';

/** The classes of one prefix that each show a character. */
export interface IconSet {
  classes: Set<string>;
  codePoints: Set<number>;
}

/** An index of the icons that a site's stylesheets define, whether or not any page uses them. */
export class IconSets {
  readonly all: Cascade;
  readonly byPrefix = new Map<string, IconSet>();
  /** For each token, the number of selectors that require it and show a string. */
  private readonly counts = new Map<string, number>();
  private readonly families = new Map<string, Set<string>>();

  constructor(stylesheets: Iterable<Pick<Stylesheet, 'rules'>>) {
    this.all = cascadeOf(
      [...new Set(stylesheets)].flatMap(({ rules }) => rules),
      () => true,
    );
    for (const { selector } of this.all.shown)
      for (const token of selector.needs) this.counts.set(token, (this.counts.get(token) ?? 0) + 1);
    for (const { text, selector } of this.all.shown) {
      const key = this.nameOf(selector);
      const codePoints = codePointsOf(text);
      if (key === undefined || codePoints.length > 2) continue;
      const set = ensure(this.byPrefix, prefixOf(key), () => ({
        classes: new Set<string>(),
        codePoints: new Set<number>(),
      }));
      set.classes.add(key);
      set.codePoints.add(codePoints[0]);
    }
    for (const { selector, families } of this.all.settings) {
      for (const token of selector.subject) {
        const known = ensure(this.families, token.replace(/[_-]+$/, ''), () => new Set());
        for (const family of families) known.add(family);
      }
    }
  }

  /** The class that names a selector's icon: in `.si-bell.si-regular`, the one that fewer icons share. */
  nameOf({ key, needs, subject }: Selector): string | undefined {
    const countOf = (token: string): number => this.counts.get(token) ?? 0;
    if (key === undefined || needs.length === 1) return key;
    return subject.reduce(
      (name, token) => (needs.includes(token) && 2 * countOf(token) < countOf(name) ? token : name),
      key,
    );
  }

  setOf(className: string | undefined): IconSet | undefined {
    const set = className === undefined ? undefined : this.byPrefix.get(prefixOf(className));
    return set?.classes.has(className ?? '') ? set : undefined;
  }

  /** The families that any rule sets for a selector's classes, or for their prefixes. */
  familiesOf({ subject }: Pick<Selector, 'subject'>): string[] {
    return [...subject, ...subject.map(prefixOf)].flatMap((token) => [
      ...(this.families.get(token) ?? []),
    ]);
  }

  /**
   * The class sets that belong to a font, best match first. A set belongs if it covers much of the
   * font, or if the font has nearly all of the set.
   */
  setsOf(icons: ReadonlySet<number>): IconSet[] {
    const shares = [...this.byPrefix.values()].map((set) => ({
      set,
      common: [...set.codePoints].filter((codePoint) => icons.has(codePoint)).length,
    }));
    const best = Math.max(0, ...shares.map(({ common }) => common));
    return shares
      .filter(
        ({ set, common }) =>
          (common > 0 && common >= 0.8 * best && common >= 0.25 * icons.size) ||
          (common >= 20 && common >= 0.95 * set.codePoints.size),
      )
      .toSorted((a, b) => b.common - a.common)
      .map(({ set }) => set);
  }
}
