import { escapeMarkup } from '../../../base/text/strings.ts';

/** HTML that we made. Whatever else goes into a report is a site's text, and is escaped. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Part = Markup | string | number | false | undefined | Part[];

function written(part: Part): string {
  if (Array.isArray(part)) return part.map(written).join('');
  if (part instanceof Markup) return part.source;
  return part === false || part === undefined ? '' : escapeMarkup(String(part));
}

/** A tag for templates. Not named `html`, since the formatter would then indent them into the report. */
export function markup(fixed: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(fixed.map((text, index) => text + written(parts[index])).join(''));
}
