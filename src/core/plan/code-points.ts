import type { PlannedIcon, Variant } from '../emit/plan.ts';
import { ConfigError } from '../../base/errors/errors.ts';
import { didYouMean } from '../../base/errors/did-you-mean.ts';
import { isMirrored, isPrivateUse, unicodeLabel } from '../../base/text/code-points.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import { isUsableCodePoint } from '../config/font-options.ts';
import type { Options } from '../config/options.ts';
import type { Reporter } from '../../base/errors/reporter.ts';
import { excluder } from '../select/listed-icons.ts';
import { orderedStyles, type OpenSource } from '../select/open-sources.ts';
import type { Selection } from '../select/select.ts';
import { allocate, type Claim } from './allocate.ts';
import { indentedList, trackDefaultStyles } from './default-styles.ts';
import type { Drawn, DrawnVariant } from './draw.ts';
import { partsOf, partWith } from './join.ts';
import type { Assignments, Lock } from './lock-file.ts';
import { formatKey } from './lock-keys.ts';
import type { Named, Names } from './names.ts';
import { inheritCodePoints, type PublicGlyph } from './published-code-points.ts';
import type { PublishedNames } from './published-names.ts';
import type { Workspace } from './workspace.ts';

export interface Numbered {
  /** Vendor icons come first. */
  icons: PlannedIcon[];
  /** The lock file's new content, in a build that has one. */
  nextLock?: Lock;
}

/** Assigns code points. Icons that use a vendor's classes keep the vendor's code points. */
export function numberIcons(
  { own, vendors }: Names,
  { sources }: Selection,
  lock: Lock | undefined,
  published: PublishedNames,
  { job: { options }, reporter }: Workspace,
): Numbered {
  const { icons, assignments } = assignCodePoints(
    own,
    sources,
    options,
    lock?.assignments,
    published,
    reporter,
  );
  return {
    icons: [...vendors.map(plannedVendorIcon), ...icons],
    nextLock: lock && {
      assignments,
      names: published.recordsAfter(own),
      defaultStyles: trackDefaultStyles(own, icons, lock, published, reporter),
    },
  };
}

/**
 * No two icons share a code point, even across fonts. Without `merge`, all styles of an icon share
 * one code point, the vendor's if it is free. With `merge`, each style has its own.
 */
