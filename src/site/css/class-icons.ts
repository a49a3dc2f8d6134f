// Reads an icon font's stylesheet, and works out what a browser would show for each set of classes.
import { posix } from 'node:path';
import { stringValue } from './strings.ts';
import { ensure, once } from '../../base/timing/compute-once.ts';
import { IconSets } from './icon-sets.ts';
import { classPathOf } from './selectors.ts';
import { readStylesheet, type StyleRule, type Stylesheet } from './stylesheet.ts';

interface ShownLayer {
  text: string;
  /** The font features that may substitute another glyph, such as `ss01=1`. */
  features: string[];
  margin: number;
  isAbsolute: boolean;
  opacity: number;
  colour?: string;
  /** Whether a rule applies a transform, which iconweld does not reproduce. */
  isMoved: boolean;
}

/** What an element with some classes shows. */
export interface ClassIcon {
  classes: string[];
  layers: ShownLayer[];
}

export interface StylesheetIcons {
  icons: ClassIcon[];
  /** Selectors that show a string but could not be read as an icon of this font. */
  unread: { selector: string; text: string }[];
  /** Selectors that add a layer to every icon, and may or may not be meant for this font. */
  doubtful: string[];
}

/** One selector of a rule. */
interface Styling {
  classes: string[];
  /** `::before` or `::after`, after the number of its span if it has one. Empty for the element itself. */
  slot: string;
  rule: StyleRule;
  order: number;
}

const APPEARANCE_PROPERTY =
  /^(color|opacity|margin-(left|inline-start)|position|transform|rotate|scale|font-feature-settings)$/i;
/** IcoMoon puts each colour of an icon in a span of its own. */
const LAYER_CLASS = /^path(\d+)$/;
/** Font Awesome 6.7 and later give an icon's text in a custom property. */
const TEXT_PROPERTY = /^--(?!.*(family|font|--))/;

const VARIABLE = /^var\(\s*(--[\w-]+)\s*(?:,(.*))?\)/;

const idOf = (classes: string[]): string => classes.toSorted().join(' ');

