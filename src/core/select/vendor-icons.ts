import { readFileSync } from 'node:fs';
import { once } from '../../base/timing/compute-once.ts';
import type { Icon, Vendor } from '../../providers/contract.ts';
import type { Place } from '../../base/text/source-text.ts';
import { decodeText } from '../../base/text/encodings.ts';
import { allowedStyles, excluder, findIcon, type Selected } from './listed-icons.ts';
import type { OpenSource } from './open-sources.ts';

function classesIn(paths: string[]): Set<string> {
  return new Set(
    paths.flatMap((path) => decodeText(readFileSync(path)).match(/(?<=\.)[a-z_][\w-]*/gi) ?? []),
  );
}

/** A source that keeps its vendor's classes. */
export class VendorIcons {
  /**
   * The icons requested by name, and later every other icon that the fonts keep. `why` and the
   * metadata use this.
   */
  readonly selected: Selected[] = [];
  readonly vendor: Vendor;
  readonly source: OpenSource;
  readonly isExcluded: (name: string) => boolean;
  /** The app has a class that only the optional stylesheet defines. */
  usesOptional = false;
  /** The app loads the vendor's own stylesheet too, so that nothing is saved. */
  isStillLoaded = false;
  readonly classes: Set<string>;
  readonly optionalClasses: () => Set<string>;

  constructor(source: OpenSource, vendor: Vendor) {
    this.source = source;
    this.vendor = vendor;
    this.isExcluded = excluder(source);
    this.classes = classesIn(vendor.stylesheets);
    this.optionalClasses = once(() => classesIn([vendor.optionalStylesheet ?? []].flat()));
  }

  hasClass(className: string): boolean {
    return (
      this.classes.has(className) || (this.usesOptional && this.optionalClasses().has(className))
    );
  }

  get prefix(): string {
    return this.source.catalogue.prefix;
  }

  get stylesheets(): string[] {
    const { stylesheets, optionalStylesheet } = this.vendor;
    return this.usesOptional && optionalStylesheet
      ? [...stylesheets, optionalStylesheet]
      : stylesheets;
  }

  /**
   * The icon that a class shows. Undefined for a helper class, even if an icon has its name as a
   * keyword.
   */
  iconOf(className: string): Icon | undefined {
    if (!className.startsWith(`${this.prefix}-`) || this.vendor.ligatures) return undefined;
    const name = className.slice(this.prefix.length + 1);
    const icon = this.classes.has(className) ? this.source.catalogue.find(name) : undefined;
    return this.source.catalogue.looseAliases && icon?.name !== name ? undefined : icon;
  }

  add(icon: Icon, asked: string, styles: string[], places?: Place[]): void {
    const name = this.iconOf(`${this.prefix}-${asked}`) ? asked : icon.name;
    this.selected.push({ source: this.source, icon, asked, name, styles, explicit: true, places });
  }

  /** Returns false if the vendor has no such icon. */
  addByName(name: string, places: Place[]): boolean {
    const icon = findIcon(this.source.catalogue, name);
    if (icon) this.add(icon, name, allowedStyles(this.source, icon), places);
    return icon !== undefined;
  }

  /** An element's style classes, with each pair that selects one style joined: `fa-sharp fa-solid`. */
  joinStyleClasses(classes: string[]): string[] {
    const pairs = classes
      .flatMap((first) => classes.map((second) => `${first} ${second}`))
      .filter((pair) => pair in this.vendor.styleClasses);
    const paired = new Set(pairs.flatMap((pair) => pair.split(' ')));
    return [...pairs, ...classes.filter((name) => !paired.has(name))];
  }

  /** The vendor's classes that are neither icons nor styles. */
  helpers(): string[] {
    const names = new Set(this.source.catalogue.names());
    return [...this.classes].filter(
      (name) =>
        !names.has(name.slice(this.prefix.length + 1)) &&
        !(name in this.vendor.styleClasses) &&
        !this.iconOf(name),
    );
  }

  /**
   * The font files to leave out of the output. A ligature font is left out unless its class is
   * used, since the class alone decides whether a page downloads it.
   */
  unwantedFonts(fontClasses: ReadonlySet<string>): string[] {
    const { catalogue, styles: offered = catalogue.styles } = this.source;
    const isByName = this.vendor.ligatures && !this.vendor.isInferred && !this.usesOptional;
    const named = [...fontClasses].flatMap((name) => this.vendor.styleClasses[name] ?? []);
    // Component libraries use the first style without any class in the markup.
    if (this.prefix === 'mi' || named.length === 0) named.push(offered[0]);
    const wanted = new Set([...named, ...this.selected.flatMap(({ styles }) => styles)]);
    return catalogue.styles
      .filter((style) => !offered.includes(style) || (isByName && !wanted.has(style)))
      .flatMap((style) => catalogue.originalFile?.(style) ?? []);
  }
}
