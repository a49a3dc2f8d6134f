import { Parser } from 'htmlparser2';
import { unescapeCss } from '../site/css/strings.ts';
import { unescaped } from '../base/text/tokens.ts';
import { counterCharacters } from './counter-styles.ts';
import type { ShownText } from './shown-text.ts';
import { readStylesheetText, readTextEffects } from './stylesheet-text.ts';

/** The URLs of what a page loads. */
export interface Links {
  base?: string;
  stylesheets: string[];
  scripts: string[];
}

const LIST_TYPES = new Map([
  ['a', 'lower-alpha'],
  ['A', 'upper-alpha'],
  ['i', 'lower-roman'],
  ['I', 'upper-roman'],
]);

function scriptKind(type: string): string {
  if (/ld\+json|importmap|speculationrules/i.test(type)) return 'unseen';
  return /^$|script|module|json/i.test(type) ? 'script' : 'template';
}

/**
 * Adds everything from a script's first quote to its last, since telling strings from code would
 * need a parser for each dialect.
 */
export function readScriptText(script: string, shown: ShownText): void {
  const first = script.search(/["'`]/);
  if (first < 0) return;
  const last = Math.max(...['"', "'", '`'].map((quote) => script.lastIndexOf(quote)));
  readEscapes(script.slice(first + 1, last), shown);
}

/** Adds a text both as written and with its escapes decoded. */
export function readEscapes(text: string, shown: ShownText): void {
  shown.possible.add(text).add(unescaped(text));
  if (/\bcontent\W/.test(text)) shown.possible.add(unescapeCss(text.replaceAll('\\\\', '\\')));
  readTextEffects(text, shown);
}

/** Adds the text that a page draws by itself, and returns what it links. */
export function readPageText(html: string, shown: ShownText): Links {
  const links: Links = { stylesheets: [], scripts: [] };
  let code: { kind: string; text: string } | undefined;
  let text = '';
  const readElement = (name: string, attributes: Record<string, string | undefined>): void => {
    const { rel = '', href, src, type = '', style, srcdoc } = attributes;
    const lang = attributes.lang ?? attributes['xml:lang'];
    if (lang) shown.languages.add(lang.toLowerCase().split('-')[0]);
    if (style) readStylesheetText(`*{${style}`, shown);
    if (srcdoc) {
      const inner = readPageText(srcdoc, shown);
      links.stylesheets.push(...inner.stylesheets);
      links.scripts.push(...inner.scripts);
    }
    if (name === 'base') links.base ??= href;
    if (name === 'link' && href && (/\bstylesheet\b/i.test(rel) || attributes.as === 'style'))
      links.stylesheets.push(href);
    if (name === 'link' && href && /\bmodulepreload\b/i.test(rel)) links.scripts.push(href);
    if (name === 'script' && src) links.scripts.push(src);
    if (name === 'script' || name === 'style')
      code = { kind: name === 'script' ? scriptKind(type) : name, text: '' };
    if (name === 'q') shown.hasQuotes = true;
    if (name === 'ol' || (name === 'li' && type))
      shown.possible.add(counterCharacters(LIST_TYPES.get(type) ?? 'decimal'));
    if (name === 'ul')
      shown.possible.add(['disc', 'circle', 'square'].map(counterCharacters).join(''));
    if (name === 'input' && type.toLowerCase() === 'password') shown.possible.add('•●');
  };
  const parser = new Parser(
    {
      onopentag: readElement,
      onattribute(name, value) {
        shown.addAttribute(name, value);
        // Event handlers, and the bindings of Vue and Alpine.
        if (/^(on|[:@]|[vx]-)/.test(name)) readScriptText(value, shown);
      },
      ontext(part) {
        if (code) code.text += part;
        else text += part;
      },
      onclosetag(name) {
        if (name !== 'script' && name !== 'style') return;
        if (code?.kind === 'style') links.stylesheets.push(...readStylesheetText(code.text, shown));
        if (code?.kind === 'script') readScriptText(code.text, shown);
        if (code?.kind === 'template') readEscapes(code.text, shown);
        code = undefined;
      },
    },
    { recognizeCDATA: true },
  );
  parser.end(html);
  shown.certain.add(text);
  return links;
}
