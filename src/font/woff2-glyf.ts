import { ByteWriter, record, u16, u32 } from './binary.ts';
import { contourCount, decodeGlyph, glyphBox } from './glyf.ts';
import { controlBox, ON_CURVE } from './outline.ts';

const ARGS_ARE_WORDS = 0x0001;
const HAS_SCALE = 0x0008;
const MORE_COMPONENTS = 0x0020;
const HAS_X_AND_Y_SCALE = 0x0040;
const HAS_TWO_BY_TWO = 0x0080;
const HAS_INSTRUCTIONS = 0x0100;

/** The glyf table split into the streams of WOFF2's section 5.1, which compress better. */
export function transformGlyf(glyphs: Buffer[], longOffsets: boolean): Buffer {
  const streams = Array.from({ length: 7 }, () => new ByteWriter());
  const [contourCounts, pointCounts, flags, coordinates, composites, boxes, instructions] = streams;
  const boxBitmap = Buffer.alloc(4 * Math.ceil(glyphs.length / 32));
  const overlapBitmap = Buffer.alloc(Math.ceil(glyphs.length / 8));
  const explicitBoxes = new ByteWriter();

  const writeInstructions = (code: Buffer): void => {
    write255UInt16(coordinates, code.length);
    instructions.append(code);
  };
  const writeBox = (id: number): void => {
    boxBitmap[id >> 3] |= 0x80 >> (id & 7);
    explicitBoxes.append(glyphs[id].subarray(2, 10));
  };

  glyphs.forEach((glyph, id) => {
    const count = contourCount(glyph);
    contourCounts.u16(count);
    if (count < 0) {
      const { components, code } = splitComposite(glyph);
      composites.append(components);
      if (code) writeInstructions(code);
      writeBox(id);
    } else if (count > 0) {
      const simple = decodeGlyph(glyph);
      let x = 0;
      let y = 0;
      for (const contour of simple.contours) {
        write255UInt16(pointCounts, contour.length / 3);
        for (let i = 0; i < contour.length; i += 3) {
          const flag = writeTriplet(coordinates, contour[i] - x, contour[i + 1] - y);
          flags.u8(contour[i + 2] === ON_CURVE ? flag : flag | 0x80);
          x = contour[i];
          y = contour[i + 1];
        }
      }
      writeInstructions(simple.instructions);
      if (simple.overlaps) overlapBitmap[id >> 3] |= 0x80 >> (id & 7);
      const a = controlBox(simple.contours);
      const b = glyphBox(glyph);
      if (a.xMin !== b.xMin || a.yMin !== b.yMin || a.xMax !== b.xMax || a.yMax !== b.yMax) {
        writeBox(id);
      }
    }
  });
  boxes.append(boxBitmap).append(explicitBoxes.toBuffer());

  const overlaps = overlapBitmap.some(Boolean);
  return record({
    reserved: u16(0),
    optionFlags: u16(overlaps ? 1 : 0),
    numGlyphs: u16(glyphs.length),
    indexFormat: u16(longOffsets ? 1 : 0),
    streamSizes: Buffer.concat(streams.map(({ length }) => u32(length))),
    streams: Buffer.concat(streams.map((stream) => stream.toBuffer())),
    overlapSimpleBitmap: overlaps ? overlapBitmap : Buffer.alloc(0),
  });
}

function splitComposite(glyph: Buffer): { components: Buffer; code?: Buffer } {
  let at = 10;
  let allFlags = 0;
  for (let flags = MORE_COMPONENTS; flags & MORE_COMPONENTS; allFlags |= flags) {
    flags = glyph.readUInt16BE(at);
    at += flags & ARGS_ARE_WORDS ? 8 : 6;
    if (flags & HAS_SCALE) at += 2;
    else if (flags & HAS_X_AND_Y_SCALE) at += 4;
    else if (flags & HAS_TWO_BY_TWO) at += 8;
  }
  const components = glyph.subarray(10, at);
  if (!(allFlags & HAS_INSTRUCTIONS)) return { components };
  return { components, code: glyph.subarray(at + 2, at + 2 + glyph.readUInt16BE(at)) };
}

function write255UInt16(to: ByteWriter, value: number): void {
  if (value < 253) to.u8(value);
  else if (value < 506) to.u8(255).u8(value - 253);
  else if (value < 762) to.u8(254).u8(value - 506);
  else to.u8(253).u16(value);
}

/** Writes a step in the shortest row of the spec's triplet table, and returns that row. */
function writeTriplet(to: ByteWriter, dx: number, dy: number): number {
  const x = Math.abs(dx);
  const y = Math.abs(dy);
  const signs = (dx < 0 ? 0 : 1) + (dy < 0 ? 0 : 2);
  if (x === 0 && y < 1280) {
    to.u8(y);
    return 2 * (y >> 8) + (signs >> 1);
  }
  if (y === 0 && x < 1280) {
    to.u8(x);
    return 10 + 2 * (x >> 8) + (signs & 1);
  }
  if (x <= 64 && y <= 64) {
    to.u8((((x - 1) & 15) << 4) | ((y - 1) & 15));
    return 20 + 16 * ((x - 1) >> 4) + 4 * ((y - 1) >> 4) + signs;
  }
  if (x <= 768 && y <= 768) {
    to.u8(x - 1).u8(y - 1);
    return 84 + 12 * ((x - 1) >> 8) + 4 * ((y - 1) >> 8) + signs;
  }
  if (x < 4096 && y < 4096) {
    to.u8(x >> 4).u16((x << 12) | y);
    return 120 + signs;
  }
  to.u16(x).u16(y);
  return 124 + signs;
}
