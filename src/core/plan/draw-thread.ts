// The program of the second thread. In: batches of SVG glyphs. Out: those of each that could be drawn.
import { serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import type { DrawnGlyph } from '../../font/drawn-glyph.ts';
import { queue } from '../../base/timing/one-at-a-time.ts';
import { packSvg } from '../../svg/draw-svg.ts';
import { claim, SECOND, type Batch } from './second-thread.ts';

const inTurn = queue();

parentPort?.on('message', ({ index, glyphs }: Batch) =>
  inTurn(async () => {
    if (claim(workerData as Int32Array, index, SECOND) !== SECOND) return;
    const drawn: (DrawnGlyph | undefined)[] = [];
    // The main thread draws a faulty one again, and reports it.
    for (const glyph of glyphs) drawn.push(await packSvg(glyph).catch(() => undefined));
    // Serialised, or buffers would arrive as plain arrays of bytes.
    parentPort?.postMessage({ index, drawn: serialize(drawn) });
  }),
);
