import { decodeHTML } from 'entities/decode';
import { unescapeCss } from '../css-content.ts';

const SHOWN_ATTRIBUTE =
  /\s(?:alt|placeholder|value|label)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/gi;
const MARKUP =
  /<!--[^]*?(?:-->|$)|<(script|style)\b[^]*?(?:<\/\1\s*>|$)|<[a-z!/?](?:"[^"]*"|'[^']*'|[^>])*?>/gi;

function cssContent(css: string): string {
  return [...css.matchAll(/content\s*:\s*(["'])((?:\\.|(?!\1)[^\\\n])*)\1/g)]
    .map(([, , text]) => unescapeCss(text))
    .join('');
}

/** The text that a built page, stylesheet or other file can put on screen. */
export function shownText(file: string, content: string): string {
  if (/\.(s?css|less)$/i.test(file)) return cssContent(content);
  if (!/\.(x?html?|svg|xml)$/i.test(file)) return content;
  return content
    .replace(MARKUP, (markup, raw?: string) => {
      if (raw || markup.startsWith('<!--'))
        return raw?.toLowerCase() === 'style' ? cssContent(markup).replaceAll('&', '&amp;') : '';
      return [...markup.matchAll(SHOWN_ATTRIBUTE)]
        .map(([, double, single, bare]) => double ?? single ?? bare)
        .join('');
    })
    .replace(/&[#\w]+;?/g, (reference) => decodeHTML(reference));
}

/** CSS may show a page's letters in the other case. */
export function changesCase(content: string): boolean {
  return /text-transform\s*:\s*(upper|lower|cap)|small-caps/.test(content);
}
