// The browser's bundle has this file in place of src/base/runtime/platform.ts.
import { unzlibSync, zlibSync } from 'fflate';
import initPathKit from 'pathkit-wasm/bin/pathkit.js';
import initBrotli, { compress } from 'glue:brotli';
import * as harfBuzz from 'glue:harfbuzz';
import initWoff2 from 'glue:woff2';
import { onceLoaded } from '../base/timing/compute-once.ts';
import type { Platform } from '../base/runtime/platform.ts';
import { readWasm } from './wasm-files.ts';

const loadBrotli = onceLoaded(async () => initBrotli(await readWasm('brotli')));

export const platform: Platform = {
  async brotli(data, quality) {
    await loadBrotli();
    return Buffer.from(compress(data, { quality }));
  },
  deflate: async (data) => Buffer.from(zlibSync(data, { level: 9 })),
  async inflate(data, length) {
    const plain = unzlibSync(data, { out: new Uint8Array(length) });
    // fflate does not verify the checksum, so damaged glyphs would pass. Compressing again computes it.
    const checksum = Buffer.from(zlibSync(plain, { level: 0 }).subarray(-4));
    if (data.lastIndexOf(checksum) < 0) throw new Error('incorrect data check');
    return Buffer.from(plain);
  },
  readWasm,
  async loadHarfBuzz() {
    await harfBuzz.start({ wasmBinary: await readWasm('harfbuzz') });
    return harfBuzz;
  },
  loadPathKit: async () => initPathKit({ wasmBinary: await readWasm('pathkit') }),
  loadWoff2Decoder: onceLoaded(async () => {
    const decoder = await initWoff2(await readWasm('woff2'));
    return async (woff2: Buffer) => {
      const sfnt = decoder.decompress(woff2);
      if (!sfnt) throw new Error('the decoder refused it');
      return sfnt;
    };
  }),
  describe(value) {
    if (typeof value !== 'object' || value === null) return String(value);
    const kind = value.constructor?.name ?? 'Object';
    if (kind !== 'Object' && kind !== 'Array') return `a ${kind}`;
    try {
      return JSON.stringify(value);
    } catch {
      // The value contains a BigInt or a circular reference.
      return `an ${kind}`;
    }
  },
};
