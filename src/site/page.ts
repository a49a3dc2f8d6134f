import { Parser } from 'htmlparser2';
import type { Span } from '../base/text/edits.ts';

/** The span is that of the value as it is written, inside its quotes. */
export interface Attribute extends Span {
  value: string;
}

export interface Link {
  rel: string[];
  attributes: Map<string, Attribute>;
}

/** What an HTML file loads. */
export interface Page {
  base?: string;
  /** Whether this is a complete document, as opposed to a fragment that a script inserts. */
  isWhole: boolean;
  /** The `<link>` elements and the contents of the `<style>` elements, in document order. */
  heads: (Link | Span)[];
  scripts: string[];
  /** The offset at which the head ends, whether or not its tags are written. */
  headEnd: number;
  /** That of its scripts, if they have one. */
  nonce?: string;
  /** The page's canonical and `og:url` addresses. */
  ownUrls: string[];
}

const INERT = /^(noscript|template)$/;
const IN_HEAD = /^(html|head|title|base|meta|link|style|script|noscript|template)$/;

export function isWholePage(html: string): boolean {
  return /<(!doctype|html|head|body)[\s>]/i.test(html);
}

export function isLink(head: Link | Span): head is Link {
  return 'rel' in head;
}

export function isSheetLink({ rel, attributes }: Link): boolean {
  // A theme's link may have an empty `href` until a script sets it.
  if (/^\s*(#|$)/.test(attributes.get('href')?.value ?? '')) return false;
  return rel.includes('stylesheet') || attributes.get('as')?.value.toLowerCase() === 'style';
}

export function readPage(html: string, path = ''): Page {
  const page: Page = {
    isWhole: isWholePage(html),
    heads: [],
    scripts: [],
    ownUrls: [],
    headEnd: html.length,
  };
  let attributes: Link['attributes'] | undefined;
  let styleStart = 0;
  let tagStart = 0;
  let inertDepth = 0;

  const parser: Parser = new Parser(
    {
      onopentagname(name) {
        tagStart = html.lastIndexOf('<', parser.endIndex - 1);
        attributes = name === 'link' ? new Map() : undefined;
      },
      onattribute(name, value, quote) {
        if (!attributes || attributes.has(name) || quote === undefined) return;
        const written = html.slice(parser.startIndex, parser.endIndex);
        const start = parser.startIndex + (/^[^=]*=\s*["']?/.exec(written)?.[0].length ?? 0);
        attributes.set(name, { value, start, end: parser.endIndex - (quote ? 1 : 0) });
      },
      onopentag(name, { href, src, rel = '', property, content, nonce }) {
        if (attributes) page.heads.push({ rel: rel.toLowerCase().split(/\s+/), attributes });
        if (INERT.test(name)) inertDepth++;
        if (!IN_HEAD.test(name) && inertDepth === 0)
          page.headEnd = Math.min(page.headEnd, tagStart);
        if (name === 'script') page.nonce ??= nonce;
        if (name === 'style') styleStart = parser.endIndex + 1;
        if (name === 'base') page.base ??= href;
        if (name === 'script' && src) page.scripts.push(src);
        if (name === 'link' && rel === 'canonical' && href) page.ownUrls.push(href);
        if (name === 'meta' && property === 'og:url' && content) page.ownUrls.push(content);
      },
      onclosetag(name, isImplied) {
        if (INERT.test(name)) inertDepth--;
        if (name === 'head' && !isImplied) page.headEnd = Math.min(page.headEnd, parser.startIndex);
        if (name !== 'style' || isImplied) return;
        // In XML, the CSS may stand in a CDATA section.
        const content = html.slice(styleStart, parser.startIndex);
        const cdata = /^(\s*<!\[CDATA\[)([^]*)\]\]>\s*$/.exec(content);
        const css = cdata ? cdata[2] : content;
        const start = styleStart + (cdata ? cdata[1].length : 0);
        page.heads.push({ start, end: start + css.length });
      },
    },
    { recognizeSelfClosing: /\.(xhtml?|svg|xml)$/i.test(path) },
  );
  parser.end(html);
  return page;
}
