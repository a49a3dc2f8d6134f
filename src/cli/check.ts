import { lockUpdate, prepare } from '../core/build.ts';
import { requireOutDir } from '../core/config/job-of-config.ts';
import { findChanges } from '../core/write/write.ts';
import { IconweldError, messageOf } from '../base/errors/errors.ts';
import { plural } from '../base/text/figures.ts';
import { shownPath } from '../base/disk/paths.ts';
import { readIfExists } from '../base/disk/read-file.ts';
import { jobOfFlags, type JobFlags } from './job.ts';
import { print } from './terminal.ts';

export async function check({ json, ...flags }: JobFlags & { json?: boolean }): Promise<void> {
  const { icons, stale } = await compare(flags).catch((error: unknown) => {
    if (json) print(JSON.stringify({ error: messageOf(error) }));
    throw error;
  });
  if (json) print(JSON.stringify({ upToDate: stale.length === 0, icons, stale }));
  if (stale.length > 0)
    throw new IconweldError(
      `The output is stale in ${plural(stale.length, 'file')}:\n  ${stale.slice(0, 10).join('\n  ')}\nRun: iconweld build`,
    );
  if (!json) print(`Up to date: ${plural(icons, 'icon')}.`);
}

async function compare(flags: JobFlags): Promise<{ icons: number; stale: string[] }> {
  const job = await jobOfFlags([], { ...flags, strict: true });
  const built = await prepare(job, requireOutDir(job));
  const { changed, stale } = findChanges(built.delivery);
  // Git may have checked text out with other line ends.
  const lineEnds = (data: Buffer | undefined): string | undefined =>
    data?.toString('latin1').replaceAll('\r\n', '\n');
  const differing = changed.filter(
    ({ output, path, data }) =>
      output === 'webfonts' || lineEnds(readIfExists(path)) !== lineEnds(data),
  );
  const paths = [
    ...differing.map(({ path }) => path),
    ...stale,
    lockUpdate(built)?.path ?? [],
  ].flat();
  return {
    icons: built.plan.icons.length,
    stale: paths.map((path) => shownPath(process.cwd(), path)),
  };
}
