import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from '../dist/index.js';
import { here, median } from './measure.mjs';

const FILES = 10_000;

// Real code, from this project's own source, with one icon in each file.
const texts = readdirSync(here('../src'), { recursive: true })
  .filter((file) => file.endsWith('.ts') && !file.startsWith('core/scan'))
  .map((file) => readFileSync(here(`../src/${file}`), 'utf8'));
const names = JSON.parse(readFileSync(here('workloads/app.json'), 'utf8')).bi;
const dir = mkdtempSync(join(tmpdir(), 'iconweld-scan-'));
for (let index = 0; index < FILES; index++) {
  const name = names[index % names.length];
  const markup = `<i className="si si-${name}" /><i className="bi bi-${name}" /><i className="material-icons">home</i>\n`;
  mkdirSync(join(dir, String(index % 200)), { recursive: true });
  writeFileSync(
    join(dir, String(index % 200), `${index}.tsx`),
    markup + texts[index % texts.length],
  );
}

const options = {
  outDir: join(dir, 'out'),
  scan: join(dir, '**/*.tsx'),
  writeOutFiles: [],
  loggerOptions: { silent: true },
};
const tasks = {
  'list and read them': () => {
    for (const file of readdirSync(dir, { recursive: true })) {
      if (file.endsWith('.tsx')) readFileSync(join(dir, file), 'utf8');
    }
  },
  'a build that scans them': () => build({ ...options, sources: [{ provider: 'bi' }] }),
  'the same with vendorClasses and ligatures': () =>
    build({ ...options, vendorClasses: true, sources: [{ provider: 'bi' }, { provider: 'mi' }] }),
};
const times = Object.values(tasks).map(() => []);
for (let round = 0; round < 5; round++) {
  for (const [index, task] of Object.values(tasks).entries()) {
    const start = performance.now();
    await task();
    times[index].push(performance.now() - start);
  }
}
rmSync(dir, { recursive: true });

console.log('| 10,000 files | time | against reading |\n| --- | --- | --- |');
Object.keys(tasks).forEach((label, index) => {
  const time = median(times[index]);
  console.log(`| ${label} | ${time.toFixed(0)} ms | ${(time / median(times[0])).toFixed(1)}× |`);
});
console.log();
