import { resolve } from 'node:path';
import { plural } from '../figures.ts';
import { cacheName, compile, reporterOf, type Compilation, type Job } from './compile.ts';
import { formatLock } from './plan/lock-file.ts';
import { emitEarly, placeOutputs, type Delivery } from './write/place-outputs.ts';
import { writeDelivery, type LockUpdate } from './write/write.ts';
import type { Plan } from '../emit/plan.ts';
import { recordInputs } from '../inputs.ts';
import type { Options } from './config/options.ts';
import { Replay } from './cache/replay.ts';
import { reportOf, type Report } from '../emit/build-facts.ts';
import type { Reporter } from './config/reporter.ts';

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

/** Builds in memory. */
export async function prepare(job: Job, outDir: string): Promise<Built> {
  const compilation = await compile({ ...job, outDir }, emitEarly);
  return { ...compilation, delivery: placeOutputs(compilation) };
}

/** A build that is on disk. */
export interface Outcome {
  options: Options;
  report: Report;
  delivery: Delivery;
  reporter: Reporter;
  /** Absent where the build was replayed from the cache. */
  plan?: Plan;
}

/** Builds and writes. */
export async function run(job: Job, outDir: string): Promise<Outcome> {
  const replay = Replay.of(job, resolve(job.cwd, outDir), cacheName(job));
  const outcome =
    (replay && (await replayed(job, replay))) ?? (await builtAnew(job, outDir, replay));
  const { report, delivery, reporter } = outcome;
  reporter.info(
    `Built ${plural(report.icons.length, 'icon')}: ${plural(delivery.files.length, 'file')} in ${delivery.outDir}.`,
  );
  return outcome;
}

async function replayed(job: Job, replay: Replay): Promise<Outcome | undefined> {
  const stored = replay.load();
  if (!stored) return undefined;
  const reporter = reporterOf(job);
  for (const warning of stored.report.warnings) reporter.warn(warning);
  await writeDelivery(stored.delivery);
  return { ...stored, options: job.options, reporter };
}

async function builtAnew(job: Job, outDir: string, replay?: Replay): Promise<Outcome> {
  const [built, stamps] = replay
    ? await recordInputs(() => prepare(job, outDir))
    : [await prepare(job, outDir)];
  const { options, delivery, plan, cache, reporter } = built;
  const lock = lockUpdate(built);
  // Another build took code points meanwhile.
  if (!(await writeDelivery(delivery, lock))) return builtAnew(job, outDir, replay);
  const report = reportOf(plan, reporter.warnings);
  cache.save();
  if (stamps && !lock && delivery.files.length > 0) replay?.save(stamps, report, delivery);
  return { options, report, delivery, reporter, plan };
}
