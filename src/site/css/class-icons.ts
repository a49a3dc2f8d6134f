// In: an icon font's stylesheet. Out: what each set of classes shows, as a browser would decide it.
import { posix } from 'node:path';
import { stringValue } from './strings.ts';
import { ensure, once } from '../../base/timing/compute-once.ts';
import { IconSets } from './icon-sets.ts';
import { classPathOf } from './selectors.ts';
import { readStylesheet, type StyleRule, type Stylesheet } from './stylesheet.ts';

interface ShownLayer {
  text: string;
  /** The font features that may choose another glyph for it, as `ss01=1`. */
  features: string[];
  margin: number;
  isAbsolute: boolean;
  opacity: number;
  colour?: string;
  /** A rule turns or moves it in a way that is not followed. */
  isMoved: boolean;
}

/** What an element with some classes shows. */
export interface ClassIcon {
  classes: string[];
  layers: ShownLayer[];
}

export interface StylesheetIcons {
  icons: ClassIcon[];
  /** Selectors that show a text, and ask for more than the classes of one element. */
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

const LOOKS =
  /^(color|opacity|margin-(left|inline-start)|position|transform|rotate|scale|font-feature-settings)$/i;
/** IcoMoon puts each colour of an icon in a span of its own. */
const LAYER_CLASS = /^path(\d+)$/;
/** Font Awesome 6.7 and later give an icon's text in a custom property. */
const TEXT_PROPERTY = /^--(?!.*(family|font|--))/;

const VARIABLE = /^var\(\s*(--[\w-]+)\s*(?:,(.*))?\)/;

const idOf = (classes: string[]): string => classes.toSorted().join(' ');

/** `isInFont` tells the texts that count. */
export function stylesheetIcons(
  css: string,
  fontFile: string,
  isInFont: (text: string) => boolean,
): StylesheetIcons {
  const sheet = readStylesheet(css, LOOKS);
  const { rules } = sheet;
  const globals = globalProperties(rules);
  const textOf = (value = '', own?: Style): string | undefined => {
    const [, variable, fallback] = VARIABLE.exec(value) ?? [];
    const known = own?.get(variable) ?? globals.get(variable);
    // A variation selector only asks for the text form of a character.
    return stringValue(known ?? fallback ?? value)?.replace(/[\ufe0e\ufe0f]$/, '');
  };

  const byLastClass = new Map<string | undefined, Styling[]>();
  const showing = new Map<string, string[]>();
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
      if (text && isInFont(text)) showing.set(idOf(classes), classes);
      else if (text) unread.push({ selector: selector.text, text });
    }
  }

  const stylingsOf = (classes: string[]): Styling[] =>
    classes
      .flatMap((name) => byLastClass.get(name) ?? [])
      .filter((styling) => styling.classes.every((name) => classes.includes(name)))
      .toSorted((a, b) => a.classes.length - b.classes.length || a.order - b.order);
  const families = familiesOf(sheet, fontFile);
  const adders = layerAdders(sheet, families);
  const doubtful = new Set<string>();
  const icons = ofThisFont([...showing.values()], families).map((classes): ClassIcon => {
    const alone = stylingsOf(classes);
    const given = adders.filter(({ variable }) => styleOf(alone, '').has(variable));
    const base = given.find((adder) => adder.base)?.base;
    if (!base) for (const { selector } of given) doubtful.add(selector);
    const matching = base ? stylingsOf([...new Set([base, ...classes])]) : alone;
    const own = styleOf(matching, '');
    const ownText = [...own]
      .filter(([property]) => property === 'content' || TEXT_PROPERTY.test(property))
      .map(([, value]) => textOf(value))
      .find((text) => text && isInFont(text));
    // The rule that shows an icon's custom property is on a base class, and taken to be for ::before.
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

/** The stylesheet's families, by whether they are the font's. */
interface Families {
  own: string[];
  others: string[];
  /** Whether one of these classes sets one of these families. */
  isIn(families: string[], classes: string[]): boolean;
}

function familiesOf(sheet: Stylesheet, fontFile: string): Families {
  const stemOf = (path: string): string =>
    posix.parse(path.replaceAll('\\', '/').replace(/[?#].*/, '')).name;
  const own = sheet.faces
    .filter(({ sources }) => sources.some(({ url }) => url && stemOf(url.url) === stemOf(fontFile)))
    .map(({ family }) => family);
  const others = sheet.faces.map(({ family }) => family).filter((family) => !own.includes(family));
  const sets = once(() => new IconSets([sheet]));
  const isIn = (families: string[], subject: string[]): boolean =>
    sets()
      .familiesOf({ subject })
      .some((family) => families.includes(family));
  return { own, others, isIn };
}

/**
 * The rules that show an icon's custom property in `::after`, as two-tone fonts do, less those of
 * other fonts. `base` is the rule's class, if that sets this font, so that no icon is without it.
 */
function layerAdders(
  { rules }: Stylesheet,
  { own, others, isIn }: Families,
): { selector: string; variable: string; base?: string }[] {
  const ours = own.length === 0 && new Set(others).size === 1 ? others : own;
  return rules.flatMap(({ declarations, selectors }) => {
    const content = declarations.findLast(({ property }) => property === 'content');
    const variable = VARIABLE.exec(content?.value ?? '')?.[1];
    if (!variable) return [];
    return selectors.flatMap((one) => {
      if (!/:after$/i.test(one.text)) return [];
      const classes = classPathOf(one)?.elements.flat() ?? [];
      const adder = { selector: one.text, variable };
      if (classes.length === 1 && isIn(ours, classes)) return [{ ...adder, base: classes[0] }];
      return ours.length > 0 && isIn(others, one.subject) ? [] : [adder];
    });
  });
}

/** In a stylesheet of several fonts, another font's classes may show the same code points. */
function ofThisFont(icons: string[][], { own, others, isIn }: Families): string[][] {
  if (own.length === 0 || others.length === 0) return icons;
  // Where no icon's class leads to this font, a style's class does, and the fonts share the icons' classes.
  if (!icons.some((classes) => isIn(own, classes))) return icons;
  return icons.filter((classes) => isIn(own, classes) || !isIn(others, classes));
}

function globalProperties(rules: StyleRule[]): Map<string, string> {
  return new Map(
    rules
      .filter(({ selectors }) => selectors.some(({ text }) => /^(:root|:host|html)$/.test(text)))
      .flatMap(({ declarations }) => declarations.map(({ property, value }) => [property, value])),
  );
}

/** In the order in which they are painted. */
function slotsOf(stylings: Styling[]): string[] {
  const spans = new Set(stylings.flatMap(({ slot }) => /^\d+/.exec(slot)?.[0] ?? []));
  const inner = [...spans]
    .toSorted((a, b) => Number(a) - Number(b))
    .flatMap((span) => [`${span}::before`, `${span}::after`]);
  return ['::before', ...inner, '::after'];
}

type Style = Map<string, string>;

/** `stylings` are in the order of the cascade. A rule for some screens only gives a text that no other does. */
function styleOf(stylings: Styling[], slot: string): Style {
  const declared = (isConditional: boolean): StyleRule['declarations'] =>
    stylings
      .filter((styling) => styling.slot === slot && styling.rule.isConditional === isConditional)
      .flatMap(({ rule }) => rule.declarations);
  const always = declared(false);
  return new Map(
    [
      ...declared(true).filter(({ property }) => !LOOKS.test(property)),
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

/** Of a custom property, the fallback counts. */
function opacityOf(value = '1'): number {
  const [, number = '1', percent] = /(?:^|,)\s*(\d*\.?\d+)(%?)[\s)]*$/.exec(value) ?? [];
  return Math.min(1, Number(number) / (percent ? 100 : 1));
}
