// The worker thread's entry point. It cuts parts of a ligature font until none is left. If a part
// fails, the thread ends, and the main thread cuts that part again and reports the error.
import { parentPort, workerData } from 'node:worker_threads';
import { FontReader } from '../../font/reader.ts';
import { cutPart, takeParts, type SlicingJob } from './ligature-part.ts';

const { sfnt, job } = workerData as { sfnt: Uint8Array; job: SlicingJob };
const whole = await FontReader.open(Buffer.from(sfnt.buffer, sfnt.byteOffset, sfnt.length));
for (const index of takeParts(job))
  parentPort?.postMessage({ index, files: await cutPart(whole, job, index) });
