import type { TextUse } from '../../scan/characters.ts';
import type { ClassUse } from '../../scan/classes.ts';
import type { LigatureUse } from '../../scan/ligatures.ts';
import { stemOf } from '../../scan/loads.ts';
import type { Reporter } from '../config/reporter.ts';
import type { Findings } from './scan-for-uses.ts';
import { byClass, placeLabel } from './scanned-icons.ts';
import type { VendorIcons } from './vendor-icons.ts';
import { isOfVendor, type Unknown } from './vendor-warnings.ts';

/** Gives each vendor the uses that the scan found of it, and returns the names that none has. */
export function nameVendorIcons(
  vendors: VendorIcons[],
  findings: Findings,
  ownPrefix: string | undefined,
  reporter: Reporter,
): Unknown[] {
  for (const one of vendors) {
    const { optionalStylesheet = '' } = one.vendor;
    const loads = findings.loads.filter(({ url }) => isOfVendor(url, one));
    one.mayUseOptional =
      loads.length === 0 || loads.some(({ url }) => stemOf(url) === stemOf(optionalStylesheet));
  }
  return [
    ...nameClasses(vendors, findings, ownPrefix, reporter),
    ...nameLigatures(vendors, findings),
  ];
}

function nameClasses(
  vendors: VendorIcons[],
  { classes, implied, styled }: Findings,
  ownPrefix: string | undefined,
  reporter: Reporter,
): Unknown[] {
  // A selector styles an icon, and shows none.
  const all = [...classes.uses, ...implied].filter(({ file }) => !/\.css$/i.test(file));
  return [...byClass(all)].flatMap(([className, uses]) => {
    const owners = vendors.filter(({ prefix }) => className.startsWith(`${prefix}-`));
    const known = owners.filter((vendor) => vendor.addClass(className, uses, classes.scripted));
    if (known.length === 1) warnOfWrongStyle(known[0], className, uses, reporter);
    if (known.length > 0 || className.startsWith(`${ownPrefix}-`)) return [];
    // The app's own class, or a locale such as fa-IR.
    if (styled.has(className) || /^\w+-[A-Z]{2}$/.test(className)) return [];
    // "bi-weekly" in prose is no icon, and `mi-` classes are too rare to be sure of.
    const sure = owners.filter(({ vendor }) => !vendor.ligatures);
    const isCommon = sure.every(({ prefix }) => prefix.startsWith('ico'));
    const places = uses.filter(
      ({ quoted, silent, styles, file }) =>
        quoted && !silent && (styles || !isCommon) && !file.includes('node_modules/'),
    );
    return { text: className, name: className.replace(/^\w+-/, ''), places, vendors: sure };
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

function nameLigatures(vendors: VendorIcons[], { ligatures, characters }: Findings): Unknown[] {
  const fonts = vendors.filter(({ vendor }) => vendor.ligatures);
  const { uses, dynamic, fontClasses, properties, words, namesFamily } = ligatures;
  const named = ({ vendor }: VendorIcons): string[] =>
    [...fontClasses].flatMap((name) => vendor.styleClasses[name] ?? []);
  /** With no class to tell: every style that the app names, and the one that component libraries use. */
  const likelyStyles = (one: VendorIcons): string[] =>
    one.prefix === 'mi' || named(one).length === 0
      ? [one.offeredStyles[0], ...named(one)]
      : named(one);
  const hasCharacters = characters.some(({ text }) => /\p{Co}/u.test(text));
  for (const one of fonts)
    for (const style of hasCharacters ? likelyStyles(one) : named(one)) one.namedStyles.add(style);

  const guesses: TextUse[] = [
    ...characters,
    ...(dynamic.length > 0 ? properties : []),
    ...[...(namesFamily ? words : [])].map(([text, place]) => ({ ...place, text })),
  ];
  const unknown = new Map<string, Unknown>();
  for (const use of [
    ...uses,
    ...guesses.map((guess): LigatureUse => ({ ...guess, certain: false })),
  ]) {
    const { text, fontClass, certain } = use;
    const owners = fonts.filter(({ vendor }) => !fontClass || fontClass in vendor.styleClasses);
    const known = owners.filter((one) =>
      one.addLigature(text, fontClass ? [one.vendor.styleClasses[fontClass]] : likelyStyles(one), [
        use,
      ]),
    );
    if (!certain || known.length > 0) continue;
    const places = [...(unknown.get(text)?.places ?? []), use];
    unknown.set(text, { text, name: text, places, vendors: owners });
  }
  return [...unknown.values()];
}
