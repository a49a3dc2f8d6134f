// For `vendorClasses`: finds which icons of the vendors' own stylesheets and fonts the app uses, in
// the way that shrink does, and selects them. An icon's "text" is its character or ligature.
import type { Icon } from '../../providers/contract.ts';
import { sitePath, surveyFiles, type DiskSurvey } from '../../providers/stylesheet-files.ts';
import { missPolicy } from '../../site/uses/on-miss.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import type { Faces, IconFace } from '../../site/fonts/find-faces.ts';
import type { Sheet } from '../../site/sheet.ts';
import type { NamedText, Place } from '../../base/text/source-text.ts';
import { ensure, once } from '../../base/timing/compute-once.ts';
import { findUses } from '../../site/uses/find-uses.ts';
import type { FontUses, Uses } from '../../site/uses/uses.ts';
import { allowedStyles, findIcon } from './listed-icons.ts';
import type { Findings } from './scan-for-uses.ts';
import { byClass, stylesUsed } from './scanned-icons.ts';
import type { VendorIcons } from './vendor-icons.ts';

export interface VendorSheets extends DiskSurvey {
  uses: Uses;
  /** The app's files, other than its stylesheets. */
  scanned: NamedText[];
  /** Each vendor's stylesheets, with those that they import. */
  sheets: Map<VendorIcons, Sheet[]>;
}

const isCss = ({ path }: { path: string }): boolean => /\.css$/i.test(path);

export async function findVendorUses(
  vendors: VendorIcons[],
  findings: Findings,
  fallback: boolean,
): Promise<VendorSheets> {
  const texts = findings.texts.map(({ file, text }) => ({ path: file, text }));
  const unwantedFonts = new Set(
    vendors.flatMap((vendor) => vendor.unwantedFonts(findings.ligatures.fontClasses)),
  );
  const disk = await surveyFiles(
    vendors.flatMap(({ stylesheets }) => stylesheets),
    { own: texts.filter(isCss), hidden: unwantedFonts },
  );
  const { survey } = disk;
  const sheets = sheetsByVendor(vendors, disk);
  const faces = withoutUnusedLigatures(disk.faces, sheets);
  const facesOf = (vendor: VendorIcons): IconFace[] =>
    faces.icons.filter(({ sheet }) => sheets.get(vendor)?.includes(sheet));

  const asked = askedFor(vendors, findings);
  const tokens = new Set(asked.classes.keys());
  // Keep the other classes in a kept class's selectors too, such as `fa` in `.fa.fa-user`.
  for (const { selector } of survey.sets.all.shown)
    if (asked.classes.has(survey.sets.nameOf(selector) ?? ''))
      for (const token of selector.needs) tokens.add(token);
  const kept = { tokens, texts: new Set(asked.ligatures.keys()) };
  const scanned = texts.filter((text) => !isCss(text));
  const uses = findUses({ survey, faces, scanned, kept, policy: missPolicy(!fallback) });

  for (const vendor of vendors) {
    const fonts = new Map(
      facesOf(vendor).map(({ path, font }) => [
        disk.files.get(path),
        uses.fonts.get(font) as FontUses,
      ]),
    );
    // Drop the icons that the config excludes, and without a fallback font their rules too.
    for (const font of fonts.values())
      for (const [text, { className }] of font.texts) {
        if (!vendor.isExcluded(className?.slice(vendor.prefix.length + 1) ?? text)) continue;
        font.texts.delete(text);
        if (className && !fallback) uses.unused.add(className);
      }
    const hasIconsOnLetters = facesOf(vendor).some(({ font }) => font.hasIconsOnLetters);
    selectKept(vendor, fonts, uses, asked, findings, hasIconsOnLetters);
  }
  return { ...disk, faces, uses, scanned, sheets };
}

/** Ignores the ligatures of a font that is used only through classes, such as Font Awesome's. */
function withoutUnusedLigatures(faces: Faces, sheets: VendorSheets['sheets']): Faces {
  const classOnlySheets = [...sheets].flatMap(([{ vendor }, own]) => (vendor.ligatures ? [] : own));
  const copies = new Map<IconFont, IconFont>();
  for (const { sheet, font } of faces.icons)
    if (classOnlySheets.includes(sheet) && font.sets.length > 0)
      copies.set(font, { ...font, ligatures: new Set(), letters: new Set() });
  const icons = faces.icons.map((face) => ({ ...face, font: copies.get(face.font) ?? face.font }));
  return { ...faces, icons };
}

/**
 * What to keep besides the words that `findUses` sees, each with its places: icons that the config
 * lists, classes that a prop or Sass variable implies, and ligatures that the build's scan found.
 */
type Asked = Record<'classes' | 'ligatures', Map<string, Place[]>>;

