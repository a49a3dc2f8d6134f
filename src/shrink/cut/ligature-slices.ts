// In: a ligature font. Out: all of its names in slices, where a hash of a name tells its slice. They
// depend on nothing but the font and its axes, and so last from release to release.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { assetPath } from '../../base/runtime/own-package.ts';
import { contentHash } from '../../base/text/content-hash.ts';
import type { FontReader } from '../../font/reader.ts';
import { hasRichColour, type Axes } from '../../font/subset.ts';
import type { IconFont } from '../../site/fonts/icon-font.ts';
import type { OnProgress } from '../../site/site.ts';
import { sliceOfName } from '../guard/name-hash.ts';
import { cutPart, takeParts, type SlicingJob } from './ligature-part.ts';
import type { Store } from './slices.ts';

export interface LigatureSlice {
  id: string;
  data: Buffer;
}

interface Options {
  store: Store;
  /** Gives a slice that a former run left. */
  earlier(id: string): Buffer | undefined;
  onProgress?: OnProgress;
}

/** On average. With fewer, most of a slice would be the letters and tables that each one repeats. */
const NAMES_IN_SLICE = 8;
/** The subsetter's time goes by the font that it starts from, so that is first cut into parts of this many slices. */
const SLICES_IN_PART = 16;
/** With fewer parts, starting a thread and its WebAssembly takes about as long as it saves. */
const MIN_THREADED_PARTS = 8;

/**
 * Slice N has the font's letters, and each name for which `sliceOfName` gives N. Throws unless each
 * name is drawn as the whole font draws it.
 */
export async function ligatureSlices(
  font: IconFont,
  axes: Axes,
  { store, earlier, onProgress }: Options,
): Promise<LigatureSlice[]> {
  if (font.ligatures.size === 0) throw new Error('it has no ligatures');
  if (hasRichColour(font.reader.sfnt))
    throw new Error('it has bitmap, SVG or COLRv1 glyphs, which a slice would lose');
  const plan = namesBySlice([...font.ligatures]);
  const key = contentHash(contentHash(font.reader.sfnt) + JSON.stringify([axes, plan]));
  const ids = plan.map((_, index) => `${key.slice(0, 8)}-${index}`);

  const found = ids.flatMap((id) => {
    const data = earlier(id);
    return data ? { id, data } : [];
  });
  if (found.length === ids.length) return found;

  return store.through(`ligature slices ${key}`, async () => {
    const parts = Array.from({ length: Math.ceil(plan.length / SLICES_IN_PART) }, (_, index) =>
      plan.slice(index * SLICES_IN_PART, (index + 1) * SLICES_IN_PART),
    );
    const next = new Int32Array(new SharedArrayBuffer(4));
    const job = { parts, letters: [...font.letters], axes, next };
    const files = await cutParts(font.reader, job, onProgress);
    return files.map((data, index) => ({ id: ids[index], data }));
  });
}

function namesBySlice(names: string[]): string[][] {
  const count = evenestCount(names.map((name) => name.toLowerCase()));
  const slices = Array.from({ length: count }, (): string[] => []);
  for (const name of names) slices[sliceOfName(name.toLowerCase(), count)].push(name);
  // Any text may ask for any slice, and browsers refuse a font that draws nothing.
  return slices.map((own) => (own.length > 0 ? own : [names[0]]));
}

/** A hash fills some slices to over twice the average. Of several counts, this has the smallest fullest slice. */
function evenestCount(names: string[]): number {
  const fewest = Math.ceil(names.length / NAMES_IN_SLICE);
  const fullestOf = (count: number): number => {
    const sizes = new Uint16Array(count);
    for (const name of names) sizes[sliceOfName(name, count)]++;
    return Math.max(...sizes);
  };
  const counts = Array.from({ length: Math.ceil(fewest / 16) }, (_, more) => fewest + more);
  const fullest = counts.map(fullestOf);
  return counts[fullest.indexOf(Math.min(...fullest))];
}

async function cutParts(
  whole: FontReader,
  job: SlicingJob,
  onProgress?: OnProgress,
): Promise<Buffer[]> {
  const done = new Map<number, Buffer[]>();
  const total = job.parts.flat().length;
  const report = (): void =>
    onProgress?.('Slicing ligatures', [...done.values()].flat().length, total);
  const cutHere = async (index: number): Promise<void> => {
    report();
    done.set(index, await cutPart(whole, job, index));
  };

  const worker = startThread(whole.sfnt, job)
    ?.on('message', ({ index, files }: { index: number; files: Uint8Array[] }) =>
      done.set(
        index,
        files.map((file) => Buffer.from(file)),
      ),
    )
    .on('error', () => {});
  const exited = worker && new Promise((resolve) => worker.on('exit', resolve));
  try {
    for (const index of takeParts(job)) await cutHere(index);
    if (done.size < job.parts.length) await exited;
  } finally {
    void worker?.terminate();
  }
  // A thread that failed leaves the part that it had taken.
  for (const index of job.parts.keys()) if (!done.has(index)) await cutHere(index);
  return job.parts.flatMap((_, index) => done.get(index) ?? []);
}

/** Returns undefined where a second thread cannot start, or would not save time. */
function startThread(sfnt: Buffer, job: SlicingJob): Worker | undefined {
  if (job.parts.length < MIN_THREADED_PARTS || availableParallelism() < 2) return undefined;
  try {
    return new Worker(assetPath('dist/slice-thread.js'), {
      workerData: { sfnt, job },
      execArgv: [],
    });
  } catch {
    // Node's permission model may forbid threads.
    return undefined;
  }
}
