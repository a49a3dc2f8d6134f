import { ByteWriter, record, tag, u16, u32 } from './binary.ts';

export interface Ligature {
  components: number[];
  glyph: number;
}

/** Offsets within a subtable have 16 bits. */
const MAX_SUBTABLE_BYTES = 60_000;

/** HarfBuzz, which most browsers shape text with, matches no more. */
export const MAX_LIGATURE_LETTERS = 64;

export const words = (...values: number[]): Buffer => new ByteWriter().u16s(values).toBuffer();

/** A count, an offset to each part, then the parts. `start` is the length of what precedes it. */
export function offsetList(parts: Buffer[], start = 0): Buffer {
  let offset = start + 2 + 2 * parts.length;
  const offsets = parts.map(({ length }) => (offset += length) - length);
  return Buffer.concat([u16(parts.length), ...offsets.map(u16), ...parts]);
}

export function gsubTable(ligatures: Ligature[]): Buffer {
  // Browsers turn liga off under letter-spacing, and some toolkits apply no rlig.
  return gsubOfLookups(['liga', 'rlig'], [0], [ligatureLookup(ligatures.toSorted(longestFirst))]);
}

/**
 * Each feature applies the lookups whose indices are in `applied`. Each lookup must start within 64 kB.
 * With `isRequired`, no setting can turn the first feature off.
 */
export function gsubOfLookups(
  features: string[],
  applied: number[],
  lookups: Buffer[],
  { isRequired = false } = {},
): Buffer {
  const defaultScript = record({
    defaultLangSysOffset: u16(4),
    langSysCount: u16(0),
    lookupOrderOffset: u16(0),
    requiredFeatureIndex: u16(isRequired ? 0 : 0xffff),
    featureIndices: words(features.length, ...features.keys()),
  });
  const scriptList = record({
    scriptCount: u16(2),
    scriptRecords: Buffer.concat([tag('DFLT'), u16(14), tag('latn'), u16(14)]),
    defaultScript,
  });
  const featureOffset = u16(2 + 6 * features.length);
  const featureList = record({
    featureCount: u16(features.length),
    featureRecords: Buffer.concat(features.flatMap((name) => [tag(name), featureOffset])),
    featureParamsOffset: u16(0),
    lookupListIndices: words(applied.length, ...applied),
  });
  return record({
    version: u32(0x00010000),
    scriptListOffset: u16(10),
    featureListOffset: u16(10 + scriptList.length),
    lookupListOffset: u16(10 + scriptList.length + featureList.length),
    scriptList,
    featureList,
    lookupList: offsetList(lookups),
  });
}

/** The first ligature that matches wins, so the longer come first. */
function longestFirst(a: Ligature, b: Ligature): number {
  return b.components.length - a.components.length;
}

/** Ligatures that start with the same glyph are tried in the order given. */
export function ligatureLookup(ligatures: Ligature[]): Buffer {
  const ordered = ligatures.toSorted((a, b) => a.components[0] - b.components[0]);
  return extensionLookup(intoBatches(ordered).map(ligatureSubtable));
}

function intoBatches(ordered: Ligature[]): Ligature[][] {
  const batches: Ligature[][] = [];
  let room = 0;
  for (const ligature of ordered) {
    const size = 4 + 2 * ligature.components.length;
    if (size > room) {
      batches.push([]);
      room = MAX_SUBTABLE_BYTES;
    }
    batches[batches.length - 1].push(ligature);
    room -= size;
  }
  return batches;
}

function ligatureSubtable(batch: Ligature[]): Buffer {
  const firstGlyphs = [...new Set(batch.map(({ components }) => components[0]))];
  const sets = firstGlyphs.map((first) =>
    offsetList(
      batch
        .filter(({ components }) => components[0] === first)
        .map(({ glyph, components }) => words(glyph, components.length, ...components.slice(1))),
    ),
  );
  const ligatureSets = offsetList(sets, 4);
  return record({
    format: u16(1),
    coverageOffset: u16(4 + ligatureSets.length),
    ligatureSets,
    coverage: words(1, firstGlyphs.length, ...firstGlyphs),
  });
}

function extensionLookup(subtables: Buffer[]): Buffer {
  const EXTENSION_LENGTH = 8;
  let distance = EXTENSION_LENGTH * subtables.length;
  const extensions = subtables.map((subtable) => {
    const extensionOffset = u32(distance);
    distance += subtable.length - EXTENSION_LENGTH;
    return record({ format: u16(1), extensionLookupType: u16(4), extensionOffset });
  });
  return record({
    lookupType: u16(7),
    lookupFlag: u16(0),
    extensions: offsetList(extensions, 4),
    subtables: Buffer.concat(subtables),
  });
}
