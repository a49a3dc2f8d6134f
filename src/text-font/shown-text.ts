import { ensure } from '../base/timing/compute-once.ts';

const ENGLISH_QUOTES = '“”‘’';
const OTHER_QUOTES = '«»‹›„‚「」『』';

/** A soft hyphen draws either of these where a line breaks. */
export const HYPHENS = '-\u2010';

/**
 * Collects the text that pages, stylesheets and scripts can show. They may be added in any order.
 */
export class ShownText {
  /** Text that is certainly shown, so the font is expected to have it. */
  readonly certain = new Set<string>();
  /** Text that may be shown. */
  readonly possible = new Set<string>();
  readonly languages = new Set<string>();
  /** The attributes whose values are shown. Names in `attr()` are added to these. */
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
    const text = [...this.certain, ...values].join('\n');
    const extra = [...this.possible];
    const all = [text, ...extra].join('\n');
    // A line break in a page is drawn as a space.
    if ([...this.certain].some((one) => /\s/.test(one))) extra.push(' ');
    if (all.includes('\u00ad')) extra.push(HYPHENS);
    if (this.hasQuotes) {
      const isEnglish = this.languages.size === 1 && this.languages.has('en');
      extra.push(ENGLISH_QUOTES, isEnglish ? '' : OTHER_QUOTES);
    }
    if (this.changesCase) {
      // These languages have their own rules for changing case.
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
