// Many pages may have the same long stylesheet in a `<style>`, with a few rules of their own
// before, after or inside it. Only those rules are parsed. The rest is reused from an earlier
// parse.
import { countLeading } from '../../base/text/binary-search.ts';
import type { Span } from '../../base/text/edits.ts';
import { once } from '../../base/timing/compute-once.ts';
import { readStylesheet, type FontFace, type StyleRule, type Stylesheet } from './stylesheet.ts';
import { parseCss, type Rule } from './syntax.ts';

/** A stylesheet that was parsed whole, and that later ones are compared with. */
interface Template {
  css: Stylesheet;
  /** The offsets between its top-level rules, in order. */
  boundaries: number[];
  /** Each boundary, by the text that follows it. */
  byOpening: Map<string, number>;
}

/** A run of whole rules from a template, found `shift` characters later in another stylesheet. */
interface Repeat extends Span {
  template: Template;
  shift: number;
}

export interface ReadCss {
  css: Stylesheet;
  /** Includes every rule that no earlier stylesheet had, and possibly others. */
  newRules: StyleRule[];
}

const OPENING_LENGTH = 64;
/** A shorter text is parsed about as fast as it is compared. */
const MIN_LENGTH = 1000;
/** Enough for a site's few layouts, each with a few `<style>` elements. */
const MAX_TEMPLATES = 8;

/** Gives the same result as `readStylesheet`, but faster when stylesheets share rules. */
export class RepeatedCssReader {
  /** The most recently used comes first. */
  private templates: Template[] = [];

  read(text: string): ReadCss {
    if (text.length < MIN_LENGTH || hasLateImport(text)) return readWhole(text);
    const repeats: Repeat[] = [];
    const top = parseCss(text, undefined, (at) => {
      const repeat = this.repeatAt(text, at);
      if (repeat) repeats.push(repeat);
      return repeat ? repeat.end + repeat.shift : at;
    });
    const repeated = repeats.reduce((sum, { start, end }) => sum + end - start, 0);
    if (repeated < text.length / 2) return this.addTemplate(text, repeated > 0 ? undefined : top);

    const own = readStylesheet(text, undefined, top);
    this.markRecentlyUsed(repeats[0].template);
    return { css: joined(own, repeats), newRules: own.rules };
  }

  private addTemplate(text: string, top = parseCss(text)): ReadCss {
    const css = readStylesheet(text, undefined, top);
    const isClosed = ({ isOpen, block, end }: Rule): boolean =>
      !isOpen && (block !== undefined || end < text.length);
    const boundaries = [
      text.startsWith('\ufeff') ? 1 : 0,
      ...top.filter(isClosed).map(({ end }) => end),
    ];
    const byOpening = new Map(boundaries.toReversed().map((at) => [openingAt(text, at), at]));
    this.markRecentlyUsed({ css, boundaries, byOpening });
    return { css, newRules: css.rules };
  }

  private markRecentlyUsed(template: Template): void {
    this.templates = [...new Set([template, ...this.templates])].slice(0, MAX_TEMPLATES);
  }

  private repeatAt(text: string, at: number): Repeat | undefined {
    const opening = openingAt(text, at);
    for (const template of this.templates) {
      const start = template.byOpening.get(opening);
      if (start === undefined) continue;
      const shift = at - start;
      // The search only moves forward from a boundary that matched, so no text is matched twice.
      let end = start;
      countLeading(template.boundaries, (next) => {
        if (next <= end) return true;
        if (text.slice(end + shift, next + shift) !== template.css.text.slice(end, next))
          return false;
        end = next;
        return true;
      });
      if (end > start) return { template, start, end, shift };
    }
    return undefined;
  }
}

const openingAt = (text: string, at: number): string => text.slice(at, at + OPENING_LENGTH);

function readWhole(text: string): ReadCss {
  const css = readStylesheet(text);
  return { css, newRules: css.rules };
}

/** An `@import` after a rule changes how the earlier rules are read, so they cannot be reused. */
function hasLateImport(text: string): boolean {
  return /@import/i.test(text.slice(text.indexOf('{') + 1));
}

function joined(own: Stylesheet, repeats: Repeat[]): Stylesheet {
  const gather = <Part extends Span>(
    partsOf: (css: Stylesheet) => Part[],
    move: (part: Part, shift: number) => Part,
  ): Part[] => {
    const taken = repeats.flatMap(({ template, start, end, shift }) => {
      const all = partsOf(template.css);
      const countBefore = (at: number): number => countLeading(all, (part) => part.start < at);
      const parts = all.slice(countBefore(start), countBefore(end));
      return shift === 0 ? parts : parts.map((part) => move(part, shift));
    });
    return taken.concat(partsOf(own)).toSorted((a, b) => a.start - b.start);
  };
  // Most runs never ask for the rules of most pages.
  const rules = once(() => gather((css) => css.rules, movedRule));
  return {
    text: own.text,
    imports: gather((css) => css.imports, moved),
    faces: gather((css) => css.faces, movedFace),
    get rules() {
      return rules();
    },
    urls: once(() => readStylesheet(own.text).urls()),
  };
}

function moved<Part extends Span>(part: Part, shift: number): Part {
  return { ...part, start: part.start + shift, end: part.end + shift };
}

function movedRule(rule: StyleRule, shift: number): StyleRule {
  return { ...moved(rule, shift), selectorsEnd: rule.selectorsEnd + shift };
}

function movedFace(face: FontFace, shift: number): FontFace {
  return {
    ...moved(face, shift),
    descriptors: face.descriptors.map((descriptor) => ({
      ...moved(descriptor, shift),
      valueStart: descriptor.valueStart + shift,
    })),
    sources: face.sources.map((source) =>
      source.url ? { ...source, url: moved(source.url, shift) } : source,
    ),
  };
}
