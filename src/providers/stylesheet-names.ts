// Names a font's glyphs after the classes in its stylesheet, and warns about rules that it cannot
// follow.
import { readFileSync } from 'node:fs';
import { IconweldError, messageOf } from '../base/errors/errors.ts';
import { ensure } from '../base/timing/compute-once.ts';
import { decodeText } from '../base/text/encodings.ts';
import { isOneCharacter, isPrivateUse } from '../base/text/code-points.ts';
import type { GlyphLayer, ProviderContext } from './contract.ts';
import type { ExistingGlyph } from './font-glyphs.ts';
import { shapedGlyphs, shapingKey } from './shaped-glyphs.ts';
import { stylesheetIcons, type ClassIcon, type StylesheetIcons } from '../site/css/class-icons.ts';

export interface NamedGlyph {
  name: string;
  /** For a layered icon, the first layer that is not blank. */
  glyph: ExistingGlyph;
  codePoint?: number;
  layers?: (Omit<GlyphLayer, 'glyph'> & { glyph: ExistingGlyph })[];
}

interface StylesheetNames {
  named: NamedGlyph[];
  prefix: string;
  /** The glyphs of layered icons and of variants. */
  parts: ExistingGlyph[];
}

/** The prefix that nearly all the classes share, up to a dash, such as `icon-`. */
function classPrefix(classes: string[]): string {
  const starts = new Set(
    classes
      .slice(0, 50)
      .flatMap((name) =>
        [...name.matchAll(/[-_]+/g)].map((dash) => name.slice(0, dash.index + dash[0].length)),
      ),
  );
  const shared = [...starts].filter(
    (start) => classes.filter((name) => name.startsWith(start)).length >= 0.9 * classes.length,
  );
  // In a small set, a longer common start may be part of the names: icon-arrow-up, icon-arrow-down.
  const byLength = shared.toSorted((a, b) => a.length - b.length);
  return (classes.length >= 20 ? byLength.at(-1) : byLength[0]) ?? '';
}

/**
 * The classes that most multi-class icons share and that show nothing alone, such as `ph-duotone`.
 */
function baseClasses(icons: ClassIcon[]): Set<string> {
  const compound = icons.filter(({ classes }) => classes.length > 1);
  const counts = new Map<string, number>();
  for (const name of compound.flatMap(({ classes }) => classes))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const { classes } of icons) if (classes.length === 1) counts.delete(classes[0]);
  const threshold = Math.max(2, compound.length / 2);
  return new Set([...counts].flatMap(([name, count]) => (count > threshold ? name : [])));
}

const textsOf = ({ layers }: ClassIcon): string => layers.map(({ text }) => text).join(' ');
const selectorOf = ({ classes }: ClassIcon): string => `.${classes.join('.')}`;

/**
 * Sorts icons into each class's plain icon, and variants that need further classes and show
 * something else.
 */
function byClass(
  icons: ClassIcon[],
  bases: Set<string>,
): { plain: Map<string, ClassIcon>; variants: ClassIcon[] } {
  const alone = new Set(icons.flatMap(({ classes }) => (classes.length === 1 ? classes : [])));
  const groups = new Map<string, ClassIcon[]>();
  for (const icon of icons) {
    const key =
      icon.classes.findLast((name) => alone.has(name)) ??
      icon.classes.findLast((name) => !bases.has(name));
    ensure(groups, key ?? icon.classes[icon.classes.length - 1], () => []).push(icon);
  }
  // In `.icon.arrow.up`, the last class is only half of the name.
  const isPhrase = ({ classes }: ClassIcon): boolean =>
    classes.some((name) => bases.has(name)) &&
    classes.filter((name) => !bases.has(name)).length > 1;
  // A base class that only some icons use is an option, such as a border.
  const sharedByMostIcons = new Set(
    [...bases].filter(
      (base) => icons.filter(({ classes }) => classes.includes(base)).length > alone.size / 2,
    ),
  );
  const plain = new Map<string, ClassIcon>();
  const variants = [] as ClassIcon[];
  for (const [key, group] of groups) {
    const simplest = group.reduce((a, b) => (b.classes.length <= a.classes.length ? b : a));
    // A two-tone font's class may only add the second layer to the rules that all styles share.
    const whole = group.find(
      (icon) =>
        icon.classes.every((name) => name === key || sharedByMostIcons.has(name)) &&
        !isMisplaced(icon) &&
        textsOf(icon).startsWith(`${textsOf(simplest)} `),
    );
    const own = whole ?? simplest;
    plain.set(key, own);
    const differs = (icon: ClassIcon): boolean =>
      icon !== simplest && textsOf(icon) !== textsOf(own);
    variants.push(...group.filter((icon) => differs(icon) || isPhrase(icon)));
  }
  return { plain, variants };
}

function read(
  path: string,
  fontFile: string,
  isInFont: (text: string) => boolean,
): StylesheetIcons {
  try {
    return stylesheetIcons(decodeText(readFileSync(path)), fontFile, isInFont);
  } catch (cause) {
    const message = `Cannot read the stylesheet ${path}: ${messageOf(cause)}.`;
    throw new IconweldError(message, { cause });
  }
}

/**
 * Reads the stylesheet, and adds the glyphs that only shaping finds to `byText`. The layers that
 * use them get their `shapingKey` as text.
 */
