import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';
import { ByteWriter, record, tag, u16, u32, zeros } from './binary.ts';
import { glyphBox, hasLongOffsets, splitGlyphs } from './glyf.ts';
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
  return record({
    signature: tag('wOF2'),
    flavor: flavorOf(tables),
    length: u32(HEADER_LENGTH + body.length),
    numTables: u16(tables.size),
    reserved: u16(0),
    totalSfntSize: u32(sfntLength(tables)),
    totalCompressedSize: u32(compressed.length),
    version: u32(0x00010000),
    metadataAndPrivateBlocks: zeros(20),
    body,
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
