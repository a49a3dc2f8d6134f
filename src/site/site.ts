import { messageOf } from '../base/errors/errors.ts';
import { Notices, type Reason } from './notices/notices.ts';
import { applyEdits, type Edit } from '../base/text/edits.ts';
import {
  decodeText,
  encodeLike,
  isText,
  isUnicode,
  utf16Encoding,
} from '../base/text/encodings.ts';
import { declaredEncoding, maskedText, multiByteEncoding } from '../base/text/multi-byte.ts';
import type { NamedText } from '../base/text/source-text.ts';
import { ensure, once } from '../base/timing/compute-once.ts';
import { isDerivedFile, isPagePath, REPORT_MARK } from './file-kinds.ts';

/** A site's files, by their paths from its root, with forward slashes. */
export interface SiteFiles {
  /** `has` and `read` also accept unlisted files, such as one in node_modules that a page links. */
  paths: readonly string[];
  has(path: string): boolean;
  /** Returns undefined if there is no such file, or if `wants` rejects its first bytes. */
  read(path: string, wants?: (start: Buffer) => boolean): Buffer | undefined;
  whyReadOnly?(path: string): Reason | undefined;
}

export type OnProgress = (step: string, done: number, total: number) => void;

/** One version of a file's text, and the edits that turned it into the next version. */
export interface Revision {
  text: string;
  edits: Edit[];
}

/**
 * The size of the text cache, in characters. Most sites fit. A larger site gives the cache up,
 * because each pass over its files would miss it, and V8 lets garbage grow to a multiple of what is kept.
 */
const MAX_CACHED_CHARACTERS = 16e6;

/** How many pages are checked for a declared encoding. */
const MAX_SAMPLED_PAGES = 20;

/** The reverse of `Site.asText`. */
function encodeAs(text: string, stored: Buffer): Buffer {
  return isUnicode(stored) ? encodeLike(text, stored) : Buffer.from(text, 'latin1');
}

/** A site's files, with changes that are only in memory. */
export class Site {
  readonly files: SiteFiles;
  readonly notices = new Notices();
  /** New files, and files that are replaced whole. */
  readonly added = new Map<string, Buffer>();
  /**
   * Each edited file's rounds of edits. A round's offsets refer to the result of the round before.
   */
  readonly edits = new Map<string, Edit[][]>();
  /** The files outside `files.paths` that URLs led to. */
  readonly reached = new Set<string>();
  private readonly existsOnDisk: Map<string, boolean>;
  private readonly binary = new Set<string>();
  private readonly cachedTexts = new Map<string, string>();
  /** Caches whether each file differs from the disk. An edit clears the file's entry. */
  private readonly differsFromDisk = new Map<string, boolean>();
  private cachedLength = 0;
  private hasOutgrownCache = false;
  private lastRead: NamedText | undefined;
  /** Interns inserted strings, because many pages may get the same edit. */
  private readonly insertions = new Map<string, string>();
  readonly onProgress: OnProgress | undefined;

  constructor(files: SiteFiles, onProgress?: OnProgress) {
    this.files = files;
    this.onProgress = onProgress;
    this.existsOnDisk = new Map(files.paths.map((path) => [path, true]));
  }

  get paths(): string[] {
    return [...new Set([...this.files.paths, ...this.reached, ...this.added.keys()])];
  }

  has(path: string): boolean {
    return this.added.has(path) || this.isOnDisk(path);
  }

  isOnDisk(path: string): boolean {
    if (!this.existsOnDisk.has(path)) {
      const own = structuredClone(path);
      this.existsOnDisk.set(own, this.files.has(own));
      if (this.existsOnDisk.get(own)) this.reached.add(own);
    }
    return this.existsOnDisk.get(path) as boolean;
  }

  original(path: string): Buffer | undefined {
    return this.files.read(path);
  }

  /** The file's text on disk, without edits. */
  originalText(path: string): string {
    return this.asText(this.original(path) ?? Buffer.alloc(0));
  }

  /** The file with all edits applied, in its own encoding. */
  bytes(path: string): Buffer {
    const stored = this.stored(path);
    if (!this.edits.has(path)) return stored;
    return encodeAs(this.cachedText(path) ?? this.decodeAndCache(path, stored), stored);
  }

  text(path: string): string {
    return this.cachedText(path) ?? this.decodeAndCache(path, this.stored(path));
  }

