import { ByteWriter } from './binary.ts';
import { controlBox, ON_CURVE, QUADRATIC, type Box, type Outline } from './outline.ts';
import { requireTable, type Tables } from './sfnt.ts';

const ON_CURVE_POINT = 0x01;
const X_SHORT_VECTOR = 0x02;
const Y_SHORT_VECTOR = 0x04;
const REPEAT_FLAG = 0x08;
const X_IS_SAME_OR_POSITIVE = 0x10;
const Y_IS_SAME_OR_POSITIVE = 0x20;
const OVERLAP_SIMPLE = 0x40;

const HEADER_LENGTH = 10;
export const MAX_POINTS = 0xffff;

export interface SimpleGlyph {
  contours: Outline;
  instructions: Buffer;
  overlaps: boolean;
}

/** Kept between glyphs: new buffers for each of 20,000 cost more than encoding them. */
const flags = new Uint8Array(MAX_POINTS);
const steps = new Int16Array(2 * MAX_POINTS);
const bytes = Buffer.allocUnsafeSlow(HEADER_LENGTH + 2 + 7 * MAX_POINTS);
const words = new DataView(bytes.buffer);

/** One entry of the glyf table. No contours give no bytes. */
export function encodeGlyph(contours: Outline, overlaps = false): Buffer {
  if (contours.length === 0) return Buffer.alloc(0);
  const { xMin, yMin, xMax, yMax } = controlBox(contours);
  [contours.length, xMin, yMin, xMax, yMax].forEach((value, i) => words.setInt16(2 * i, value));
  const count = measureSteps(contours);
  if (overlaps) flags[0] |= OVERLAP_SIMPLE;
  const instructionLength = HEADER_LENGTH + 2 * contours.length;
  words.setUint16(instructionLength, 0);
  const xs = writeFlags(instructionLength + 2, count);
  const ys = writeSteps(xs, count, 0, X_SHORT_VECTOR);
  return Buffer.from(bytes.subarray(0, writeSteps(ys, count, 1, Y_SHORT_VECTOR)));
}

/** Fills `flags`, `steps` and the contours' ends, and gives the number of points. */
function measureSteps(contours: Outline): number {
  let count = 0;
  let x = 0;
  let y = 0;
  for (let index = 0; index < contours.length; index++) {
    const contour = contours[index];
    for (let i = 0; i < contour.length; i += 3, count++) {
      steps[2 * count] = contour[i] - x;
      steps[2 * count + 1] = contour[i + 1] - y;
      flags[count] =
        (contour[i + 2] === ON_CURVE ? ON_CURVE_POINT : 0) |
        flagOf(steps[2 * count], X_SHORT_VECTOR, X_IS_SAME_OR_POSITIVE) |
        flagOf(steps[2 * count + 1], Y_SHORT_VECTOR, Y_IS_SAME_OR_POSITIVE);
      x = contour[i];
      y = contour[i + 1];
    }
    words.setUint16(HEADER_LENGTH + 2 * index, count - 1);
  }
  return count;
}

function flagOf(step: number, short: number, sameOrPositive: number): number {
  if (step === 0) return sameOrPositive;
  if (Math.abs(step) > 255) return 0;
  return step > 0 ? short | sameOrPositive : short;
}

function writeFlags(at: number, count: number): number {
  for (let i = 0; i < count; i++) {
    let repeats = 0;
    while (i + repeats + 1 < count && flags[i + repeats + 1] === flags[i] && repeats < 255)
      repeats++;
    bytes[at++] = repeats > 0 ? flags[i] | REPEAT_FLAG : flags[i];
    if (repeats > 0) bytes[at++] = repeats;
    i += repeats;
  }
  return at;
}

function writeSteps(at: number, count: number, axis: number, short: number): number {
  for (let i = 0; i < count; i++) {
    const step = steps[2 * i + axis];
    if (flags[i] & short) bytes[at++] = Math.abs(step);
    else if (step !== 0) words.setInt16((at += 2) - 2, step);
  }
  return at;
}

export function contourCount(glyph: Buffer): number {
  return glyph.length === 0 ? 0 : glyph.readInt16BE(0);
}

export function glyphBox(glyph: Buffer): Box {
  if (glyph.length === 0) return { xMin: 0, yMin: 0, xMax: 0, yMax: 0 };
  return {
    xMin: glyph.readInt16BE(2),
    yMin: glyph.readInt16BE(4),
    xMax: glyph.readInt16BE(6),
    yMax: glyph.readInt16BE(8),
  };
}

