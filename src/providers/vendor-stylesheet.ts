import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { AtRule, ChildNode, Root } from 'postcss';
import { decodeText } from '../text.ts';
import { classContents, parseStylesheet } from './stylesheet-icons.ts';

const CLASS = /(?<=\.)[a-z_][\w-]*/gi;

/** Stands for a face's `src` until its fonts are made. */
const SOURCES_MARK = 'IW_SRC';

export interface VendorRule {
  expanded: string;
  min: string;
  /** For an `@font-face`: the vendor's font file. */
  font?: string;
}

/** A vendor's own stylesheet, read from the installed package so that it follows its version. */
export class VendorStylesheet {
  /** What each icon class shows. */
  readonly icons: Map<string, string>;
  /** Every class that it mentions. */
  readonly classes = new Set<string>();
  private readonly root: Root;
  private readonly path: string;

  constructor(path: string) {
    this.path = path;
    this.root = parseStylesheet(decodeText(readFileSync(path)), path);
    this.icons = classContents(this.root);
    this.root.walkRules(({ selector }) =>
      selector.match(CLASS)?.forEach((name) => this.classes.add(name)),
    );
  }

  /** Its rules, less those of unused icons. This uses the sheet up. */
  rules(isUnused: (className: string) => boolean): VendorRule[] {
    this.root.walkRules((rule) => {
      const kept = rule.selectors.filter(
        (selector) => selector.includes('(') || !selector.match(CLASS)?.some(isUnused),
      );
      if (kept.length === 0) rule.remove();
      else if (kept.length < rule.selectors.length) rule.selectors = kept;
    });
    return this.root.nodes
      .filter((node) => node.type !== 'comment' || node.text.startsWith('!'))
      .filter((node) => node.type !== 'atrule' || node.name !== 'charset')
      .map((node) => {
        const font =
          node.type === 'atrule' && node.name === 'font-face' ? this.detachFont(node) : undefined;
        return { expanded: ascii(node.toString()), min: ascii(minified(node)), font };
      });
  }

  private detachFont(face: AtRule): string | undefined {
    const urls: string[] = [];
    face.walkDecls('src', (declaration) => {
      urls.push(...[...declaration.value.matchAll(/url\(["']?([^"')?#]+)/g)].map(([, url]) => url));
      declaration.remove();
    });
    face.append({ prop: 'src', value: SOURCES_MARK });
    // The file that a browser would take.
    const url = ['.woff2', '.woff', '.ttf']
      .map((end) => urls.find((one) => one.endsWith(end)))
      .find(Boolean);
    if (!url) throw new Error(`An @font-face of ${basename(this.path)} has no WOFF or TTF source`);
    return resolve(dirname(this.path), url);
  }
}

function ascii(css: string): string {
  return css
    .replaceAll('\r', '')
    .replace(/[^\n -~]/gu, (character) =>
      character === '\t' ? ' ' : `\\${character.codePointAt(0)?.toString(16)} `,
    );
}

/** Only white space and comments go: the rules must act exactly as the vendor's do. */
function minified(node: ChildNode): string {
  const line = (text: string): string => text.replace(/\s*\n\s*/g, ' ');
  const block = (nodes: ChildNode[]): string =>
    `{${nodes
      .filter(({ type }) => type !== 'comment')
      .map(minified)
      .join('')
      .replace(/;$/, '')}}`;
  if (node.type === 'comment') return `/*${line(node.text)} */`;
  if (node.type === 'decl')
    return `${node.prop}:${line(node.value) || ' '}${node.important ? '!important' : ''};`;
  if (node.type === 'rule') return line(node.selectors.join(',')) + block(node.nodes);
  return `@${node.name}${node.params && ` ${line(node.params)}`}${node.nodes ? block(node.nodes) : ';'}`;
}
