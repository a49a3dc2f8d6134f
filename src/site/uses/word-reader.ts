// Classifies a word by the text around it.
import { isPrivateUse } from '../../base/text/code-points.ts';
import { keysFrom } from './object-keys.ts';
import { folded, type Vocabulary } from './vocabulary.ts';

/**
 * | kind      | example                                            | word               |
 * | --------- | -------------------------------------------------- | ------------------ |
 * | token     | `fa-user`, anywhere                                | `fa-user`          |
 * | fontClass | `class="far"`, but not "so far"                    | `far`              |
 * | stem      | `'fa-' + name`                                     | `fa-`              |
 * | piece     | `'user'`                                           | `user`             |
 * | labelled  | `icon: 'user'`, which is a piece too               | `user`             |
 * | ligature  | `'arrowBack'`                                      | `arrow_back`       |
 * | likely    | `icon: 'home'`, which is a ligature too            | `home`             |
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
  | 'likely'
  | 'character'
  | 'number'
  | 'text'
  | 'attribute';

export interface Word {
  kind: WordKind;
  word: string;
  offset: number;
  /** For the kinds `text` and `attribute`: the element's class, or the attribute's name. */
  owner?: string;
  /** The word was put together from parts, and is not in the text. */
  isGuess?: boolean;
}

