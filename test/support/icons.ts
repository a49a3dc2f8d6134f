// Compares the icons of a site before and after, in Chromium with scripts on.
//
//   const { changed, icons, before, after } = await compareSites('site', 'shrunk', ['index.html']);
//
// changed          a sentence for each icon that is drawn otherwise, and each file that no longer loads
// icons            how many different icons were compared: assert that it is not 0
// before, after    { bytes, fonts, stylesheetBytes }: the icon fonts that the pages download by
//                  themselves, each file once; their paths; and the stylesheets, gzipped
//
// A fourth argument takes `mount` (a subpath, such as '/docs/'), `allow` (URLs of the test's other
// servers; all else is blocked) and `act(page)`, which runs after load and before bytes are counted.
// `scripts/compare-sites.mjs` does the same from a shell.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as fontkit from 'fontkit';
import { drawIcons } from './draw-icons.ts';
import { fontsLoaded, newPage } from './browser.ts';
import { startServer } from './server.ts';

const QUIET_MS = 250;

/** Waits until no request has been open for a moment, since scripts load more after `load`. */
async function settle(page, open) {
  for (let tries = 0; tries < 40; tries++) {
    const seen = open.started;
    await fontsLoaded(page);
    await page.waitForTimeout(QUIET_MS);
    if (open.started === seen && open.ended === seen) return;
  }
}

async function lookAt(url, origins, act) {
  const page = await newPage({ reducedMotion: 'reduce', serviceWorkers: 'block' });
  const [responses, failed, open] = [[], [], { started: 0, ended: 0 }];
  await page.context().route(
    (address) => !origins.includes(address.origin),
    (route) => route.abort(),
  );
  await page.context().routeWebSocket(/./, (socket) => socket.close());
  page.on('request', () => open.started++);
  page.on('requestfinished', () => open.ended++);
  page.on('requestfailed', () => open.ended++);
  page.on('response', (response) => {
    if (response.status() >= 400) failed.push(new URL(response.url()).pathname);
    else if (response.ok() && response.url().startsWith('http')) responses.push(response);
  });
  try {
    const answer = await page.goto(url, { timeout: 90_000 });
    if (!answer.ok()) throw new Error(`There is no page ${url}.`);
    await settle(page, open);
    if (act) await act(page).then(() => settle(page, open));
    // Before drawing, which also loads the fonts of what is hidden.
    const downloads = [];
    for (const response of responses.splice(0)) {
      const [type, address] = [response.request().resourceType(), response.url().split('?')[0]];
      if (type !== 'font' && type !== 'stylesheet') continue;
      const isOwn = new URL(address).origin === origins[0];
      downloads.push({ type, url: address, body: isOwn ? undefined : await response.body() });
    }
    return { downloads, failed, drawings: await page.evaluate(drawIcons) };
  } finally {
    await page.context().close();
  }
}

async function lookAtSite(dir, pages, { mount, allow = [], act }) {
  const server = await startServer(dir, mount);
  const origins = [server.url, ...allow].map((url) => new URL(url).origin);
  const [views, files] = [[], new Map()];
  try {
    for (const page of pages) views.push(await lookAt(server.url + page, origins, act));
  } finally {
    server.close();
  }
  for (const { type, url, body } of views.flatMap(({ downloads }) => downloads)) {
    const file = body ? url : decodeURIComponent(url.slice(server.url.length));
    files.set(file, { file, type, body: body ?? readFileSync(join(dir, file)) });
  }
  return { views, files };
}

function differences(page, before, after) {
  const drawn = new Map(after.drawings.map((part) => [`${part.font} ${part.text}`, part.pixels]));
  const byPlace = groupByPlace(after.drawings);
  const wrong = before.drawings.filter(({ place, font, text, pixels, isIcon }) => {
    const same = drawn.get(`${font} ${text}`);
    if (same !== undefined && same !== pixels) return true;
    // Words may come from a clock or from chance, and a script may have toggled a class.
    if (!isIcon) return false;
    return !(byPlace.get(place) ?? after.drawings).some((part) => part.pixels === pixels);
  });
  return [
    ...wrong.map(
      ({ place, text, font }) => `${page}: ${place} draws ${escaped(text)} otherwise (${font})`,
    ),
    ...after.failed
      .filter((path) => !before.failed.includes(path))
      .map((path) => `${page}: ${path} is not found`),
  ];
}

function groupByPlace(drawings) {
  const groups = new Map();
  for (const part of drawings) groups.set(part.place, [...(groups.get(part.place) ?? []), part]);
  return groups;
}

const escaped = (text) =>
  `"${text.replaceAll(/[^ -~]/gu, (char) => `\\${char.codePointAt(0).toString(16)}`)}"`;

function isTextFont(bytes) {
  try {
    const { characterSet } = fontkit.create(bytes);
    const privateUse = characterSet.filter((code) => /\p{Co}/u.test(String.fromCodePoint(code)));
    return privateUse.length < characterSet.length / 3;
  } catch {
    return false;
  }
}

function downloadsOf({ files }, textFonts) {
  const all = [...files.values()];
  const fonts = all.filter(({ type, file }) => type === 'font' && !textFonts.has(file));
  const sheets = all.filter(({ type }) => type === 'stylesheet');
  return {
    bytes: fonts.reduce((sum, { body }) => sum + body.length, 0),
    fonts: fonts.map(({ file }) => file).toSorted(),
    stylesheetBytes: sheets.reduce((sum, { body }) => sum + gzipSync(body).length, 0),
  };
}

export async function compareSites(beforeDir, afterDir, pages = ['index.html'], options = {}) {
  const [before, after] = await Promise.all(
    [beforeDir, afterDir].map((dir) => lookAtSite(dir, pages, options)),
  );
  // A font of letters that was replaced had icons on them.
  const textFonts = new Set(
    [...before.files.values()]
      .filter(
        ({ type, file, body }) => type === 'font' && after.files.has(file) && isTextFont(body),
      )
      .map(({ file }) => file),
  );
  const icons = before.views.flatMap(({ drawings }) => drawings.filter(({ isIcon }) => isIcon));
  const changed = pages.flatMap((page, index) =>
    differences(page, before.views[index], after.views[index]),
  );
  return {
    changed: [...new Set(changed)],
    icons: new Set(icons.map(({ pixels }) => pixels)).size,
    before: downloadsOf(before, textFonts),
    after: downloadsOf(after, textFonts),
  };
}
