import { countLeading } from './binary-search.ts';

export interface Place {
  file: string;
  line: number;
}

export interface NamedText {
  path: string;
  text: string;
}

/** A file's text, with a lookup from offsets to line numbers. */
export class SourceText {
  readonly file: string;
  readonly text: string;
  private lineEnds: number[] | undefined;
  /** The lines that have an `iconweld-ignore`. */
  private ignoreLines: Set<number> | undefined;

  constructor(file: string, text: string) {
    this.file = file;
    // Convert classic Mac line ends. The length does not change, so offsets stay valid.
    this.text = text.includes('\n') ? text : text.replaceAll('\r', '\n');
  }

  placeAt(offset: number): Place {
    return { file: this.file, line: this.lineAt(offset) };
  }

  /** An `iconweld-ignore` on this line or the one above silences warnings. */
  isIgnoredAt(offset: number): boolean {
    this.ignoreLines ??= new Set(this.offsetsOf('iconweld-ignore').map((at) => this.lineAt(at)));
    if (this.ignoreLines.size === 0) return false;
    const line = this.lineAt(offset);
    return this.ignoreLines.has(line) || this.ignoreLines.has(line - 1);
  }

  private lineAt(offset: number): number {
    this.lineEnds ??= this.offsetsOf('\n');
    return 1 + countLeading(this.lineEnds, (end) => end < offset);
  }

  private offsetsOf(part: string): number[] {
    const offsets: number[] = [];
    for (let at = this.text.indexOf(part); at >= 0; at = this.text.indexOf(part, at + 1))
      offsets.push(at);
    return offsets;
  }
}