async function readShaped(
  path: string,
  fontFile: string,
  byText: Map<string, ExistingGlyph>,
  context: ProviderContext,
): Promise<StylesheetIcons> {
  // Font Awesome's second tone is a ligature of the icon's character with itself.
  const isDoubled = (text: string): boolean => byText.has(/^(.)\1$/u.exec(text)?.[1] ?? '');
  const firstReading = read(path, fontFile, (text) => byText.has(text) || isDoubled(text));
  const asked = firstReading.icons
    .flatMap(({ layers }) => layers)
    .filter(({ text, features }) => features.length > 0 || !byText.has(text));
  const shaped = await shapedGlyphs(fontFile, asked, context);
  for (const [key, glyph] of shaped) byText.set(key, glyph);
  const lost = new Set(
    asked.flatMap((one) => (byText.has(one.text) || shaped.has(shapingKey(one)) ? [] : one.text)),
  );
  const sheet =
    lost.size === 0
      ? firstReading
      : read(path, fontFile, (text) => byText.has(text) || (isDoubled(text) && !lost.has(text)));
  for (const layer of sheet.icons.flatMap(({ layers }) => layers))
    if (shaped.has(shapingKey(layer))) layer.text = shapingKey(layer);
  return sheet;
}

function isMisplaced({ layers }: ClassIcon): boolean {
  const isBeside = layers.some(
    ({ margin, isAbsolute }, at) =>
      at > 0 && margin === 0 && !isAbsolute && !layers[at - 1].isAbsolute,
  );
  return isBeside || layers.some(({ isMoved }) => isMoved);
}

const MAX_LISTED = 5;

export async function namesFromStylesheet(
  path: string,
  fontFile: string,
  glyphs: ExistingGlyph[],
  context: ProviderContext,
): Promise<StylesheetNames> {
  const byText = new Map(
    glyphs
      .flatMap((glyph) => glyph.texts.map((text) => [text, glyph] as const))
      // Blank glyphs outside the private-use area are spaces and the letters of ligatures.
      .filter(([text, { isBlank }]) => !isBlank || isPrivateUse(text.codePointAt(0) ?? 0)),
  );
  const glyphOf = (text: string): ExistingGlyph => byText.get(text) as ExistingGlyph;
  const { icons, unread, doubtful } = await readShaped(path, fontFile, byText, context);
  const bases = baseClasses(icons);
  const { plain, variants: allVariants } = byClass(icons, bases);
  const prefix = classPrefix([...plain.keys()]);
  const shortened = (name: string): string =>
    name.startsWith(prefix) ? name.slice(prefix.length) : name;
  const variantName = ({ classes }: ClassIcon): string => {
    const distinguishing = classes.filter((name) => !bases.has(name));
    return (distinguishing.length > 1 ? distinguishing : classes).map(shortened).join('-');
  };
  const plainTexts = new Map([...plain].map(([name, icon]) => [shortened(name), textsOf(icon)]));
  const variants = allVariants.filter(
    (icon) => plainTexts.get(variantName(icon)) !== textsOf(icon),
  );
  const namedOf = (name: string, { layers }: ClassIcon): NamedGlyph => {
    const { text } = layers.find((layer) => !glyphOf(layer.text).isBlank) ?? layers[0];
    return {
      name,
      glyph: glyphOf(text),
      codePoint: isOneCharacter(text) ? text.codePointAt(0) : undefined,
      layers: layers.map(({ margin, isAbsolute, opacity, colour, ...layer }) => ({
        glyph: glyphOf(layer.text),
        margin,
        isAbsolute,
        opacity,
        colour,
      })),
    };
  };
  const warnOf = (what: string, items: string[], advice: string): void => {
    const more = items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : '';
    if (items.length > 0)
      context.warn(
        `In ${path}, ${what}: ${items.slice(0, MAX_LISTED).join(', ')}${more}. ${advice}.`,
      );
  };

  const shown = new Set(icons.flatMap(({ layers }) => layers.map(({ text }) => glyphOf(text))));
  const isLost = (text: string): boolean =>
    byText.has(text)
      ? !shown.has(glyphOf(text)) && !glyphOf(text).isBlank
      : [...text].every((one) => byText.has(one) && isPrivateUse(one.codePointAt(0) ?? 0));
  warnOf(
    'some rules show glyphs by more than a class, or several in a row, and name no icon',
    unread.filter(({ text }) => isLost(text)).map(({ selector }) => selector),
    'The glyphs have the font\'s own names. Give them others in "names"',
  );
  warnOf(
    'some rules add a layer to icons, and are not followed',
    doubtful,
    'If the icons lack their second tone, name a stylesheet in which that class sets this font',
  );
  warnOf(
    'some icons need several classes, and have one name now',
    variants.map((icon) => `${selectorOf(icon)} is "${variantName(icon)}"`),
    'Use those names in your markup',
  );
  warnOf(
    'some icons are transformed, or have layers that no margin in ems brings together',
    [...plain.values(), ...variants].filter(isMisplaced).map(selectorOf),
    'They are drawn untransformed, with such layers side by side. Check them, and keep their rules',
  );
  return {
    named: [
      ...[...plain].map(([name, icon]) => namedOf(shortened(name), icon)),
      ...variants.map((icon) => namedOf(variantName(icon), icon)),
    ],
    prefix: prefix.replace(/[-_]+$/, ''),
    parts: [...icons.filter(({ layers }) => layers.length > 1), ...variants]
      .flatMap(({ layers }) => layers.map(({ text }) => glyphOf(text)))
      .filter(({ isBlank, texts }) => !isBlank && texts.length > 0),
  };
}
