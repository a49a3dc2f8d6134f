import { join, resolve } from 'node:path';
import { plural } from '../text.ts';
import { compile, type Compilation, type Job } from './compile.ts';
import { formatLock } from './lock-file.ts';
import { emitEarly, placeOutputs, type Delivery } from './outputs.ts';
import { writeDelivery, type LockUpdate } from './write.ts';

export interface Built extends Compilation {
  delivery: Delivery;
}

/** Absent where the lock file is up to date, or there is none. */
export function lockUpdate({ lock, plan }: Compilation): LockUpdate | undefined {
  if (!lock || plan.icons.length === 0) return undefined;
  const after = formatLock(lock.next);
  if (lock.bytes && after === formatLock(lock.assignments)) return undefined;
  return { path: lock.path, before: lock.bytes, after };
}

/** Builds in memory. A standalone build goes into a folder of its own name below `outDir`. */
export async function prepare(job: Job, outDir: string): Promise<Built> {
  const compilation = await compile({ ...job, outDir }, emitEarly);
  const root = resolve(job.cwd, outDir);
  const own = job.combined ? root : join(root, compilation.plan.settings.fontFileName);
  return { ...compilation, delivery: placeOutputs(compilation, own) };
}

/** Builds and writes, and starts again if another build took code points meanwhile. */
export async function run(job: Job, outDir: string): Promise<Built> {
  for (;;) {
    const built = await prepare(job, outDir);
    const { delivery, plan, cache, reporter } = built;
    if (!(await writeDelivery(delivery, lockUpdate(built)))) continue;
    cache.save();
    reporter.info(
      `Built ${plural(plan.icons.length, 'icon')}: ${plural(delivery.files.length, 'file')} in ${delivery.outDir}.`,
    );
    return built;
  }
}
