import { once } from '../../base/timing/compute-once.ts';
import type { Span } from '../../base/text/edits.ts';
import { readSelector, type Selector } from './selectors.ts';
import { unescapeCss } from './strings.ts';
import { allDeclarations, parseCss, splitAtCommas, type Declaration, type Rule } from './syntax.ts';
import { parseRanges } from './unicode-range.ts';
import {
  familiesIn,
  readFontSources,
  importedUrl,
  partsOf,
  urlsIn,
  type CssUrl,
  type FontSource,
  type ValueParts,
} from './values.ts';

export type Descriptor = Declaration;

export interface FontFace extends Span {
  family: string;
  descriptors: Descriptor[];
  /** The entries of the last valid `src`, without those that browsers skip. */
  sources: FontSource[];
}

/** A rule that displays a string or sets a font. */
export interface StyleRule extends Span {
  /** Where its list of selectors ends. */
  selectorsEnd: number;
  /** The white space before the rule. */
  lead: string;
  /** The selectors' source text, in the order of `selectors`. */
  written: string[];
  selectors: Selector[];
  declarations: { property: string; value: string; parts: ValueParts; isImportant: boolean }[];
  /** Whether the rule is inside a media or container query. */
  isConditional: boolean;
  /** Whether the rule has no nesting, and any of its selectors can be removed safely. */
  isFlat: boolean;
}

/** All of a stylesheet that matters to icon fonts. Offsets are in its text. */
export interface Stylesheet {
  text: string;
  imports: CssUrl[];
  faces: FontFace[];
  rules: StyleRule[];
  urls(): CssUrl[];
}

export function descriptorOf({ descriptors }: FontFace, wanted: string): Descriptor | undefined {
  return descriptors.findLast(({ name }) => name === wanted);
}