export function pointCount(glyph: Buffer): number {
  const contours = contourCount(glyph);
  return contours > 0 ? glyph.readUInt16BE(HEADER_LENGTH + 2 * contours - 2) + 1 : 0;
}

export function decodeGlyph(glyph: Buffer): SimpleGlyph {
  const count = contourCount(glyph);
  if (count <= 0) return { contours: [], instructions: Buffer.alloc(0), overlaps: false };
  let at = HEADER_LENGTH + 2 * count + 2;
  const instructions = glyph.subarray(at, at + glyph.readUInt16BE(at - 2));
  at += instructions.length;

  const own = new Uint8Array(pointCount(glyph));
  for (let i = 0; i < own.length;) {
    const flag = glyph.readUInt8(at++);
    for (let left = flag & REPEAT_FLAG ? glyph[at++] : 0; left >= 0; left--) own[i++] = flag;
  }
  const readAxis = (short: number, sameOrPositive: number): number[] => {
    const values: number[] = [];
    let value = 0;
    for (let i = 0; i < own.length; i++) {
      const flag = own[i];
      if (flag & short) value += flag & sameOrPositive ? glyph[at++] : -glyph[at++];
      else if (!(flag & sameOrPositive)) value += glyph.readInt16BE((at += 2) - 2);
      values.push(value);
    }
    return values;
  };
  const xs = readAxis(X_SHORT_VECTOR, X_IS_SAME_OR_POSITIVE);
  const ys = readAxis(Y_SHORT_VECTOR, Y_IS_SAME_OR_POSITIVE);

  const contours: Outline = [];
  for (let index = 0, point = 0; index < count; index++) {
    const contour: number[] = [];
    for (const last = glyph.readUInt16BE(HEADER_LENGTH + 2 * index); point <= last; point++) {
      contour.push(xs[point], ys[point], own[point] & ON_CURVE_POINT ? ON_CURVE : QUADRATIC);
    }
    contours.push(contour);
  }
  return { contours, instructions, overlaps: Boolean(own[0] & OVERLAP_SIMPLE) };
}

export function hasLongOffsets(tables: Tables): boolean {
  return requireTable(tables, 'head').readInt16BE(50) === 1;
}

/** Where each glyph starts in the glyf table, and where the last one ends. */
function glyphOffsets(tables: Tables): Uint32Array {
  const glyf = requireTable(tables, 'glyf');
  const loca = requireTable(tables, 'loca');
  const view = new DataView(loca.buffer, loca.byteOffset, loca.length);
  const long = hasLongOffsets(tables);
  const offsets = new Uint32Array(requireTable(tables, 'maxp').readUInt16BE(4) + 1);
  for (let id = 0; id < offsets.length; id++) {
    offsets[id] = long ? view.getUint32(4 * id) : 2 * view.getUint16(2 * id);
    if ((id > 0 && offsets[id] < offsets[id - 1]) || offsets[id] > glyf.length)
      throw new Error('its loca table is damaged');
  }
  return offsets;
}

export function splitGlyphs(tables: Tables): Buffer[] {
  const glyf = requireTable(tables, 'glyf');
  const offsets = glyphOffsets(tables);
  return Array.from(offsets.subarray(1), (end, id) => glyf.subarray(offsets[id], end));
}

/** Whether each glyph is long enough for the points that it claims. It cuts none out, for speed. */
export function hasSoundGlyphs(tables: Tables): boolean {
  const glyf = requireTable(tables, 'glyf');
  const offsets = glyphOffsets(tables);
  const view = new DataView(glyf.buffer, glyf.byteOffset, glyf.length);
  for (let id = 1; id < offsets.length; id++) {
    const start = offsets[id - 1];
    const length = offsets[id] - start;
    const contours = length > 0 ? view.getInt16(start) : 0;
    if (contours <= 0) continue;
    const end = HEADER_LENGTH + 2 * contours;
    if (end > length || view.getUint16(start + end - 2) >= 128 * length) return false;
  }
  return true;
}

export function joinGlyphs(glyphs: Buffer[]): { glyf: Buffer; loca: Buffer; long: boolean } {
  // WOFF2 decoders pad to four bytes; the same here keeps short offsets in range for them too.
  const glyf = new ByteWriter();
  const offsets = [0, ...glyphs.map((glyph) => glyf.append(glyph).padTo(4).length)];
  const long = glyf.length > 2 * 0xffff;
  const loca = new ByteWriter();
  for (const offset of offsets) {
    if (long) loca.u32(offset);
    else loca.u16(offset / 2);
  }
  return { glyf: glyf.toBuffer(), loca: loca.toBuffer(), long };
}
