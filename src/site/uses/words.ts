// Scans one file's text for words that the vocabulary may know, and passes them to `WordReader`.
import { endianness } from 'node:os';
import { hashed, looseHashStep, type Vocabulary } from './vocabulary.ts';
import { WordReader, type Word } from './word-reader.ts';

function lookupTable(characters: string): Uint8Array {
  const table = new Uint8Array(0x10000);
  for (const code of Buffer.from(characters)) table[code] = 1;
  return table;
}

const OPENERS = lookupTable('"\'`>}=');
const QUOTES = lookupTable('"\'`');
const SEPARATORS = lookupTable(':,|;');
const STARTS_CODE = lookupTable('efEF');
const BEFORE_INSERTION = lookupTable('$#@{<%"\'`');

/**
 * Character classes as in `tokensOf`: 1 for letters up to Armenian, 2 for later scripts, 0 for
 * separators.
 */
const ALPHABETS = new Uint8Array(0x10000)
  .fill(1, 0xc0, 0x530)
  .fill(2, 0x530, 0x2000)
  .fill(2, 0x3040, 0xd7a4);
for (let code = 0; code < 0x80; code++)
  ALPHABETS[code] = Number(/[\w-]/.test(String.fromCharCode(code)));

const CHARACTER = /[\u00a1-\u00ff\u2000-\u2bff\ue000-\uffff]|[\ud800-\udbff][\udc00-\udfff]/g;

/** A buffer that is reused for every text that fits in it. */
const SCRATCH = new Uint16Array(1 << 16);

/**
 * Copies text into an array that ends with 0. Indexing that is faster than `charCodeAt`, for which
 * V8 checks the string's representation on every call.
 */
function codeUnitsOf(text: string): Uint16Array {
  const codes = text.length < SCRATCH.length ? SCRATCH : new Uint16Array(text.length + 1);
  const bytes = Buffer.from(codes.buffer, 0, 2 * text.length);
  bytes.write(text, 'utf16le');
  if (endianness() === 'BE') bytes.swap16();
  codes[text.length] = 0;
  return codes;
}

/** A fast check that rejects nearly every word that is not a piece, a ligature or a code point. */
function mayBeName(
  codes: Uint16Array,
  start: number,
  end: number,
  { nameFilter }: Vocabulary,
): boolean {
  let hash = 0;
  for (let at = start; at < end; at++) {
    if (codes[at] === 0x5f) return true;
    hash = looseHashStep(hash, codes[at]);
  }
  return nameFilter.has(hash) || (end - start <= 5 && STARTS_CODE[codes[start]] === 1);
}

/**
 * The escapes in `text` must already be decoded. Code and markup put names in quotes or tags; with
 * `isProse`, any word may be a name. The loop is written by hand, because a regular expression for
 * each kind took five times as long.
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
  // Local variables spare V8 a check at each character.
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
    if (isProse) reader.addName(reader.text.slice(start, at), start);
    else if (
      OPENERS[before] === 1 &&
      (SEPARATORS[code] === 1 || mayBeName(codes, start, at, vocabulary))
    )
      reader.readString(start, at, before === 0x3d);
    else if (before === 0x7b && code === 0x3a) reader.readKeys(start, at);
    else if (before === 0x2f && (QUOTES[code] === 1 || code === 0x3a))
      reader.readPathEnd(start, at);
    if (BEFORE_INSERTION[code] === 1) reader.readStem(start, at);
    if ((isNumber || before === 0x2b) && at - start <= 7 && at - start >= 4)
      reader.readNumber(start, at);
    before = 0;
  }
  return bits < 0x80;
}
