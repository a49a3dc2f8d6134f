import type { AxisRange } from './inventory.ts';
import { colrTable, readColr, type ColourGlyphs } from './colr.ts';
import type { FontReader } from './reader.ts';
import { readSfnt, requireTable, writeSfnt, type Tables } from './sfnt.ts';
import { MAX_MEMORY, withSubsetter, type Subsetter } from './subsetter.ts';

/** Each axis pinned to a number or kept as a range. */
export type Axes = Record<string, number | AxisRange | undefined>;

export interface SubsetRequest {
  codePoints: number[];
  glyphs?: Iterable<number>;
  /** Axes that are not named stay as they are. */
  axes?: Axes;
  /** Leaves out the glyphs that substitutions lead to, unless they are named. */
  noClosure?: boolean;
  /** Leaves out the outline of the glyph that stands for a missing character. */
  blankNotdef?: boolean;
}

const SETS = { nameIds: 4, layoutFeatures: 6 };
const RETAIN_GIDS = 0x2;
const NOTDEF_OUTLINE = 0x40;
const NO_LAYOUT_CLOSURE = 0x200;

/** No subset is right without these, if the font has them. */
const NEEDED_TABLES = 'glyf,loca,CFF ,CFF2,head,hhea,hmtx,maxp,name,OS/2,post,cvt ,fpgm,prep'.split(
  ',',
);
const LAYOUT_TABLES = ['GSUB', 'GPOS'] as const;

/** Enough for all but a large subset with some of its axes pinned. */
const MEMORY_PER_FONT_BYTE = 16;

/** HarfBuzz's subsetter, which keeps hinting, layout and variations. */
export async function subsetSfnt(reader: FontReader, request: SubsetRequest): Promise<Buffer> {
  const tables = readSfnt(reader.sfnt);
  const colr = tables.get('COLR');
  const cpal = tables.get('CPAL');
  const flags =
    (request.blankNotdef ? 0 : NOTDEF_OUTLINE) | (request.noClosure ? NO_LAYOUT_CLOSURE : 0);
  if (!colr || !cpal) return runHarfBuzz(reader, request, flags);

  // This build of HarfBuzz drops colour tables, so the layers are kept here.
  const wanted = new Set([
    ...(request.glyphs ?? []),
    ...request.codePoints.map((codePoint) => reader.glyphAt(codePoint) ?? 0),
  ]);
  const all = readColr(colr);
  if (!request.noClosure) {
    const closure = readSfnt(await runHarfBuzz(reader, request, flags | RETAIN_GIDS));
    for (const glyph of all.keys()) if (hasAdvance(closure, glyph)) wanted.add(glyph);
  }
  const kept = new Map([...all].filter(([glyph]) => wanted.has(glyph)));
  const layers = [...kept.values()].flat().map(([glyph]) => glyph);
  const glyphs = [...new Set([0, ...wanted, ...layers])].toSorted((a, b) => a - b);
  const subsetWith = async (more: number): Promise<Tables> =>
    readSfnt(await runHarfBuzz(reader, { ...request, glyphs }, flags | more));
  const compact = await subsetWith(0);
  if (kept.size === 0) return writeSfnt(compact);
  // Glyphs keep their order, so their new numbers are known unless HarfBuzz added some.
  const isKnown = requireTable(compact, 'maxp').readUInt16BE(4) === glyphs.length;
  const numbers = new Map(glyphs.map((glyph, rank) => [glyph, isKnown ? rank : glyph]));
  const renumber = (glyph: number): number => numbers.get(glyph) as number;
  const colours: ColourGlyphs = new Map(
    [...kept].map(([base, own]) => [
      renumber(base),
      own.map(([glyph, colour]) => [renumber(glyph), colour]),
    ]),
  );
  const subset = isKnown ? compact : await subsetWith(RETAIN_GIDS);
  return writeSfnt(subset.set('COLR', colrTable(colours)).set('CPAL', cpal));
}

/** These glyphs and those that substitutions lead to, each under its old number. The rest are blank. */
export function closureSfnt(reader: FontReader, glyphs: number[]): Promise<Buffer> {
  return runHarfBuzz(reader, { codePoints: [], glyphs }, RETAIN_GIDS);
}

/** Tells the glyphs that substitutions lead to from the gaps that stand for those left out. */
function hasAdvance(tables: Tables, glyph: number): boolean {
  const metric = Math.min(glyph, requireTable(tables, 'hhea').readUInt16BE(34) - 1);
  return (
    glyph < requireTable(tables, 'maxp').readUInt16BE(4) &&
    requireTable(tables, 'hmtx').readUInt16BE(4 * metric) > 0
  );
}

