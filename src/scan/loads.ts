import type { Place, SourceText } from './source-text.ts';

/** A stylesheet or script that a file loads. */
export interface Load extends Place {
  url: string;
  /** `sass` is an import that Sass, Less or Stylus copies into the app's own stylesheet. */
  kind: 'link' | 'import' | 'sass' | 'script';
}

const IN_QUOTES =
  /["']([^"'<>\n]{1,300}?\.css|[^"'<>\s]{0,8}\/\/fonts\.googleapis\.com\/[^"'<>\s]{1,600})(?:[?#][^"'<>\n]{0,200})?["']|(?:href=|url\()([^"'<>\s)]{1,300}?\.css|[^"'<>\s]{0,8}\/\/fonts\.googleapis\.com\/[^"'<>\s)]{1,600})(?=[?#\s>)])/gi;
const SASS_IMPORT = /^[ \t]*@(?:import|use|forward)\s+(?:\(\w+\)\s*)?["']([^"'\n]+)["']/gm;
const SCRIPT = /\bscript[\s(][^<>]{0,300}?\bsrc\s*=\s*["']?([^"'\s<>]+)/gi;
/** These define names, and emit no rule. */
const SASS_HELPERS = /(variables|mixins|functions)(\.\w+)?$/;

function isInComment(text: string, offset: number): boolean {
  const line = text.slice(Math.max(text.lastIndexOf('\n', offset) + 1, offset - 200), offset);
  const before = text.slice(Math.max(0, offset - 2000), offset);
  return /^\s*\/\//.test(line) || before.lastIndexOf('<!--') > before.lastIndexOf('-->');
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
  if (/\.(s[ac]ss|less|styl|vue|svelte|astro)$/i.test(file))
    for (const { 1: url, index } of text.matchAll(SASS_IMPORT))
      if (!/\.css$|\/\//.test(url) && !SASS_HELPERS.test(url)) found.push([index, url, 'sass']);
  if (text.includes('src'))
    for (const { 1: url, index } of text.matchAll(SCRIPT)) found.push([index, url, 'script']);
  return found
    .filter(([offset]) => !isInComment(text, offset))
    .toSorted(([a], [b]) => a - b)
    .map(([offset, url, kind]) => ({ ...source.placeAt(offset), url, kind }));
}

/** `all` of `css/all.min.css`. */
export function stemOf(url: string): string {
  return url.replace(/^.*[/\\]_?/, '').replace(/\..*/, '');
}
