import { ensure } from '../../base/timing/compute-once.ts';
import type { ClassUse } from '../scan/classes.ts';
import { loadsIn, MAY_HAVE_SASS, stemOf } from '../scan/loads.ts';
import type { Place, SourceText } from '../../base/text/source-text.ts';
import { didYouMean } from '../../base/errors/did-you-mean.ts';
import type { Reporter } from '../../base/errors/reporter.ts';
import type { Findings } from './scan-for-uses.ts';
import { findIcon } from './listed-icons.ts';
import { byClass, placeLabel, placesLabel } from './scanned-icons.ts';
import type { VendorIcons } from './vendor-icons.ts';
import type { Catalogue } from '../../providers/contract.ts';

/** Markdown and plain text may quote anything. */
const isCode = ({ file }: SourceText): boolean => !/\.(md|txt|rst)$/i.test(file);

/** A selector styles an icon, and shows none. */
const isShown = ({ file }: Place): boolean => !/\.css$/i.test(file);

export function warnOfWrongStyles(
  vendors: VendorIcons[],
  { classes }: Findings,
  reporter: Reporter,
): void {
  for (const [className, uses] of byClass(classes.uses.filter(isShown))) {
    const owners = vendors.filter((one) => one.hasClass(className));
    if (owners.length === 1) warnOfWrongStyle(owners[0], className, uses, reporter);
  }
}

/** The vendor's own stylesheet draws no icon for these either. */
function warnOfWrongStyle(
  one: VendorIcons,
  className: string,
  uses: ClassUse[],
  reporter: Reporter,
): void {
  const icon = one.vendor.isInferred ? undefined : one.iconOf(className);
  for (const use of uses) {
    const style = use.styles?.length === 1 ? one.vendor.styleClasses[use.styles[0]] : undefined;
    if (!icon || !style || use.silent || icon.styles.includes(style)) continue;
    reporter.warn(
      `${placeLabel(use)}: "${className}" has no ${style} style. Use ${icon.styles.join(' or ')}.`,
    );
    return;
  }
}

export function warnOfUnknownLigatures(
  vendors: VendorIcons[],
  { ligatures }: Findings,
  strict: boolean,
  reporter: Reporter,
): void {
  const unknown = new Map<string, { catalogues: Catalogue[]; places: Place[] }>();
  for (const { text, fontClass, certain, file, line } of ligatures.words) {
    const catalogues = vendors
      .filter(({ vendor }) => vendor.ligatures && (!fontClass || fontClass in vendor.styleClasses))
      .map(({ source }) => source.catalogue);
    if (!certain || catalogues.length === 0) continue;
    if (!text.includes('-') && catalogues.some((one) => findIcon(one, text))) continue;
    ensure(unknown, text, () => ({ catalogues, places: [] })).places.push({ file, line });
  }
  for (const [text, { catalogues, places }] of unknown) {
    const names = catalogues.flatMap((one) => one.names());
    reporter.miss(
      `${placesLabel(places)}: ${catalogues[0].packageInfo} has no "${text}".${didYouMean(text, names)}`,
      strict,
    );
  }
}

/** Whether a URL or an import leads into the vendor's package, or a copy of it. */
function isOfVendor(url: string, { source }: VendorIcons): boolean {
  const bare = (text: string): string => text.toLowerCase().replaceAll(/-free|[-@]/g, '');
  const name = /^(?:@fortawesome\/)?(.+)@/.exec(source.catalogue.packageInfo)?.[1];
  return name !== undefined && bare(url).includes(bare(name));
}

/** A class must need it, and the app must not load the package without it. */
export function needsOptionalSheet(
  one: VendorIcons,
  { classes, implied, texts }: Findings,
): boolean {
  const isOptional = ({ className }: ClassUse): boolean =>
    one.optionalClasses().has(className) &&
    !one.classes.has(className) &&
    !one.isExcluded(className.slice(one.prefix.length + 1));
  if (![...classes.uses, ...implied].filter(isOptional).some(isShown)) return false;
  const stems = texts
    .filter(isCode)
    .flatMap(loadsIn)
    .flatMap(({ kind, url }) => (kind !== 'script' && isOfVendor(url, one) ? stemOf(url) : []));
  return stems.length === 0 || stems.includes(stemOf(one.vendor.optionalStylesheet ?? ''));
}

/** Partials that only define things. */
const NO_FONT = /\/_?(fa|variables|functions|mixins)(\.\w+)?$/;

/** Sass copies a stylesheet into the app's own, where neither a new link nor a plugin replaces it. */
export function warnOfSassImports(
  vendors: VendorIcons[],
  { texts }: Findings,
  reporter: Reporter,
): VendorIcons[] {
  const loads = texts.filter(({ file }) => MAY_HAVE_SASS.test(file)).flatMap(loadsIn);
  return vendors.filter((vendor) => {
    const imports = loads.filter(
      ({ kind, url }) => kind === 'sass' && isOfVendor(url, vendor) && !NO_FONT.test(url),
    );
    for (const load of imports)
      reporter.warn(
        `${placeLabel(load)}: the @import of "${load.url}" still loads the whole font, so nothing is saved. Remove it, and load the built stylesheet instead.`,
      );
    return imports.length > 0;
  });
}

const FAMILY = /font(?:-family)?\s*:[^;{}"'\n]{0,60}["']([a-z][a-z ]{2,30} \d [a-z ]{2,20})["']/gi;

/** A family of another version of a font, which the app's own rules name and nothing declares. */
export function warnOfOtherVersions(
  { texts }: Findings,
  declared: ReadonlySet<string>,
  reporter: Reporter,
): void {
  const bare = (family: string): string => family.toLowerCase().replaceAll(/[\d\s]/g, '');
  const families = new Map<string, Place>();
  for (const source of texts.filter(isCode))
    for (const { 1: family, index } of source.text.matchAll(FAMILY))
      if (!source.text.includes('@font-face')) families.set(family, source.placeAt(index));
  for (const [family, place] of families) {
    const twin = [...declared].find((one) => bare(one) === bare(family));
    if (twin && !declared.has(family.toLowerCase()))
      reporter.warn(
        `${placeLabel(place)}: "${family}" is no family of the output, so its icons would be blank. Install the version that the app was written for.`,
      );
  }
}