/** The URLs of a face that today's browsers try, in their order. */
export function usableUrls({ sources }: FontFace): CssUrl[] {
  return sources.flatMap(({ url, format }) =>
    url && (format || !/^[^?#]*\.(eot|svg)\s*($|[?#])/i.test(url.url)) ? [url] : [],
  );
}

/** Browsers ignore any other at-rule, including its contents. */
const KNOWN_AT_RULE =
  /^(media|supports|layer|container|scope|starting-style|-moz-document|(-webkit-)?keyframes|counter-style|property|page|(top|bottom|left|right)-.*)$/;
/**
 * Matches selectors that a browser may reject. One invalid selector disables its whole rule, so
 * removing it could turn the rule on.
 */
const MAYBE_INVALID_SELECTOR =
  /:(?!:?(before|after)(?![\w-])|(hover|focus|active|root|host)(?![\w-]))|[.#]-?\d|[^\w\s.,:#*>+~[\]=^$"'-]/i;
const MAX_NESTED_SELECTORS = 200;

/**
 * Reads a stylesheet as a browser would, and never throws. `alsoRead` matches extra properties to
 * collect. `top` limits reading to those top-level rules.
 */
export function readStylesheet(
  text: string,
  alsoRead?: RegExp,
  top: Rule[] = parseCss(text),
): Stylesheet {
  const urls = once(() =>
    allDeclarations(top)
      .filter(({ value }) => /url\(/i.test(value))
      .flatMap(({ valueStart, end }) => urlsIn(text.slice(valueStart, end), valueStart)),
  );
  const sheet: Stylesheet = { text, imports: [], faces: [], rules: [], urls };

  const read = (rule: Rule, outer: string[] | undefined, isInQuery: boolean): void => {
    const { name, value, block, start, end, lead } = rule;
    if (name === 'font-face' && !outer) sheet.faces.push(...readFace(rule, text));
    if (!block || (name && !KNOWN_AT_RULE.test(name))) return;
    const written = name ? [] : splitAtCommas(value);
    if (written.includes('')) return;
    const selectors = name ? outer : resolveNesting(written, outer);
    const isConditional =
      isInQuery ||
      ((name === 'media' || name === 'container') &&
        !/(^|,)\s*(only\s+)?(all|screen)\s*(,|$)/i.test(value));
    const declarations = block.declarations
      .map((one) =>
        name === 'property' && one.name === 'initial-value' ? { ...one, name: value } : one,
      )
      .filter((one) => mayAffectIcons(one) || alsoRead?.test(one.name));
    if (declarations.length > 0)
      sheet.rules.push({
        start,
        end,
        selectorsEnd: name ? start : rule.valueEnd,
        lead,
        written,
        selectors: (selectors ?? ['*']).map(readSelector),
        declarations: declarations.map(withParts),
        isConditional,
        isFlat:
          !name &&
          !outer &&
          block.rules.length === 0 &&
          (written.length === 1 || !MAYBE_INVALID_SELECTOR.test(value)),
      });
    for (const inner of block.rules) read(inner, selectors, isConditional);
  };

  let mayImport = true;
  for (const rule of top) {
    const { name, valueStart, valueEnd, block } = rule;
    if (name !== 'import') {
      mayImport &&= !block || !(name === '' || name === 'font-face' || KNOWN_AT_RULE.test(name));
      read(rule, undefined, false);
    } else if (mayImport) {
      const url = importedUrl(text.slice(valueStart, valueEnd), valueStart);
      if (url && !block) sheet.imports.push(url);
    } else {
      // Browsers ignore an import after a rule. Removing the earlier rules would activate it.
      for (const earlier of sheet.rules) earlier.isFlat = false;
    }
  }
  return sheet;
}

/**
 * Returns no face if a browser would ignore it, or if the text ends inside a value, where nothing
 * can be appended.
 */
function readFace({ start, end, value: prelude, block }: Rule, text: string): FontFace[] {
  let sources: FontSource[] = [];
  const descriptors = (block?.declarations ?? []).filter((one) => {
    if (one.isImportant) return false;
    if (one.name === 'unicode-range')
      return /^u\+[\da-f?-]+(\s*,\s*u\+[\da-f?-]+)*$/i.test(one.value) && parseRanges(one.value);
    if (one.name !== 'src') return true;
    const own = readFontSources(text.slice(one.valueStart, one.end), one.valueStart);
    if (own.length > 0) sources = own;
    return own.length > 0;
  });
  const named = descriptors.findLast(({ name }) => name === 'font-family');
  const [family] = familiesIn(partsOf(named?.value ?? ''));
  const isUsable = !prelude && sources.length > 0 && !descriptors.at(-1)?.isOpen;
  return isUsable && family !== undefined ? [{ start, end, family, descriptors, sources }] : [];
}

/** As in `var(--bell)` or `900 1em var(--family)`. A value with `calc()` or `rgb()` is no text or font. */
const passesOnVariable = (value: string): boolean =>
  value.includes('(') && !/(?<!var)\(/i.test(value);

function mayAffectIcons({ name, value }: Declaration): boolean {
  if (/^(content|font|font-family|font-weight|(additive-)?symbols)$/.test(name)) return true;
  // A list's marker or a quotation mark may be an icon too.
  if (!name.startsWith('--'))
    return /^(list-style|quotes|prefix|suffix)/.test(name) && /["']/.test(value);
  return (
    !/url\(/i.test(value) &&
    (/["']/.test(value) ||
      passesOnVariable(value) ||
      /font|family|weight|style|icon|content/i.test(name))
  );
}

function withParts({ name, value, isImportant }: Declaration): StyleRule['declarations'][number] {
  const parts = partsOf(value);
  // A counter's symbols need no quotes.
  if (/^(additive-)?symbols$/.test(name))
    for (const word of value.match(/(?<=^|[\s,])(?:\\[\da-f]{1,6}\s?|[^\s,"'()])+(?=$|[\s,])/gi) ??
      [])
      parts.strings.push(unescapeCss(word));
  return { property: name, value, parts, isImportant };
}

function resolveNesting(written: string[], outer: string[] | undefined): string[] {
  if (!outer) return written;
  if (outer.length * written.length > MAX_NESTED_SELECTORS) return ['*'];
  return outer.flatMap((parent) =>
    written.map((own) =>
      own.includes('&') ? own.replaceAll('&', () => parent) : `${parent} ${own}`,
    ),
  );
}
