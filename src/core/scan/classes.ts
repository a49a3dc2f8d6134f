import type { Place, SourceText } from '../../base/text/source-text.ts';

/** The class names to look for. */
export interface ClassesToFind {
  /** Class prefixes, without the dash. */
  prefixes: string[];
  /** Style classes in full, such as `si-solid` and `fas`. */
  styles: ReadonlySet<string>;
  /** Helper classes in full: those that are neither icons nor styles. */
  helpers: ReadonlySet<string>;
  /** Maps each non-ASCII icon class to its ASCII form. */
  spellings?: ReadonlyMap<string, string>;
}

export interface ClassUse extends Place {
  className: string;
  /** The style classes that the same element may have, with `''` for none. Absent if unknown. */
  styles?: string[];
  /** The class is in a string or attribute, and not in prose or a selector. */
  quoted: boolean;
  /** Do not warn about this use. */
  silent: boolean;
}

export interface ClassFindings {
  uses: ClassUse[];
  /** Class names that are built at run time, each with its constant start. */
  dynamic: (Place & { start: string })[];
  /** Style classes that a script may put on any element. */
  scripted: Set<string>;
}

/** How far to look for the ends of a string or tag. */
const MAX_SEARCH_DISTANCE = 600;

const IN_WORD = /[\p{L}\p{N}_$/-]/u;
const ASIAN_LETTER = /[\u2e80-\uffff]/;
const NON_ASCII_CLASS = /(?:[\w-]|[^\p{ASCII}\p{P}\p{Z}\p{C}]){0,200}/uy;
const INTERPOLATION = /\$\{|\{\{|\{%|#\{|@\{|<\?|<%|\{\$/y;
const CONTINUATION = /[{$%@]|["'`]\s*(?:[+.~,|&]|\|\|)/y;
const FILE_EXTENSION =
  /\.(?:svg|png|jpe?g|gif|webp|woff2?|ttf|eot|otf|s?css|[cm]?[jt]sx?|json|html|vue)\b/y;
const CLASS_ATTRIBUTE = /(?<![\w:.[-])class(?:Name)?\s*=\s*$/i;
const BOUND_CLASSES = /:class|\[class|\[ngClass|ng-class|class:|classList=|\{\s*\.\.\.|v-bind=/i;
const CLASS_MUTATION = /(?:classList\.\w+|(?:add|toggle|switch)Class)\([^()]*$/;

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

function isTokenStart(text: string, offset: number): boolean {
  const before = text[offset - 1] ?? ' ';
  if (before === ' ' || before === '"' || before === "'") return true;
  // In a script's string, the escapes \n and \t also separate tokens.
  return (
    !IN_WORD.test(before) ||
    ASIAN_LETTER.test(before) ||
    (text[offset - 2] === '\\' && 'nt'.includes(before))
  );
}

function isPlainCharacter(code: number): boolean {
  const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
  // Allow `.`, `/` and `:`, which utility classes contain.
  return isLetter || code <= 32 || (code >= 45 && code <= 58) || code === 95;
}

/** The offsets of the quotes around a token, if the string holds only class names. */
function plainString(
  text: string,
  start: number,
  end: number,
): [open: number, close: number] | undefined {
  let open = start - 1;
  let close = end;
  while (open > start - MAX_SEARCH_DISTANCE && isPlainCharacter(text.charCodeAt(open))) open--;
  while (close < end + MAX_SEARCH_DISTANCE && isPlainCharacter(text.charCodeAt(close))) close++;
  if (text[close] === '\\') close++;
  return text[open] === text[close] && /["'`]/.test(text[open] ?? '') ? [open, close] : undefined;
}

/**
 * The text of the tag around a class attribute. It runs to the next tag, since a `>` may be part of
 * an arrow function.
 */
function tagAround(text: string, offset: number): string {
  const near = text.slice(Math.max(0, offset - MAX_SEARCH_DISTANCE), offset);
  const far = text.slice(offset, offset + MAX_SEARCH_DISTANCE);
  const end = far.search(/<[a-z/]/i);
  return near.slice(Math.max(0, near.lastIndexOf('<'))) + (end < 0 ? far : far.slice(0, end));
}

/**
 * Reads the whole class when its ASCII start is followed by non-ASCII letters. It counts only if an
 * icon has that name or it is in a class attribute: Asian prose has no spaces, so `si-home` may run
 * into the next word.
 */
function readNonAsciiClass(
  text: string,
  start: number,
  ascii: string,
  spellings: ClassesToFind['spellings'],
): string | undefined {
  if (!spellings?.size || !(text.charCodeAt(start + ascii.length) > 127)) return undefined;
  NON_ASCII_CLASS.lastIndex = start;
  const whole = NON_ASCII_CLASS.exec(text)?.[0] ?? ascii;
  const isInAttribute = /class(?:Name)?\s*=\s*["'][^"'<>]*$/i.test(
    text.slice(Math.max(0, start - 200), start),
  );
  return spellings.has(whole.normalize('NFC')) || isInAttribute ? whole : undefined;
}

/** Returns a function that adds a file's class tokens to `findings`. */
export function classScanner(
  { prefixes, styles, helpers, spellings }: ClassesToFind,
  findings: ClassFindings,
): (source: SourceText) => void {
  const shortStyles = [...styles].filter(
    (style) => !prefixes.some((prefix) => style.startsWith(`${prefix}-`)),
  );
  const starts = [...prefixes.map((prefix) => `${prefix}-`), ...shortStyles].toSorted(
    (a, b) => b.length - a.length,
  );
  const candidate = new RegExp(`(?:${starts.join('|')})[\\w-]*`, 'g');
  const hasPrefix = (token: string): boolean =>
    prefixes.some((prefix) => token.startsWith(`${prefix}-`));
  const isIcon = (token: string): boolean =>
    hasPrefix(token) && !styles.has(token) && !helpers.has(token);

  return (source) => {
    const { text } = source;
    /**
     * A style class with no icon in the same string may apply to any icon in this file that is
     * outside a class attribute.
     */
    const unpairedStyles = new Set<string>();
    const extensibleStyleLists: string[][] = [];
    candidate.lastIndex = 0;
    for (let match = candidate.exec(text); match; match = candidate.exec(text)) {
      const start = match.index;
      if (!isTokenStart(text, start) || !(hasPrefix(match[0]) || styles.has(match[0]))) continue;
      const written = readNonAsciiClass(text, start, match[0], spellings) ?? match[0];
      const token = spellings?.get(written.normalize('NFC')) ?? written;
      const end = start + written.length;
      candidate.lastIndex = end;
      if (text.charCodeAt(end) > 127 && IN_WORD.test(text[end]) && !ASIAN_LETTER.test(text[end]))
        continue;
      if (matchesAt(FILE_EXTENSION, text, end)) continue;
      // Skip Less variables.
      if (/@\{?$/.test(text.slice(Math.max(0, start - 2), start))) continue;

      const endsInDash = token.endsWith('-');
      if (
        matchesAt(INTERPOLATION, text, end) ||
        (endsInDash && matchesAt(CONTINUATION, text, end))
      ) {
        const isSelector = /[\^*|]=\s*["'] ?$/.test(text.slice(Math.max(0, start - 6), start));
        if (
          !isSelector &&
          !source.isIgnoredAt(start) &&
          !/^\{[{%]\s*[#/]?(if|end|el[si]|unless)/.test(text.slice(end, end + 12))
        ) {
          findings.dynamic.push({ ...source.placeAt(start), start: token });
        }
      }
      if (endsInDash) continue;

      const quotes = plainString(text, start, end);
      const tokens = quotes ? text.slice(quotes[0] + 1, quotes[1]).split(/[\s\\]+/) : [];
      if (styles.has(token)) {
        if (tokens.some(isIcon)) continue;
        unpairedStyles.add(token);
        if (CLASS_MUTATION.test(text.slice(Math.max(0, start - 80), start)))
          findings.scripted.add(token);
      } else if (!helpers.has(token)) {
        const stylesInString = tokens.filter((other) => styles.has(other));
        const isAttribute =
          quotes &&
          CLASS_ATTRIBUTE.test(
            text.slice(Math.max(0, quotes[0] - 14), quotes[0]).replace(/\\$/, ''),
          );
        let known: string[] | undefined;
        if (isAttribute)
          known = BOUND_CLASSES.test(tagAround(text, start))
            ? undefined
            : stylesInString.length > 0
              ? stylesInString
              : [''];
        else if (stylesInString.length > 0) {
          known = stylesInString;
          extensibleStyleLists.push(known);
        }
        const quoted =
          quotes !== undefined ||
          /["'`]|class/.test(
            text
              .slice(Math.max(0, start - 40), start)
              .split(/[\n>]/)
              .at(-1) ?? '',
          );
        const silent = source.isIgnoredAt(start) || matchesAt(INTERPOLATION, text, end);
        // Copy the fields one by one, since a spread is many times slower.
        const { file, line } = source.placeAt(start);
        findings.uses.push({
          file,
          line,
          className: token,
          styles: known,
          quoted,
          silent,
        });
      }
    }
    for (const known of extensibleStyleLists) known.push(...unpairedStyles);
  };
}