/** Kerning that a subset cannot keep. */
export function hasOnlyOldKerning(sfnt: Buffer): boolean {
  const tables = readSfnt(sfnt);
  return tables.has('kern') && !tables.has('GPOS');
}

/** Colour that a subset cannot keep. */
export function hasRichColour(sfnt: Buffer): boolean {
  const tables = readSfnt(sfnt);
  return (
    ['SVG ', 'CBDT', 'sbix'].some((name) => tables.has(name)) ||
    Boolean(tables.get('COLR')?.readUInt16BE(0))
  );
}

/** Out of memory, HarfBuzz leaves out the table that it was writing and reports success. */
async function runHarfBuzz(
  reader: FontReader,
  request: SubsetRequest,
  flags: number,
): Promise<Buffer> {
  const { sfnt } = reader;
  const needed = neededTables(reader, request);
  const lostFrom = (subset: Buffer): string | undefined =>
    needed.find((name) => !readSfnt(subset).has(name));
  const first = await runWithin(MEMORY_PER_FONT_BYTE * sfnt.length, sfnt, request, flags);
  if (first && !lostFrom(first)) return first;

  // It also refuses a font for a damaged layout table, which browsers only pass over.
  const tables = readSfnt(sfnt);
  for (const name of LAYOUT_TABLES) if (!reader.applies(name)) tables.delete(name);
  const subset = await runWithin(MAX_MEMORY, writeSfnt(tables, false), request, flags);
  if (!subset) throw new Error('its tables are damaged');
  const lost = lostFrom(subset);
  if (lost)
    throw new Error(`a subset would lose its ${lost.trim()} table, which is damaged or too large`);
  return subset;
}

function neededTables(reader: FontReader, { axes = {}, codePoints }: SubsetRequest): string[] {
  const tables = readSfnt(reader.sfnt);
  const staysVariable = Object.entries(reader.axes()).some(([tag, axis]) => {
    const kept = axes[tag] ?? axis;
    return typeof kept !== 'number' && kept.min < kept.max;
  });
  return [
    ...NEEDED_TABLES,
    ...LAYOUT_TABLES.filter((name) => reader.applies(name)),
    ...(codePoints.some((codePoint) => reader.glyphAt(codePoint)) ? ['cmap'] : []),
    ...(staysVariable ? ['fvar', 'gvar'] : []),
    // Narrowed axes may leave these with nothing to say.
    ...(staysVariable && Object.keys(axes).length === 0 ? ['avar', 'HVAR'] : []),
  ].filter((name) => tables.get(name)?.length);
}

function runWithin(
  memory: number,
  sfnt: Buffer,
  request: SubsetRequest,
  flags: number,
): Promise<Buffer | undefined> {
  return withSubsetter(memory, (hb) => runIn(hb, sfnt, request, flags));
}

function runIn(
  hb: Subsetter,
  sfnt: Buffer,
  request: SubsetRequest,
  flags: number,
): Buffer | undefined {
  const pointer = hb.malloc(sfnt.length);
  if (!pointer) throw new Error('it is too large to subset');
  new Uint8Array(hb.memory.buffer).set(sfnt, pointer);
  const face = hb.hb_face_create(hb.hb_blob_create(pointer, sfnt.length, 2, 0, 0), 0);

  const input = hb.hb_subset_input_create_or_fail();
  for (const kept of Object.values(SETS)) {
    hb.hb_set_clear(hb.hb_subset_input_set(input, kept));
    hb.hb_set_invert(hb.hb_subset_input_set(input, kept));
  }
  for (const codePoint of request.codePoints)
    hb.hb_set_add(hb.hb_subset_input_unicode_set(input), codePoint);
  for (const glyph of request.glyphs ?? [])
    hb.hb_set_add(hb.hb_subset_input_glyph_set(input), glyph);
  hb.hb_subset_input_set_flags(input, flags);
  for (const [name, value] of Object.entries(request.axes ?? {})) {
    const tag = Buffer.from(name, 'latin1').readUInt32BE();
    if (typeof value === 'number') hb.hb_subset_input_pin_axis_location(input, face, tag, value);
    else if (value)
      hb.hb_subset_input_set_axis_range(input, face, tag, value.min, value.max, Number.NaN);
  }

  const subset = hb.hb_subset_or_fail(face, input);
  const blob = subset && hb.hb_face_reference_blob(subset);
  const length = blob && hb.hb_blob_get_length(blob);
  if (!length) return undefined;
  return Buffer.from(new Uint8Array(hb.memory.buffer, hb.hb_blob_get_data(blob, 0), length));
}
