// npm run bench -- growth[:KIND]
// The times are processor time, so that the disk's speed does not count.
// PAGES=50 compares 50 pages with 500. The largest site takes about 2 GB of disk.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { KINDS, oneLineSite, writeSite } from './growth-sites.mjs';
import { here, race } from './measure.mjs';

const chosen = new URL(import.meta.url).searchParams.get('kind');
const kinds = [...Object.keys(KINDS), 'line'];
if (chosen && !kinds.includes(chosen))
  throw new Error(`No kind of site "${chosen}": use ${kinds.join(', ')}.`);
const fewest = Number(process.env.PAGES ?? 1000);
if (!Number.isInteger(fewest) || fewest < 1)
  throw new Error(`PAGES is "${process.env.PAGES}": give a whole number above 0.`);

const COUNTS = [fewest, fewest * 10];
const MEGABYTES = [2, 20];
const cwd = here('.peers/growth');
const site = join(cwd, 'site');
const SHRINK = { args: [here('../dist/cli.js'), 'shrink', 'site'], rounds: 1, patience: 3600 };

/** A run that cut nothing would be fast for the wrong reason. */
function requireSubset() {
  if (!readdirSync(join(site, 'webfonts')).some((file) => file.startsWith('fa-solid-900.iw-')))
    throw new Error('iconweld made no subset.');
}

/** A failure, such as a full heap, is a result too, and the other kinds still run. */
function measure(kind, count) {
  writeSite(site, kind, count);
  try {
    return race(cwd, [SHRINK], requireSubset)[0];
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
    return { failed: true };
  } finally {
    rmSync(site, { recursive: true, force: true });
  }
}

function cellsOf({ failed, stopped, seconds, processorSeconds, mebibytes }) {
  if (failed) return ['failed', ''];
  if (stopped) return [`stopped at ${seconds} s`, ''];
  return [`${processorSeconds.toFixed(1)} s`, `${mebibytes.toFixed(0)} MiB`];
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

function printHeader(sizes) {
  const header = ['site', ...sizes.flatMap((size) => [size, 'peak memory']), 'ratio of times'];
  printRow(header);
  printRow(header.map(() => '---'));
}

function printRuns(label, runs) {
  const isComplete = runs.every(({ failed, stopped }) => !failed && !stopped);
  const ratio = isComplete
    ? `${(runs[1].processorSeconds / runs[0].processorSeconds).toFixed(1)}×`
    : '';
  printRow([label, ...runs.flatMap(cellsOf), ratio]);
}

// The first run would also fill the cache of font slices, and so seem to grow less than it does.
measure(KINDS.pages, 1);

if (chosen !== 'line') {
  printHeader(COUNTS.map((count) => `${count.toLocaleString('en-US')} pages`));
  for (const kind of chosen ? [KINDS[chosen]] : Object.values(KINDS)) {
    const runs = COUNTS.map((count) => measure(kind, count));
    printRuns(kind.label, runs);
  }
  console.log();
}
if (!chosen || chosen === 'line') {
  printHeader(MEGABYTES.map((size) => `${size} MB`));
  const runs = MEGABYTES.map((size) => measure(oneLineSite(size * 1e6), 1));
  printRuns('a script on one line', runs);
  console.log();
}
