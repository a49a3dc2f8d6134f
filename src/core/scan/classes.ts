import type { Place, SourceText } from '../../base/text/source-text.ts';

/** The class names to look for. */
export interface Vocabulary {
  /** Without the dash. */
  prefixes: string[];
  /** Whole classes, such as `si-solid` and `fas`. */
  styles: ReadonlySet<string>;
  /** Whole classes that are neither icons nor styles. */
  helpers: ReadonlySet<string>;
  /** For each class in an icon's own letters, its class in ASCII. */
  spellings?: ReadonlyMap<string, string>;
}

export interface ClassUse extends Place {
  className: string;
  /** The style classes that may stand beside it; `''` for none. Absent where that cannot be told. */
  styles?: string[];
  /** In a string or attribute, as opposed to prose or a selector. */
  quoted: boolean;
  /** No warning is wanted for it. */
  silent: boolean;
}

export interface ClassFindings {
  uses: ClassUse[];
  /** Names that are built at run time: their fixed start. */
  dynamic: (Place & { start: string })[];
  /** Style classes that a script may put on any element. */
  scripted: Set<string>;
}

/** How far to look for the ends of a string or tag. */
const REACH = 600;

const IN_WORD = /[\p{L}\p{N}_$/-]/u;
const ASIAN_LETTER = /[\u2e80-\uffff]/;
const OWN_LETTERS = /(?:[\w-]|[^\p{ASCII}\p{P}\p{Z}\p{C}]){0,200}/uy;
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
  // In a script's string, \n and \t separate too.
  return (
    !IN_WORD.test(before) ||
    ASIAN_LETTER.test(before) ||
    (text[offset - 2] === '\\' && 'nt'.includes(before))
  );
}

function isPlainCharacter(code: number): boolean {
  const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
  // With `.`, `/` and `:`, as utility classes have them.
  return isLetter || code <= 32 || (code >= 45 && code <= 58) || code === 95;
}

/** The quotes around an offset, where only class names lie between them. */
function plainString(
  text: string,
  start: number,
  end: number,
): [open: number, close: number] | undefined {
  let open = start - 1;
  let close = end;
  while (open > start - REACH && isPlainCharacter(text.charCodeAt(open))) open--;
  while (close < end + REACH && isPlainCharacter(text.charCodeAt(close))) close++;
  if (text[close] === '\\') close++;
  return text[open] === text[close] && /["'`]/.test(text[open] ?? '') ? [open, close] : undefined;
}

/** The tag around a class attribute, up to the next tag: a `>` may belong to an arrow function. */
function tagAround(text: string, offset: number): string {
  const near = text.slice(Math.max(0, offset - REACH), offset);
  const far = text.slice(offset, offset + REACH);
  const end = far.search(/<[a-z/]/i);
  return near.slice(Math.max(0, near.lastIndexOf('<'))) + (end < 0 ? far : far.slice(0, end));
}

/**
 * The whole of a class that goes on in other letters: one that an icon has, or one that can only be a
 * slip. Asian prose has no spaces, so there `si-home` may run on into the next word.
 */
function inOwnLetters(
  text: string,
  start: number,
  ascii: string,
  spellings: Vocabulary['spellings'],
): string | undefined {
  if (!spellings?.size || !(text.charCodeAt(start + ascii.length) > 127)) return undefined;
  OWN_LETTERS.lastIndex = start;
  const whole = OWN_LETTERS.exec(text)?.[0] ?? ascii;
  const isInAttribute = /class(?:Name)?\s*=\s*["'][^"'<>]*$/i.test(
    text.slice(Math.max(0, start - 200), start),
  );
  return spellings.has(whole.normalize('NFC')) || isInAttribute ? whole : undefined;
}

/** Returns a function that adds a file's class tokens to `findings`. */
export function classScanner(
  { prefixes, styles, helpers, spellings }: Vocabulary,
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
    /** Styles in this file that stand beside no icon, and the uses that they might reach. */
    const loose = new Set<string>();
    const reachable: string[][] = [];
    candidate.lastIndex = 0;
    for (let match = candidate.exec(text); match; match = candidate.exec(text)) {
      const start = match.index;
      if (!isTokenStart(text, start) || !(hasPrefix(match[0]) || styles.has(match[0]))) continue;
      const written = inOwnLetters(text, start, match[0], spellings) ?? match[0];
      const token = spellings?.get(written.normalize('NFC')) ?? written;
      const end = (candidate.lastIndex = start + written.length);
      if (text.charCodeAt(end) > 127 && IN_WORD.test(text[end]) && !ASIAN_LETTER.test(text[end]))
        continue;
      if (matchesAt(FILE_EXTENSION, text, end)) continue;
      // A variable of Less.
      if (/@\{?$/.test(text.slice(Math.max(0, start - 2), start))) continue;

      const isCut = token.endsWith('-');
      if (matchesAt(INTERPOLATION, text, end) || (isCut && matchesAt(CONTINUATION, text, end))) {
        const isSelector = /[\^*|]=\s*["'] ?$/.test(text.slice(Math.max(0, start - 6), start));
        if (
          !isSelector &&
          !source.isIgnoredAt(start) &&
          !/^\{[{%]\s*[#/]?(if|end|el[si]|unless)/.test(text.slice(end, end + 12))
        ) {
          findings.dynamic.push({ ...source.placeAt(start), start: token });
        }
      }
      if (isCut) continue;

      const quotes = plainString(text, start, end);
      const tokens = quotes ? text.slice(quotes[0] + 1, quotes[1]).split(/[\s\\]+/) : [];
      if (styles.has(token)) {
        if (tokens.some(isIcon)) continue;
        loose.add(token);
        if (CLASS_MUTATION.test(text.slice(Math.max(0, start - 80), start)))
          findings.scripted.add(token);
      } else if (!helpers.has(token)) {
        const beside = tokens.filter((other) => styles.has(other));
        const isAttribute =
          quotes &&
          CLASS_ATTRIBUTE.test(
            text.slice(Math.max(0, quotes[0] - 14), quotes[0]).replace(/\\$/, ''),
          );
        let known: string[] | undefined;
        if (isAttribute)
          known = BOUND_CLASSES.test(tagAround(text, start))
            ? undefined
            : beside.length > 0
              ? beside
              : [''];
        else if (beside.length > 0) reachable.push((known = beside));
        const quoted =
          quotes !== undefined ||
          /["'`]|class/.test(
            text
              .slice(Math.max(0, start - 40), start)
              .split(/[\n>]/)
              .at(-1) ?? '',
          );
        const silent = source.isIgnoredAt(start) || matchesAt(INTERPOLATION, text, end);
        // Spreading the place takes many times as long.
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
    for (const known of reachable) known.push(...loose);
  };
}
