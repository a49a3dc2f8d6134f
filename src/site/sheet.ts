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

/** Reads and parses the content of `<style>` elements on demand. */
class StyleSource {
  private readonly site: Site;
  private readonly reader = new RepeatedCssReader();
  private lastParsed: ReadCss | undefined;

  constructor(site: Site) {
    this.site = site;
  }

  textAt(path: string, { start, end }: Span): string {
    return this.site.text(path).slice(start, end);
  }

  parse(text: string): ReadCss {
    // Parse a copy. A slice would keep the whole page in memory until V8's next full collection.
    if (this.lastParsed?.css.text !== text)
      this.lastParsed = this.reader.read(structuredClone(text));
    return this.lastParsed;
  }
}

/** A class, because an object literal with its own getters takes a kilobyte for each `<style>`. */
class InlineSheet implements Sheet {
  readonly isInline = true;
  readonly path: string;
  readonly base: string;
  readonly offset: number;
  readonly faces: FontFace[];
  readonly imports: CssUrl[];
  private readonly source: StyleSource;
  private readonly span: Span;

  constructor(
    source: StyleSource,
    path: string,
    base: string,
    span: Span,
    { faces, imports }: Pick<Sheet, 'faces' | 'imports'>,
  ) {
    this.source = source;
    this.path = path;
    this.base = base;
    this.span = span;
    this.offset = span.start;
    this.faces = faces;
    this.imports = imports;
  }

  get text(): string {
    return this.source.textAt(this.path, this.span);
  }

  get css(): Stylesheet {
    return this.source.parse(this.text).css;
  }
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
  private readonly styleSource: StyleSource;

  constructor(site: Site) {
    this.site = site;
    this.styleSource = new StyleSource(site);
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
  style(path: string, base: string, span: Span): Sheet {
    const text = this.styleSource.textAt(path, span);
    const rules: StyleRule[] = [];
    const parts = ensure(this.styles, contentHash(text), () =>
      this.copiesOf(this.styleSource.parse(text), rules),
    );
    const sheet = new InlineSheet(this.styleSource, path, base, span, parts);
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
