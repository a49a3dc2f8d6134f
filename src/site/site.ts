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
import { isByProduct, isPagePath, REPORT_MARK } from './file-kinds.ts';

/** A site's files, by their paths from its root, with forward slashes. */
export interface SiteFiles {
  /** `has` and `read` may know more, such as a file in node_modules that a page links. */
  paths: readonly string[];
  has(path: string): boolean;
  /** Undefined where there is no such file, or where `wants` declines it by its start. */
  read(path: string, wants?: (start: Buffer) => boolean): Buffer | undefined;
  whyReadOnly?(path: string): Reason | undefined;
}

export type OnProgress = (step: string, done: number, total: number) => void;

/** A text, and the edits that made the next one. */
export interface Revision {
  text: string;
  edits: Edit[];
}

/** So many characters are kept at hand, which is all of most sites. The rest is read again. */
const MAX_HELD = 16e6;

/** So many pages are asked for the site's encoding. */
const MAX_SAMPLED_PAGES = 20;

/** A site's files, with changes that are only in memory. */
export class Site {
  readonly files: SiteFiles;
  readonly notices = new Notices();
  /** Files that the site did not have, or that are replaced whole. */
  readonly added = new Map<string, Buffer>();
  /** Each edited file's rounds of edits. */
  readonly edits = new Map<string, Edit[][]>();
  /** The files outside `files.paths` that URLs led to. */
  readonly reached = new Set<string>();
  private readonly known: Map<string, boolean>;
  private readonly binary = new Set<string>();
  private readonly held = new Map<string, string>();
  /** Whether a file differs from the one on disk, as far as that was asked since its last edit. */
  private readonly differing = new Map<string, boolean>();
  private heldLength = 0;
  private last: NamedText | undefined;
  /** Many pages may get the same edit. */
  private readonly insertions = new Map<string, string>();
  private readonly onProgress: OnProgress | undefined;

  constructor(files: SiteFiles, onProgress?: OnProgress) {
    this.files = files;
    this.onProgress = onProgress;
    this.known = new Map(files.paths.map((path) => [path, true]));
  }

  get paths(): string[] {
    return [...new Set([...this.files.paths, ...this.reached, ...this.added.keys()])];
  }

  has(path: string): boolean {
    return this.added.has(path) || this.isOnDisk(path);
  }

  isOnDisk(path: string): boolean {
    if (!this.known.has(path)) {
      const own = structuredClone(path);
      this.known.set(own, this.files.has(own));
      if (this.known.get(own)) this.reached.add(own);
    }
    return this.known.get(path) as boolean;
  }

  original(path: string): Buffer | undefined {
    return this.files.read(path);
  }

  /** As it stands on disk. */
  originalText(path: string): string {
    return this.asText(this.original(path) ?? Buffer.alloc(0));
  }

  /** With every edit so far, in the file's own encoding. */
  bytes(path: string): Buffer {
    return this.edits.has(path) ? this.encode(path, this.text(path)) : this.stored(path);
  }

  text(path: string): string {
    return this.textAtHand(path) ?? this.hold(path, this.stored(path));
  }

  /** Every file that is text, whatever its name. With a `step`, it tells how far it is. */
  *texts(isWanted: (path: string) => boolean, step?: string): Generator<NamedText> {
    const paths = this.paths.filter((path) => !isByProduct(path) && isWanted(path));
    for (const [index, path] of paths.entries()) {
      if (step) this.onProgress?.(step, index, paths.length);
      const text = this.textAtHand(path) ?? this.sniff(path);
      if (text !== undefined) yield { path, text };
    }
  }

  encode(path: string, text: string): Buffer {
    const stored = this.stored(path);
    return isUnicode(stored) ? encodeLike(text, stored) : Buffer.from(text, 'latin1');
  }

  edit(path: string, edits: Edit[]): void {
    if (edits.length === 0) return;
    // Copies: in V8, a slice of a text keeps the whole text in memory.
    const own = edits.map(({ start, end, text }) => {
      const copy = this.insertions.get(text) ?? structuredClone(text);
      return { start, end, text: ensure(this.insertions, copy, () => copy) };
    });
    this.forget(path);
    ensure(this.edits, path, () => []).push(own);
  }

  add(path: string, data: Buffer): void {
    this.added.set(path, data);
    this.revert(path);
  }

  revert(path: string): void {
    this.forget(path);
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
    const isWide = (start: Buffer): boolean => utf16Encoding(start) !== undefined;
    const bytes = this.files.read(path, isWide);
    return bytes && isWide(bytes) && bytes.length % 2 === 1
      ? { code: 'cut-short', path }
      : this.files.whyReadOnly?.(path);
  }

  /** The files that now differ from those on disk. */
  changed(): Set<string> {
    const paths = [...this.added.keys(), ...this.edits.keys()];
    const differs = (path: string): boolean =>
      this.hasNewLength(path) || !this.original(path)?.equals(this.bytes(path));
    return new Set(paths.filter((path) => ensure(this.differing, path, () => differs(path))));
  }

  /** Tells of most edited files that they differ, without reading them. */
  private hasNewLength(path: string): boolean {
    const edits = this.added.has(path) ? [] : (this.edits.get(path) ?? []).flat();
    return edits.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0) !== 0;
  }

  /** A legacy encoding is read a byte at a time, which gives every byte back as it was. */
  private asText(bytes: Buffer): string {
    if (isUnicode(bytes)) return decodeText(bytes);
    return maskedText(bytes, multiByteEncoding(bytes, this.encodingOfPages));
  }

  /** A stylesheet or script that names no encoding has that of its page. */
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

  private textAtHand(path: string): string | undefined {
    return this.last?.path === path ? this.last.text : this.held.get(path);
  }

  private sniff(path: string): string | undefined {
    if (this.binary.has(path)) return undefined;
    try {
      const bytes = this.added.get(path) ?? this.files.read(path, isText);
      if (bytes && isText(bytes) && !bytes.subarray(0, 200).includes(REPORT_MARK))
        return this.hold(path, bytes);
    } catch (error) {
      const cause = messageOf(error instanceof Error ? (error.cause ?? error) : error);
      this.notices.warn({ code: 'unread-file', file: path, cause });
    }
    this.binary.add(path);
    return undefined;
  }

  private hold(path: string, bytes: Buffer): string {
    const text = (this.edits.get(path) ?? []).reduce(applyEdits, this.asText(bytes));
    this.last = { path, text };
    if (this.heldLength + text.length <= MAX_HELD) {
      this.held.set(path, text);
      this.heldLength += text.length;
    }
    return text;
  }

  private forget(path: string): void {
    this.heldLength -= this.held.get(path)?.length ?? 0;
    this.held.delete(path);
    this.differing.delete(path);
    this.last = undefined;
  }
}
