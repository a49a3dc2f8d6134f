// npm run bench [-- NAME[:KIND]...]
import { cpus } from 'node:os';

const BENCHMARKS = [
  'packages',
  'svg',
  'scan',
  'rebuilds',
  'requests',
  'shrink',
  'named-slices',
  'ligature-slices',
  'guard',
  'growth',
  'iconify',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}\n`);
for (const choice of chosen) {
  const [name, kind = ''] = choice.split(':');
  if (!BENCHMARKS.includes(name))
    throw new Error(`No benchmark "${name}": use ${BENCHMARKS.join(', ')}.`);
  await import(`./${name}.mjs?kind=${kind}`);
}
