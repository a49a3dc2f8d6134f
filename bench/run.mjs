// npm run bench [-- NAME...]
import { cpus } from 'node:os';

const BENCHMARKS = ['packages', 'svg', 'scan', 'rebuilds', 'shrink'];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}\n`);
for (const name of chosen) {
  if (!BENCHMARKS.includes(name))
    throw new Error(`No benchmark "${name}": use ${BENCHMARKS.join(', ')}.`);
  await import(`./${name}.mjs`);
}
