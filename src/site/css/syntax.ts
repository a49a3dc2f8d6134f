// A forgiving CSS parser: finds the rules and declarations that a browser would, with their
// offsets.
import type { Span } from '../../base/text/edits.ts';

interface Statement extends Span {
  /** In lower case, unless it is a custom property's. Empty for a style rule. */
  name: string;
  /** The white space before the statement. */
  lead: string;
  /** A declaration's value, a rule's selectors or an at-rule's parameters, without comments. */
  value: string;
  valueStart: number;
  /** Whether the text ends before the statement does. */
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
/**
 * Matches punctuation, and the strings, comments, escapes and URLs that can contain it. The groups
 * capture the closing character of a string or unquoted URL.
 */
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

function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

interface Run extends Pick<Statement, 'value' | 'end' | 'isOpen'> {
  stop: number;
  /** The colons, semicolons and commas outside its brackets. */
  punctuation: string;
  /** Whether the run has a broken string or URL, or an unmatched closing bracket. */
  isBad: boolean;
}

/** Reads up to the first of `stops` outside brackets. */
function readRun(text: string, start: number, stops: string): Run {
  const run: Run = {
    stop: text.length,
    end: start,
    value: '',
    punctuation: '',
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
      if (TOKEN.lastIndex === text.length) run.isOpen = true;
      else run.isBad = true;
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
    else if (closers.length === 0) run.punctuation += token;
  }
  take(run.stop);
  run.isOpen ||= closers.length > 0;
  run.value = run.value.trim();
  return run;
}

/** Splits a list, such as a selector list, at its top-level commas. */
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
 * Never throws: invalid CSS is skipped up to the point where a browser would recover. `skip` is
 * called before each top-level rule, and returns the offset to continue from.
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
      at = endOfMatch(GAP, text, at);
      const start = at;
      if (at >= text.length || text[at] === closer) return block;
      if (depth === 0) at = endOfMatch(/<!--|-->/y, text, at);
      else if (holds !== 'rules') at = endOfMatch(/;/y, text, at);
      if (at > start) continue;

      const lead = text.slice(gap + text.slice(gap, start).trimEnd().length, start);
      const written = text.slice(start, endOfMatch(NAME, text, start));
      const isAtRule = written.startsWith('@');
      const isCustom = written.startsWith('--');
      const next = endOfMatch(GAP, text, start + written.length);
      const isDeclaration = !isAtRule && holds !== 'rules' && written !== '' && text[next] === ':';
      const mayOpenBlock = isAtRule || !(holds === 'descriptors' || (isDeclaration && isCustom));
      const stops = closer + (mayOpenBlock ? '{' : '') + (isAtRule || holds !== 'rules' ? ';' : '');
      let from = start;
      if (isAtRule) from = next;
      else if (isDeclaration) from = endOfMatch(GAP, text, next + 1);
      let run = readRun(text, from, stops);
      const opensBlock = text[run.stop] === '{';
      // `a:hover {` began like a declaration.
      if (opensBlock && isDeclaration) run = readRun(text, start, stops);
      const { value, end, punctuation, isBad, isOpen } = run;
      at = run.stop + (opensBlock || text[run.stop] === ';' ? 1 : 0);

      if (isAtRule || opensBlock) {
        const name = isAtRule ? written.slice(1).toLowerCase() : '';
        let inner: Block | undefined;
        if (opensBlock && depth >= MAX_DEPTH) at = readRun(text, at, '}').stop;
        else if (opensBlock && GROUP.test(name))
          inner = readBlock(holds === 'rules' ? 'rules' : 'both', depth + 1);
        else if (opensBlock)
          inner = readBlock(isAtRule && name !== 'scope' ? 'descriptors' : 'both', depth + 1);
        const isCutShort = opensBlock ? at >= text.length : isOpen;
        // Step over the closing brace.
        if (opensBlock) at++;
        if (isBad || (!isAtRule && (punctuation.includes(';') || !value)))
          onDropped?.(text.slice(start, at));
        else
          block.rules.push({
            name,
            lead,
            value,
            start,
            end: Math.min(at, text.length),
            valueStart: isAtRule ? from : start,
            valueEnd: end,
            isOpen: isCutShort,
            block: inner,
          });
      } else if (isDeclaration && !isBad && (isCustom || (value && !punctuation.includes(':')))) {
        // A second colon means that a missing semicolon has joined two declarations.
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

/** The declarations of these rules and of all rules nested in them. */
export function allDeclarations(rules: Rule[]): Declaration[] {
  return rules.flatMap(({ block }) =>
    block ? [...block.declarations, ...allDeclarations(block.rules)] : [],
  );
}
