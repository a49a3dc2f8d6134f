// Tells from a site's stylesheets which of an element's classes is meant as an icon.
import { tokensOf } from '../../base/text/tokens.ts';
import { vendorMarkupIn } from '../../core/scan/vendor-markup.ts';
import { IconSets } from '../../site/css/icon-sets.ts';
import { prefixOf } from '../../site/css/selectors.ts';
import type { Stylesheet } from '../../site/css/stylesheet.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { NamedSets } from './named-slices.ts';
import type { ElementText } from './texts-in-page.ts';

/** A class prefix with this many glyphs counts as an icon set on any element. */
const MIN_SET_SIZE = 5;
/**
 * Font Awesome's style and size classes, which look like icon classes if its stylesheet fails to
 * load.
 */
const MODIFIER =
  /^fa-(solid|regular|light|thin|brands|duotone|sharp|fw|spin|lg|sm|\d?x[sl]?|\d+x)$/;

/** The providers whose vendor's markup these classes are. */
export function vendorsOf(classes: string[]): string[] {
  return vendorMarkupIn(`class="${classes.join(' ')}"`).map(([provider]) => provider);
}

export class IconClasses {
  readonly namedSets: NamedSets;
  /** The font families that rules set for each class. */
  readonly familiesByClass: Map<string, string[]> = new Map();
  private readonly sets: IconSets;
  /** Every word in the stylesheets. A class that is not among these has no rule. */
  private readonly tokens: ReadonlySet<string>;
  private readonly prefixes: ReadonlySet<string>;

  constructor(sheets: Stylesheet[]) {
    this.sets = new IconSets(sheets);
    this.namedSets = new NamedSets(sheets);
    this.tokens = new Set(sheets.flatMap(({ text }) => tokensOf(text)));
    this.prefixes = new Set([
      ...this.namedSets.prefixes,
      ...[...this.sets.byPrefix].flatMap(([prefix, { codePoints }]) =>
        prefix && [...codePoints].some((one) => one >= 0xe000) ? prefix : [],
      ),
    ]);
    for (const { selector, families } of this.sets.all.settings)
      for (const name of selector.subject)
        ensure(this.familiesByClass, name, () => []).push(...families);
  }

  /** A component such as `dropdown-menu` may show a glyph too, but is no icon's name. */
  isIcon(name: string, { tag, classes }: ElementText): boolean {
    const prefix = prefixOf(name);
    if (!this.sets.setOf(name)?.codePoints.size || !this.prefixes.has(prefix)) return false;
    return this.isLargeSet(prefix) || tag === 'i' || (classes.includes(prefix) && tag === 'span');
  }

  /** Finds a class that looks like an icon's, but has no rule in any stylesheet. */
  withoutRule({ tag, classes, hasContent }: ElementText, hasIconFont: boolean): string | undefined {
    const unknown = classes.filter(
      (name) => prefixOf(name) && !this.tokens.has(name) && !MODIFIER.test(name),
    );
    const hasBaseClass = (name: string): boolean => classes.includes(prefixOf(name));
    // As from `[class^=icon-]`, which leaves no doubt that the prefix is an icon set's.
    const hasFontByPrefix = hasIconFont && !classes.some((name) => this.familiesByClass.has(name));
    // Prefer a mistyped `mdi-hoem`. A caret in `.dropdown-toggle` makes no icon of `dropdown-item-icon`.
    const inKnownSet = unknown.find(
      (name) =>
        this.prefixes.has(prefixOf(name)) &&
        (this.isLargeSet(prefixOf(name)) || hasBaseClass(name) || hasFontByPrefix),
    );
    if (inKnownSet && (hasIconFont || (tag === 'i' && !hasContent))) return inKnownSet;
    if (hasContent || !(hasIconFont || vendorsOf(classes).length > 0)) return undefined;
    // The set's stylesheet may be missing, so go by the element's other classes, as in `bi bi-house`.
    const sharesPrefix = (name: string): boolean =>
      classes.some((other) => other !== name && other.startsWith(prefixOf(name)));
    return (
      unknown.find((name) => hasBaseClass(name) || name.startsWith('fa-')) ??
      unknown.findLast((name) => vendorsOf([name]).length > 0) ??
      unknown.findLast(sharesPrefix)
    );
  }

  /** Finds the class of an element that is meant as an icon, and that named slices leave blank. */
  unknownToSlices(one: ElementText): string | undefined {
    const { tag, classes, hasContent, hasPicture, families, ownFamily } = one;
    const name = this.namedSets.classWithoutRule(classes);
    if (name === undefined || hasPicture || MODIFIER.test(name)) return undefined;
    // The slices' rule gives every such `::before` the icon font, so that alone tells nothing.
    const hasIconFont =
      ownFamily === families[0] ||
      classes.some((other) => this.familiesByClass.get(other)?.includes(families[0]));
    return hasIconFont || (tag === 'i' && !hasContent) ? name : undefined;
  }

  /** A set with named slices is a large one, however few of its rules are left. */
  private isLargeSet(prefix: string): boolean {
    const size = this.sets.byPrefix.get(prefix)?.codePoints.size ?? 0;
    return size >= MIN_SET_SIZE || this.namedSets.prefixes.has(prefix);
  }
}
