import { ensure, once } from '../once.ts';
import type { Icon, Vendor } from '../providers/contract.ts';
import type { VendorRule, VendorStylesheet } from '../providers/vendor-stylesheet.ts';
import type { TextUse } from '../scan/characters.ts';
import type { LigatureUse } from '../scan/ligatures.ts';
import type { Place } from '../scan/source-text.ts';
import type { Reporter } from './reporter.ts';
import type { Findings } from './scan.ts';
import { byClass, placeLabel, stylesUsed } from './select-scanned.ts';
import { allowedStyles, excluder, findIcon, type Selected } from './select.ts';
import type { OpenSource } from './sources.ts';
import { didYouMean } from './suggest.ts';
import { isOneCharacter } from '../text.ts';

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

export function selectVendorUses(
  vendors: VendorSelection[],
  findings: Findings,
  ownPrefix: string | undefined,
  strict: boolean,
  reporter: Reporter,
): void {
  const unknown = (
    places: Place[],
    text: string,
    candidates: VendorSelection[],
    name: string,
  ): void => {
    if (places.length === 0 || candidates.length === 0) return;
    const hint = didYouMean(
      name,
      candidates.flatMap(({ source }) => source.catalogue.names()),
    );
    for (const place of places.slice(0, 20)) {
      reporter.miss(
        `${placeLabel(place)}: ${candidates[0].source.catalogue.packageInfo} has no "${text}".${hint}`,
        strict,
      );
    }
  };

  for (const [className, uses] of byClass(findings.classes.uses)) {
    const owners = vendors.filter(({ prefix }) => className.startsWith(`${prefix}-`));
    const known = owners.filter((vendor) =>
      vendor.addClass(className, uses, findings.classes.scripted),
    );
    if (known.length > 0 || className.startsWith(`${ownPrefix}-`)) continue;
    // "bi-weekly" in prose is no icon, and `mi-` classes are too rare to be sure of.
    const certain = uses.filter(({ quoted, silent }) => quoted && !silent);
    unknown(
      certain,
      className,
      owners.filter(({ vendor }) => !vendor.ligatures),
      className.replace(/^\w+-/, ''),
    );
  }

  const ligatureFonts = vendors.filter(({ vendor }) => vendor.ligatures);
  const { uses, dynamic, fontClasses, properties, words, namesFamily } = findings.ligatures;
  const named = (vendor: VendorSelection): string[] =>
    [...fontClasses].flatMap((name) => vendor.vendor.styleClasses[name] ?? []);
  /** With no class to tell: every style that the app names, and the one that component libraries use. */
  const likelyStyles = (vendor: VendorSelection): string[] =>
    vendor.prefix === 'mi' || named(vendor).length === 0
      ? [vendor.offeredStyles[0], ...named(vendor)]
      : named(vendor);
  const guesses: TextUse[] = [
    ...findings.characters,
    ...(dynamic.length > 0 ? properties : []),
    ...[...(namesFamily ? words : [])].map(([text, place]) => ({ ...place, text })),
  ];
  for (const use of [
    ...uses,
    ...guesses.map((guess): LigatureUse => ({ ...guess, certain: false })),
  ]) {
    const { text, fontClass, certain } = use;
    const owners = ligatureFonts.filter(
      ({ vendor }) => !fontClass || fontClass in vendor.styleClasses,
    );
    const known = owners.filter((one) =>
      one.addLigature(text, fontClass ? [one.vendor.styleClasses[fontClass]] : likelyStyles(one), [
        use,
      ]),
    );
    if (certain && known.length === 0) unknown([use], text, owners, text);
  }

  const characters = findings.characters.map(({ text }) => text).filter(isOneCharacter);
  for (const vendor of vendors) {
    if (!vendor.vendor.ligatures) vendor.keep(characters, vendor.offeredStyles);
    // A ligature font's letters are blank, so only its private-use characters are icons.
    else
      vendor.keep(
        characters.filter((text) => /\p{Co}/u.test(text)),
        likelyStyles(vendor),
      );
  }
}