// Each of these is tried at the start or the end of a word.
const STRING_ENDS = /[\s\u200b]*(?:["'`<{$]|$)/y;
const VALUE_ENDS = /[\s>&"'`]|\/>/y;
const MORE_NAMES = /(?:[\s,|:]{1,20}[\w-]{1,80}){1,200}(?=\s{0,200}["'`<{$])/y;
const JOINED_NAMES = /(?:[,|;] ?[\w-]{1,80}){1,200}(?=["'`])/y;
const IN_ICON_FOLDER = /(?<=(?:icon|symbol|material)s?\/)[\w-]+["'`]/iy;
const IN_SHORTCODE = /(?<=:[\w-]{1,30}\/)[\w-]+:/y;
const INSERTION = /[$#@]?\{|<[?%]|%s|(?<=-)(?:["'`]|\$\d)|["'`]\s*(?:[+~]|\.concat\(|\.\s*\$)/y;
const AFTER_LABEL = /(?<=(?:icon\w{0,20}|\bname)["']?\s{0,9}[:=(]\s{0,9}["'`{]{0,2})/iy;
const AFTER_CODE_LABEL =
  /(?<=(?:Char|Code|Point|icon|glyph)\w{0,9}["']?\s{0,9}[:=(][\s\d,["']{0,99})/iy;
const IN_CLASS_ATTRIBUTE = /(?<=class(?:Name)?\s{0,9}=\s{0,9}["'`{]{0,2}[^<>"']{0,300})/iy;
const AMONG_CLASSES = /(?<=["'`.]|-[\w-]{1,40} )[\w-]+(?=["'`.]| [\w]+-| \$\{)/y;
const ELEMENT_TEXT = /[^<>]{0,400}>\s{0,200}([^<\s][^<]{0,79})</y;
const ATTRIBUTE_VALUE =
  /["']?\s{0,9}[=:,]\s{0,9}(?:"([^"]{1,80})"|'([^']{1,80})'|([^\s"'>]{1,80}))/y;

/** Quasar joins these classes from parts, so that only the start of a name tells which font it shows. */
const CLASS_OF_STYLE = new Map([
  ['o_', 'material-icons-outlined'],
  ['r_', 'material-icons-round'],
  ['s_', 'material-icons-sharp'],
  ['sym_o_', 'material-symbols-outlined'],
  ['sym_r_', 'material-symbols-rounded'],
  ['sym_s_', 'material-symbols-sharp'],
]);

function testAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

export class WordReader {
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
    // A word with an underscore is unlikely to be prose or minified code.
    if (word.includes('_')) this.addLigature(word, start);
    if (vocabulary.attributes.has(word)) {
      const value = matchAt(ATTRIBUTE_VALUE, text, end)?.slice(1).find(Boolean);
      // In a script, a plain word before a colon is seldom an attribute.
      if (value && (text[end] === '=' || word.includes('-')))
        this.words.push({ kind: 'attribute', word: value, offset: start, owner: word });
    }
    if (!vocabulary.fontClasses.has(word)) return;
    const isInAttribute = testAt(IN_CLASS_ATTRIBUTE, text, start);
    if (isInAttribute || /[_-]/.test(word) || testAt(AMONG_CLASSES, text, start))
      this.add('fontClass', word, start);
    const shown =
      isInAttribute && vocabulary.textClasses.has(word) && matchAt(ELEMENT_TEXT, text, end)?.[1];
    // Skip text that a script or template fills in, because its value is unknown.
    if (shown && !/["'`]\s*\+|\{|[$@]\w/.test(shown))
      this.words.push({ kind: 'text', word: shown.trim(), offset: start, owner: word });
  }

  /** Reads a string, an attribute's value or an element's text, if it consists only of names. */
  readString(start: number, end: number, mayLackQuotes: boolean): void {
    const { text, vocabulary } = this;
    const word = text.slice(start, end);
    if (testAt(mayLackQuotes ? VALUE_ENDS : STRING_ENDS, text, end)) {
      this.addName(word, start);
      if (/^[ef][\da-f]{3,4}$/i.test(word)) this.addCode('character', `0x${word}`, start);
      return;
    }
    if (vocabulary.pieces.has(word) && testAt(AFTER_LABEL, text, start))
      this.add('labelled', word, start);
    // Single words joined by commas are not a sentence, so each one may be a ligature.
    const joined =
      vocabulary.ligatures.size > 0 && !mayLackQuotes && matchAt(JOINED_NAMES, text, end);
    for (const name of joined ? [word, ...joined[0].split(/[,|; ]+/)] : [])
      this.addLigature(name, start);
    if (joined) return;
    const isLabel = text[end] === ':';
    if (mayLackQuotes || !(isLabel || vocabulary.ligatures.has(word))) return;
    const rest = matchAt(MORE_NAMES, text, end)?.[0].match(/[\w-]+/g) ?? [];
    if (isLabel && rest.length === 1) this.addName(rest[0], start);
    else if (rest.length > 0 && rest.every((name) => vocabulary.ligatures.has(name)))
      for (const name of [word, ...rest]) this.addLigature(name, start);
  }

  /**
   * Reads an object whose first key, and most of its other keys, are ligatures: `{ home: 1, menu: 2
   * }`.
   */
  readKeys(start: number, end: number): void {
    const { text, vocabulary } = this;
    if (!vocabulary.ligatures.has(folded(text.slice(start, end)))) return;
    const keys = keysFrom(text, start);
    const names = keys.filter((key) => vocabulary.ligatures.has(folded(key)));
    if (names.length > 1 && 3 * names.length >= 2 * keys.length)
      for (const name of names) this.addLigature(name, start);
  }

  /** Reads the last part of `'icons/home'` or `:material/home:`. Other paths are mostly routes. */
  readPathEnd(start: number, end: number): void {
    const { text } = this;
    if (testAt(IN_ICON_FOLDER, text, start) || testAt(IN_SHORTCODE, text, start))
      this.addName(text.slice(start, end), start);
  }

  addName(word: string, start: number): void {
    const { text, vocabulary } = this;
    if (vocabulary.pieces.has(word)) {
      this.add('piece', word, start);
      if (testAt(AFTER_LABEL, text, start)) this.add('labelled', word, start);
    }
    if (vocabulary.ligatures.size === 0 || this.addLigature(word, start)) return;
    // A component may take a style from the name's start, as in `o_home` or `sym_r_home`.
    const style = /^(?:[a-z]{1,3}_)?[a-z]_/.exec(word)?.[0];
    if (!style || !this.addLigature(word.slice(style.length), start)) return;
    const fontClass = CLASS_OF_STYLE.get(style);
    if (!fontClass || !vocabulary.fontClasses.has(fontClass)) return;
    this.add('token', fontClass, start);
    this.add('fontClass', fontClass, start);
  }

  readStem(start: number, end: number): void {
    const { text, vocabulary } = this;
    if (end - start > 60 || !testAt(INSERTION, text, end)) return;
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
      this.addCode(testAt(AFTER_CODE_LABEL, text, start) ? 'character' : 'number', word, start);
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
