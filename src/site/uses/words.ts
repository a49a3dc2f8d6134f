// In: one file's text. Out: the words in it that the vocabulary knows, each with how it stands there.
import { endianness } from 'node:os';
import { isPrivateUse } from '../../base/text/code-points.ts';
import { keysFrom } from './object-keys.ts';
import { folded, hashed, hashedLoosely, type Vocabulary } from './vocabulary.ts';

/**
 * | kind      | example                                            | word               |
 * | --------- | -------------------------------------------------- | ------------------ |
 * | token     | `fa-user`, anywhere                                | `fa-user`          |
 * | fontClass | `class="far"`, but not "so far"                    | `far`              |
 * | stem      | `'fa-' + name`                                     | `fa-`              |
 * | piece     | `'user'`                                           | `user`             |
 * | labelled  | `icon: 'user'`, which is a piece too               | `user`             |
 * | ligature  | `'arrowBack'`                                      | `arrow_back`       |
 * | character | the character, or `0xf007` or `'f007'`             | the character      |
 * | number    | `61447`, which is seldom a code point              | the character      |
 * | text      | `<i class="icon">a</i>`                            | `a`, of `icon`      |
 * | attribute | `data-icon="a"`                                    | `a`, of `data-icon`      |
 */
export type WordKind =
  | 'token'
  | 'fontClass'
  | 'stem'
  | 'piece'
  | 'labelled'
  | 'ligature'
  | 'character'
  | 'number'
  | 'text'
  | 'attribute';

export interface Word {
  kind: WordKind;
  word: string;
  offset: number;
  /** The class or the attribute that a text is of. */
  owner?: string;
}

function codesOf(signs: string): Uint8Array {
  const table = new Uint8Array(0x10000);
  for (const code of Buffer.from(signs)) table[code] = 1;
  return table;
}

const OPENERS = codesOf('"\'`>}=');
const QUOTES = codesOf('"\'`');
const SEPARATORS = codesOf(':,|;');
const STARTS_CODE = codesOf('efEF');
const BEFORE_INSERTION = codesOf('$#@{<%"\'`');

/** As in `TOKEN`: 1 for letters up to Armenian, 2 for scripts without spaces, 0 between words. */
const ALPHABETS = new Uint8Array(0x10000)
  .fill(1, 0xc0, 0x530)
  .fill(2, 0x530, 0x2000)
  .fill(2, 0x3040, 0xd7a4);
for (let code = 0; code < 0x80; code++)
  ALPHABETS[code] = Number(/[\w-]/.test(String.fromCharCode(code)));

