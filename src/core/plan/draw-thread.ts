// The worker thread's entry point. It receives batches of SVG glyphs, and returns those that it
// could draw.
import { serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import type { DrawnGlyph } from '../../font/drawn-glyph.ts';
import { queue } from '../../base/timing/one-at-a-time.ts';
import { packSvg } from '../../svg/draw-svg.ts';
import { claim, SECOND, type Batch } from './second-thread.ts';

const enqueue = queue();

parentPort?.on('message', ({ index, glyphs }: Batch) =>
  enqueue(async () => {
    if (claim(workerData as Int32Array, index, SECOND) !== SECOND) return;
    const drawn: (DrawnGlyph | undefined)[] = [];
    // If a glyph fails, the main thread draws it again and reports the error.
    for (const glyph of glyphs) drawn.push(await packSvg(glyph).catch(() => undefined));
    // Serialise the result, or its Buffers would arrive as plain Uint8Arrays.
    parentPort?.postMessage({ index, drawn: serialize(drawn) });
  }),
);
