import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { ensure } from '../once.ts';
import type { Piece } from './compiled-scss.ts';
import { encodePath } from './css-text.ts';

/** Maps a stylesheet to the files in ../scss, whose text is included when `contentOf` is given. */
export function sourceMap(
  file: string,
  pieces: Piece[],
  contentOf?: (source: string) => string | undefined,
): string {
  const sources = new Map<string, number>();
  const lines: SourceMapSegment[][] = [[]];
  let column = 0;
  for (const [text, source, sourceLine = 0, sourceColumn = 0] of pieces) {
    const index = source === undefined ? undefined : ensure(sources, source, () => sources.size);
    for (let start = 0; start < text.length;) {
      const end = text.indexOf('\n', start);
      if (index !== undefined && end !== start) {
        lines[lines.length - 1].push([column, index, sourceLine, sourceColumn]);
      }
      if (end < 0) {
        column += text.length - start;
        break;
      }
      lines.push([]);
      column = 0;
      start = end + 1;
    }
  }
  return JSON.stringify({
    version: 3,
    file,
    sources: [...sources.keys()].map((source) => `../scss/${encodePath(source)}`),
    sourcesContent: contentOf && [...sources.keys()].map(contentOf),
    names: [],
    mappings: encode(lines),
  });
}
