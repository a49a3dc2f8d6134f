import { ConfigError, IconweldError, messageOf } from '../base/errors/errors.ts';
import { formatBytes } from '../base/text/figures.ts';
import { platform } from '../base/runtime/platform.ts';
import { queue } from '../base/timing/one-at-a-time.ts';
import { isCollection, pickFace } from './collection.ts';
import { readSfnt, requireTable, sfntLength, writeSfnt, type Tables } from './sfnt.ts';
import { decodeWoff } from './woff.ts';
import { woff2TableBytes } from './woff2.ts';
import { hasSoundGlyphs } from './glyf.ts';

/** What the subsetter's memory can take, and the WOFF2 decoder's own limit. */
const MAX_FONT_BYTES = 60e6;
const MAX_WOFF2_BYTES = 30e6;
const HHEA_BYTES = 36;

/** The label of a font that came as bytes. */
export const NAMELESS_FONT = 'The font';

export interface DecodeOptions {
  /** Which font of a collection to take. */
  face?: string | number;
  /** Takes a font with no outlines, which can only be converted. */
  allowsBitmaps?: boolean;
}

/** A TTF, OTF, WOFF or WOFF2 file as a plain sfnt. `label` names the file in errors. */
export async function decodeFont(
  bytes: Buffer,
  label: string,
  { face, allowsBitmaps }: DecodeOptions = {},
): Promise<Buffer> {
  try {
    const plain = await unwrap(bytes);
    if (face !== undefined && `${face}` !== '0' && !isCollection(plain))
      throw new ConfigError(`${label} holds one font, and no face "${face}". Leave "face" out.`);
    const sfnt = isCollection(plain) ? pickFace(plain, label, face) : plain;
    const tables = readSfnt(sfnt);
    // Tables may overlap in the file.
    checkSize(sfntLength(tables));
    for (const name of ['head', 'hhea', 'hmtx', 'maxp', 'cmap']) requireTable(tables, name);
    if (requireTable(tables, 'hhea').length < HHEA_BYTES)
      throw new Error('its hhea table is cut short');
    if (!hasOnlyBitmaps(tables)) checkOutlines(tables);
    else if (!allowsBitmaps)
      throw new IconweldError(`${label} has bitmaps and no outlines. Use a font with outlines.`);
    return sfnt;
  } catch (error) {
    throw error instanceof IconweldError ? error : unreadableFont(label, error);
  }
}

export function hasOnlyBitmaps(tables: Tables): boolean {
  const hasAny = (...names: string[]): boolean => names.some((name) => tables.has(name));
  return hasAny('CBDT', 'EBDT', 'sbix') && !hasAny('glyf', 'CFF ', 'CFF2');
}

function checkSize(size: number, limit = MAX_FONT_BYTES): void {
  if (size > limit)
    throw new Error(`it holds ${formatBytes(size)}, over the limit of ${formatBytes(limit)}`);
}

/** HarfBuzz would draw a damaged glyph as a blank, and say nothing. */
function checkOutlines(tables: Tables): void {
  if (tables.has('CFF ') || tables.has('CFF2')) return;
  if (!hasSoundGlyphs(tables)) throw new Error('its glyf table is damaged');
}

export function unreadableFont(label: string, cause: unknown): IconweldError {
  const reason = cause instanceof RangeError ? 'it is cut short or damaged' : messageOf(cause);
  return new IconweldError(
    `Cannot read the font${label === NAMELESS_FONT ? '' : ` ${label}`}: ${reason}. Use an intact TTF, OTF, WOFF or WOFF2 file.`,
    { cause },
  );
}

async function unwrap(bytes: Buffer): Promise<Buffer> {
  const signature = bytes.toString('latin1', 0, 4);
  const compressed = signature === 'wOFF' || signature === 'wOF2';
  if (signature === 'wOF2')
    checkSize(Math.max(bytes.readUInt32BE(16), woff2TableBytes(bytes)), MAX_WOFF2_BYTES);
  else checkSize(compressed ? bytes.readUInt32BE(16) : bytes.length);
  if (compressed && bytes.readUInt32BE(8) > bytes.length) throw new Error('it is cut short');
  if (signature === 'wOFF') return writeSfnt(await decodeWoff(bytes, MAX_FONT_BYTES), false);
  if (signature === 'wOF2') return decodeWoff2(bytes);
  if (['\0\x01\0\0', 'OTTO', 'true', 'ttcf'].includes(signature)) return bytes;
  throw new Error('it is not a font');
}

const inTurn = queue();

/** One at a time, since each call overwrites the result of the last. */
function decodeWoff2(bytes: Buffer): Promise<Buffer> {
  return inTurn(async () => {
    const decompress = await platform.loadWoff2Decoder();
    const view = await decompress(bytes).catch((cause: unknown) => {
      throw new Error('its WOFF2 data is damaged', { cause });
    });
    return Buffer.from(view);
  });
}
