import type { Place, SourceText } from '../../base/text/source-text.ts';

/** A stylesheet or script that a file loads. */
export interface Load extends Place {
  url: string;
  /** `sass` is an import that Sass, Less or Stylus copies into the app's own stylesheet. */
  kind: 'link' | 'import' | 'sass' | 'script';
}

const IN_QUOTES =
  /["']([^"'<>\n]{1,300}?\.css|[^"'<>\s]{0,8}\/\/fonts\.googleapis\.com\/[^"'<>\s]{1,600})(?:[?#][^"'<>\n]{0,200})?["']|(?:href=|url\()([^"'<>\s)]{1,300}?\.css|[^"'<>\s]{0,8}\/\/fonts\.googleapis\.com\/[^"'<>\s)]{1,600})(?=[?#\s>)])/gi;
export const MAY_HAVE_SASS = /\.(s[ac]ss|less|styl|vue|svelte|astro)$/i;
const SASS_IMPORT = /^[ \t]*@(?:import|use|forward)\s+(?:\(\w+\)\s*)?["']([^"'\n]+)["']/gm;
const SCRIPT = /\bscript[\s(][^<>]{0,300}?\bsrc\s*=\s*["']?([^"'\s<>]+)/gi;
/** These define names, and emit no rule. */
const SASS_HELPERS = /(variables|mixins|functions)(\.\w+)?$/;

/** Of HTML, CSS, scripts, and the languages of templates. Strings are matched so that they hide no sign. */
const COMMENT_OR_STRING = new RegExp(
  [
    /(?<!\w)(?:"[^"\n]{0,600}"|'[^'\n]{0,600}')/,
    /<!--[^]*?(?:-->|$(?![^]))|(?<![\w/])\/\*[^]*?\*\//,
    /(?:^|[;{}]|(?<=["'),])[ \t])[ \t]*\/\/.*|^[ \t]*-?#[ \t].*/,
    /\{#(?![a-z]+\s)[^]*?#\}|\{\{!?--[^]*?--\}\}|\{\{![^]*?\}\}|<%(?:#|--|!--)[^]*?%>|@\*[^]*?\*@/,
    /\{%-?\s*comment\b[^]*?\bendcomment/,
  ]
    .map(({ source }, index) => (index === 0 ? `(${source})` : source))
    .join('|'),
  'gm',
);

/** To be asked in the order of the text, which is read no further than it must be. */
function commentTest(text: string): (offset: number) => boolean {
  const matches = text.matchAll(COMMENT_OR_STRING);
  let last: RegExpExecArray | undefined;
  return (offset) => {
    while (!last || last.index + last[0].length <= offset) {
      last = matches.next().value;
      if (!last) return false;
    }
    return last[1] === undefined && last.index <= offset;
  };
}

/** In the order in which they stand, less those in comments. */
export function loadsIn(source: SourceText): Load[] {
  const { text, file } = source;
  const found: [offset: number, url: string, kind: Load['kind']][] = [];
  if (/\.css|fonts\.googleapis/i.test(text))
    for (const { 1: quoted, 2: bare, index } of text.matchAll(IN_QUOTES)) {
      const isImport = /(import|require)\W{0,3}(url\()?$/.test(
        text.slice(Math.max(0, index - 16), index),
      );
      found.push([index, quoted ?? bare, isImport ? 'import' : 'link']);
    }
  if (MAY_HAVE_SASS.test(file))
    for (const { 1: url, index } of text.matchAll(SASS_IMPORT))
      if (!/\.css$|\/\//.test(url) && !SASS_HELPERS.test(url)) found.push([index, url, 'sass']);
  if (text.includes('src'))
    for (const { 1: url, index } of text.matchAll(SCRIPT)) found.push([index, url, 'script']);
  if (found.length === 0) return [];
  const isInComment = commentTest(text);
  return found
    .toSorted(([a], [b]) => a - b)
    .filter(([offset]) => !isInComment(offset))
    .map(([offset, url, kind]) => ({ ...source.placeAt(offset), url, kind }));
}

/** `all` of `css/all.min.css`. */
export function stemOf(url: string): string {
  return url.replace(/^.*[/\\]_?/, '').replace(/\..*/, '');
}
