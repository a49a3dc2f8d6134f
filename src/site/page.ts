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
  /** It is a whole page, and no fragment for a script to put into one. */
  isWhole: boolean;
  /** Its `<link>` elements and the contents of its `<style>` elements, in their order. */
  heads: (Link | Span)[];
  scripts: string[];
  /** Where its first link, style or script that always counts begins, or else where its head ends. */
  firstLoad: number;
  /** The URLs that it gives as its own. */
  ownUrls: string[];
}

const INERT = /^(noscript|template|svg)$/;

export function isWholePage(html: string): boolean {
  return /<(!doctype|html|head|body)[\s>]/i.test(html);
}

export function isLink(head: Link | Span): head is Link {
  return 'rel' in head;
}

export function isSheetLink({ rel, attributes }: Link): boolean {
  // A theme's link may wait for a script, and lead to the page itself until then.
  if (/^\s*(#|$)/.test(attributes.get('href')?.value ?? '')) return false;
  return rel.includes('stylesheet') || attributes.get('as')?.value.toLowerCase() === 'style';
}

export function readPage(html: string, path = ''): Page {
  const page: Page = {
    isWhole: isWholePage(html),
    heads: [],
    scripts: [],
    ownUrls: [],
    firstLoad: html.length,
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
      onopentag(name, { href, src, rel = '', property, content }, isImplied) {
        if (attributes) page.heads.push({ rel: rel.toLowerCase().split(/\s+/), attributes });
        if (INERT.test(name)) inertDepth++;
        const isLoad = /^(link|style|script)$/.test(name) || (name === 'body' && !isImplied);
        if (isLoad && inertDepth === 0) page.firstLoad = Math.min(page.firstLoad, tagStart);
        if (name === 'style') styleStart = parser.endIndex + 1;
        if (name === 'base') page.base ??= href;
        if (name === 'script' && src) page.scripts.push(src);
        if (name === 'link' && rel === 'canonical' && href) page.ownUrls.push(href);
        if (name === 'meta' && property === 'og:url' && content) page.ownUrls.push(content);
      },
      onclosetag(name, isImplied) {
        if (INERT.test(name)) inertDepth--;
        if (name === 'head' && !isImplied)
          page.firstLoad = Math.min(page.firstLoad, parser.startIndex);
        if (name !== 'style' || isImplied) return;
        // In XML, the CSS may stand in a CDATA section.
        const [opening = '', css = html.slice(styleStart, parser.startIndex)] =
          /^(\s*<!\[CDATA\[)([^]*)\]\]>\s*$/
            .exec(html.slice(styleStart, parser.startIndex))
            ?.slice(1) ?? [];
        const start = styleStart + opening.length;
        page.heads.push({ start, end: start + css.length });
      },
    },
    { recognizeSelfClosing: /\.(xhtml?|svg|xml)$/i.test(path) },
  );
  parser.end(html);
  return page;
}