/** `isInFont` says whether the font can draw a string. Other strings are not icons. */
export function stylesheetIcons(
  css: string,
  fontFile: string,
  isInFont: (text: string) => boolean,
): StylesheetIcons {
  const sheet = readStylesheet(css, APPEARANCE_PROPERTY);
  const { rules } = sheet;
  const globals = globalProperties(rules);
  const textOf = (value = '', own?: Style): string | undefined => {
    const [, variable, fallback] = VARIABLE.exec(value) ?? [];
    const known = own?.get(variable) ?? globals.get(variable);
    // A variation selector only asks for the text form of a character.
    return stringValue(known ?? fallback ?? value)?.replace(/[\ufe0e\ufe0f]$/, '');
  };

  const byLastClass = new Map<string | undefined, Styling[]>();
  const iconClasses = new Map<string, string[]>();
  const unread: StylesheetIcons['unread'] = [];
  for (const [order, rule] of rules.entries()) {
    const text = rule.declarations
      .filter(({ property }) => property === 'content' || TEXT_PROPERTY.test(property))
      .map(({ value }) => textOf(value))
      .findLast(Boolean);
    for (const selector of rule.selectors) {
      const { elements: [classes, ...inner] = [], pseudo } = classPathOf(selector) ?? {};
      const span = inner.length === 1 ? LAYER_CLASS.exec(inner[0].join(' '))?.[1] : undefined;
      if (!classes?.length || (inner.length > 0 && !span)) {
        if (text && selector.isPseudo) unread.push({ selector: selector.text, text });
        continue;
      }
      const slot = `${span ?? ''}${pseudo ? `::${pseudo}` : ''}`;
      ensure(byLastClass, classes.at(-1), () => []).push({ classes, slot, rule, order });
      if (text && isInFont(text)) iconClasses.set(idOf(classes), classes);
      else if (text) unread.push({ selector: selector.text, text });
    }
  }

  const stylingsOf = (classes: string[]): Styling[] =>
    classes
      .flatMap((name) => byLastClass.get(name) ?? [])
      .filter((styling) => styling.classes.every((name) => classes.includes(name)))
      .toSorted((a, b) => a.classes.length - b.classes.length || a.order - b.order);
  const families = familiesOf(sheet, fontFile);
  const layerRules = secondLayerRules(sheet, families);
  const doubtful = new Set<string>();
  const icons = iconsOfThisFont([...iconClasses.values()], families).map((classes): ClassIcon => {
    const alone = stylingsOf(classes);
    const given = layerRules.filter(({ variable }) => styleOf(alone, '').has(variable));
    const base = given.find((layerRule) => layerRule.base)?.base;
    if (!base) for (const { selector } of given) doubtful.add(selector);
    const matching = base ? stylingsOf([...new Set([base, ...classes])]) : alone;
    const own = styleOf(matching, '');
    const ownText = [...own]
      .filter(([property]) => property === 'content' || TEXT_PROPERTY.test(property))
      .map(([, value]) => textOf(value))
      .find((text) => text && isInFont(text));
    // The rule that displays an icon's custom property is on a base class. Assume it uses ::before.
    const after = styleOf(matching, '::after');
    const isShownAfter =
      textOf(after.get('content'), own) === ownText && !after.has('font-feature-settings');
    const impliedText = isShownAfter ? undefined : ownText;
    const layers = slotsOf(matching).flatMap((slot): ShownLayer[] => {
      const style = styleOf(matching, slot);
      const text =
        textOf(style.get('content'), own) ?? (slot === '::before' ? impliedText : undefined);
      if (base && text && !isInFont(text))
        unread.push({ selector: `.${classes.join('.')}${slot}`, text });
      const span = /^\d+/.exec(slot)?.[0];
      const outer = span ? [own, styleOf(matching, span)] : [own];
      return text && isInFont(text) ? [layerOf(text, style, outer)] : [];
    });
    return { classes, layers };
  });
  return {
    icons: icons.filter(({ layers }) => layers.length > 0),
    unread,
    doubtful: [...doubtful],
  };
}

/** The stylesheet's families, split into those of this font file and the others. */
interface Families {
  own: string[];
  others: string[];
  /** Whether one of these classes sets one of these families. */
  setsFamily(families: string[], classes: string[]): boolean;
}

