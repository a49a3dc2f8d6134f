// Many builds in one process, as in a watch. Each has a changed SVG and another icon, so none is a cache hit.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { build } from '../dist/index.js';
import { here } from './measure.mjs';

const { fa, bi } = JSON.parse(readFileSync(here('workloads/large.json'), 'utf8'));
const packageDir = (name) => here(`../node_modules/${name}`);
const dir = mkdtempSync(join(tmpdir(), 'iconweld-rebuilds-'));
process.chdir(dir);
writeFileSync('package.json', '{}');

console.log('| builds | heap | buffers and WASM | resident |\n| --- | --- | --- | --- |');
for (let count = 1; count <= 500; count++) {
  writeFileSync(
    'ring.svg',
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><circle cx="12" cy="12" r="${5 + count / 100}" fill="none" stroke="#000"/></svg>`,
  );
  writeFileSync('page.html', `<i class="si si-${bi[count % bi.length]}"></i>`);
  await build({
    outDir: 'out',
    merge: true,
    scan: 'page.html',
    loggerOptions: { silent: true },
    sources: [
      {
        provider: 'fa',
        icons: fa.slice(0, 15),
        packageDir: packageDir('@fortawesome/fontawesome-free'),
      },
      { provider: 'bi', packageDir: packageDir('bootstrap-icons') },
      { provider: 'svg', files: 'ring.svg', icons: ['ring'] },
    ],
  });
  if (count % 100 !== 0) continue;
  // Finalizers free WASM memory only after a collection and a turn of the event loop.
  for (let round = 0; round < 2; round++) await sleep(50, globalThis.gc());
  const { heapUsed, external, rss } = process.memoryUsage();
  console.log(
    `| ${count} | ${[heapUsed, external, rss].map((bytes) => `${(bytes / 2 ** 20).toFixed(1)} MiB`).join(' | ')} |`,
  );
}
console.log();
process.chdir(tmpdir());
rmSync(dir, { recursive: true });
