// What named slices cost in time: a page of MDI icons beside the original, and a run beside one without them.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createJiti } from 'jiti';
import { chromium } from 'playwright-core';
import { shrinkSite } from '../dist/index.js';
import { findChromium } from '../scripts/find-tools.mjs';
import { here, median, ROUNDS } from './measure.mjs';

const { startServer } = await createJiti(import.meta.url).import('../test/support/server.ts');

const SHEET = 'css/materialdesignicons.min.css';
const vendor = (file) => here(`../node_modules/@mdi/font/${file}`);
const NAMES = readFileSync(vendor(SHEET), 'utf8').match(/(?<=\.)mdi-[\w-]+(?=::before\{content)/g);
const spread = (first) => NAMES.filter((_, index) => index % 250 === first);
const KEPT = spread(0);
const MISSED = spread(100);
const iconsOf = (names, count) =>
  Array.from({ length: count }, (_, at) => `<i class="mdi ${names[at % names.length]}"></i>`).join(
    ' ',
  );
const pageOf = (body) =>
  `<!doctype html><link rel="stylesheet" href="${SHEET}"><main>${body}</main>`;

function makeSite(dir) {
  for (const file of [SHEET, 'fonts/materialdesignicons-webfont.woff2'])
    cpSync(vendor(file), join(dir, file));
  writeFileSync(join(dir, 'index.html'), pageOf(iconsOf(KEPT, 300)));
}

async function secondsOf(dir, options) {
  const start = process.cpuUsage();
  await shrinkSite(dir, options);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** Milliseconds from the start of the navigation until the icons are painted, with an empty cache. */
async function timeToPaint(browser, url) {
  const page = await browser.newPage();
  await page.goto(url);
  const time = await page.evaluate(async () => {
    document.body.getBoundingClientRect();
    await document.fonts.ready;
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now();
  });
  await page.close();
  return time;
}

/** The processor time of the page's thread to style and lay out these icons, once their fonts are there. */
async function timeToLayOut({ page, session }, html) {
  const used = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime')
      .value * 1000;
  await page.evaluate(() => document.querySelector('main').replaceChildren());
  await session.send('HeapProfiler.collectGarbage');
  const start = await used();
  await page.evaluate((markup) => {
    const main = document.querySelector('main');
    main.innerHTML = markup;
    main.getBoundingClientRect();
    main.hidden = true;
    requestAnimationFrame(() => {
      main.replaceChildren();
      main.hidden = false;
    });
  }, html);
  return (await used()) - start;
}

function printRow(label, runs) {
  const [before, after] = runs.map(median);
  const cells = [`${before.toFixed(0)} ms`, `${after.toFixed(0)} ms`, (after / before).toFixed(2)];
  console.log(`| ${[label, ...cells].join(' | ')} |`);
}

const work = mkdtempSync(join(tmpdir(), 'iconweld-named-'));
const browser = await chromium.launch({ executablePath: findChromium() });
const server = await startServer(work);
const home = process.cwd();
try {
  mkdirSync(join(work, 'node_modules'));
  process.chdir(work);
  for (const dir of ['original', 'warm-up', 'plain', 'shrunk']) makeSite(dir);
  await secondsOf('warm-up', { slices: false });
  console.log('| run | with `--no-slices` | with slices |\n| --- | --- | --- |');
  for (const run of ['first', 'later']) {
    const times = [await secondsOf('plain', { slices: false }), await secondsOf('shrunk', {})];
    console.log(`| ${run} | ${times.map((time) => `${time.toFixed(2)} s`).join(' | ')} |`);
  }

  console.log('\n| page | original | named slices | ratio |\n| --- | --- | --- | --- |');
  const urls = ['original', 'shrunk'].map((dir) => `${server.url}${dir}/index.html`);
  const paints = [[], []];
  for (let round = 0; round < 3 * ROUNDS; round++)
    for (const [side, url] of urls.entries()) paints[side].push(await timeToPaint(browser, url));
  printRow('300 icons, until painted', paints);

  const tabs = [];
  for (const url of urls) {
    const page = await browser.newPage();
    await page.goto(url);
    await page.evaluate(
      async (markup) => {
        document.body.insertAdjacentHTML('beforeend', markup);
        document.body.getBoundingClientRect();
        await document.fonts.ready;
      },
      iconsOf(MISSED, MISSED.length),
    );
    const session = await page.context().newCDPSession(page);
    await session.send('Performance.enable');
    tabs.push({ page, session });
  }
  for (const [kind, names] of Object.entries({ kept: KEPT, missed: MISSED })) {
    const runs = [[], []];
    for (let round = 0; round < 2 * ROUNDS; round++)
      for (const [side, tab] of tabs.entries())
        runs[side].push(await timeToLayOut(tab, iconsOf(names, 10_000)));
    printRow(`10,000 ${kind} icons, laid out`, runs);
  }
  console.log();
} finally {
  process.chdir(home);
  server.close();
  await browser.close();
  rmSync(work, { recursive: true, force: true });
}
