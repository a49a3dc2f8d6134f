import { writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { formatConfig, type SourceEntry } from '../project/edit/json-changes.ts';
import { configFileIn } from '../core/config/find-and-read.ts';
import { jobOfConfig } from '../core/config/job-of-config.ts';
import { importConfig } from '../project/init/import-config.ts';
import { writeDrawings } from '../project/init/tools/icon-set.ts';
import type { Imported } from '../project/init/tools/imported.ts';
import { bundlerAdvice, replacementSteps, stylesheetUrl } from '../project/init/next-steps.ts';
import { defaultOutDir, siteStarter } from '../project/init/starter-config.ts';
import { ConfigError } from '../base/errors/errors.ts';
import { plural } from '../base/text/figures.ts';
import { withSlashes } from '../base/disk/paths.ts';
import { EXIT, print, warn } from './terminal.ts';

const CONFIG_NAME = 'iconweld.config.json';

async function ask(question: string, fallback: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} (${fallback}) `);
  terminal.close();
  return answer.trim() || fallback;
}

const BUILD_STEP = 'Run: npx iconweld build';
const install = (packages: string): string => `npm install --save-dev ${packages}`;

/** Names the files of a `css` or `svg` source, since the provider's name alone says little. */
function sourceLabel({ provider, stylesheets, dir }: SourceEntry): string {
  if (provider === 'css' && Array.isArray(stylesheets))
    return stylesheets.map((path) => basename(String(path))).join(', ');
  return provider === 'svg' && typeof dir === 'string' ? `the SVG files in ${dir}` : provider;
}

interface InitialConfig extends Imported {
  steps: string[];
}

async function fromApp(cwd: string, outDir: string): Promise<InitialConfig> {
  const { config, missing, linked } = await siteStarter(cwd, outDir);
  const hasFont = config.vendorClasses === true;
  if (!hasFont && linked.missing.length > 0) throw new ConfigError(linked.notes.join('\n'));
  if (missing.length > 0 && config.sources.every(({ provider }) => provider === 'svg')) {
    const advice = `The app has icons of ${missing.join(' and ')}, which is not installed. Install the version that it uses, then run init again: ${install(missing.join(' '))}`;
    throw new ConfigError([...linked.notes, advice].join('\n'));
  }
  const notes = [
    ...linked.notes,
    ...missing.map(
      (name) =>
        `The app has icons of ${name}, which is not installed and so is left out: ${install(name)}`,
    ),
    ...(hasFont ? bundlerAdvice(cwd) : []),
  ];
  if (config.sources.length === 0)
    notes.push(
      `No icon package is installed. Install one, and add an icon of it: ${install('@fortawesome/fontawesome-free')} && npx iconweld add fa:star`,
    );
  const steps = hasFont
    ? [BUILD_STEP, ...replacementSteps(linked.replaced, outDir)]
    : [
        'Use icons in your markup: <i class="si si-NAME"></i>. Find names with: npx iconweld search WORD',
        BUILD_STEP,
        `Add to each page: <link rel="stylesheet" href="${stylesheetUrl(outDir)}">`,
      ];
  return { config, notes, steps };
}

async function fromOtherTool(file: string, cwd: string, outDir?: string): Promise<InitialConfig> {
  const imported = await importConfig(resolve(file), cwd);
  const { config } = imported;
  if (outDir !== undefined) config.outDir = withSlashes(outDir);
  const link = `Link ${String(config.outDir)}/css/all.css in place of the old icon stylesheet.`;
  return { ...imported, steps: [BUILD_STEP, link] };
}

export async function init(flags: { yes?: boolean; out?: string; from?: string }): Promise<void> {
  const cwd = process.cwd();
  const existing = configFileIn(cwd);
  if (existing)
    throw new ConfigError(
      `${existing} exists already, and is left as it is. Edit it, or delete it first.`,
    );

  const isInteractive = !flags.yes && process.stdin.isTTY && flags.from === undefined;
  const outDir =
    flags.out ?? (isInteractive ? await ask('Output folder?', defaultOutDir(cwd)) : undefined);
  const { config, notes, steps, files, isIncomplete } =
    flags.from === undefined
      ? await fromApp(cwd, withSlashes(outDir ?? defaultOutDir(cwd)))
      : await fromOtherTool(flags.from, cwd, outDir);
  jobOfConfig(config, cwd);
  if (files) writeDrawings(files, cwd);
  writeFileSync(join(cwd, CONFIG_NAME), `${formatConfig(config)}\n`, { flag: 'wx' });
  notes.forEach(warn);

  if (files) print(`Wrote ${plural(files.size, 'SVG file')} to ${String(config.sources[0].dir)}.`);
  print(
    `Wrote ${CONFIG_NAME}, with ${config.sources.map(sourceLabel).join(', ') || 'no source yet'}. Next:`,
  );
  steps.forEach((step, index) => print(`  ${index + 1}. ${step}`));
  if (isIncomplete) process.exitCode = EXIT.failed;
}
