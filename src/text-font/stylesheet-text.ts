import parseValue from 'postcss-value-parser';
import { unescapeCss } from '../site/css/strings.ts';
import { allDeclarations, parseCss } from '../site/css/syntax.ts';
import { importedUrl } from '../site/css/values.ts';
import { counterCharacters, DECIMAL } from './counter-styles.ts';
import { HYPHENS, type ShownText } from './shown-text.ts';

const SHOWS_STRINGS =
  /^--|^(-\w+-)?(content|quotes|list-style(-type)?|hyphenate-character|text-overflow|text-emphasis(-style)?|text-security)$/;
const COUNTER_DESCRIPTOR = /^((additive-)?symbols|prefix|suffix|negative|pad|system|fallback)$/;

function readValue(value: string, shown: ShownText): void {
  parseValue(value).walk((node) => {
    const name = node.value.toLowerCase();
    if (node.type === 'string') shown.possible.add(unescapeCss(node.value));
    else if (node.type === 'word') {
      shown.possible.add(counterCharacters(name));
      shown.hasQuotes ||= name.endsWith('-quote');
    } else if (node.type === 'function') {
      if (name === 'attr') shown.shownAttributes.add(node.nodes[0]?.value.toLowerCase() ?? '');
      if (name.startsWith('counter')) shown.possible.add(DECIMAL);
      return !/^(url|(-webkit-)?image-set)$/.test(name);
    }
    return true;
  });
}

/**
 * Notes CSS that changes or adds characters, such as `uppercase` or `ellipsis`. It needs no parser,
 * so it works on scripts and templates too.
 */
export function readTextEffects(text: string, shown: ShownText): void {
  shown.changesCase ||= /\b(uppercase|lowercase|capitalize|small-caps|petite-caps|unicase)\b/i.test(
    text,
  );
  shown.changesWidth ||= /transform\s*:[\w\s-]*full-width/i.test(text);
  if (/\bellipsis\b|line-clamp/i.test(text)) shown.possible.add('….');
  if (/hyphens\W+auto/i.test(text)) shown.possible.add(HYPHENS);
}

/** Adds what a stylesheet draws, and returns the URLs that it imports. */
export function readStylesheetText(css: string, shown: ShownText): string[] {
  readTextEffects(css, shown);
  const imports: string[] = [];
  // Read what the parser drops too, since in Sass and templates invalid CSS may still be drawn.
  const rules = parseCss(css, (dropped) => {
    readValue(dropped, shown);
    for (const [, params] of dropped.matchAll(/@import\s*([^;]+)/gi)) imports.push(params);
  });
  for (const { name: property, value } of allDeclarations(rules)) {
    const isDescriptor = COUNTER_DESCRIPTOR.test(property);
    // A counter's symbols need no quotes.
    if (isDescriptor)
      shown.possible.add(DECIMAL + (property === 'system' ? '' : unescapeCss(value)));
    if (isDescriptor || SHOWS_STRINGS.test(property)) readValue(value, shown);
    if (property.startsWith('text-emphasis')) shown.possible.add('•◦●○◉◎▲△﹅﹆');
  }
  imports.push(...rules.filter(({ name }) => name === 'import').map(({ value }) => value));
  return imports.flatMap((params) => importedUrl(params, 0)?.url ?? []);
}
