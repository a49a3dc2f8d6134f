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

/** Claims a batch for `thread` unless it is taken, and returns the thread that owns it. */
export function claim(claims: Int32Array, index: number, thread: number): number {
  return Atomics.compareExchange(claims, index, 0, thread) || thread;
}

/** With fewer icons, starting the thread and its WebAssembly takes about as long as it saves. */
const MIN_ICONS = 1000;

/**
 * A worker that draws a large set's SVG glyphs from the last one backwards, until it meets the main
 * thread. If the worker fails or cannot start, the main thread draws them all.
 */
export class SecondThread {
  private readonly claims: Int32Array;
  private readonly worker: Worker;
  private readonly places = new Map<SvgGlyph, number>();
  private readonly results: Promise<Results>[] = [];
  private readonly resolvers: ((results: Results) => void)[] = [];
  private batch: SvgGlyph[] = [];
  /** The glyph of each icon's first style. Pass this same object to `take` to get its drawing. */
  readonly offered = new Map<Selected, SvgGlyph>();

  /** Returns undefined if a second thread would not save time. */
  static start(selection: Selected[]): SecondThread | undefined {
    if (selection.length < MIN_ICONS || availableParallelism() < 2) return undefined;
    const { svg } = svgGlyphOf(selection[selection.length >> 1]) ?? {};
    // Sending a plain path to a thread takes about as long as drawing it.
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
        this.resolvers[index](deserialize(drawn) as Results),
      )
      .on('error', () => {})
      .on('exit', () => this.resolvers.forEach((settle) => settle([])));
    for (const selected of selection.toReversed()) this.offer(selected);
  }

  /** Returns the worker's drawing, or undefined if the caller must draw the glyph itself. */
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
    this.places.set(glyph, index * BATCH_SIZE + this.batch.length);
    this.batch.push(glyph);
    if (this.batch.length < BATCH_SIZE) return;
    this.results.push(new Promise((settle) => this.resolvers.push(settle)));
    try {
      this.worker.postMessage({ index, glyphs: this.batch } satisfies Batch);
    } catch {
      // A Proxy cannot be posted. The batch stays unclaimed, so the main thread draws it.
    }
    this.batch = [];
  }
}

function svgGlyphOf({ icon, styles }: Selected): SvgGlyph | undefined {
  try {
    const source = icon.glyph(styles[0]);
    // Posting a class instance to the worker would lose its getters.
    if (!('svg' in source) || !isPlainData(source.layout)) return undefined;
    // Copy only the known fields: a user's provider may add others that cannot be posted.
    const { svg, label, layout, overflow, colors, blank } = source;
    return { svg, label, layout, overflow, colors, blank };
  } catch {
    // The main thread hits the same error later, and reports it.
    return undefined;
  }
}
