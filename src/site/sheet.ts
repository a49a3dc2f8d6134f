import { RepeatedCssReader, type ReadCss } from './css/repeated-css.ts';
import {
  readStylesheet,
  type FontFace,
  type StyleRule,
  type Stylesheet,
} from './css/stylesheet.ts';
import type { CssUrl } from './css/values.ts';
import { contentHash } from '../base/text/content-hash.ts';
import type { Span } from '../base/text/edits.ts';
import { ensure } from '../base/timing/compute-once.ts';
import type { Site } from './site.ts';

/** A stylesheet and its location: a file of its own, or a `<style>` at `offset` in a page. */
export interface Sheet {
  path: string;
  isInline: boolean;
  offset: number;
  /** The base for the stylesheet's relative URLs. */
  base: string;
  faces: FontFace[];
  imports: CssUrl[];
  /**
   * For a `<style>`, `text` and `css` are read from the page on each access, so they are valid only
   * until the page is edited.
   */
  readonly text: string;
  readonly css: Stylesheet;
}

/** Reads a site's stylesheets. Content that several of them share is parsed and stored once. */
export class SheetReader {
  /**
   * Each distinct rule, with the sheets that contain it. For `<style>`s, only the first is listed.
   */
  readonly rules = new Map<StyleRule, Sheet[]>();
  private readonly site: Site;
  private readonly files = new Map<string, { css: Stylesheet; sheets: Sheet[] }>();
  private readonly styles = new Map<string, Pick<Sheet, 'faces' | 'imports'>>();
  private readonly inlineFaces = new Map<string, FontFace>();
  private readonly inlineRules = new Set<string>();
  /** The rules first seen in each `<style>`, until `addRulesOf` moves them to `rules`. */
  private readonly waitingRules = new Map<Sheet, StyleRule[]>();
  private readonly repeated = new RepeatedCssReader();
  private lastStyle: ReadCss | undefined;

  constructor(site: Site) {
    this.site = site;
  }

  file(path: string, base: string): Sheet {
    const text = this.site.text(path);
    const { css, sheets } = ensure(this.files, contentHash(text), () => ({
      css: readStylesheet(text),
      sheets: [],
    }));
    const sheet = {
      path,
      isInline: false,
      offset: 0,
      base,
      faces: css.faces,
      imports: css.imports,
      text: css.text,
      css,
    };
    sheets.push(sheet);
    if (sheets.length === 1) {
      for (const rule of css.rules) this.rules.set(rule, sheets);
    }
    return sheet;
  }

  /**
   * Reads a `<style>`. Its rules are added later by `addRulesOf`, to keep the order of the cascade
   * with linked files that have not been read yet.
   */
  style(path: string, base: string, { start, end }: Span): Sheet {
    const textOf = (): string => this.site.text(path).slice(start, end);
    // Parse a copy. A slice would keep the whole page in memory until V8's next full collection.
    const parse = (): ReadCss => {
      if (this.lastStyle?.css.text !== textOf())
        this.lastStyle = this.repeated.read(structuredClone(textOf()));
      return this.lastStyle;
    };
    const rules: StyleRule[] = [];
    const { faces, imports } = ensure(this.styles, contentHash(textOf()), () =>
      this.copiesOf(parse(), rules),
    );
    const sheet = {
      path,
      isInline: true,
      offset: start,
      base,
      faces,
      imports,
      get text() {
        return textOf();
      },
      get css() {
        return parse().css;
      },
    };
    if (rules.length > 0) this.waitingRules.set(sheet, rules);
    return sheet;
  }

  addRulesOf(style: Sheet): void {
    const sheets = [style];
    for (const rule of this.waitingRules.get(style) ?? []) this.rules.set(rule, sheets);
    this.waitingRules.delete(style);
  }

  /** Copies the parts to keep: in V8, a slice of a page's text keeps the whole page in memory. */
  private copiesOf(
    { css, newRules }: ReadCss,
    rules: StyleRule[],
  ): Pick<Sheet, 'faces' | 'imports'> {
    for (const rule of newRules) {
      const key = rule.selectors[0]?.text + css.text.slice(rule.start, rule.end);
      if (this.inlineRules.has(key)) continue;
      this.inlineRules.add(structuredClone(key));
      rules.push(structuredClone(rule));
    }
    return {
      faces: css.faces.map((face) =>
        ensure(this.inlineFaces, JSON.stringify(face), () => structuredClone(face)),
      ),
      imports: structuredClone(css.imports),
    };
  }
}
