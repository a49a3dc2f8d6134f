// The browser's bundle has this file in place of src/platform.ts.
import { unzlibSync, zlibSync } from 'fflate';
import initPathKit from 'pathkit-wasm/bin/pathkit.js';
import initBrotli, { compress } from 'glue:brotli';
import * as harfBuzz from 'glue:harfbuzz';
import initWoff2 from 'glue:woff2';
import { onceLoaded } from '../once.ts';
import type { Platform } from '../platform.ts';
import { readWasm } from './wasm-files.ts';

const loadBrotli = onceLoaded(async () => initBrotli(await readWasm('brotli')));

export const platform: Platform = {
  async brotli(data, quality) {
    await loadBrotli();
    return Buffer.from(compress(data, { quality }));
  },
  deflate: async (data) => Buffer.from(zlibSync(data, { level: 9 })),
  inflate: async (data, length) => Buffer.from(unzlibSync(data, { out: new Uint8Array(length) })),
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
    return kind === 'Object' || kind === 'Array' ? JSON.stringify(value) : `a ${kind}`;
  },
};
