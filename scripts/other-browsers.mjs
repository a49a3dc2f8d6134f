// npm run build && node scripts/other-browsers.mjs
// Proves in Firefox and WebKit that a shrunk page downloads only the subset, and that an icon whose
// class is added after load still draws, through the whole font.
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

const PACKAGES = [
  { name: 'font-awesome', folders: ['css', 'fonts'], sheet: 'font-awesome', style: 'fa' },
  {
    name: '@fortawesome/fontawesome-free',
    folders: ['css', 'webfonts'],
    sheet: 'all',
    style: 'fa-solid',
  },
];

/** Runs in the page. It never calls `document.fonts.load`: the browser must choose the faces. */
async function probe(inbox, style) {
  const icon = document.querySelector('i');
  const report = async (step) => {
    for (let round = 0; round < 2; round++) {
      icon.getBoundingClientRect();
      await document.fonts.ready;
      await new Promise((later) => setTimeout(later, 500));
    }
    const { content, fontWeight, fontFamily } = getComputedStyle(icon, '::before');
    const pictureIn = (family) => {
      const context = document.createElement('canvas').getContext('2d');
      context.font = `${fontWeight} 48px ${family}`;
      context.fillText(content[1], 20, 80);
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
  icon.className = `${style} fa-rocket`;
  await report('added');
}

/** What the page drew, and which fonts had been downloaded, at each step of the probe. */
async function watch(open, dir, style) {
  const [site, steps] = [await startServer(dir), {}];
  const inbox = createServer(async (request, response) => {
    const { step, ...drawn } = JSON.parse(Buffer.concat(await request.toArray()));
    const fonts = site.served
      .map(({ file }) => file)
      .filter((file) => /\.(woff2?|ttf)$/.test(file));
    steps[step] = { drawn, fonts: [...new Set(fonts)] };
    response.end();
    inbox.emit(step);
  }).listen(0, '127.0.0.1');
  await once(inbox, 'listening');
  // Written after shrinking, which so cannot know of the late class.
  const call = `(${probe})('http://127.0.0.1:${inbox.address().port}/', '${style}')`;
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

const work = mkdtempSync(join(tmpdir(), 'iconweld-other-browsers-'));
try {
  for (const { name, folders, sheet, style } of PACKAGES) {
    const [before, after] = ['before', 'after'].map((side) => join(work, name, side));
    for (const folder of folders) {
      const source = new URL(`../node_modules/${name}/${folder}`, import.meta.url);
      cpSync(source, join(before, folder), { recursive: true });
    }
    writeFileSync(
      join(before, 'index.html'),
      `<!doctype html><link rel="stylesheet" href="css/${sheet}.css"><i class="${style} fa-bell"> </i>`,
    );
    const { fonts } = await shrinkSite(before, { outDir: after });
    const { file } = fonts.find(({ used }) => used);
    for (const [browser, open] of Object.entries(BROWSERS)) {
      const [whole, shrunk] = [await watch(open, before, style), await watch(open, after, style)];
      for (const step of ['loaded', 'added']) {
        assert.notEqual(whole[step].drawn.picture, whole[step].drawn.missing, 'No icon is drawn.');
        assert.deepEqual(shrunk[step].drawn, whole[step].drawn);
      }
      // WebKit may take a second weight of the family too, with or without shrinking.
      const subsets = whole.loaded.fonts.map(
        (path) => fonts.find((font) => font.file === path)?.subset,
      );
      assert.deepEqual(new Set(shrunk.loaded.fonts), new Set(subsets));
      assert.ok(shrunk.added.fonts.includes(file), `${file} was not downloaded.`);
      console.log(
        `${browser}, ${name}: ${shrunk.loaded.fonts.join(', ')} at first, ${file} for a late icon`,
      );
    }
  }
} finally {
  rmSync(work, { recursive: true, force: true });
}
