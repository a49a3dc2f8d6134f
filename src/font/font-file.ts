import { readFileSync } from 'node:fs';
import { IconweldError, messageOf } from '../base/errors/errors.ts';
import { decodeFont, type DecodeOptions } from './decode.ts';
import { FontReader } from './reader.ts';
import { contentHash } from '../base/text/content-hash.ts';
import { FileMemo } from '../base/cache/file-memo.ts';

/** By path, so that a long-running process keeps one version of each font and no more. */
const readers = new Map<string, { hash: string; reader: Promise<FontReader> }>();

interface Content {
  bytes: Buffer;
  hash: string;
}

const contents = new FileMemo<Content>();

function readFont(path: string): Content {
  try {
    const bytes = readFileSync(path);
    return { bytes, hash: contentHash(bytes) };
  } catch (cause) {
    throw new IconweldError(`Cannot read the font ${path}: ${messageOf(cause)}.`, { cause });
  }
}

/** A source font. It is decoded only when a glyph is needed that the cache lacks. */
export class FontFile {
  readonly hash: string;
  private readonly path: string;
  private readonly bytes: Buffer;
  private readonly options: DecodeOptions;

  constructor(path: string, options: DecodeOptions = {}) {
    this.options = options;
    this.path = path;
    const { bytes, hash } = contents.get(path, () => readFont(path));
    this.bytes = bytes;
    this.hash = hash;
  }

  reader(): Promise<FontReader> {
    const key = JSON.stringify([this.path, this.options]);
    const known = readers.get(key);
    if (known?.hash === this.hash) return known.reader;
    const reader = decodeFont(this.bytes, this.path, this.options).then(FontReader.open);
    readers.set(key, { hash: this.hash, reader });
    return reader;
  }
}
