import { ensure, once } from '../../once.ts';
import type { Icon, Vendor } from '../../providers/contract.ts';
import type { VendorRule, VendorStylesheet } from '../../providers/vendor-stylesheet.ts';
import type { Place } from '../../scan/source-text.ts';
import type { Reporter } from '../config/reporter.ts';
import type { Findings } from './scan-for-uses.ts';
import { placeLabel, stylesUsed } from './scanned-icons.ts';
import { allowedStyles, excluder, findIcon, type Selected } from './listed-icons.ts';
import type { OpenSource } from './open-sources.ts';

/** All that an app needs of one vendor, to stand in for its stylesheet. */
export class VendorSelection {
  readonly selected: Selected[] = [];
  /** The characters and ligatures to keep, by style. */
  readonly texts = new Map<string, Set<string>>();
  readonly vendor: Vendor;
  readonly source: OpenSource;
  private readonly classes = new Set<string>();
  private readonly main: VendorStylesheet;
  private readonly optional: () => VendorStylesheet | undefined;
  private usesOptional = false;

  constructor(source: OpenSource, vendor: Vendor, open: (path: string) => VendorStylesheet) {
    this.source = source;
    this.vendor = vendor;
    this.main = open(vendor.stylesheet);
    this.optional = once(() =>
      vendor.optionalStylesheet ? open(vendor.optionalStylesheet) : undefined,
    );
  }

  get prefix(): string {
    return this.source.catalogue.prefix;
  }

  get offeredStyles(): readonly string[] {
    return this.source.styles ?? this.source.catalogue.styles;
  }

  /** The vendor's classes that are neither icons nor styles. */
  helpers(): string[] {
    return [...this.main.classes].filter(
      (name) => !this.main.icons.has(name) && !(name in this.vendor.styleClasses),
    );
  }

  keep(texts: string[], styles: readonly string[]): void {
    for (const style of styles) {
      const kept = ensure(this.texts, style, () => new Set());
      for (const text of texts) kept.add(text);
    }
  }

  add(icon: Icon, asked: string, styles: string[], places?: Place[]): void {
    const name = this.main.icons.has(`${this.prefix}-${asked}`) ? asked : icon.name;
    this.selected.push({ source: this.source, icon, asked, name, styles, explicit: true, places });
    this.classes.add(`${this.prefix}-${name}`);
    for (const style of styles) {
      const glyph = icon.glyph(style);
      this.keep(
        [
          ...('text' in glyph ? [glyph.text] : []),
          this.main.icons.get(`${this.prefix}-${name}`) ?? '',
        ],
        [style],
      );
    }
  }

  /** False for a name that the vendor does not have. */
  addByName(name: string, place: Place): boolean {
    const icon = findIcon(this.source.catalogue, name);
    if (icon) this.add(icon, name, allowedStyles(this.source, icon), [place]);
    return icon !== undefined;
  }

  /** False for a class that the vendor does not have. */
  addClass(
    className: string,
    uses: Findings['classes']['uses'],
    scripted: ReadonlySet<string>,
  ): boolean {
    const name = className.slice(this.prefix.length + 1);
    if (!className.startsWith(`${this.prefix}-`)) return false;
    if (excluder(this.source)(name)) return true;
    const sheet = this.main.classes.has(className) ? this.main : this.optional();
    if (!sheet?.classes.has(className)) return false;
    this.usesOptional ||= sheet !== this.main;
    this.classes.add(className);
    const icon = sheet.icons.has(className) ? findIcon(this.source.catalogue, name) : undefined;
    if (icon && sheet === this.main) {
      const styles = stylesUsed(
        this.source,
        icon,
        uses,
        scripted,
        (styleClass) => this.vendor.styleClasses[styleClass],
      );
      if (styles.length > 0) this.add(icon, name, styles, uses);
    } else {
      this.keep([sheet.icons.get(className) ?? ''], this.offeredStyles);
    }
    return true;
  }

  /** The vendor's own stylesheet draws no icon for these either. */
  warnOfWrongStyles(
    className: string,
    uses: Findings['classes']['uses'],
    reporter: Reporter,
  ): void {
    const icon =
      this.main.icons.has(className) &&
      findIcon(this.source.catalogue, className.slice(this.prefix.length + 1));
    for (const use of uses) {
      const style = use.styles?.length === 1 ? this.vendor.styleClasses[use.styles[0]] : undefined;
      if (!icon || !style || use.silent || icon.styles.includes(style)) continue;
      reporter.warn(
        `${placeLabel(use)}: "${className}" has no ${style} style. Use ${icon.styles.join(' or ')}.`,
      );
    }
  }

  /** False for a word that is no ligature of the vendor's. */
  addLigature(text: string, styles: string[], places: Place[]): boolean {
    const icon = text.includes('-') ? undefined : findIcon(this.source.catalogue, text);
    const allowed = icon
      ? allowedStyles(this.source, icon).filter((style) => styles.includes(style))
      : [];
    if (icon && allowed.length > 0 && !excluder(this.source)(text))
      this.add(icon, text, allowed, places);
    return icon !== undefined;
  }

  /** The rules to emit. Call it once, last. */
  rules(): VendorRule[] {
    const optional = this.usesOptional ? this.optional() : undefined;
    // The optional sheet may give any class another glyph, in another style.
    this.keep(
      [...(optional ? this.classes : [])].map((name) => optional?.icons.get(name) ?? ''),
      optional ? this.offeredStyles : [],
    );
    const helpers = new Set([...this.helpers(), ...Object.keys(this.vendor.styleClasses)]);
    const isUnused = (name: string): boolean =>
      name.startsWith(`${this.prefix}-`) && !helpers.has(name) && !this.classes.has(name);
    return [...this.main.rules(isUnused), ...(optional?.rules(isUnused) ?? [])];
  }
}
