/** A growing buffer of big-endian numbers. Negative values are stored in two's complement. */
export class ByteWriter {
  private bytes = Buffer.allocUnsafe(64);
  length = 0;

  u8(value: number): this {
    if (this.length === this.bytes.length) this.reserve(1);
    this.bytes[this.length++] = value;
    return this;
  }

  u16(value: number): this {
    return this.u8(value >> 8).u8(value);
  }

  u32(value: number): this {
    return this.u16(value >>> 16).u16(value);
  }

  u16s(values: Iterable<number>): this {
    for (const value of values) this.u16(value);
    return this;
  }

  append(bytes: Uint8Array): this {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  padTo(multiple: number): this {
    while (this.length % multiple) this.u8(0);
    return this;
  }

  toBuffer(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.bytes.length) return;
    const grown = Buffer.allocUnsafe(Math.max(this.length + extra, this.bytes.length * 2));
    grown.set(this.bytes);
    this.bytes = grown;
  }
}

export const u16 = (value: number): Buffer => new ByteWriter().u16(value).toBuffer();
export const u32 = (value: number): Buffer => new ByteWriter().u32(value).toBuffer();
/** @alias */
export const i16 = u16;
export const tag = (text: string): Buffer => Buffer.from(text, 'latin1');
export const zeros = (count: number): Buffer => Buffer.alloc(count);

/** A binary structure from its fields, in the order and with the names that the spec gives. */
export function record(fields: Record<string, Uint8Array>): Buffer {
  return Buffer.concat(Object.values(fields));
}

export function paddedLength(length: number): number {
  return Math.ceil(length / 4) * 4;
}

/** The three fields that precede a sorted array of `count` items of `size` bytes. */
export function searchFields(count: number, size: number): Buffer {
  const entrySelector = Math.floor(Math.log2(count));
  const searchRange = size * 2 ** entrySelector;
  return record({
    searchRange: u16(searchRange),
    entrySelector: u16(entrySelector),
    rangeShift: u16(count * size - searchRange),
  });
}
