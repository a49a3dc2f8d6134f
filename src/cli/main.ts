#!/usr/bin/env node
import { Command } from 'commander';
import { ownVersion } from '../assets.ts';
import { loadConfigFile } from '../core/config-file.ts';
import { jobOfConfig, requireOutDir } from '../core/config.ts';
import { run } from '../core/run.ts';
import { messageOf } from '../errors.ts';
import { formatBytes, plural } from '../text.ts';

const program = new Command('iconweld').version(ownVersion());

program
  .command('build')
  .description('build the fonts and stylesheets')
  .option('-c, --config <file>', 'the config file')
  .action(async (flags: { config?: string }) => {
    const { config, dir } = await loadConfigFile(process.cwd(), flags.config);
    const job = jobOfConfig(config, dir);
    const { plan, delivery } = await run(job, requireOutDir(job));
    console.log(
      `${plural(plan.icons.length, 'icon')}, ${plural(delivery.files.length, 'file')}, ` +
        `${formatBytes(plan.bytes.before - plan.bytes.after)} saved`,
    );
  });

program.parseAsync().catch((error: unknown) => {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
});
