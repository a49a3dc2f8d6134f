// npm run build && node scripts/other-browsers.mjs [Firefox|WebKit]
// Proves in Firefox and WebKit that a shrunk page downloads only the subsets, and that an icon which
// comes after load still draws: a class through one slice, and with the guard a ligature too.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createJiti } from 'jiti';
import { shrinkSite } from '../dist/index.js';
import { BROWSERS } from './start-browsers.mjs';

const { startServer } = await createJiti(import.meta.url).import('../test/support/server.ts');

const byClass = (style, prefix) => (name) => `<i class="${style} ${prefix}-${name}"></i>`;

/** Each page has `home`, and gets `rocket` later. */
const PACKAGES = [
  {
    name: 'font-awesome',
    files: ['css/font-awesome.css', 'fonts'],
    markup: byClass('fa', 'fa'),
  },
  {
    name: '@fortawesome/fontawesome-free',
    files: ['css/all.css', 'webfonts'],
    markup: byClass('fa-solid', 'fa'),
  },
  {
    name: '@mdi/font',
    files: ['css/materialdesignicons.css', 'fonts'],
    markup: byClass('mdi', 'mdi'),
  },
  {
    name: 'material-icons',
    files: ['iconfont/filled.css', 'iconfont/material-icons.woff2'],
    markup: (name) => `<i class="material-icons">${name}</i>`,
    isSpelt: true,
  },
];

/** Runs in the page. It never calls `document.fonts.load`: the browser must choose the faces. */
async function probe(inbox, late) {
  const report = async (step) => {
    const icon = document.querySelector('i');
    for (let round = 0; round < 3; round++) {
      await new Promise((later) => requestAnimationFrame(() => setTimeout(later, 400)));
      icon.getBoundingClientRect();
      await document.fonts.ready;
    }
    const { content, fontWeight, fontFamily } = getComputedStyle(
      icon,
      icon.textContent ? null : '::before',
    );
    const pictureIn = (family) => {
      const context = document.createElement('canvas').getContext('2d');
      context.font = `${fontWeight} 48px ${family}`;
      context.fillText(icon.textContent || [...content][1], 20, 80);
      return context.getImageData(0, 0, 100, 100).data.reduce((sum, tone) => (sum * 31 + tone) | 0);
    };
    const { width } = icon.getBoundingClientRect();
    const body = JSON.stringify({
      step,
      width,
      picture: pictureIn(fontFamily),
      missing: pictureIn('serif'),
    });
    await fetch(inbox, { method: 'POST', mode: 'no-cors', body });
  };
  await report('loaded');
  document.querySelector('i').outerHTML = late;
  await report('added');
}

/** What the page drew, and which fonts and rules had been downloaded, at each step of the probe. */
async function watch(open, dir, late) {
  const site = await startServer(dir);
  const steps = {};
  const inbox = createServer(async (request, response) => {
    const { step, ...drawn } = JSON.parse(Buffer.concat(await request.toArray()));
    const files = [...new Set(site.served.map(({ file }) => file))];
    steps[step] = {
      drawn,
      fonts: files.filter((file) => /\.(woff2?|ttf)$/.test(file)),
      rules: files.filter((file) => /\.iw-.*\.css$/.test(file)),
    };
    response.end();
    inbox.emit(step);
  }).listen(0, '127.0.0.1');
  await once(inbox, 'listening');
  // Written after shrinking, which so cannot know of the late icon.
  const call = `(${probe})('http://127.0.0.1:${inbox.address().port}/', '${late}')`;
  writeFileSync(join(dir, 'probed.html'), readFileSync(join(dir, 'index.html')));
  appendFileSync(join(dir, 'probed.html'), `<script>onload = () => ${call}</script>`);
  const done = once(inbox, 'added', { signal: AbortSignal.timeout(90_000) });
  const stop = await open(`${site.url}probed.html`);
  try {
    await done;
    return steps;
  } finally {
    await stop();
    site.close();
    inbox.close().closeAllConnections();
  }
}

/** Returns the font that the late icon downloaded. */
function check(whole, shrunk, { guard, fonts }, isSpelt) {
  for (const step of ['loaded', 'added']) {
    assert.notEqual(whole[step].drawn.picture, whole[step].drawn.missing, 'No icon is drawn.');
    assert.deepEqual(shrunk[step].drawn, whole[step].drawn);
  }
  // WebKit may take a second weight of the family too, with or without shrinking.
  const subsets = whole.loaded.fonts.map((path) => fonts.find(({ file }) => file === path)?.subset);
  assert.deepEqual(new Set(shrunk.loaded.fonts), new Set(subsets));
  assert.deepEqual(shrunk.loaded.rules, []);
  assert.equal(shrunk.added.rules.length, guard && !isSpelt ? 1 : 0);
  const late = shrunk.added.fonts.filter((file) => !subsets.includes(file));
  assert.equal(late.length, 1, `A miss downloaded ${late.join(', ')}.`);
  assert.equal(late[0].includes('iconweld-slices/'), !isSpelt, `A miss downloaded ${late[0]}.`);
  return late[0];
}

const browsers = Object.entries(BROWSERS).filter(([name]) => name === (process.argv[2] ?? name));
assert.ok(browsers.length > 0, `Name one of ${Object.keys(BROWSERS).join(' and ')}, or none.`);
const work = mkdtempSync(join(tmpdir(), 'iconweld-other-browsers-'));
try {
  for (const { name, files, markup, isSpelt } of PACKAGES) {
    const before = join(work, name, 'before');
    for (const file of files) {
      const source = new URL(`../node_modules/${name}/${file}`, import.meta.url);
      cpSync(source, join(before, file), { recursive: true });
    }
    writeFileSync(
      join(before, 'index.html'),
      `<!doctype html><link rel="stylesheet" href="${files[0]}">${markup('home')}`,
    );
    const runs = [];
    // A missed ligature draws only with the guard.
    for (const guard of isSpelt ? [true] : [false, true]) {
      const outDir = join(work, name, guard ? 'guard' : 'slices');
      runs.push({ guard, outDir, fonts: (await shrinkSite(before, { outDir, guard })).fonts });
    }
    for (const [browser, open] of browsers) {
      const whole = await watch(open, before, markup('rocket'));
      for (const run of runs) {
        const title = `${browser}, ${name}${run.guard ? ', with the guard' : ''}`;
        const shrunk = await watch(open, run.outDir, markup('rocket'));
        try {
          console.log(`${title}: ${check(whole, shrunk, run, isSpelt)} for a late icon`);
        } catch (error) {
          console.error(`${title} FAILS: ${error.message}`);
          process.exitCode = 1;
        }
      }
    }
  }
} finally {
  rmSync(work, { recursive: true, force: true });
}
