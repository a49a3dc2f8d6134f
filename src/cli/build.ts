import { resolve } from 'node:path';
import { findConfigFile } from '../core/config/find-and-read.ts';
import { requireOutDir } from '../core/config/job-of-config.ts';
import { run, type Outcome } from '../core/build.ts';
import { serially } from '../base/timing/one-at-a-time.ts';
import { summarize, summaryText } from '../project/build-summary.ts';
import { messageOf } from '../base/errors/errors.ts';
import { jobOfFlags, type JobFlags } from './job.ts';
import { EXIT, print, report, printStatus } from './terminal.ts';

interface BuildFlags extends JobFlags {
  watch?: boolean;
  json?: boolean;
}

async function buildOnce(
  references: string[],
  flags: BuildFlags,
  watch?: (path: string) => void,
): Promise<Outcome> {
  try {
    const job = await jobOfFlags(references, flags);
    const built = await run({ ...job, watch }, requireOutDir(job));
    const summary = summarize(built, process.cwd());
    if (flags.json) print(JSON.stringify(summary));
    else if (summary.files.length > 0) print(summaryText(summary));
    else if (references.length > 0 || (job.options.vendorClasses && !flags.watch))
      process.exitCode = EXIT.failed;
    else
      printStatus(
        'Use an icon in a scanned file, or list one with: iconweld add SOURCE:NAME. Find names with: iconweld search WORD',
      );
    return built;
  } catch (error) {
    if (flags.json) print(JSON.stringify({ error: messageOf(error) }));
    throw error;
  }
}

export async function build(references: string[], flags: BuildFlags): Promise<void> {
  if (!flags.watch) {
    await buildOnce(references, flags);
    return;
  }
  const { Watcher } = await import('../project/watcher.ts');
  let outputs = new Set<string>();
  const rebuild = serially(async () => {
    try {
      const { delivery } = await buildOnce(references, flags, (path) => watcher.add(path));
      outputs = new Set([delivery.outDir, ...delivery.files.map(({ path }) => path)]);
    } catch (error) {
      report(error);
    }
  });
  const watcher = new Watcher(
    () => void rebuild(),
    (path) => outputs.has(path),
  );
  const configPath =
    flags.config === undefined ? findConfigFile(process.cwd()) : resolve(flags.config);
  if (references.length === 0 && configPath) watcher.add(configPath);
  await rebuild();
  await watcher.ready;
  printStatus('Watching for changes. Press Ctrl+C to stop.');
}