function assignCodePoints(
  named: Named[],
  sources: OpenSource[],
  { merge, ligatures, codepoints }: Options,
  lock: Assignments | undefined,
  published: PublishedNames,
  reporter: Reporter,
): { icons: PlannedIcon[]; assignments: Assignments } {
  const styles = orderedStyles(sources);
  const pins = new Map(Object.entries(codepoints));
  const finalNames = new Set(named.map(({ finalName }) => finalName));
  for (const name of pins.keys()) {
    if (finalNames.has(name)) continue;
    reporter.warn(
      `"codepoints" names "${name}", which is not in the build.${didYouMean(name, finalNames)}`,
    );
  }

  // A glyph's key in the lock file. A two-tone icon has a second glyph, its tone, in each style.
  const glyphKey = (icon: Named, { style }: DrawnVariant): string =>
    keyOf(icon, merge ? style : undefined);
  const toneKey = (icon: Named, { style }: DrawnVariant): string => keyOf(icon, style, 'tone');
  const sortedVariants = ({ variants }: Named): DrawnVariant[] =>
    variants.toSorted((a, b) => styles.indexOf(a.style) - styles.indexOf(b.style));
  // Font Awesome maps some icons to letters and digits, but ligatures need those characters.
  const mayKeep = (codePoint?: number): boolean =>
    codePoint !== undefined && (ligatures ? isPrivateUse : isUsableCodePoint)(codePoint);

  const existingFonts = sources.filter(({ catalogue }) => catalogue.keptCodePoints);
  /**
   * An icon from an existing font keeps its code point. So does an icon that replaces one excluded
   * from that font.
   */
  const inheritedCodePoint = ({ source, icon, name }: Drawn): number | undefined =>
    source.catalogue.keptCodePoints
      ? icon.codePoint
      : existingFonts.find((font) => excluder(font)(name))?.catalogue.find(name)?.codePoint;

  // Each icon claims a code point for its default style, one for each other style with `merge`, and
  // one for each tone. `pinned` is a code point that the user demands, and `preferred` is a wish.
  const claims = named.flatMap((icon): Claim[] => {
    const variants = sortedVariants(icon);
    // An icon may join styles from several sources, each a part. These parts share the first claim.
    const defaultParts = merge ? [partWith(icon, variants[0].style)] : partsOf(icon);
    const inherited = defaultParts.map(inheritedCodePoint).find((one) => one !== undefined);
    // Classes avoid mirrored characters: in right-to-left text, the icon at U+3C would be drawn as
    // the one at U+3E.
    const usesVendorCodePoint = !merge && !isMirrored(icon.icon.codePoint ?? 0);
    const codePoint = inherited ?? (usesVendorCodePoint ? icon.icon.codePoint : undefined);
    const pinned = pinOf(defaultParts);
    const defaultClaim: Claim = {
      key: glyphKey(icon, variants[0]),
      drawing: (merge ? variants.slice(0, 1) : variants).map(({ key }) => key).join(),
      pinned: pins.get(icon.finalName) ?? pinned,
      hasPriority: inherited !== undefined,
      preferred: mayKeep(codePoint) ? codePoint : undefined,
    };
    return [
      defaultClaim,
      ...(merge ? variants.slice(1) : []).map((other): Claim => {
        const part = partWith(icon, other.style);
        // If several styles want the same code point, the default style gets it.
        const unlessTaken = (wanted?: number): number | undefined =>
          part.source === defaultParts[0].source || wanted === pinned || wanted === inherited
            ? undefined
            : wanted;
        const preferred = unlessTaken(inheritedCodePoint(part));
        return {
          key: glyphKey(icon, other),
          drawing: other.key,
          pinned: unlessTaken(pinOf([part])),
          hasPriority: preferred !== undefined,
          preferred: mayKeep(preferred) ? preferred : undefined,
        };
      }),
      ...variants.flatMap((variant) =>
        variant.tone ? [{ key: toneKey(icon, variant), drawing: `${variant.key}+tone` }] : [],
      ),
    ];
  });
  const publicGlyphs = named.flatMap((icon): PublicGlyph[] => {
    const names = [icon.finalName, icon.otherSpelling ?? [], icon.deprecatedNames ?? []].flat();
    const variants = sortedVariants(icon);
    const glyph = (key: string, sharers: DrawnVariant[]): PublicGlyph => ({
      key,
      names,
      styles: sharers.map(({ style }) => style),
      isDefault: sharers[0] === variants[0],
      source: partWith(icon, sharers[0].style).source,
    });
    return [
      ...(merge
        ? variants.map((variant) => glyph(glyphKey(icon, variant), [variant]))
        : [glyph(glyphKey(icon, variants[0]), variants)]),
      ...variants.filter(({ tone }) => tone).map((one) => glyph(toneKey(icon, one), [one])),
    ];
  });
  const inheritance = lock && inheritCodePoints(lock, publicGlyphs, published, mayKeep);
  if (inheritance?.restyled.length) {
    reporter.warn(
      'Some code points have passed to another style of their icon. If one draws the wrong picture, ' +
        `correct its line in the lock file.${indentedList(inheritance.restyled)}`,
    );
  }
  const reserved = new Set(
    existingFonts.flatMap(({ catalogue }) => catalogue.keptCodePoints ?? []),
  );
  const { codePoints, assignments } = allocate(
    uniqueClaims(claims),
    inheritance?.assignments,
    reserved,
  );
  for (const { key, hasPriority, pinned, preferred } of claims) {
    const given = codePoints.get(key) as number;
    if (!hasPriority || pinned !== undefined || given === preferred) continue;
    reporter.warn(`${key} could not keep its font's code point, and is at ${unicodeLabel(given)}.`);
  }

  // A user's own CSS may contain the vendor's mirrored code point, so that draws the icon too.
  const extras = inheritance?.extras ?? new Map<string, number[]>();
  for (const icon of merge ? [] : named) {
    const { codePoint = 0 } = icon.icon;
    if (!isMirrored(codePoint) || !mayKeep(codePoint)) continue;
    const key = keyOf(icon, undefined, 'vendor');
    if (assignments.has(codePoint) || reserved.has(codePoint)) continue;
    if ([...assignments.values()].includes(key)) continue;
    assignments.set(codePoint, key);
    ensure(extras, keyOf(icon), () => []).push(codePoint);
  }

  const icons = named.map((icon): PlannedIcon => ({
    name: icon.finalName,
    originalName: icon.asked,
    deprecatedNames: icon.deprecatedNames,
    otherSpelling: icon.otherSpelling,
    source: icon.source.group,
    icon: icon.icon,
    variants: sortedVariants(icon).map((variant): Variant => ({
      style: variant.style,
      glyph: variant.glyph,
      unhinted: variant.unhinted,
      variable: variant.variable,
      origin: icon.parts && partWith(icon, variant.style).source,
      codePoint: codePoints.get(glyphKey(icon, variant)) as number,
      extraCodePoints: extras.get(glyphKey(icon, variant)),
      tone: variant.tone && {
        codePoint: codePoints.get(toneKey(icon, variant)) as number,
        extraCodePoints: extras.get(toneKey(icon, variant)),
        ...variant.tone,
      },
    })),
  }));
  return { icons, assignments };
}

