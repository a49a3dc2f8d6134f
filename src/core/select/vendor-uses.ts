import type { TextUse } from '../../scan/characters.ts';
import type { LigatureUse } from '../../scan/ligatures.ts';
import type { Place } from '../../scan/source-text.ts';
import { isOneCharacter } from '../../text.ts';
import type { Reporter } from '../config/reporter.ts';
import type { Findings } from './scan-for-uses.ts';
import { byClass, placeLabel } from './scanned-icons.ts';
import { didYouMean } from '../../suggest.ts';
import type { VendorSelection } from './vendor-selection.ts';

/** Gives each vendor the uses that the scan found of it. */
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
    if (known.length === 1) known[0].warnOfWrongStyles(className, uses, reporter);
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
