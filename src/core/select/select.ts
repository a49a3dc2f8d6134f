// Selects the icons to build, each with its styles and the places that use it, from the sources'
// lists and the scanned files.
import { CSS_CHOICES } from '../emit/choices.ts';
import type { Settings } from '../emit/plan.ts';
import { helperClasses } from '../emit/stylesheets/compiled-scss.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { ProviderContext, Vendor } from '../../providers/contract.ts';
import { findPackageDir } from '../../providers/installed-package.ts';
import { PACKAGES } from '../../providers/registry.ts';
import { NAME_PATTERNS } from '../scan/names.ts';
import type { Place } from '../../base/text/source-text.ts';
import { compareText } from '../../base/text/strings.ts';
import { aliasTargets } from '../config/aliases.ts';
import type { Options } from '../config/options.ts';
import type { Reporter } from '../../base/errors/reporter.ts';
import { selectListed, type Selected } from './listed-icons.ts';
import { orderedStyles, type OpenSource } from './open-sources.ts';
import { noFindings, scan, type Findings } from './scan-for-uses.ts';
import {
  namesBySpelling,
  resolver,
  selectScanned,
  warnOfDynamicNames,
  type NameOwners,
} from './scanned-icons.ts';
import { VendorIcons } from './vendor-icons.ts';
import type { VendorSheets } from './vendor-sheets.ts';
import {
  needsOptionalSheet,
  warnOfOtherVersions,
  warnOfSassImports,
  warnOfUnknownLigatures,
  warnOfWrongStyles,
} from './vendor-warnings.ts';

export interface Selection {
  /** The sources whose icons go under the build's own prefix, and those icons. */
  sources: OpenSource[];
  icons: Selected[];
  /** The sources that keep their vendors' classes. */
  vendors: VendorIcons[];
  /** What their stylesheets and fonts must keep. */
  vendorSheets?: VendorSheets;
  /** Whether the scan would take an icon of this name, if the markup had it. */
  isScannable?: (name: string) => boolean;
}

/** Combines the listed icons with those that the scan finds. */
export async function select(
  all: OpenSource[],
  options: Options,
  { prefix }: Settings,
  context: ProviderContext,
  reporter: Reporter,
  published: NameOwners,
): Promise<Selection> {
  const { strict } = options;
  const scans = options.scan !== undefined;
  const sources = all.filter(({ catalogue }) => !(options.vendorClasses && catalogue.vendor));
  const vendors = openVendors(
    all.filter((source) => !sources.includes(source)),
    reporter,
  );
  const listed = sources.flatMap((source) => selectListed(source, reporter, scans));
  if (options.fallback && !options.vendorClasses)
    reporter.warn('The option "fallback" does nothing without "vendorClasses".');
  if (!scans && !options.icons && vendors.length === 0) return { sources, icons: listed, vendors };

  const own = (names: string[]): string[] =>
    sources.length > 0 ? names.map((name) => `${prefix}-${name}`) : [];
  const isOffered = (name: string): boolean =>
    sources.some(({ catalogue }) => catalogue.find(name));
  const chosen = helperClasses(options.cssChoices);
  const helpers = helperClasses(CSS_CHOICES).filter(
    (name) => chosen.includes(name) || !isOffered(name),
  );
  const spellings = namesBySpelling(sources);
  const request = {
    prefixes: [
      ...new Set([
        ...(sources.length > 0 ? [prefix] : []),
        ...vendors.flatMap((one) =>
          one.vendor.ligatures && !one.vendor.optionalStylesheet ? [] : one.prefix,
        ),
      ]),
    ],
    styles: new Set([
      ...own(orderedStyles(sources)),
      ...vendors.flatMap(({ vendor }) =>
        vendor.ligatures ? [] : Object.keys(vendor.styleClasses),
      ),
    ]),
    helpers: new Set([
      ...own([...helpers, ...SASS_MEMBERS.filter((name) => !isOffered(name))]),
      ...vendors.flatMap((vendor) => vendor.helpers()),
    ]),
    spellings: new Map(
      [...spellings].map(([letters, name]) => [`${prefix}-${letters}`, `${prefix}-${name}`]),
    ),
    vendors: vendors.length > 0,
    classPrefixes: [...new Set(vendors.flatMap((one) => (one.vendor.ligatures ? [] : one.prefix)))],
    ligatures: vendors.some(({ vendor }) => vendor.ligatures),
    namePatterns: namePatterns(options),
    absentVendors: options.vendorClasses ? absentVendors(vendors, context.cwd) : [],
  };
  const findings = options.scan ? await scan(options.scan, request, context) : noFindings();
  const aliases = aliasTargets(options.aliases);
  followAliases(findings, aliases, prefix);
  // With a fallback, a vendor's class draws whether or not the scan saw it.
  const safe = options.fallback ? request.classPrefixes.filter((one) => one !== prefix) : [];
  warnOfDynamicNames(findings, safe, reporter);

  const isVendors = (name: string, places: Place[]): boolean =>
    !isOffered(name) && vendors.some((one) => one.addByName(name, places));
  const safelist = (options.icons ?? [])
    .map((name) => aliases.get(name) ?? spellings.get(name) ?? name)
    .filter((name) => !isVendors(name, []));
  for (const { name, certain, ...place } of findings.names.uses)
    if (!isVendors(name, [place]))
      findings.classes.uses.push({
        ...place,
        className: `${prefix}-${name}`,
        quoted: true,
        silent: !certain,
      });
  for (const one of vendors) one.usesOptional = needsOptionalSheet(one, findings);
  warnOfWrongStyles(vendors, findings, reporter);
  const vendorSheets = await surveyVendors(vendors, findings, options, reporter);
  if (vendorSheets) {
    const { warnOfUnknownClasses } = await import('./vendor-typos.ts');
    const ownPrefix = sources.length > 0 ? prefix : undefined;
    warnOfUnknownClasses(vendorSheets, findings, { ownPrefix, strict }, reporter);
  }
  warnOfUnknownLigatures(vendors, findings, strict, reporter);
  const scanned = selectScanned(
    sources,
    findings.classes,
    { prefix, safelist, strict, published },
    reporter,
  );
  const order = (icon: Selected): number => sources.indexOf(icon.source);
  const icons = [...listed, ...scanned].toSorted(
    (a, b) => order(a) - order(b) || (a.source.sort ? compareText(a.name, b.name) : 0),
  );
  const resolve = resolver(sources, published);
  const isScannable = (name: string): boolean => scans && resolve(name) !== undefined;
  return { sources, icons, vendors, vendorSheets, isScannable };
}