  /** Yields each wanted text file, whatever its extension. With `step`, it reports progress. */
  *texts(isWanted: (path: string) => boolean, step?: string): Generator<NamedText> {
    const paths = this.paths.filter((path) => !isDerivedFile(path) && isWanted(path));
    for (const [index, path] of paths.entries()) {
      if (step) this.onProgress?.(step, index, paths.length);
      const text = this.cachedText(path) ?? this.readIfText(path);
      if (text !== undefined) yield { path, text };
    }
  }

  encode(path: string, text: string): Buffer {
    return encodeAs(text, this.stored(path));
  }

  edit(path: string, edits: Edit[]): void {
    if (edits.length === 0) return;
    // Copies: in V8, a slice of a text keeps the whole text in memory.
    const own = edits.map(({ start, end, text }) => {
      const copy = this.insertions.get(text) ?? structuredClone(text);
      return { start, end, text: ensure(this.insertions, copy, () => copy) };
    });
    this.invalidate(path);
    ensure(this.edits, path, () => []).push(own);
  }

  add(path: string, data: Buffer): void {
    this.added.set(path, data);
    this.revert(path);
  }

  revert(path: string): void {
    this.invalidate(path);
    this.edits.delete(path);
  }

  revisionsOf(path: string): Revision[] {
    let next = this.asText(this.stored(path));
    return (this.edits.get(path) ?? []).map((edits) => {
      const text = next;
      next = applyEdits(text, edits);
      return { text, edits };
    });
  }

  whyReadOnly(path: string): Reason | undefined {
    const isUtf16 = (start: Buffer): boolean => utf16Encoding(start) !== undefined;
    const bytes = this.files.read(path, isUtf16);
    return bytes && isUtf16(bytes) && bytes.length % 2 === 1
      ? { code: 'cut-short', path }
      : this.files.whyReadOnly?.(path);
  }

  /** The files that now differ from those on disk. */
  changed(): Set<string> {
    const paths = [...this.added.keys(), ...this.edits.keys()];
    const differs = (path: string): boolean =>
      this.hasNewLength(path) || !this.original(path)?.equals(this.bytes(path));
    return new Set(paths.filter((path) => ensure(this.differsFromDisk, path, () => differs(path))));
  }

  /** A changed length proves that a file differs, without reading it. */
  private hasNewLength(path: string): boolean {
    const edits = this.added.has(path) ? [] : (this.edits.get(path) ?? []).flat();
    return edits.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0) !== 0;
  }

  /**
   * A legacy encoding is decoded as one character per byte, so that writing restores every byte.
   */
  private asText(bytes: Buffer): string {
    if (isUnicode(bytes)) return decodeText(bytes);
    return maskedText(bytes, multiByteEncoding(bytes, this.encodingOfPages));
  }

  /** A stylesheet or script that declares no encoding uses that of its page. */
  private readonly encodingOfPages = once(() =>
    this.files.paths
      .filter(isPagePath)
      .slice(0, MAX_SAMPLED_PAGES)
      .map((path) => {
        try {
          return declaredEncoding(this.stored(path));
        } catch {
          // The page gets its warning when its text is read.
          return undefined;
        }
      })
      .find(Boolean),
  );

  private stored(path: string): Buffer {
    return this.added.get(path) ?? this.original(path) ?? Buffer.alloc(0);
  }

  private cachedText(path: string): string | undefined {
    return this.lastRead?.path === path ? this.lastRead.text : this.cachedTexts.get(path);
  }

  private readIfText(path: string): string | undefined {
    if (this.binary.has(path)) return undefined;
    try {
      const bytes = this.added.get(path) ?? this.files.read(path, isText);
      if (bytes && isText(bytes) && !bytes.subarray(0, 200).includes(REPORT_MARK))
        return this.decodeAndCache(path, bytes);
    } catch (error) {
      const cause = messageOf(error instanceof Error ? (error.cause ?? error) : error);
      this.notices.warn({ code: 'unread-file', file: path, cause });
    }
    this.binary.add(path);
    return undefined;
  }

  private decodeAndCache(path: string, bytes: Buffer): string {
    const text = (this.edits.get(path) ?? []).reduce(applyEdits, this.asText(bytes));
    this.lastRead = { path, text };
    if (this.hasOutgrownCache || text.length > MAX_CACHED_CHARACTERS) return text;
    this.cachedTexts.set(path, text);
    this.cachedLength += text.length;
    if (this.cachedLength > MAX_CACHED_CHARACTERS) {
      this.hasOutgrownCache = true;
      this.cachedTexts.clear();
    }
    return text;
  }

  private invalidate(path: string): void {
    this.cachedLength -= this.cachedTexts.get(path)?.length ?? 0;
    this.cachedTexts.delete(path);
    this.differsFromDisk.delete(path);
    this.lastRead = undefined;
  }
}
