// npm run build && node scripts/glyph-samples.mjs
// Compares samples of plain and coloured glyphs with their SVGs in Firefox and WebKit.
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createJiti } from 'jiti';
import { IconifyProvider, subsetIconfont, SvgProvider } from '../dist/index.js';
import { BROWSERS } from './start-browsers.mjs';

const jiti = createJiti(import.meta.url);
const { startServer } = await jiti.import('../test/support/server.ts');
const { svgsOf, wrongColours } = await jiti.import('../test/support/colours.ts');

const SETS = { lucide: false, fa: false, 'circle-flags': true, 'flat-color-icons': true };
const SAMPLE = 60;
// Their shapes are right. Hairlines have another tone, or WebKitGTK's hinting parts two layers that touch.
const INSPECTED = /^(shirtsinbulk|capacitor|print):/;
const BADGE =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path fill="currentColor" d="M2 6h16v16H2z"/><circle cx="17" cy="7" r="6" fill="red"/></svg>';

function sampleOf(set, colors) {
  const all = new IconifyProvider([], { set }).open({ cwd: process.cwd(), warn() {} }).names();
  const names = all.filter((_, index) => index % Math.floor(all.length / SAMPLE) === 0);
  return new IconifyProvider(names, { set, colors });
}

function badgeIn(dir) {
  mkdirSync(dir);
  writeFileSync(join(dir, 'badge.svg'), BADGE);
  return new SvgProvider(['badge'], { dir, colors: true });
}

async function faultsIn(open, dir, svgs) {
  const site = await startServer(dir);
  const inbox = createServer(async (request, response) => {
    inbox.emit('faults', JSON.parse(Buffer.concat(await request.toArray())));
    response.end();
  }).listen(0, '127.0.0.1');
  await once(inbox, 'listening');
  const send = `fetch('http://127.0.0.1:${inbox.address().port}/', { method: 'POST', mode: 'no-cors', body: JSON.stringify(faults) })`;
  writeFileSync(
    join(dir, 'compare.js'),
    `onload = () => (${wrongColours})(${JSON.stringify(svgs)}).catch((error) => [String(error)]).then((faults) => ${send});`,
  );
  writeFileSync(
    join(dir, 'index.html'),
    '<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="css/all.css"><script src="compare.js"></script><body>',
  );
  const answer = once(inbox, 'faults', { signal: AbortSignal.timeout(120_000) });
  const { stop } = await open(site.url);
  try {
    return (await answer)[0];
  } finally {
    await stop();
    site.close();
    inbox.close().closeAllConnections();
  }
}

const work = mkdtempSync(join(tmpdir(), 'iconweld-glyph-samples-'));
try {
  const providers = [
    ...Object.entries(SETS).map(([set, colors]) => [set, sampleOf(set, colors)]),
    ['currentColor', badgeIn(join(work, 'badge'))],
  ];
  for (const [set, provider] of providers) {
    const options = {
      merge: true,
      writeOutFiles: ['css', 'webfonts'],
      loggerOptions: { silent: true },
    };
    const result = await subsetIconfont([provider], join(work, set), options);
    const svgs = svgsOf(result).filter(
      ([name]) => !result.warnings.some((line) => line.includes(`${set}:${name}:`)),
    );
    for (const [browser, open] of Object.entries(BROWSERS)) {
      const faults = await faultsIn(open, join(work, set), svgs);
      console.log(
        `${browser}, ${set}: ${faults.length} of ${svgs.length} differ ${faults.join(', ')}`,
      );
      if (faults.some((fault) => !INSPECTED.test(fault))) process.exitCode = 1;
    }
  }
} finally {
  rmSync(work, { recursive: true, force: true });
}
