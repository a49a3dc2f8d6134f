import parse, { type Node } from 'postcss-value-parser';
import { unescapeCss } from './strings.ts';
import type { Span } from '../../base/text/edits.ts';

/** The span is that of the URL as it is written, inside its quotes. */
export interface CssUrl extends Span {
  url: string;
}

/** One entry of a face's `src`. */
export interface FontSource {
  written: string;
  /** Absent for `local()`. */
  url?: CssUrl;
  format?: string;
}

/** The value parser recognises an unquoted URL only after a lower-case `url`. */
const parseValue = (value: string): parse.ParsedValue => parse(value.replace(/\burl\(/gi, 'url('));

const isCall = <Name extends string>(
  node: Node | undefined,
  name: Name,
): node is Node & { type: 'function'; value: Name } =>
  node?.type === 'function' && node.value.toLowerCase() === name;

function urlOf(node: Node | undefined, offset: number): CssUrl | undefined {
  const inner = isCall(node, 'url') ? node.nodes[0] : node;
  if (!inner || (inner === node && inner.type !== 'string')) return undefined;
  const start = offset + inner.sourceIndex + (inner.type === 'string' ? 1 : 0);
  return { url: unescapeCss(inner.value), start, end: start + inner.value.length };
}

/** `offset` is where the value starts in its stylesheet. */
export function importedUrl(params: string, offset: number): CssUrl | undefined {
  return urlOf(parseValue(params).nodes[0], offset);
}

export function urlsIn(value: string, offset: number): CssUrl[] {
  const urls: CssUrl[] = [];
  parseValue(value).walk((node) => {
    const url = isCall(node, 'url') && urlOf(node, offset);
    if (url) urls.push(url);
  });
  return urls;
}

function splitAtCommas(nodes: Node[]): Node[][] {
  const parts: Node[][] = [[]];
  for (const node of nodes) {
    if (node.type === 'div' && node.value === ',') parts.push([]);
    else if (node.type !== 'space' && node.type !== 'comment') parts[parts.length - 1].push(node);
  }
  return parts.filter((part) => part.length > 0);
}

const FORMAT = /^(collection|(woff2?|truetype|opentype)(-variations)?)$/;
const TECH = /^(features-(opentype|aat)|color-(colrv[01]|sbix|cbdt)|variations|palettes)$/;

/**
 * Parses a `src` value, without the entries that a browser skips: malformed ones, and those of an
 * unsupported format or technology.
 */
export function readFontSources(value: string, offset: number): FontSource[] {
  return splitAtCommas(parseValue(value).nodes).flatMap((nodes) => {
    const [first, ...rest] = nodes;
    const written = value.slice(first.sourceIndex, nodes[nodes.length - 1].sourceEndIndex);
    if (isCall(first, 'local')) return rest.length === 0 ? [{ written }] : [];
    const [formats, techs] = ['format', 'tech'].map((name) => {
      const [call] = rest;
      if (!isCall(call, name)) return undefined;
      rest.shift();
      return splitAtCommas(call.nodes).map((part) =>
        part.map((one) => one.value.toLowerCase()).join(),
      );
    });
    const url = isCall(first, 'url') && rest.length === 0 && urlOf(first, offset);
    const isKnown =
      FORMAT.test(formats?.join() ?? 'woff') && (techs ?? []).every((one) => TECH.test(one));
    return url && isKnown ? [{ written, url, format: formats?.[0] }] : [];
  });
}

/** The parts of a CSS value, including those in the fallbacks of `var()`. */
export interface ValueParts {
  strings: string[];
  /** Runs of bare words, such as a family's name without quotes. */
  words: string[];
  variables: string[];
  attributes: string[];
}

export function partsOf(value: string): ValueParts {
  const parts: ValueParts = { strings: [], words: [], variables: [], attributes: [] };
  const read = (nodes: Node[]): void => {
    let run: string[] = [];
    const endRun = (): void => {
      if (run.length > 0) parts.words.push(unescapeCss(run.join(' ')));
      run = [];
    };
    for (const node of nodes) {
      if (node.type === 'space') continue;
      const isSize = node.type === 'word' && /^[\d.]/.test(node.value);
      if (node.type !== 'word' || isSize) endRun();
      if (isSize) parts.words.push(node.value);
      else if (node.type === 'word') run.push(node.value);
      else if (node.type === 'string') parts.strings.push(unescapeCss(node.value));
      else if (isCall(node, 'attr')) {
        parts.attributes.push(node.nodes[0]?.value.toLowerCase() ?? '');
        read(node.nodes.slice(1));
      } else if (isCall(node, 'symbols')) read(node.nodes);
      else if (isCall(node, 'var')) {
        parts.variables.push(node.nodes[0]?.value ?? '');
        read(node.nodes.slice(1));
      }
    }
    endRun();
  };
  read(parseValue(value).nodes);
  return parts;
}

/** The families that `font` or `font-family` may name, in lower case. */
export function familiesIn({ strings, words }: ValueParts): string[] {
  // In `font`, a line height of `normal` stands directly before the first family.
  return [...strings, ...words.map((run) => run.replace(/^normal /, ''))].map((name) =>
    name.toLowerCase(),
  );
}

export function weightsIn({ words }: ValueParts): number[] {
  return words
    .flatMap((run) => run.toLowerCase().split(' '))
    .flatMap((word) => {
      if (/^\d{3}$/.test(word)) return Number(word);
      if (word.startsWith('bold')) return 700;
      return word === 'normal' ? 400 : [];
    });
}