function familiesOf(sheet: Stylesheet, fontFile: string): Families {
  const stemOf = (path: string): string =>
    posix.parse(path.replaceAll('\\', '/').replace(/[?#].*/, '')).name;
  const own = sheet.faces
    .filter(({ sources }) => sources.some(({ url }) => url && stemOf(url.url) === stemOf(fontFile)))
    .map(({ family }) => family);
  const others = sheet.faces.map(({ family }) => family).filter((family) => !own.includes(family));
  const sets = once(() => new IconSets([sheet]));
  const setsFamily = (families: string[], subject: string[]): boolean =>
    sets()
      .familiesOf({ subject })
      .some((family) => families.includes(family));
  return { own, others, setsFamily };
}

/**
 * Finds the rules that add a second layer by showing an icon's custom property in `::after`, as
 * two-tone fonts do. Rules of other fonts are skipped. `base` is set if the rule's class also
 * selects this font, in which case every icon has the layer.
 */
function secondLayerRules(
  { rules }: Stylesheet,
  { own, others, setsFamily }: Families,
): { selector: string; variable: string; base?: string }[] {
  const ours = own.length === 0 && new Set(others).size === 1 ? others : own;
  return rules.flatMap(({ declarations, selectors }) => {
    const content = declarations.findLast(({ property }) => property === 'content');
    const variable = VARIABLE.exec(content?.value ?? '')?.[1];
    if (!variable) return [];
    return selectors.flatMap((one) => {
      if (!/:after$/i.test(one.text)) return [];
      const classes = classPathOf(one)?.elements.flat() ?? [];
      const layerRule = { selector: one.text, variable };
      if (classes.length === 1 && setsFamily(ours, classes))
        return [{ ...layerRule, base: classes[0] }];
      return ours.length > 0 && setsFamily(others, one.subject) ? [] : [layerRule];
    });
  });
}

/** Drops the icons of other fonts in the same stylesheet, which may use the same code points. */
function iconsOfThisFont(icons: string[][], { own, others, setsFamily }: Families): string[][] {
  if (own.length === 0 || others.length === 0) return icons;
  // If no icon class selects this font, a style class does, and the fonts share all icon classes.
  if (!icons.some((classes) => setsFamily(own, classes))) return icons;
  return icons.filter((classes) => setsFamily(own, classes) || !setsFamily(others, classes));
}

function globalProperties(rules: StyleRule[]): Map<string, string> {
  return new Map(
    rules
      .filter(({ selectors }) => selectors.some(({ text }) => /^(:root|:host|html)$/.test(text)))
      .flatMap(({ declarations }) => declarations.map(({ property, value }) => [property, value])),
  );
}

/** The pseudo-elements, in painting order. */
function slotsOf(stylings: Styling[]): string[] {
  const spans = new Set(stylings.flatMap(({ slot }) => /^\d+/.exec(slot)?.[0] ?? []));
  const inner = [...spans]
    .toSorted((a, b) => Number(a) - Number(b))
    .flatMap((span) => [`${span}::before`, `${span}::after`]);
  return ['::before', ...inner, '::after'];
}

type Style = Map<string, string>;

/**
 * Computes one slot's style from `stylings`, which are in cascade order. A rule in a media query
 * supplies only a string, and only if no unconditional rule does.
 */
function styleOf(stylings: Styling[], slot: string): Style {
  const declared = (isConditional: boolean): StyleRule['declarations'] =>
    stylings
      .filter((styling) => styling.slot === slot && styling.rule.isConditional === isConditional)
      .flatMap(({ rule }) => rule.declarations);
  const always = declared(false);
  return new Map(
    [
      ...declared(true).filter(({ property }) => !APPEARANCE_PROPERTY.test(property)),
      ...always,
      ...always.filter(({ isImportant }) => isImportant),
    ].map(({ property, value }) => [property, value]),
  );
}

/** `outer` has the styles of the elements around the pseudo-element, from the outermost. */
function layerOf(text: string, style: Style, outer: Style[]): ShownLayer {
  const all = [...outer, style];
  const margin = style.get('margin-left') ?? style.get('margin-inline-start') ?? '0';
  const isInEms = /^-?[\d.]+em$|^0[a-z]*$/i.test(margin);
  const settings = all.map((one) => one.get('font-feature-settings')).findLast(Boolean) ?? '';
  return {
    text,
    features: [...settings.matchAll(/["'](ss\d\d|cv\d\d|salt)["']\s*(\w*)/g)].map(
      ([, tag, value]) => `${tag}=${value || 1}`,
    ),
    margin: isInEms ? Number.parseFloat(margin) : 0,
    isAbsolute: style.get('position') === 'absolute',
    opacity: all.reduce((product, one) => product * opacityOf(one.get('opacity')), 1),
    colour: all
      .map((one) => one.get('color'))
      .findLast((colour) => colour && !/^(inherit|unset|currentcolor)$/i.test(colour)),
    isMoved: all.some((one) =>
      ['transform', 'rotate', 'scale'].some((property) => (one.get(property) ?? 'none') !== 'none'),
    ),
  };
}

/** For a `var()`, the fallback value is used. */
function opacityOf(value = '1'): number {
  const [, number = '1', percent] = /(?:^|,)\s*(\d*\.?\d+)(%?)[\s)]*$/.exec(value) ?? [];
  return Math.min(1, Number(number) / (percent ? 100 : 1));
}
