import { ensure } from '../base/timing/compute-once.ts';

const ENGLISH_QUOTES = '“”‘’';
const OTHER_QUOTES = '«»‹›„‚「」『』';

/** A soft hyphen draws either of these where a line breaks. */
export const HYPHENS = '-\u2010';

/** What pages, stylesheets and scripts can put on screen, gathered from each in any order. */
export class ShownText {
  /** Text that is shown, which a font is expected to have. */
  readonly sure = new Set<string>();
  /** Text that may be shown. */
  readonly possible = new Set<string>();
  readonly languages = new Set<string>();
  /** The names in `attr()`. */
  readonly shownAttributes = new Set(['alt', 'placeholder', 'value', 'label']);
  hasQuotes = false;
  changesCase = false;
  changesWidth = false;
  private readonly attributes = new Map<string, Set<string>>();

  addAttribute(name: string, value: string): void {
    ensure(this.attributes, name, () => new Set()).add(value);
  }

  result(): { text: string; extra: string } {
    const values = [...this.shownAttributes].flatMap((name) => [
      ...(this.attributes.get(name) ?? []),
    ]);
    const text = [...this.sure, ...values].join('\n');
    const extra = [...this.possible];
    const all = [text, ...extra].join('\n');
    // A line break in a page is drawn as a space.
    if ([...this.sure].some((one) => /\s/.test(one))) extra.push(' ');
    if (all.includes('\u00ad')) extra.push(HYPHENS);
    if (this.hasQuotes) {
      const isEnglish = this.languages.size === 1 && this.languages.has('en');
      extra.push(ENGLISH_QUOTES, isEnglish ? '' : OTHER_QUOTES);
    }
    if (this.changesCase) {
      // These languages have rules of their own.
      const own = ['tr', 'az', 'lt', 'el'].filter((language) => this.languages.has(language));
      for (const language of ['en', ...own])
        extra.push(all.toLocaleUpperCase(language), all.toLocaleLowerCase(language));
    }
    if (this.changesWidth) {
      const ascii = new Set([text, ...extra].join('').match(/[!-~]/g));
      extra.push(
        '\u3000',
        ...[...ascii].map((one) => String.fromCharCode(one.charCodeAt(0) + 0xfee0)),
      );
    }
    return { text, extra: extra.join('\n') };
  }
}
