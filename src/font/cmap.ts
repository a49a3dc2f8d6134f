import { ByteWriter, record, searchFields, u16, u32 } from './binary.ts';

/** Code points in a row whose glyphs are in a row too. */
interface Run {
  first: number;
  last: number;
  glyph: number;
}

/** A format 4 segment: a run, or code points in a row with a list of their glyphs. */
interface Segment extends Run {
  glyphs?: number[];
}

/** A run shorter than this costs fewer bytes in a glyph list than as a segment. */
const SHORT_RUN = 8;

export function cmapTable(glyphByCodePoint: Map<number, number>): Buffer {
  const runs = toRuns(glyphByCodePoint);
  const basic = format4(runs.filter((run) => run.last < 0xffff));
  const complete = basic && runs.every((run) => run.last < 0xffff);
  const subtables = [{ encodingID: 1, data: basic ?? format4([]) ?? Buffer.alloc(0) }];
  if (!complete) subtables.push({ encodingID: 10, data: format12(runs) });

  const table = new ByteWriter().u16(0).u16(subtables.length);
  let offset = 4 + 8 * subtables.length;
  for (const { encodingID, data } of subtables) {
    table.append(record({ platformID: u16(3), encodingID: u16(encodingID), offset: u32(offset) }));
    offset += data.length;
  }
  for (const { data } of subtables) table.append(data);
  return table.toBuffer();
}

function toRuns(glyphByCodePoint: Map<number, number>): Run[] {
  const runs: Run[] = [];
  for (const [codePoint, glyph] of [...glyphByCodePoint].toSorted(([a], [b]) => a - b)) {
    const run = runs.at(-1);
    if (run?.last === codePoint - 1 && glyph - run.glyph === codePoint - run.first) run.last++;
    else runs.push({ first: codePoint, last: codePoint, glyph });
  }
  return runs;
}

function glyphsOf({ first, last, glyph }: Run): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => glyph + i);
}

function toSegments(runs: Run[]): Segment[] {
  const segments: Segment[] = [];
  const isShort = (run: Run): boolean => run.last - run.first < SHORT_RUN;
  for (const run of runs) {
    const open = segments.at(-1);
    if (open?.last === run.first - 1 && isShort(run) && (open.glyphs || isShort(open))) {
      (open.glyphs ??= glyphsOf(open)).push(...glyphsOf(run));
      open.last = run.last;
    } else {
      segments.push({ ...run });
    }
  }
  return [...segments, { first: 0xffff, last: 0xffff, glyph: 0 }];
}

/** Undefined when the map does not fit the format's 16-bit length. */
function format4(runs: Run[]): Buffer | undefined {
  const segments = toSegments(runs);
  const column = (value: (segment: Segment, index: number) => number): Buffer =>
    new ByteWriter().u16s(segments.map(value)).toBuffer();
  const glyphIdArray = new ByteWriter();
  const body = record({
    language: u16(0),
    segCountX2: u16(2 * segments.length),
    search: searchFields(segments.length, 2),
    endCode: column(({ last }) => last),
    reservedPad: u16(0),
    startCode: column(({ first }) => first),
    idDelta: column(({ first, glyph, glyphs }) => (glyphs ? 0 : glyph - first)),
    idRangeOffset: column(({ glyphs }, index) => {
      const offset = 2 * (segments.length - index) + glyphIdArray.length;
      glyphIdArray.u16s(glyphs ?? []);
      return glyphs ? offset : 0;
    }),
    glyphIdArray: glyphIdArray.toBuffer(),
  });
  const length = 4 + body.length;
  return length > 0xffff ? undefined : record({ format: u16(4), length: u16(length), body });
}

function format12(runs: Run[]): Buffer {
  const groups = new ByteWriter();
  for (const { first, last, glyph } of runs) groups.u32(first).u32(last).u32(glyph);
  return record({
    format: u16(12),
    reserved: u16(0),
    length: u32(16 + groups.length),
    language: u32(0),
    numGroups: u32(runs.length),
    groups: groups.toBuffer(),
  });
}
