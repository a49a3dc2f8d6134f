import type { Place, SourceText } from '../../base/text/source-text.ts';

/** The ways, other than a class, in which source code names an icon. */
export const NAME_PATTERNS = {
  component: /<Icon\s(?:[^<>]|=>){0,600}?(?<![\w.-])(?<=\s)(?<bound>:|v-bind:)?name\s*=\s*/g,
  attribute: /(?<![\w-])(?<bound>:|v-bind:|\[attr\.)?data-icon\]?\s*=\s*/g,
  helper: /(?<!function )\bicon(?:Class|Text)\(\s*/g,
};

export interface NameFindings {
  /** A use is not `certain` if it is only a string somewhere in an expression. */
  uses: (Place & { name: string; certain: boolean })[];
  /** The places where a name is computed at run time. */
  dynamic: Place[];
}

const PLAIN = /\{?\s*(["'`])([\w-]+)\1(?!\s*[+?=!.])|([a-z\d][\w-]*)(?=[\s>\]]|\/>)/iy;
const EXPRESSION = /"[^"]{0,300}"|\{[^}]{0,300}\}|[^)>]{0,300}/y;
const CHOICE = /\?\s*(["'`])[\w-]+\1\s*:\s*(["'`])[\w-]+\2\s*(?:[}",]|$)|^"'[\w-]+'"$/;

export function scanNames(source: SourceText, patterns: RegExp[], findings: NameFindings): void {
  const { text } = source;
  for (const match of patterns.flatMap((pattern) => [...text.matchAll(pattern)])) {
    const start = match.index + match[0].length;
    PLAIN.lastIndex = start;
    EXPRESSION.lastIndex = start;
    const place = source.placeAt(start);
    const isIgnored = source.isIgnoredAt(start);
    const [, , quoted, bare] = (match.groups?.bound ? null : PLAIN.exec(text)) ?? [];
    // An unquoted word is a value in HTML, but a variable in a function call.
    const name = quoted ?? (match[0].includes('=') ? bare : undefined);
    if (name) {
      findings.uses.push({ ...place, name, certain: !isIgnored });
      continue;
    }
    const expression = EXPRESSION.exec(text)?.[0] ?? '';
    const inner = expression.replace(/^"|"$/g, '');
    for (const [, , word] of inner.matchAll(/(["'`])([\w-]+)\1/g))
      findings.uses.push({ ...place, name: word, certain: false });
    if (!isIgnored && !CHOICE.test(expression)) findings.dynamic.push(place);
  }
}
