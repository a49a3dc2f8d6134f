import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { formatConfig } from '../project/edit/json-changes.ts';
import { configFileIn } from '../core/config/find-and-read.ts';
import { jobOfConfig } from '../core/config/job-of-config.ts';
import { importConfig, type Imported } from '../project/init/import-config.ts';
import { defaultOutDir, starterConfig } from '../project/init/starter-config.ts';
import { ConfigError } from '../errors.ts';
import { withSlashes } from '../globs.ts';
import { print, warn } from './terminal.ts';

const NAME = 'iconweld.config.json';

async function ask(question: string, fallback: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} (${fallback}) `);
  terminal.close();
  return answer.trim() || fallback;
}

async function fromApp(cwd: string, outDir: string): Promise<Imported> {
  const { config, missing } = await starterConfig(cwd, outDir);
  const install = (packages: string): string => `npm install --save-dev ${packages}`;
  if (missing.length > 0 && config.sources.every(({ provider }) => provider === 'svg')) {
    throw new ConfigError(
      `The app has icons of ${missing.join(' and ')}, which is not installed. Install the version that it uses, then run init again: ${install(missing.join(' '))}`,
    );
  }
  const notes = missing.map(
    (name) =>
      `The app has icons of ${name}, which is not installed and so is left out: ${install(name)}`,
  );
  if (config.sources.length === 0)
    notes.push(
      `No icon package is installed. Install one, and add an icon of it: ${install('@fortawesome/fontawesome-free')} && npx iconweld add fa:star`,
    );
  return { config, notes };
}

export async function init(flags: { yes?: boolean; out?: string; from?: string }): Promise<void> {
  const cwd = process.cwd();
  const existing = configFileIn(cwd);
  if (existing)
    throw new ConfigError(
      `${existing} exists already, and is left as it is. Edit it, or delete it first.`,
    );

  const asks = !flags.yes && process.stdin.isTTY && flags.from === undefined;
  const outDir = flags.out ?? (asks ? await ask('Output folder?', defaultOutDir(cwd)) : undefined);
  const { config, notes } =
    flags.from === undefined
      ? await fromApp(cwd, withSlashes(outDir ?? defaultOutDir(cwd)))
      : await importConfig(resolve(flags.from), cwd);
  if (outDir !== undefined) config.outDir = withSlashes(outDir);
  jobOfConfig(config, cwd);
  writeFileSync(join(cwd, NAME), `${formatConfig(config)}\n`, { flag: 'wx' });
  notes.forEach(warn);

  const stylesheet = `${String(config.outDir)}/css/all.css`;
  const steps =
    config.vendorClasses || flags.from !== undefined
      ? ['Run: npx iconweld build', `Link ${stylesheet} in place of the old icon stylesheet.`]
      : [
          'Use icons in your markup: <i class="si si-NAME"></i>. Find names with: npx iconweld search WORD',
          'Run: npx iconweld build',
          `Link ${stylesheet}`,
        ];
  print(
    `Wrote ${NAME}, with ${config.sources.map(({ provider }) => provider).join(', ') || 'no source yet'}. Next:`,
  );
  if (Array.isArray(config.scan))
    steps.push(
      `It scans ${String(config.scan[0])}. Add to "scan" when the app gets another kind of file.`,
    );
  steps.forEach((step, index) => print(`  ${index + 1}. ${step}`));
}
