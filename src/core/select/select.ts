// In: a job's open sources, its lists and the files that it scans. Out: the icons to build, each
// with its styles and the places that use it.
import { CSS_CHOICES } from '../../choices.ts';
import type { Settings } from '../../emit/plan.ts';
import { helperClasses } from '../../emit/stylesheets/compiled-scss.ts';
import { ensure } from '../../once.ts';
import type { ProviderContext, Vendor } from '../../providers/contract.ts';
import { findPackageDir } from '../../providers/installed-package.ts';
import { PACKAGES } from '../../providers/registry.ts';
import { NAME_PATTERNS } from '../../scan/names.ts';
import { compareText } from '../../text.ts';
import type { Options } from '../config/options.ts';
import type { Reporter } from '../config/reporter.ts';
import { selectListed, type Selected } from './listed-icons.ts';
import { orderedStyles, type OpenSource } from './open-sources.ts';
import { noFindings, scan } from './scan-for-uses.ts';
import { selectScanned, warnOfDynamicNames } from './scanned-icons.ts';
import { VendorSelection } from './vendor-selection.ts';
import { selectVendorUses } from './vendor-uses.ts';

export interface Selection {
  /** The sources whose icons go under the build's own prefix, and those icons. */
  sources: OpenSource[];
  icons: Selected[];
  /** The sources that keep their vendors' classes. */
  vendors: VendorSelection[];
}

/** Lists and scan, together. */
export async function select(
  all: OpenSource[],
  options: Options,
  { prefix }: Settings,
  context: ProviderContext,
  reporter: Reporter,
): Promise<Selection> {
  const { strict } = options;
  const scans = options.scan !== undefined;
  const sources = all.filter(({ catalogue }) => !(options.vendorClasses && catalogue.vendor));
  const vendors = await openVendors(
    all.filter((source) => !sources.includes(source)),
    reporter,
  );
  const listed = sources.flatMap((source) => selectListed(source, reporter, scans));
  if (!scans && !options.icons) return { sources, icons: listed, vendors };

  const own = (names: string[]): string[] =>
    sources.length > 0 ? names.map((name) => `${prefix}-${name}`) : [];
  const isOffered = (name: string): boolean =>
    sources.some(({ catalogue }) => catalogue.find(name));
  const chosen = helperClasses(options.cssChoices);
  const helpers = helperClasses(CSS_CHOICES).filter(
    (name) => chosen.includes(name) || !isOffered(name),
  );
  const request = {
    prefixes: [
      ...new Set([
        ...(sources.length > 0 ? [prefix] : []),
        ...vendors.map((vendor) => vendor.prefix),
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
    vendors: vendors.length > 0,
    ligatures: vendors.some(({ vendor }) => vendor.ligatures),
    namePatterns: namePatterns(options),
    absentVendors: options.vendorClasses ? absentVendors(vendors, context.cwd) : [],
  };
  const findings = options.scan ? await scan(options.scan, request, context) : noFindings();
  warnOfDynamicNames(findings, reporter);

  const safelist = (options.icons ?? []).map((name) => ({
    name,
    certain: true,
    file: 'The option "icons"',
    line: 0,
  }));
  for (const { name, certain, ...place } of [...safelist, ...findings.names.uses]) {
    const vendor =
      sources.length > 0 && isOffered(name)
        ? undefined
        : vendors.find((one) => one.addByName(name, place));
    if (!vendor)
      findings.classes.uses.push({
        ...place,
        className: `${prefix}-${name}`,
        quoted: true,
        silent: !certain,
      });
  }
  selectVendorUses(vendors, findings, sources.length > 0 ? prefix : undefined, strict, reporter);
  const scanned = selectScanned(sources, findings.classes, prefix, strict, reporter);
  const order = (icon: Selected): number => sources.indexOf(icon.source);
  const icons = [...listed, ...scanned].toSorted(
    (a, b) => order(a) - order(b) || (a.source.sort ? compareText(a.name, b.name) : 0),
  );
  return { sources, icons, vendors };
}

/** Both Font Awesome packages have the same markup. */
function absentVendors(vendors: VendorSelection[], cwd: string): string[] {
  return Object.entries(PACKAGES)
    .filter(
      ([id, name]) =>
        !vendors.some(({ prefix }) => prefix === id.replace(/\d$/, '')) &&
        findPackageDir(name, cwd),
    )
    .map(([id]) => id);
}

/** Only what this build's outputs draw is looked for: other libraries have an `<Icon>` too. */
function namePatterns({ writeOutFiles, cssChoices }: Options): RegExp[] {
  const { component, attribute, helper } = NAME_PATTERNS;
  return [
    ...(writeOutFiles.includes('react') || writeOutFiles.includes('vue') ? [component] : []),
    ...(writeOutFiles.includes('ts') ? [helper] : []),
    ...(cssChoices.includes('data-attribute') ? [attribute] : []),
  ];
}

/** What the SCSS offers under the prefix. */
const SASS_MEMBERS = ['icon', 'content', 'divide', 'font', 'glyph', 'size', 'setting'];

async function openVendors(sources: OpenSource[], reporter: Reporter): Promise<VendorSelection[]> {
  if (sources.length === 0) return [];
  const { VendorStylesheet } = await import('../../providers/vendor-stylesheet.ts');
  const byGroup = new Map<OpenSource['group'], VendorSelection>();
  for (const source of sources) {
    const selection = ensure(
      byGroup,
      source.group,
      () =>
        new VendorSelection(
          source,
          source.catalogue.vendor as Vendor,
          (path) => new VendorStylesheet(path),
        ),
    );
    for (const { icon, asked, styles } of selectListed(source, reporter, true))
      selection.add(icon, asked, styles);
  }
  return [...byGroup.values()];
}
