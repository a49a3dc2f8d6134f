import type { Piece } from './compiled-scss.ts';
import { encodePath } from '../../../base/text/url-escapes.ts';
import { TextBuffer } from '../text-buffer.ts';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

function vlq(value: number): string {
  let text = '';
  for (let rest = value < 0 ? (-value << 1) | 1 : value << 1; ; rest >>>= 5) {
    if (rest < 32) return text + BASE64[rest];
    text += BASE64[32 | (rest & 31)];
  }
}

/**
 * Maps a stylesheet to its SCSS files. It encodes each segment as it arrives: source map libraries
 * take all segments as arrays, which for 13,000 icons was a quarter of a build's memory.
 */
export class SourceMap {
  private readonly sources: string[] = [];
  private readonly mappings = new TextBuffer();
  private last = { source: 0, line: 0, column: 0 };
  /** The column in the stylesheet's current line. */
  private column = 0;
  private lastSegment: number | undefined;

  add([text, file, line = 0, column = 0]: Piece): void {
    for (let start = 0; start < text.length;) {
      const end = text.indexOf('\n', start);
      if (file !== undefined && end !== start) this.addSegment(file, line, column);
      if (end < 0) {
        this.column += text.length - start;
        return;
      }
      this.mappings.add(';');
      this.column = 0;
      this.lastSegment = undefined;
      start = end + 1;
    }
  }

  /** The sources' text is included when `contentOf` is given. */
  toBuffer(
    file: string,
    sourcesUrl: string,
    contentOf?: (source: string) => string | undefined,
  ): Buffer {
    const sources = this.sources.map((source) => `${sourcesUrl}/${encodePath(source)}`);
    const json = JSON.stringify({
      version: 3,
      file,
      sources,
      sourcesContent: contentOf && this.sources.map(contentOf),
      names: [],
      mappings: '',
    });
    return Buffer.concat([
      Buffer.from(json.slice(0, -2)),
      this.mappings.toBuffer(),
      Buffer.from('"}'),
    ]);
  }

  private addSegment(file: string, line: number, column: number): void {
    if (!this.sources.includes(file)) this.sources.push(file);
    const source = this.sources.indexOf(file);
    const { last, lastSegment } = this;
    const columnField =
      lastSegment === undefined ? vlq(this.column) : `,${vlq(this.column - lastSegment)}`;
    this.mappings.add(
      columnField + vlq(source - last.source) + vlq(line - last.line) + vlq(column - last.column),
    );
    this.last = { source, line, column };
    this.lastSegment = this.column;
  }
}
