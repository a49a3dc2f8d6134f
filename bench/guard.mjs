// What the guard costs a page that adds 10,000 elements, and one that changes the class of a large <body>.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createJiti } from 'jiti';
import { chromium } from 'playwright-core';
import { shrinkSite } from '../dist/index.js';
import { findChromium } from '../scripts/find-tools.mjs';
import { here, median, ROUNDS } from './measure.mjs';

const { startServer } = await createJiti(import.meta.url).import('../test/support/server.ts');

const FRAMES = 60;

const KINDS = {
  ligatures: {
    from: 'material-icons/iconfont',
    files: ['filled.css', 'material-icons.woff2'],
    icon: '<i class="material-icons">menu</i>',
  },
};

/** Runs in the page: 2,500 rows of four elements, each with an icon and two texts. */
async function addRows(icon) {
  const list = document.querySelector('main');
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  list.replaceChildren();
  await painted();
  const rows = Array.from(
    { length: 2500 },
    (_, at) =>
      `<div class="row row-${at % 20}">${icon}<b class="name">Item ${at}</b><span>in stock</span></div>`,
  ).join('');
  const start = performance.now();
  list.innerHTML = rows;
  await painted();
  const time = performance.now() - start;
  // The guard looks after the painting, which counts as processor time.
  await painted();
  return time;
}

async function threadTime(session) {
  const { metrics } = await session.send('Performance.getMetrics');
  return metrics.find(({ name }) => name === 'ThreadTime').value * 1000;
}

/** The time until the frame is painted, and all the processor time of the page's thread. */
async function measure({ page, session }, icon) {
  await page.evaluate(() => document.querySelector('main').replaceChildren());
  await session.send('HeapProfiler.collectGarbage');
  const start = await threadTime(session);
  const painted = await page.evaluate(addRows, icon);
  return { painted, processor: (await threadTime(session)) - start };
}

/** The processor time of one frame, where each changes the class of a body with 20,000 elements. */
async function measureBodyClass({ page, session }, icon) {
  await page.evaluate((markup) => {
    const row = `<div>${markup}<b>Item</b><span>in stock</span></div>`;
    document.querySelector('main').innerHTML = row.repeat(5000);
    return new Promise((done) => setTimeout(done, 1000));
  }, icon);
  const start = await threadTime(session);
  await page.evaluate(async (frames) => {
    for (let frame = 0; frame < frames; frame++) {
      document.body.className = `frame-${frame}`;
      await new Promise(requestAnimationFrame);
    }
  }, FRAMES);
  return ((await threadTime(session)) - start) / FRAMES;
}

const work = mkdtempSync(join(tmpdir(), 'iconweld-guard-'));
const browser = await chromium.launch({ executablePath: findChromium() });
const server = await startServer(work);
try {
  console.log('| 10,000 elements | time | without the guard | with it | ratio |');
  console.log('| --- | --- | --- | --- | --- |');
  for (const [kind, { from, files, icon }] of Object.entries(KINDS)) {
    const dir = join(work, kind);
    for (const file of files) cpSync(here(`../node_modules/${from}/${file}`), join(dir, file));
    const html = `<!doctype html><link rel="stylesheet" href="${files[0]}">${icon}<main></main>`;
    writeFileSync(join(dir, 'index.html'), html);
    await shrinkSite(dir, { guard: true, slices: false });
    if (!readFileSync(join(dir, 'index.html'), 'utf8').includes('<script'))
      throw new Error(`The page with ${kind} got no guard.`);
    writeFileSync(join(dir, 'plain.html'), html);

    const sides = [];
    for (const file of ['plain.html', 'index.html']) {
      const page = await browser.newPage();
      await page.goto(`${server.url}${kind}/${file}`);
      const session = await page.context().newCDPSession(page);
      await session.send('Performance.enable');
      sides.push({ page, session, runs: [] });
    }
    for (let round = 0; round < 3 * ROUNDS; round++)
      for (const side of sides) side.runs.push(await measure(side, icon));
    for (const time of ['painted', 'processor']) {
      const [plain, guarded] = sides.map(({ runs }) => median(runs.map((run) => run[time])));
      const cells = [`${plain.toFixed(0)} ms`, `${guarded.toFixed(0)} ms`];
      console.log(`| ${[kind, time, ...cells, (guarded / plain).toFixed(2)].join(' | ')} |`);
    }
    const perFrame = [];
    for (const side of sides) perFrame.push(await measureBodyClass(side, icon));
    const cells = [
      ...perFrame.map((time) => `${time.toFixed(1)} ms`),
      (perFrame[1] / perFrame[0]).toFixed(2),
    ];
    console.log(`| ${[kind, 'a new class on 20,000, each frame', ...cells].join(' | ')} |`);
    for (const { page } of sides) await page.close();
  }
  console.log();
} finally {
  server.close();
  await browser.close();
  rmSync(work, { recursive: true, force: true });
}
