// What slicing a ligature font costs, and what a missed name then downloads.
import { readFileSync } from 'node:fs';
import { createJiti } from 'jiti';
import { here } from './measure.mjs';

const jiti = createJiti(import.meta.url);
const { ligatureSlices } = await jiti.import('../src/shrink/cut/ligature-slices.ts');
const { asIconFont, openFont } = await jiti.import('../src/site/fonts/icon-font.ts');

const SYMBOLS = 'material-symbols/material-symbols-outlined.woff2';
const FONTS = [
  ['Material Icons', 'material-icons/iconfont/material-icons.woff2', {}],
  ['Material Symbols, axes fixed', SYMBOLS, { FILL: 0, GRAD: 0, opsz: 24, wght: 400 }],
  ['Material Symbols, four axes', SYMBOLS, {}],
];

/** Opens the font and slices it. The processor time is that of all threads. */
async function run(bytes, axes, earlier) {
  const start = performance.now();
  const startUsage = process.cpuUsage();
  const font = asIconFont(await openFont(bytes, 'to slice'), [], { setsOf: () => [] });
  const slices = await ligatureSlices(font, axes, {
    store: { through: (_, compute) => compute() },
    earlier: (id) => earlier.find((slice) => slice.id === id)?.data,
  });
  const { user, system } = process.cpuUsage(startUsage);
  return { slices, seconds: (performance.now() - start) / 1e3, processor: (user + system) / 1e6 };
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
const header = [
  'font',
  'slices',
  'mean slice',
  'largest',
  'first run',
  'processor time',
  'later run',
];
printRow(header);
printRow(header.map(() => '---'));
for (const [label, file, axes] of FONTS) {
  const bytes = readFileSync(here(`../node_modules/${file}`));
  const { slices, seconds, processor } = await run(bytes, axes, []);
  const later = await run(bytes, axes, slices);
  const mean = slices.reduce((sum, { data }) => sum + data.length, 0) / slices.length;
  printRow([
    label,
    slices.length,
    `${(mean / 1e3).toFixed(1)} kB (${((100 * mean) / bytes.length).toFixed(2)}% of the file)`,
    `${(Math.max(...slices.map(({ data }) => data.length)) / 1e3).toFixed(1)} kB`,
    `${seconds.toFixed(1)} s`,
    `${processor.toFixed(1)} s`,
    `${later.processor.toFixed(2)} s (${(later.processor / processor).toFixed(3)})`,
  ]);
}
console.log();
