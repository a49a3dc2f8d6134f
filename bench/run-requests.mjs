// A build for each request, with the options of the manual's recipe. Every list is different.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { build } from '../dist/index.js';
import { here } from './measure.mjs';

const ICONS_PER_PAGE = 15;
const WARM_UP_CALLS = 10;
const TIMED_CALLS = 50;
const MEMORY_READINGS = [1000, 5000, 10_000];

const workload = JSON.parse(readFileSync(here('workloads/large.json'), 'utf8'));

let seed = 1;
function randomList(provider) {
  const names = new Set();
  while (names.size < ICONS_PER_PAGE) {
    seed = (seed * 48_271) % 2_147_483_647;
    names.add(workload[provider][seed % workload[provider].length]);
  }
  return [...names];
}

async function request(provider, unknown = []) {
  const { blobObject } = await build({
    sources: [{ provider, icons: [...randomList(provider), ...unknown] }],
    merge: true,
    inline: true,
    formats: ['woff2'],
    cssChoices: [],
    generateCssMap: false,
    outDir: 'unused',
    writeOutFiles: [],
    cache: false,
    loggerOptions: { silent: true },
  });
  return blobObject.css.find(({ name }) => name === 'all.min.css').data;
}

/** The mean processor time of a call, on all threads. */
async function milliseconds(calls, call) {
  const start = process.cpuUsage();
  for (let count = 0; count < calls; count++) await call(count);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / calls;
}

console.log('| provider | CSS, gzipped | warm call | with an unknown name |');
console.log('| --- | --- | --- | --- |');
for (const provider of ['bi', 'fa', 'mdi']) {
  await milliseconds(WARM_UP_CALLS, () => request(provider, ['no-such-icon']));
  const warm = await milliseconds(TIMED_CALLS, () => request(provider));
  const missed = await milliseconds(TIMED_CALLS, (count) =>
    request(provider, [`unknown-${count}`]),
  );
  const bytes = gzipSync(await request(provider)).length.toLocaleString('en-US');
  console.log(`| \`${provider}\` | ${bytes} B | ${warm.toFixed(0)} ms | ${missed.toFixed(0)} ms |`);
}

console.log('\n| lists | heap | buffers and WASM | resident |\n| --- | --- | --- | --- |');
for (let count = 1; count <= MEMORY_READINGS.at(-1); count++) {
  await request('bi', [`unknown-${count}`]);
  if (!MEMORY_READINGS.includes(count)) continue;
  // Finalizers free WASM memory only after a collection and a turn of the event loop.
  for (let round = 0; round < 2; round++) await sleep(50, globalThis.gc());
  const { heapUsed, external, rss } = process.memoryUsage();
  const sizes = [heapUsed, external, rss].map((bytes) => `${(bytes / 2 ** 20).toFixed(1)} MiB`);
  console.log(`| ${count.toLocaleString('en-US')} | ${sizes.join(' | ')} |`);
}
console.log();
