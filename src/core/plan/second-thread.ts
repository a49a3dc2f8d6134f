import { availableParallelism } from 'node:os';
import { deserialize } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { assetPath } from '../../base/runtime/own-package.ts';
import type { DrawnGlyph } from '../../font/drawn-glyph.ts';
import type { SvgGlyph } from '../../svg/draw-svg.ts';
import { parseOnePath } from '../../svg/one-path.ts';
import { isPlainData } from '../../base/options/validate.ts';
import type { Selected } from '../select/listed-icons.ts';

export interface Batch {
  index: number;
  glyphs: SvgGlyph[];
}

type Results = (DrawnGlyph | undefined)[];

const BATCH_SIZE = 32;
const MAIN = 1;
export const SECOND = 2;

/** The thread that draws a batch: the first to ask. */
export function claim(claims: Int32Array, index: number, thread: number): number {
  return Atomics.compareExchange(claims, index, 0, thread) || thread;
}

/** Below this, starting the thread and its WebAssembly takes about as long as it saves. */
const MIN_ICONS = 1000;

/**
 * Draws a large set's SVG glyphs from the last backwards, until it meets the main thread. Should it
 * fail, or not start, the main thread draws them all.
 */
export class SecondThread {
  private readonly claims: Int32Array;
  private readonly worker: Worker;
  private readonly places = new Map<SvgGlyph, number>();
  private readonly results: Promise<Results>[] = [];
  private readonly settlers: ((results: Results) => void)[] = [];
  private batch: SvgGlyph[] = [];
  /** The glyph of each icon's first style, by which to `take` its drawing. */
  readonly offered = new Map<Selected, SvgGlyph>();

  /** Undefined where it would not pay. */
  static start(selection: Selected[]): SecondThread | undefined {
    if (selection.length < MIN_ICONS || availableParallelism() < 2) return undefined;
    const { svg } = svgGlyphOf(selection[selection.length >> 1]) ?? {};
    // Plain paths are drawn about as fast as they are sent.
    if (!svg || (parseOnePath(svg) && !svg.includes('stroke'))) return undefined;
    try {
      return new SecondThread(selection);
    } catch {
      // Node's permission model may forbid threads.
      return undefined;
    }
  }

  private constructor(selection: Selected[]) {
    const batches = Math.ceil(selection.length / BATCH_SIZE);
    this.claims = new Int32Array(new SharedArrayBuffer(4 * batches));
    this.worker = new Worker(assetPath('dist/draw-thread.js'), {
      workerData: this.claims,
      execArgv: [],
    })
      .on('message', ({ index, drawn }: { index: number; drawn: Uint8Array }) =>
        this.settlers[index](deserialize(drawn) as Results),
      )
      .on('error', () => {})
      .on('exit', () => this.settlers.forEach((settle) => settle([])));
    for (const selected of selection.toReversed()) this.offer(selected);
  }

  /** Undefined where the caller must draw it. */
  async take(glyph: SvgGlyph): Promise<DrawnGlyph | undefined> {
    const place = this.places.get(glyph);
    if (place === undefined) return undefined;
    const index = Math.floor(place / BATCH_SIZE);
    if (claim(this.claims, index, MAIN) === MAIN) return undefined;
    return (await this.results[index])[place % BATCH_SIZE];
  }

  stop(): void {
    void this.worker.terminate();
  }

  private offer(selected: Selected): void {
    const glyph = svgGlyphOf(selected);
    if (!glyph) return;
    const index = this.results.length;
    this.offered.set(selected, glyph);
    this.places.set(glyph, index * BATCH_SIZE + this.batch.push(glyph) - 1);
    if (this.batch.length < BATCH_SIZE) return;
    this.results.push(new Promise((settle) => this.settlers.push(settle)));
    try {
      this.worker.postMessage({ index, glyphs: this.batch } satisfies Batch);
    } catch {
      // A proxy cannot be sent. The batch stays unclaimed, and so falls to the main thread.
    }
    this.batch = [];
  }
}

function svgGlyphOf({ icon, styles }: Selected): SvgGlyph | undefined {
  try {
    const source = icon.glyph(styles[0]);
    // A class's getters would be lost on the way.
    if (!('svg' in source) || !isPlainData(source.layout)) return undefined;
    // A user's provider may give more, which need not be fit to send.
    const { svg, label, layout, overflow, colors, blank } = source;
    return { svg, label, layout, overflow, colors, blank };
  } catch {
    // The main thread meets the same fault in its turn, and reports it.
    return undefined;
  }
}
