// In: any text. Out: the rules and declarations that a browser finds in it, with their places.
import type { Span } from '../../base/text/edits.ts';

interface Statement extends Span {
  /** In lower case, unless it is a custom property's. Empty for a style rule. */
  name: string;
  /** The white space before it. */
  lead: string;
  /** A declaration's value, a rule's selectors or an at-rule's parameters, without comments. */
  value: string;
  valueStart: number;
  /** The text ends inside it. */
  isOpen: boolean;
}

/** The span is the whole declaration's, without its semicolon. */
export interface Declaration extends Statement {
  isImportant: boolean;
}

export interface Rule extends Statement {
  valueEnd: number;
  block?: Block;
}

interface Block {
  declarations: Declaration[];
  rules: Rule[];
}

const ESCAPE = String.raw`\\(?:[\da-f]{1,6}(?:\r\n|[ \t-\r])?|\r\n|[^]|$)`;
const COMMENT = String.raw`/\*[^]*?(?:\*/|$)`;
const inString = (quote: string): string =>
  String.raw`[^${quote}\\\n\r\f]*(?:${ESCAPE}[^${quote}\\\n\r\f]*)*`;
/** All that can hide or end something. A group holds the closing sign of a string or a bare URL. */
const TOKEN = new RegExp(
  String.raw`[;:,{}()[\]]|"${inString('"')}("?)|'${inString("'")}('?)|${COMMENT}|${ESCAPE}|(?<![\w-])url\((?!\s*["'])[^)\\]*(?:\\[^]?[^)\\]*)*(\)?)`,
  'gi',
);
const NAME = /@?(?:[\w\u0080-\uffff-]|\\.)*/y;
const GAP = new RegExp(String.raw`[ \t-\r]*(?:${COMMENT}[ \t-\r]*)*`, 'y');
const CLOSERS: Record<string, string | undefined> = { '(': ')', '[': ']', '{': '}' };
/** At-rules that hold rules, and declarations only where they are nested in a style rule. */
const GROUP = /^(media|supports|layer|container|starting-style|(-\w+-)?(document|keyframes))$/;
const MAX_DEPTH = 100;

