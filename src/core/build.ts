// Runs a build job and writes its files, either replayed from the cache or freshly compiled.
import { resolve } from 'node:path';
import { factsOf, type BuildFacts } from './emit/build-facts.ts';
import type { Plan } from './emit/plan.ts';
import { plural } from '../base/text/figures.ts';
import { recordInputs } from '../base/disk/input-stamps.ts';
import { Replay } from './replay.ts';
import { compile, type Compilation } from './compile.ts';
import { cacheName, reporterOf, type Job } from './config/job.ts';
import type { Options } from './config/options.ts';
import type { Reporter } from '../base/errors/reporter.ts';
import { formatLock } from './plan/lock-file.ts';
import type { Delivery } from './write/delivery.ts';
import { emitEarly, placeOutputs } from './write/place-outputs.ts';
import { writeDelivery, type LockUpdate } from './write/write.ts';

export interface Built extends Compilation {
  delivery: Delivery;
}

/** The change to make to the lock file. Undefined if it is up to date or the build has none. */
export function lockUpdate({ lock, plan }: Compilation): LockUpdate | undefined {
  if (!lock || plan.icons.length === 0) return undefined;
  const after = formatLock(lock.next);
  if (lock.bytes && after === formatLock(lock)) return undefined;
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
  facts: BuildFacts;
  delivery: Delivery;
  reporter: Reporter;
  /** Absent where the build was replayed from the cache. */
  plan?: Plan;
}

/** Builds and writes. */
export async function run(job: Job, outDir: string): Promise<Outcome> {
  const replay = Replay.of(job, resolve(job.cwd, outDir), cacheName(job));
  const outcome =
    (replay && (await writeReplay(job, replay))) ?? (await buildAndWrite(job, outDir, replay));
  const { facts, delivery, reporter } = outcome;
  reporter.info(
    `Built ${plural(facts.icons.length, 'icon')}: ${plural(delivery.files.length, 'file')} in ${delivery.outDir}.`,
  );
  return outcome;
}

async function writeReplay(job: Job, replay: Replay): Promise<Outcome | undefined> {
  const stored = replay.load();
  if (!stored) return undefined;
  const reporter = reporterOf(job);
  for (const warning of stored.facts.warnings) reporter.warn(warning);
  await writeDelivery(stored.delivery);
  return { ...stored, options: job.options, reporter };
}

async function buildAndWrite(job: Job, outDir: string, replay?: Replay): Promise<Outcome> {
  const [built, stamps] = replay
    ? await recordInputs(() => prepare(job, outDir))
    : [await prepare(job, outDir)];
  const { options, delivery, plan, cache, reporter } = built;
  const lock = lockUpdate(built);
  // Another build changed the lock file in the meantime, so start again from its new content.
  if (!(await writeDelivery(delivery, lock))) return buildAndWrite(job, outDir, replay);
  const facts = factsOf(plan, reporter.warnings);
  cache.save();
  if (stamps && !lock && delivery.files.length > 0) replay?.save(stamps, facts, delivery);
  return { options, facts, delivery, reporter, plan };
}
