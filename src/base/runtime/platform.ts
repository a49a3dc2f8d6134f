// Everything that `font` and `svg` need from Node. The browser bundle replaces this module with
// src/browser/platform.ts.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { inspect, promisify } from 'node:util';
import { brotliCompress, constants, deflate, inflate, inflateSync } from 'node:zlib';
import type * as HarfBuzz from 'harfbuzzjs';
import type { default as initPathKit, PathKit } from 'pathkit-wasm/bin/pathkit.js';
import { assetPath } from './own-package.ts';

export interface BrotliTuning {
  mode: 'font' | 'generic';
  /** Enables Brotli's context modelling, where a byte's code depends on the two bytes before it. */
  contexts: boolean;
}

export interface Platform {
  brotli(data: Buffer, quality: number, tuning: BrotliTuning): Promise<Buffer>;
  deflate(data: Buffer): Promise<Buffer>;
  /** `length` is the limit on the size of the output. */
  inflate(data: Buffer, length: number): Promise<Buffer>;
  readWasm(name: 'resvg' | 'harfbuzz-subset'): Promise<BufferSource>;
  loadHarfBuzz(): Promise<typeof HarfBuzz>;
  loadPathKit(): Promise<PathKit>;
  /** The decoder gives a view of its own memory, which its next call overwrites. */
  loadWoff2Decoder(): Promise<(woff2: Buffer) => Promise<Uint8Array>>;
  /** Formats any value on one line, for a message. */
  describe(value: unknown): string;
}

/** Smaller data is faster to inflate synchronously than to hand to a worker thread. */
const MIN_THREADED_BYTES = 100e3;

export const platform: Platform = {
  brotli: (data, quality, { mode, contexts }) =>
    promisify(brotliCompress)(data, {
      // Compress in one step, so that the worker thread never waits for the main thread.
      flush: constants.BROTLI_OPERATION_FINISH,
      chunkSize: data.length + 1024,
      params: {
        [constants.BROTLI_PARAM_MODE]:
          mode === 'font' ? constants.BROTLI_MODE_FONT : constants.BROTLI_MODE_GENERIC,
        [constants.BROTLI_PARAM_DISABLE_LITERAL_CONTEXT_MODELING]: !contexts,
        [constants.BROTLI_PARAM_QUALITY]: quality,
        [constants.BROTLI_PARAM_SIZE_HINT]: data.length,
      },
    }),
  deflate: (data) => promisify(deflate)(data, { level: 9 }),
  async inflate(data, length) {
    const options = { maxOutputLength: length, chunkSize: length + 64 };
    return length < MIN_THREADED_BYTES
      ? inflateSync(data, options)
      : promisify(inflate)(data, options);
  },
  readWasm: async (name) => readFileSync(assetPath(`dist/wasm/${name}.wasm`)),
  // harfbuzzjs has a top-level await: a static import would break require('iconweld').
  loadHarfBuzz: () => import('harfbuzzjs'),
  loadPathKit() {
    const require = createRequire(import.meta.url);
    const init = require('pathkit-wasm/bin/pathkit.js') as typeof initPathKit;
    // PathKit adds process handlers that would rethrow the host program's errors. Remove them.
    const emitter: NodeJS.EventEmitter = process;
    const events = ['uncaughtException', 'unhandledRejection'];
    const before = events.flatMap((event) => emitter.listeners(event));
    const ready = init({
      wasmBinary: readFileSync(require.resolve('pathkit-wasm/bin/pathkit.wasm')),
    });
    for (const event of events) {
      for (const listener of emitter.listeners(event)) {
        if (!before.includes(listener)) emitter.off(event, listener as () => void);
      }
    }
    return ready;
  },
  loadWoff2Decoder: async () => (await import('wawoff2/decompress.js')).default,
  describe: (value) => inspect(value, { breakLength: Infinity }),
};