function after(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

interface Run extends Pick<Statement, 'value' | 'end' | 'isOpen'> {
  stop: number;
  /** The colons, semicolons and commas outside its brackets. */
  signs: string;
  /** It has a broken string or URL, or closes a bracket that it did not open. */
  isBad: boolean;
}

/** Reads up to the first of `stops` outside brackets. */
function readRun(text: string, start: number, stops: string): Run {
  const run: Run = {
    stop: text.length,
    end: start,
    value: '',
    signs: '',
    isBad: false,
    isOpen: false,
  };
  const closers: string[] = [];
  let from = start;
  const take = (to: number): void => {
    const part = text.slice(from, to);
    if (part.trim()) run.end = from + part.trimEnd().length;
    run.value += part;
  };
  TOKEN.lastIndex = start;
  for (let match; (match = TOKEN.exec(text));) {
    const token = match[0];
    if (token.startsWith('/*')) {
      take(match.index);
      from = TOKEN.lastIndex;
    } else if ((match[1] ?? match[2] ?? match[3]) === '' || token === '\\') {
      run[TOKEN.lastIndex === text.length ? 'isOpen' : 'isBad'] = true;
    } else if (match[3]) {
      run.isBad ||= /["'(\s]/.test(
        token
          .slice(4, -1)
          .replace(/\\[\da-f]+\s?|\\./gi, '_')
          .trim(),
      );
    } else if (token.length > 1) continue;
    else if (closers.length === 0 && stops.includes(token)) {
      run.stop = match.index;
      break;
    } else if (CLOSERS[token]) closers.push(CLOSERS[token]);
    else if (token === closers.at(-1)) closers.pop();
    else if (')]}'.includes(token)) run.isBad = true;
    else if (closers.length === 0) run.signs += token;
  }
  take(run.stop);
  run.isOpen ||= closers.length > 0;
  run.value = run.value.trim();
  return run;
}

/** The parts of a list, such as one of selectors. */
export function splitAtCommas(text: string): string[] {
  if (!text.includes(',')) return [text];
  const parts: string[] = [];
  for (let at = 0; at <= text.length;) {
    const { value, stop } = readRun(text, at, ',');
    parts.push(value);
    at = stop + 1;
  }
  return parts;
}

/**
 * Never throws: what cannot be read is passed over, up to where a browser would read on.
 * `skip` is asked before each top-level rule, and gives the offset at which to go on.
 */
export function parseCss(
  text: string,
  onDropped?: (part: string) => void,
  skip?: (at: number) => number,
): Rule[] {
  let at = text.startsWith('\ufeff') ? 1 : 0;

  const readBlock = (holds: 'rules' | 'descriptors' | 'both', depth: number): Block => {
    const block: Block = { declarations: [], rules: [] };
    const closer = depth > 0 ? '}' : '';
    for (;;) {
      const gap = at;
      if (depth === 0 && skip) at = skip(gap);
      if (at > gap) continue;
      const start = (at = after(GAP, text, at));
      if (at >= text.length || text[at] === closer) return block;
      const skipped = depth === 0 ? /<!--|-->/y : holds === 'rules' ? undefined : /;/y;
      if (skipped && (at = after(skipped, text, at)) > start) continue;

      const lead = text.slice(gap + text.slice(gap, start).trimEnd().length, start);
      const written = text.slice(start, after(NAME, text, start));
      const isAt = written.startsWith('@');
      const isCustom = written.startsWith('--');
      const next = after(GAP, text, start + written.length);
      const isNamed = !isAt && holds !== 'rules' && written !== '' && text[next] === ':';
      const mayOpen = isAt || !(holds === 'descriptors' || (isNamed && isCustom));
      const stops = closer + (mayOpen ? '{' : '') + (isAt || holds !== 'rules' ? ';' : '');
      const from = isAt ? next : isNamed ? after(GAP, text, next + 1) : start;
      let run = readRun(text, from, stops);
      const opens = text[run.stop] === '{';
      // `a:hover {` began like a declaration.
      if (opens && isNamed) run = readRun(text, start, stops);
      const { value, end, signs, isBad, isOpen } = run;
      at = run.stop + (opens || text[run.stop] === ';' ? 1 : 0);

      if (isAt || opens) {
        const name = isAt ? written.slice(1).toLowerCase() : '';
        let inner: Block | undefined;
        if (opens && depth >= MAX_DEPTH) at = readRun(text, at, '}').stop;
        else if (opens && GROUP.test(name))
          inner = readBlock(holds === 'rules' ? 'rules' : 'both', depth + 1);
        else if (opens)
          inner = readBlock(isAt && name !== 'scope' ? 'descriptors' : 'both', depth + 1);
        const isCutShort = opens ? at++ >= text.length : isOpen;
        if (isBad || (!isAt && (signs.includes(';') || !value))) onDropped?.(text.slice(start, at));
        else
          block.rules.push({
            name,
            lead,
            value,
            start,
            end: Math.min(at, text.length),
            valueStart: isAt ? from : start,
            valueEnd: end,
            isOpen: isCutShort,
            block: inner,
          });
      } else if (isNamed && !isBad && (isCustom || (value && !signs.includes(':')))) {
        // A second colon is that of a declaration which a missed semicolon has joined to this one.
        const plain = value.includes('!') ? value.replace(/!\s*important$/i, '').trimEnd() : value;
        block.declarations.push({
          name: isCustom ? written : written.toLowerCase(),
          lead,
          value: plain,
          start,
          end,
          valueStart: from,
          isOpen,
          isImportant: plain !== value,
        });
      } else onDropped?.(text.slice(start, at));
    }
  };
  return readBlock('rules', 0).rules;
}

/** Those of the rules, and of all that they hold. */
export function allDeclarations(rules: Rule[]): Declaration[] {
  return rules.flatMap(({ block }) =>
    block ? [...block.declarations, ...allDeclarations(block.rules)] : [],
  );
}