// Each of these is tried at the start or the end of a word.
const STRING_ENDS = /[\s\u200b]*(?:["'`<{$]|$)/y;
const VALUE_ENDS = /[\s>&]|\/>/y;
const MORE_NAMES = /(?:[\s,|:]{1,20}[\w-]{1,80}){1,200}(?=\s{0,200}["'`<{$])/y;
const JOINED_NAMES = /(?:[,|;] ?[\w-]{1,80}){1,200}(?=["'`])/y;
const IN_ICON_FOLDER = /(?<=(?:icon|symbol)s?\/)[\w-]+["'`]/iy;
const INSERTION = /[$#@]?\{|<[?%]|%s|(?<=-)(?:["'`]|\$\d)|["'`]\s*(?:[+~]|\.concat\(|\.\s*\$)/y;
const AFTER_LABEL = /(?<=(?:icon\w{0,20}|\bname)["']?\s{0,9}[:=(]\s{0,9}["'`{]{0,2})/iy;
const AFTER_CODE_LABEL =
  /(?<=(?:Char|Code|Point|icon|glyph)\w{0,9}["']?\s{0,9}[:=(][\s\d,["']{0,99})/iy;
const IN_CLASS_ATTRIBUTE = /(?<=class(?:Name)?\s{0,9}=\s{0,9}["'`{]{0,2}[^<>"']{0,300})/iy;
const AMONG_CLASSES = /(?<=["'`.]|-[\w-]{1,40} )[\w-]+(?=["'`.]| [\w]+-| \$\{)/y;
const ELEMENT_TEXT = /[^<>]{0,400}>\s{0,200}([^<\s][^<]{0,79})</y;
const ATTRIBUTE_VALUE =
  /["']?\s{0,9}[=:,]\s{0,9}(?:"([^"]{1,80})"|'([^']{1,80})'|([^\s"'>]{1,80}))/y;

const CHARACTER = /[\u00a1-\u00ff\u2000-\u2bff\ue000-\uffff]|[\ud800-\udbff][\udc00-\udfff]/g;

/** Serves one text after another, unless a text is too long for it. */
const SCRATCH = new Uint16Array(1 << 16);

/** With a 0 after them. V8 has many kinds of string, and asks which it is at each `charCodeAt`. */
function codeUnitsOf(text: string): Uint16Array {
  const codes = text.length < SCRATCH.length ? SCRATCH : new Uint16Array(text.length + 1);
  const bytes = Buffer.from(codes.buffer, 0, 2 * text.length);
  bytes.write(text, 'utf16le');
  if (endianness() === 'BE') bytes.swap16();
  codes[text.length] = 0;
  return codes;
}

/** False of nearly every word that is no piece, ligature or code point, with or without a style. */
function mayBeName(
  codes: Uint16Array,
  start: number,
  end: number,
  { nameFilter }: Vocabulary,
): boolean {
  let hash = 0;
  for (let at = start; at < end; at++) {
    if (codes[at] === 0x5f) return true;
    hash = hashedLoosely(hash, codes[at]);
  }
  return nameFilter.has(hash) || (end - start <= 5 && STARTS_CODE[codes[start]] === 1);
}

function isAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/**
 * `text` has its escapes spelt out. Code and markup put names in quotes or tags; where `isProse`, any
 * word may be one. The loop is written by hand, since a pattern for each kind took five times as long.
 */
export function wordsIn(text: string, vocabulary: Vocabulary, isProse = false): Word[] {
  const reader = new WordReader(text, vocabulary);
  const isAscii = readWords(codeUnitsOf(text), text.length, reader, isProse);
  if (!isAscii)
    for (const { 0: word, index } of text.matchAll(CHARACTER)) reader.add('character', word, index);
  return reader.words;
}

/** Returns whether the text is all ASCII. */
function readWords(
  codes: Uint16Array,
  length: number,
  reader: WordReader,
  isProse: boolean,
): boolean {
  const { vocabulary } = reader;
  const { wordFilter } = vocabulary;
  // Local names spare a check at each character.
  const alphabets = ALPHABETS;
  const step = hashed;
  let at = 0;
  let before = 0;
  let bits = 0;
  while (at < length) {
    let code = codes[at];
    const alphabet = alphabets[code];
    if (alphabet === 0) {
      if (code > 0x20) before = code;
      bits |= code;
      at++;
      continue;
    }
    const start = at;
    const isNumber = code === 0x30 || code === 0x35 || code === 0x36;
    let hash = 0;
    do {
      hash = step(hash, code);
      bits |= code;
    } while (alphabets[(code = codes[++at])] === alphabet);

    if (wordFilter.has(hash)) reader.readToken(start, at);
    if (isProse) reader.addName(reader.text.slice(start, at), start, false);
    else if (
      OPENERS[before] === 1 &&
      (SEPARATORS[code] === 1 || mayBeName(codes, start, at, vocabulary))
    )
      reader.readString(start, at, before === 0x3d);
    else if (before === 0x7b && code === 0x3a) reader.readKeys(start, at);
    else if (before === 0x2f && QUOTES[code] === 1) reader.readPathEnd(start, at);
    if (BEFORE_INSERTION[code] === 1) reader.readStem(start, at);
    if ((isNumber || before === 0x2b) && at - start <= 7 && at - start >= 4)
      reader.readNumber(start, at);
    before = 0;
  }
  return bits < 0x80;
}

class WordReader {
  readonly words: Word[] = [];
  readonly text: string;
  readonly vocabulary: Vocabulary;

  constructor(text: string, vocabulary: Vocabulary) {
    this.text = text;
    this.vocabulary = vocabulary;
  }

  add(kind: WordKind, word: string, offset: number): void {
    this.words.push({ kind, word, offset });
  }

  readToken(start: number, end: number): void {
    const { text, vocabulary } = this;
    const word = text.slice(start, end);
    if (vocabulary.tokens.has(word)) this.add('token', word, start);
    // With an underscore it is hardly a word of prose or of minified code.
    if (word.includes('_')) this.addLigature(word, start);
    if (vocabulary.attributes.has(word)) {
      const value = matchAt(ATTRIBUTE_VALUE, text, end)?.slice(1).find(Boolean);
      // In a script, a plain word before a colon is seldom an attribute.
      if (value && (text[end] === '=' || word.includes('-')))
        this.words.push({ kind: 'attribute', word: value, offset: start, owner: word });
    }
    if (!vocabulary.fontClasses.has(word)) return;
    const isInAttribute = isAt(IN_CLASS_ATTRIBUTE, text, start);
    if (isInAttribute || /[_-]/.test(word) || isAt(AMONG_CLASSES, text, start))
      this.add('fontClass', word, start);
    const shown =
      isInAttribute && vocabulary.textClasses.has(word) && matchAt(ELEMENT_TEXT, text, end)?.[1];
    // What a script or a template puts there is not known.
    if (shown && !/["'`]\s*\+|\{|[$@]\w/.test(shown))
      this.words.push({ kind: 'text', word: shown.trim(), offset: start, owner: word });
  }

  /** A string, an attribute's value or an element's text, if it is only names. */
  readString(start: number, end: number, mayLackQuotes: boolean): void {
    const { text, vocabulary } = this;
    const word = text.slice(start, end);
    if (isAt(mayLackQuotes ? VALUE_ENDS : STRING_ENDS, text, end)) {
      this.addName(word, start, true);
      if (/^[ef][\da-f]{3,4}$/i.test(word)) this.addCode('character', `0x${word}`, start);
      return;
    }
    if (vocabulary.pieces.has(word) && isAt(AFTER_LABEL, text, start))
      this.add('labelled', word, start);
    // No sentence is only words between commas, so one name among them is enough.
    const joined =
      vocabulary.ligatures.size > 0 && !mayLackQuotes && matchAt(JOINED_NAMES, text, end);
    for (const name of joined ? [word, ...joined[0].split(/[,|; ]+/)] : [])
      this.addLigature(name, start);
    if (joined) return;
    const isLabel = text[end] === ':';
    if (mayLackQuotes || !(isLabel || vocabulary.ligatures.has(word))) return;
    const rest = matchAt(MORE_NAMES, text, end)?.[0].match(/[\w-]+/g) ?? [];
    if (isLabel && rest.length === 1) this.addName(rest[0], start, true);
    else if (rest.length > 0 && rest.every((name) => vocabulary.ligatures.has(name)))
      for (const name of [word, ...rest]) this.addLigature(name, start);
  }

  /** An object that starts with a name, and has names for most of its keys: `{ home: 1, menu: 2 }`. */
  readKeys(start: number, end: number): void {
    const { text, vocabulary } = this;
    if (!vocabulary.ligatures.has(folded(text.slice(start, end)))) return;
    const keys = keysFrom(text, start);
    const names = keys.filter((key) => vocabulary.ligatures.has(folded(key)));
    if (names.length > 1 && 3 * names.length >= 2 * keys.length)
      for (const name of names) this.addLigature(name, start);
  }

  /** As in `'icons/home'`. Other paths are mostly routes. */
  readPathEnd(start: number, end: number): void {
    if (isAt(IN_ICON_FOLDER, this.text, start))
      this.addName(this.text.slice(start, end), start, true);
  }

  addName(word: string, start: number, isQuoted: boolean): void {
    const { text, vocabulary } = this;
    if (vocabulary.pieces.has(word)) {
      this.add('piece', word, start);
      if (isAt(AFTER_LABEL, text, start)) this.add('labelled', word, start);
    }
    if (vocabulary.ligatures.size === 0 || this.addLigature(word, start) || !isQuoted) return;
    // A component may take a style from the name's start, as in `o_home` or `sym_r_home`.
    const style = /^(?:[a-z]{1,3}_)?[a-z]_/.exec(word)?.[0];
    if (style) this.addLigature(word.slice(style.length), start);
  }

  readStem(start: number, end: number): void {
    const { text, vocabulary } = this;
    if (end - start > 60 || !isAt(INSERTION, text, end)) return;
    const stem = text.slice(start, end);
    const isOfLigature = vocabulary.ligatures.size > 0 && /^[a-z]{2}\w*_$/.test(stem);
    if (isOfLigature || vocabulary.startingWith(stem).length > 0) this.add('stem', stem, start);
  }

  readNumber(start: number, end: number): void {
    const { text } = this;
    const word = text.slice(start, end);
    if (/^0x/i.test(word)) this.addCode('character', word, start);
    else if (text.startsWith('U+', start - 2)) this.addCode('character', `0x${word}`, start);
    else if (/^[56]\d{4}$/.test(word) && text[start - 1] !== '.')
      this.addCode(isAt(AFTER_CODE_LABEL, text, start) ? 'character' : 'number', word, start);
  }

  private addCode(kind: WordKind, written: string, start: number): void {
    const codePoint = Number(written);
    if (isPrivateUse(codePoint)) this.add(kind, String.fromCodePoint(codePoint), start);
  }

  private addLigature(word: string, start: number): boolean {
    const name = folded(word);
    const isKnown = this.vocabulary.ligatures.has(name);
    if (isKnown) this.add('ligature', name, start);
    return isKnown;
  }
}