function askedFor(vendors: VendorIcons[], { implied, ligatures }: Findings): Asked {
  const asked: Asked = { classes: new Map(), ligatures: new Map() };
  for (const use of implied) ensure(asked.classes, use.className, () => []).push(use);
  for (const { prefix, selected, vendor, source } of vendors) {
    for (const { name, icon } of selected) {
      ensure(asked.classes, `${prefix}-${name}`, () => []);
      if (vendor.ligatures) ensure(asked.ligatures, textOf(icon), () => []);
    }
    for (const word of vendor.ligatures ? ligatures.words : [])
      if (!word.text.includes('-') && findIcon(source.catalogue, word.text))
        ensure(asked.ligatures, word.text, () => []).push(word);
  }
  return asked;
}

function textOf(icon: Icon): string {
  const glyph = icon.glyph(icon.styles[0]);
  return 'text' in glyph ? glyph.text : '';
}

/**
 * The survey lists stylesheets in the vendors' order, with each import before its importer. So each
 * vendor takes the remaining stylesheets up to the last one that it names.
 */
function sheetsByVendor(
  vendors: VendorIcons[],
  { survey, files }: DiskSurvey,
): VendorSheets['sheets'] {
  const rest = survey.sheets.filter(({ path }) => files.has(path));
  return new Map(
    vendors.map((vendor) => {
      const paths = vendor.stylesheets.map(sitePath);
      const last = rest.findLastIndex(({ path }) => paths.includes(path));
      return [vendor, rest.splice(0, last + 1)];
    }),
  );
}

/** Adds to `vendor` each icon that stays in its fonts. The keys of `fonts` are the fonts' files. */
function selectKept(
  vendor: VendorIcons,
  fonts: Map<string | undefined, FontUses>,
  { seen, unused }: Uses,
  asked: Asked,
  { classes }: Findings,
  hasIconsOnLetters: boolean,
): void {
  const { source, prefix } = vendor;
  const { catalogue } = source;
  const fontOf = (style: string): FontUses | undefined =>
    fonts.get(catalogue.originalFile?.(style));
  const styleOf = (className: string): string => vendor.vendor.styleClasses[className];
  const selectedTexts = new Set<string>();
  const usesByClass = byClass(classes.uses);
  const select = (icon: Icon, name: string, text: string, places: Place[]): void => {
    const keptStyles = allowedStyles(source, icon).filter((style) =>
      fontOf(style)?.texts.has(text),
    );
    if (keptStyles.length === 0) return;
    // A glyph stays in every style that has it, and the metadata tells which of them the app shows.
    const uses = vendor.vendor.ligatures ? undefined : usesByClass.get(`${prefix}-${name}`);
    const joined = uses?.map((use) => ({
      ...use,
      styles: use.styles && vendor.joinStyleClasses(use.styles),
    }));
    const stylesInMarkup =
      joined && stylesUsed({ source, icon }, joined, classes.scripted, styleOf);
    const shown = keptStyles.filter(
      (style) => stylesInMarkup?.includes(style) ?? fontOf(style)?.isDownloaded,
    );
    vendor.add(icon, name, shown.length > 0 ? shown : keptStyles, places);
    selectedTexts.add(text);
  };

  // First the icons that are used by class, since each alias of a glyph has its own places.
  for (const className of new Set([...seen.of('token').keys(), ...asked.classes.keys()])) {
    const icon = vendor.iconOf(className);
    const name = className.slice(prefix.length + 1);
    const places = [seen.of('token').get(className)?.places, asked.classes.get(className)];
    if (icon && !vendor.isExcluded(name))
      select(
        icon,
        name,
        textOf(icon),
        places.flatMap((some) => some ?? []),
      );
  }

  const byCharacter = once(() => {
    const icons = catalogue.names().flatMap((name) => catalogue.find(name) ?? []);
    return new Map(icons.map((icon) => [String.fromCodePoint(icon.codePoint ?? 0), icon]));
  });
  // Then the icons that are used only by ligature or by character.
  const usedTexts = new Set(seen.of('ligature').keys());
  const all = [...fonts.values()];
  for (const font of all) for (const text of font.texts.keys()) usedTexts.add(text);
  for (const text of usedTexts) {
    const found = all.flatMap(({ texts }) => texts.get(text) ?? []);
    if (found.length === 0 || selectedTexts.has(text)) continue;
    const places = [...found.flatMap((use) => use.places), ...(asked.ligatures.get(text) ?? [])];
    const ligatureIcon = vendor.vendor.ligatures ? findIcon(catalogue, text) : undefined;
    const icon = ligatureIcon ?? byCharacter().get(text);
    // Font Awesome maps some icons to ASCII, which stays in the font if any CSS string has it. That
    // is no use of the icon, unless the font has its icons mainly on letters.
    const isPlainAscii = !ligatureIcon && !hasIconsOnLetters && /^[ -~]$/.test(text);
    if (!icon || isPlainAscii) continue;
    select(icon, ligatureIcon ? text : icon.name, text, places);
    if (ligatureIcon) continue;
    // The app uses only the character, but the outputs need the icon's class or ligature too.
    unused.delete(`${prefix}-${icon.name}`);
    for (const { isUsedAsLigature, texts } of all)
      if (isUsedAsLigature && texts.has(text)) ensure(texts, textOf(icon), () => ({ places }));
  }
}
