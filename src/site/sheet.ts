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

/** A stylesheet where it stands: a file of its own, or a `<style>` at `offset` in a page. */
export interface Sheet {
  path: string;
  isInline: boolean;
  offset: number;
  /** The URL that its own URLs start from. */
  base: string;
  faces: FontFace[];
  imports: CssUrl[];
  /** Those of a `<style>` are read again, so they hold only until its page is edited. */
  readonly text: string;
  readonly css: Stylesheet;
}

/** Reads a site's stylesheets. What several of them have alike is parsed or held once. */
export class SheetReader {
  /** Every different rule, with the sheets that have it. Of `<style>`s, that is only the first. */
  readonly rules = new Map<StyleRule, Sheet[]>();
  private readonly site: Site;
  private readonly files = new Map<string, { css: Stylesheet; sheets: Sheet[] }>();
  private readonly styles = new Map<string, Pick<Sheet, 'faces' | 'imports'>>();
  private readonly inlineFaces = new Map<string, FontFace>();
  private readonly inlineRules = new Set<string>();
  /** The rules that each `<style>` was the first to have, until they are added to `rules`. */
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
    if (sheets.push(sheet) === 1) for (const rule of css.rules) this.rules.set(rule, sheets);
    return sheet;
  }

  /** Its rules count from `addRulesOf` on, so that it can be read before the files that precede it. */
  style(path: string, base: string, { start, end }: Span): Sheet {
    const textOf = (): string => this.site.text(path).slice(start, end);
    // Of a copy, or the garbage of each parse would hold its whole page until V8's next full collection.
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

  /** In V8, a slice of a page's text would keep the whole page in memory. */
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
