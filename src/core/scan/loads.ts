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
/** These files only define names, and emit no CSS. */
const SASS_HELPERS = /(variables|mixins|functions)(\.\w+)?$/;

/**
 * Matches comments in HTML, CSS, scripts and template languages. Strings are matched too, so that a
 * comment marker inside one is skipped.
 */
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

/**
 * Returns a test for whether an offset is in a comment. Offsets must be passed in increasing order,
 * since the text is read lazily.
 */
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

/**
 * The stylesheets and scripts that a file loads, in source order. Those in comments are skipped.
 */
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

/** The file name without folder or extensions: `css/all.min.css` gives `all`. */
export function stemOf(url: string): string {
  return url.replace(/^.*[/\\]_?/, '').replace(/\..*/, '');
}
