import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';
import { ByteWriter, record, tag, u16, u32, zeros } from './binary.ts';
import { glyphBox, hasLongOffsets, joinGlyphs, splitGlyphs } from './glyf.ts';
import { flavorOf, readSfnt, requireTable, sfntLength, sortedTables, type Tables } from './sfnt.ts';
import { transformGlyf } from './woff2-glyf.ts';

// Written by hand for Node's own Brotli, which is faster than the WebAssembly encoders and runs
// off the main thread, and for the hmtx transform, which they do not apply.

/** The start of the spec's list of tags that are stored as their index. */
const KNOWN_TAGS = (
  'cmap,head,hhea,hmtx,maxp,name,OS/2,post,cvt ,fpgm,glyf,loca,prep,CFF ,VORG,EBDT,EBLC,gasp,' +
  'hdmx,kern,LTSH,PCLT,VDMX,vhea,vmtx,BASE,GDEF,GPOS,GSUB'
).split(',');
const ARBITRARY_TAG = 63;
const HEADER_LENGTH = 48;
const MAX_RATIO = 100;

/** Level 11 takes 2 s a megabyte. Level 10 takes 1.2 s for 1.5% more bytes, and 9 takes 0.3 s for 6%. */
function quality(bytes: number): number {
  return bytes <= 200e3 ? 11 : bytes <= 1e6 ? 10 : 9;
}

export async function encodeWoff2(sfnt: Buffer): Promise<Buffer> {
  const tables = readSfnt(sfnt);
  // A signature would not survive the transforms; flag bit 11 records that they were made.
  tables.delete('DSIG');
  const head = Buffer.from(requireTable(tables, 'head'));
  head.writeUInt16BE(head.readUInt16BE(16) | 0x0800, 16);
  tables.set('head', head);
  if (tables.has('glyf') && !hasLongOffsets(tables)) {
    // Decoders pad each glyph to four bytes, which short offsets may no longer reach.
    const { glyf, loca, long } = joinGlyphs(splitGlyphs(tables));
    head.writeInt16BE(Number(long), 50);
    tables.set('glyf', glyf).set('loca', loca);
  }

  const transformed = transformTables(tables);
  const directory = new ByteWriter();
  const stored = sortedTables(tables).map(([name, table]) => {
    const index = KNOWN_TAGS.indexOf(name);
    const data = transformed.get(name);
    // Version 0 means "transformed" for glyf and loca, and "as it is" for the others.
    const version = data && name === 'hmtx' ? 1 : 0;
    directory.u8((version << 6) | (index < 0 ? ARBITRARY_TAG : index));
    if (index < 0) directory.append(tag(name));
    writeBase128(directory, table.length);
    if (data) writeBase128(directory, data.length);
    return data ?? table;
  });

  const compressed = await compress(Buffer.concat(stored));
  const body = directory.append(compressed).padTo(4).toBuffer();
  // Decoders refuse a file that grows more than a hundredfold, so a private block fills it up.
  const filler = Math.max(0, Math.ceil(sfntLength(tables) / MAX_RATIO) - body.length);
  return record({
    signature: tag('wOF2'),
    flavor: flavorOf(tables),
    length: u32(HEADER_LENGTH + body.length + filler),
    numTables: u16(tables.size),
    reserved: u16(0),
    totalSfntSize: u32(sfntLength(tables)),
    totalCompressedSize: u32(compressed.length),
    version: u32(0x00010000),
    metadataBlock: zeros(12),
    privOffset: u32(filler && HEADER_LENGTH + body.length),
    privLength: u32(filler),
    body,
    privateData: zeros(filler),
  });
}

function transformTables(tables: Tables): Tables {
  if (!tables.has('glyf')) return new Map();
  const glyphs = splitGlyphs(tables);
  const transformed: Tables = new Map([
    ['glyf', transformGlyf(glyphs, hasLongOffsets(tables))],
    ['loca', Buffer.alloc(0)],
  ]);
  const advances = advancesAlone(tables, glyphs);
  return advances ? transformed.set('hmtx', advances) : transformed;
}

/** The hmtx table without its bearings, where each of them equals its glyph's xMin. */
function advancesAlone(tables: Tables, glyphs: Buffer[]): Buffer | undefined {
  const hmtx = requireTable(tables, 'hmtx');
  const longMetrics = requireTable(tables, 'hhea').readUInt16BE(34);
  if (hmtx.length !== 2 * (longMetrics + glyphs.length)) return undefined;
  const NO_BEARINGS = 0b11;
  const table = new ByteWriter().u8(NO_BEARINGS);
  for (let id = 0, at = 0; id < glyphs.length; id++, at += 2) {
    if (id < longMetrics) table.u16(hmtx.readUInt16BE((at += 2) - 2));
    if (hmtx.readInt16BE(at) !== glyphBox(glyphs[id]).xMin) return undefined;
  }
  return table.toBuffer();
}

function writeBase128(to: ByteWriter, value: number): void {
  for (let shift = 28; shift > 0; shift -= 7) {
    if (value >>> shift) to.u8(0x80 | (value >>> shift));
  }
  to.u8(value & 0x7f);
}

function compress(data: Buffer): Promise<Buffer> {
  return promisify(brotliCompress)(data, {
    // All in one step, so that it needs nothing from the main thread until it is done.
    flush: constants.BROTLI_OPERATION_FINISH,
    chunkSize: data.length + 1024,
    params: {
      [constants.BROTLI_PARAM_MODE]: constants.BROTLI_MODE_FONT,
      [constants.BROTLI_PARAM_QUALITY]: quality(data.length),
      [constants.BROTLI_PARAM_SIZE_HINT]: data.length,
    },
  });
}

/** What a file's tables hold by its directory, which decoders go by, whatever its header says. */
export function woff2TableBytes(file: Buffer): number {
  let [at, sum] = [HEADER_LENGTH, 0];
  const readBase128 = (): number => {
    let value = 0;
    for (let byte = 0x80; byte & 0x80; value = value * 128 + (byte & 0x7f))
      byte = file.readUInt8(at++);
    return value;
  };
  for (let left = file.readUInt16BE(12); left > 0; left--) {
    const flags = file.readUInt8(at++);
    const name =
      (flags & 63) === ARBITRARY_TAG
        ? file.toString('latin1', at, (at += 4))
        : KNOWN_TAGS[flags & 63];
    const isTransformed = (flags >> 6 === 0) === (name === 'glyf' || name === 'loca');
    sum += Math.max(readBase128(), isTransformed ? readBase128() : 0);
  }
  return sum;
}
