import type { Ligature } from './gsub.ts';

const LIGATURE_LOOKUP = 4;
const EXTENSION_LOOKUP = 7;
/** Shared offsets could otherwise make a small table list billions. */
const MAX_ENTRIES = 2e6;

/** Every ligature in a GSUB table. HarfBuzz applies them but cannot list them. */
export function readLigatures(gsub: Buffer): Ligature[] {
  const table = new GsubReader(gsub);
  return table.fromSubtables((subtable) => {
    const firstGlyphs = table.coverage(subtable + table.word(subtable + 2));
    const sets = table.targets(subtable, subtable + 4).slice(0, firstGlyphs.length);
    return sets.flatMap((set, index) =>
      table.fromSet(set, (at) => ({
        glyph: table.word(at),
        components: [firstGlyphs[index], ...table.list(at + 2, table.word(at + 2) - 1)],
      })),
    );
  });
}

/** Each ligature's glyph and number of components, as an autohinter finds them: it reads no coverage table. */
export function readLigatureGlyphs(gsub: Buffer): { glyph: number; length: number }[] {
  const table = new GsubReader(gsub);
  return table.fromSubtables((subtable) =>
    table
      .targets(subtable, subtable + 4)
      .flatMap((set) =>
        table
          .fromSet(set, (at) => ({ at, glyph: table.word(at), length: table.word(at + 2) }))
          .filter(({ at, length }) => at + 2 + 2 * length <= gsub.length),
      ),
  );
}

class GsubReader {
  private readonly gsub: Buffer;
  private entries = 0;

  constructor(gsub: Buffer) {
    this.gsub = gsub;
  }

  word(at: number): number {
    if (++this.entries > MAX_ENTRIES) throw new Error('its GSUB table is too large');
    return this.gsub.readUInt16BE(at);
  }

  list(at: number, count = this.word(at)): number[] {
    return Array.from({ length: count }, (_, i) => this.word(at + 2 + 2 * i));
  }

  targets(base: number, at = base): number[] {
    return this.list(at).map((offset) => base + offset);
  }

  coverage(at: number): number[] {
    if (this.word(at) === 1) return this.list(at + 2);
    if (this.word(at) !== 2) return [];
    const glyphs: number[] = [];
    for (let range = 0, record = at + 4; range < this.word(at + 2); range++, record += 6) {
      for (let glyph = this.word(record); glyph <= this.word(record + 2); glyph++)
        glyphs.push(glyph);
    }
    return glyphs;
  }

  /** What `read` gives for each ligature subtable. */
  fromSubtables<Part>(read: (subtable: number) => Part[]): Part[] {
    return readable(() => this.targets(this.word(8)))
      .flatMap((lookup) => readable(() => this.subtablesOf(lookup)))
      .flatMap((subtable) => readable(() => (this.word(subtable) === 1 ? read(subtable) : [])));
  }

  /** What `read` gives for each ligature of a set. */
  fromSet<Part>(set: number, read: (ligature: number) => Part): Part[] {
    return readable(() => this.targets(set)).flatMap((at) => readable(() => [read(at)]));
  }

  private subtablesOf(lookup: number): number[] {
    const type = this.word(lookup);
    return this.targets(lookup, lookup + 4).flatMap((subtable) => {
      if (type !== EXTENSION_LOOKUP) return type === LIGATURE_LOOKUP ? [subtable] : [];
      return this.word(subtable + 2) === LIGATURE_LOOKUP
        ? [subtable + this.gsub.readUInt32BE(subtable + 4)]
        : [];
    });
  }
}

/** Some tools let offsets overflow their 16 bits. Browsers pass over what these point at, and draw the font. */
function readable<Part>(read: () => Part[]): Part[] {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return [];
    throw error;
  }
}
