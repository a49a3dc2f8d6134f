import { plural } from '../../base/text/figures.ts';
import { ensure, once } from '../../base/timing/compute-once.ts';
import type { ClassUse } from '../scan/classes.ts';
import { loadsIn, MAY_HAVE_SASS, stemOf } from '../scan/loads.ts';
import type { Place, SourceText } from '../../base/text/source-text.ts';
import { didYouMean } from '../../base/errors/did-you-mean.ts';
import type { Reporter } from '../../base/errors/reporter.ts';
import type { Findings } from './scan-for-uses.ts';
import { findIcon } from './listed-icons.ts';
import { byClass, placeLabel, placesLabel } from './scanned-icons.ts';
import type { VendorIcons } from './vendor-icons.ts';

/** A class or ligature that none of its likely vendors has. */
interface Unknown {
  text: string;
  /** Without its prefix. */
  name: string;
  places: Place[];
  vendors: VendorIcons[];
}

/** Markdown and plain text may quote anything. */
const isCode = ({ file }: SourceText): boolean => !/\.(md|txt|rst)$/i.test(file);

/** A selector styles an icon, and shows none. */
const isShown = ({ file }: Place): boolean => !/\.css$/i.test(file);

/** The classes that the app's own rules style. */
function styledIn({ file, text }: SourceText): string[] {
  const styles = /\.(s?css|sass|less)$/i.test(file) ? [text] : text.match(/<style[^]*?<\/style>/gi);
  return (styles ?? []).flatMap(
    (css) => css.match(/(?<=\.)[a-z]+-[\w-]+(?=[^{};]{0,200}\{)/gi) ?? [],
  );
}

function unknownClasses(
  vendors: VendorIcons[],
  { classes, texts }: Findings,
  ownPrefix: string | undefined,
  reporter: Reporter,
): Unknown[] {
  const styled = once(() => new Set(texts.filter(isCode).flatMap(styledIn)));
  return [...byClass(classes.uses.filter(isShown))].flatMap(([className, uses]) => {
    const name = className.replace(/^\w+-/, '');
    const owners = vendors.filter(({ prefix }) => className.startsWith(`${prefix}-`));
    const known = owners.filter((one) => one.isExcluded(name) || one.hasClass(className));
    if (known.length === 1) warnOfWrongStyle(known[0], className, uses, reporter);
    if (owners.length === 0 || known.length > 0 || className.startsWith(`${ownPrefix}-`)) return [];
    // "bi-weekly" in prose is no icon, and `mi-` classes are too rare to be sure of.
    const sure = owners.filter(({ vendor }) => !vendor.ligatures);
    const isCommon = sure.every(({ prefix }) => prefix.startsWith('ico'));
    const places = uses.filter(
      ({ quoted, silent, styles, file }) =>
        quoted && !silent && (styles || !isCommon) && !file.includes('node_modules/'),
    );
    if (places.length === 0 || sure.length === 0) return [];
    // A locale such as fa-IR, or the app's own class.
    if (/^\w+-[A-Z]{2}$/.test(className) || styled().has(className)) return [];
    return { text: className, name, places, vendors: sure };
  });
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

function unknownLigatures(vendors: VendorIcons[], { ligatures }: Findings): Unknown[] {
  const unknown = new Map<string, Unknown>();
  for (const { text, fontClass, certain, file, line } of ligatures.words) {
    if (!certain) continue;
    const owners = vendors.filter(
      ({ vendor }) => vendor.ligatures && (!fontClass || fontClass in vendor.styleClasses),
    );
    const isKnown = owners.some(({ source }) => findIcon(source.catalogue, text));
    if (isKnown && !text.includes('-')) continue;
    const one = ensure(unknown, text, () => ({ text, name: text, places: [], vendors: owners }));
    one.places.push({ file, line });
  }
  return [...unknown.values()];
}

/** A file with more is a list of another version's icons, and gets one warning. */
const MAX_PER_FILE = 5;

export function warnOfUnknownNames(
  sources: VendorIcons[],
  findings: Findings,
  { ownPrefix, strict }: { ownPrefix?: string; strict: boolean },
  reporter: Reporter,
): void {
  const all = [
    ...unknownClasses(sources, findings, ownPrefix, reporter),
    ...unknownLigatures(sources, findings),
  ];
  const byFile = new Map<string, Unknown[]>();
  for (const one of all)
    if (one.places.length > 0 && one.vendors.length > 0)
      ensure(byFile, one.places[0].file, () => []).push(one);
  const lacks = ({ vendors }: Unknown): string =>
    `${vendors[0].source.catalogue.packageInfo} has no`;
  for (const some of byFile.values()) {
    if (some.length > MAX_PER_FILE && !strict) {
      const names = some.slice(0, MAX_PER_FILE).map(({ text }) => `"${text}"`);
      reporter.warn(
        `${placeLabel(some[0].places[0])}: ${lacks(some[0])} ${names.join(', ')}, and the file has ${plural(some.length - MAX_PER_FILE, 'more such name')}. "strict" lists them all. If no page uses the file, leave it out of "scan".`,
      );
      continue;
    }
    for (const one of some) {
      const names = one.vendors.flatMap(({ source }) => source.catalogue.names());
      reporter.miss(
        `${placesLabel(one.places)}: ${lacks(one)} "${one.text}".${didYouMean(one.name, names)}`,
        strict,
      );
    }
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
