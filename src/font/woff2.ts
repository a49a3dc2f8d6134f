import { platform, type BrotliTuning } from '../base/runtime/platform.ts';
import { ByteWriter, record, tag, u16, u32, zeros } from './binary.ts';
import { hasLongOffsets, joinGlyphs, splitGlyphs } from './glyf.ts';
import { flavorOf, readSfnt, requireTable, sfntLength, sortedTables, type Tables } from './sfnt.ts';
import { transformGlyf } from './woff2-glyf.ts';

// Written by hand for Node's own Brotli, which is faster than the WebAssembly encoders and runs
// off the main thread. The hmtx transform is left out: fontkit, and so Next, would read wrong widths.

/** The start of the spec's list of tags that are stored as their index. */
const KNOWN_TAGS = (
  'cmap,head,hhea,hmtx,maxp,name,OS/2,post,cvt ,fpgm,glyf,loca,prep,CFF ,VORG,EBDT,EBLC,gasp,' +
  'hdmx,kern,LTSH,PCLT,VDMX,vhea,vmtx,BASE,GDEF,GPOS,GSUB'
).split(',');
const ARBITRARY_TAG = 63;
const HEADER_LENGTH = 48;
const MAX_RATIO = 100;
/** A font this small is packed in several ways: that takes milliseconds, and saves up to 1%. */
const MAX_RETRIED_BYTES = 10e3;
/** A font within both holds little but outlines. */
const MAX_BARE_BYTES = 8e3;
const MAX_BARE_NAME_BYTES = 300;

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
  const sorted = sortedTables(tables);
  const isOutline = ([name]: [string, Buffer]): boolean => transformed.has(name);
  // With the outlines last, the small tables stand together, which mostly packs better.
  const grouped = [...sorted.filter((one) => !isOutline(one)), ...sorted.filter(isOutline)];
  // Contexts pay for text and hinting code. Without those, they double the time and add bytes.
  const contexts =
    sfnt.length > MAX_BARE_BYTES ||
    tables.has('fpgm') ||
    (tables.get('name')?.length ?? 0) > MAX_BARE_NAME_BYTES;
  const attempts = [pack(grouped, transformed, { mode: 'font', contexts })];
  if (sfnt.length <= MAX_RETRIED_BYTES) {
    for (const order of contexts ? [sorted, grouped] : [grouped])
      attempts.push(pack(order, transformed, { mode: 'generic', contexts }));
  }
  const { body, compressedLength } = (await Promise.all(attempts)).reduce((best, one) =>
    one.body.length < best.body.length ? one : best,
  );
  // Decoders refuse a file that grows more than a hundredfold, so a private block fills it up.
  const filler = Math.max(0, Math.ceil(sfntLength(tables) / MAX_RATIO) - body.length);
  return record({
    signature: tag('wOF2'),
    flavor: flavorOf(tables),
    length: u32(HEADER_LENGTH + body.length + filler),
    numTables: u16(tables.size),
    reserved: u16(0),
    totalSfntSize: u32(sfntLength(tables)),
    totalCompressedSize: u32(compressedLength),
    version: u32(0x00010000),
    metadataBlock: zeros(12),
    privOffset: u32(filler && HEADER_LENGTH + body.length),
    privLength: u32(filler),
    body,
    privateData: zeros(filler),
  });
}

/** The directory and the compressed tables, in this order of tables. */
async function pack(
  tables: [string, Buffer][],
  transformed: Tables,
  tuning: BrotliTuning,
): Promise<{ body: Buffer; compressedLength: number }> {
  const directory = new ByteWriter();
  const stored = tables.map(([name, table]) => {
    const index = KNOWN_TAGS.indexOf(name);
    const data = transformed.get(name);
    // Version 0, in the top bits, means "transformed" for glyf and loca, and "as it is" for others.
    directory.u8(index < 0 ? ARBITRARY_TAG : index);
    if (index < 0) directory.append(tag(name));
    writeBase128(directory, table.length);
    if (data) writeBase128(directory, data.length);
    return data ?? table;
  });
  const plain = Buffer.concat(stored);
  const compressed = await platform.brotli(plain, quality(plain.length), tuning);
  return {
    body: directory.append(compressed).padTo(4).toBuffer(),
    compressedLength: compressed.length,
  };
}

function transformTables(tables: Tables): Tables {
  if (!tables.has('glyf')) return new Map();
  return new Map([
    ['glyf', transformGlyf(splitGlyphs(tables), hasLongOffsets(tables))],
    ['loca', Buffer.alloc(0)],
  ]);
}

function writeBase128(to: ByteWriter, value: number): void {
  for (let shift = 28; shift > 0; shift -= 7) {
    if (value >>> shift) to.u8(0x80 | (value >>> shift));
  }
  to.u8(value & 0x7f);
}

/** What a file's tables hold by its directory, which decoders go by, whatever its header says. */
export function woff2TableBytes(file: Buffer): number {
  let at = HEADER_LENGTH;
  let sum = 0;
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