/** Counts a use of an alias as a use of the icon that it points to. */
function followAliases(
  { classes, names }: Findings,
  aliases: ReadonlyMap<string, string>,
  prefix: string,
): void {
  if (aliases.size === 0) return;
  const byClass = new Map(
    [...aliases].map(([old, name]) => [`${prefix}-${old}`, `${prefix}-${name}`]),
  );
  for (const use of classes.uses) use.className = byClass.get(use.className) ?? use.className;
  for (const use of names.uses) use.name = aliases.get(use.name) ?? use.name;
}

async function surveyVendors(
  vendors: VendorIcons[],
  findings: Findings,
  { fallback }: Options,
  reporter: Reporter,
): Promise<VendorSheets | undefined> {
  if (vendors.length === 0) return undefined;
  for (const vendor of warnOfSassImports(vendors, findings, reporter)) vendor.isStillLoaded = true;
  const found = await (
    await import('./vendor-sheets.ts')
  ).findVendorUses(vendors, findings, fallback);
  const families = [...found.sheets.values()]
    .flat()
    .flatMap(({ css }) => css.faces.map(({ family }) => family));
  warnOfOtherVersions(findings, new Set(families), reporter);
  return found;
}

/**
 * The installed vendors that the build lacks. Font Awesome's two packages share their markup, so
 * either covers both.
 */
function absentVendors(vendors: VendorIcons[], cwd: string): string[] {
  return Object.entries(PACKAGES)
    .filter(
      ([id, name]) =>
        !vendors.some(
          ({ prefix, vendor }) =>
            prefix === id.replace(/\d$/, '') ||
            (vendor.isInferred && vendor.ligatures && /^m[is]$/.test(id)),
        ) && findPackageDir(name, cwd),
    )
    .map(([id]) => id);
}

/**
 * Look only for the syntax of this build's own outputs, since other libraries have an `<Icon>` too.
 */
function namePatterns({ writeOutFiles, cssChoices }: Options): RegExp[] {
  const { component, attribute, helper } = NAME_PATTERNS;
  return [
    ...(writeOutFiles.includes('react') || writeOutFiles.includes('vue') ? [component] : []),
    ...(writeOutFiles.includes('ts') || writeOutFiles.includes('module') ? [helper] : []),
    ...(cssChoices.includes('data-attribute') ? [attribute] : []),
  ];
}

/** The SCSS mixins and functions that start with the prefix, and so look like icon classes. */
const SASS_MEMBERS = ['icon', 'content', 'divide', 'font', 'glyph', 'size', 'setting'];

function openVendors(sources: OpenSource[], reporter: Reporter): VendorIcons[] {
  const byGroup = new Map<OpenSource['group'], VendorIcons>();
  for (const source of sources) {
    const selection = ensure(
      byGroup,
      source.group,
      () => new VendorIcons(source, source.catalogue.vendor as Vendor),
    );
    for (const { icon, asked, styles } of selectListed(source, reporter, true))
      selection.add(icon, asked, styles);
  }
  return [...byGroup.values()];
}