/** A glyph's key in the lock file. Without a style, the key covers all of the icon's styles. */
function keyOf(icon: Named, style?: string, role?: string): string {
  const { source } = style ? partWith(icon, style) : icon;
  return formatKey({ sourceId: source.group.id, name: icon.name, style: style ?? 'normal', role });
}

/** The code point that the source files pin for these styles, which share a single code point. */
function pinOf(parts: Drawn[]): number | undefined {
  const [pinned, other] = new Set(parts.flatMap(({ icon }) => icon.pinned ?? []));
  if (other !== undefined) {
    throw new ConfigError(
      `The styles of "${parts[0].name}" are pinned to ${unicodeLabel(pinned)} and ${unicodeLabel(other)}, but share a code point. Pin one of them, or set "merge" to true.`,
    );
  }
  if (pinned !== undefined && !isUsableCodePoint(pinned)) {
    throw new ConfigError(
      `"${parts[0].asked}" is pinned to ${unicodeLabel(pinned)}, which browsers do not draw. Use U+E000 to U+F8FF.`,
    );
  }
  return pinned;
}

/**
 * Keeps one claim per key. An icon that is used under two names is one glyph, and is pinned if
 * either name is.
 */
function uniqueClaims(claims: Claim[]): Claim[] {
  const byKey = new Map<string, Claim>();
  for (const claim of claims)
    if (byKey.get(claim.key)?.pinned === undefined) byKey.set(claim.key, claim);
  return [...byKey.values()];
}

/** A vendor's icon with the vendor's code point and markup, for the metadata and the gallery. */
function plannedVendorIcon({ finalName, name, asked, source, icon, variants }: Named): PlannedIcon {
  const { vendor, prefix } = source.catalogue;
  return {
    name: finalName,
    originalName: asked,
    source: source.group,
    icon,
    variants: variants.map(({ style, glyph, unhinted }) => {
      const styleClasses = vendor?.styleClasses ?? {};
      const styleClass =
        Object.keys(styleClasses).find((key) => styleClasses[key] === style) ?? prefix;
      const markup = vendor?.ligatures
        ? { classes: styleClass, text: icon.name.replaceAll('-', '_') }
        : { classes: `${styleClass} ${prefix}-${name}` };
      return { style, glyph, unhinted, codePoint: icon.codePoint ?? 0, markup };
    }),
  };
}
