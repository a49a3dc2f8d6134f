// Compares the icons of a site before and after, as `verify --against` does, in the tests' browser.
//
//   const { changed, icons, before, after } = await compareSites('site', 'shrunk', ['index.html']);
//
// changed          a sentence for each icon that is drawn otherwise, and each file that is no longer found
// resized          a sentence for each icon whose box changed
// icons            how many different icons were compared: assert that it is not 0
// before, after    { bytes, fonts, stylesheetBytes }: the icon fonts that the pages download by
//                  themselves, each file once; their paths; and the stylesheets, gzipped
//
// A fourth argument takes `mount` (a subpath, such as '/docs/'), `allow` (URLs of the test's other
// servers; all else is blocked) and `act(page)`, which runs after load and before bytes are counted.
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { differencesOf, labelOf, newFailures, viewOf } from '../../src/check/verify/compare.ts';
import { DownloadStore } from '../../src/check/verify/icon-bytes.ts';
import { Visitor } from '../../src/check/verify/visit.ts';
import { sharedBrowser } from './browser.ts';
import { startServer } from './server.ts';

const pathOf = (url, root) => decodeURIComponent(url.split('?')[0].slice(root.length));

async function viewsOf(dir, pages, { mount, allow = [], act }) {
  const server = await startServer(dir, mount);
  const visitor = new Visitor(await sharedBrowser(), {
    otherOrigins: allow.map((url) => new URL(url).origin),
    files: { fileAt: (url) => url.startsWith(server.url) && join(dir, pathOf(url, server.url)) },
    timeout: 90_000,
    act,
  });
  const views = [];
  try {
    for (const page of pages) views.push(await visitor.visit(server.url + page, viewOf));
  } finally {
    server.close();
  }
  return views;
}

function costOf(downloads, iconFonts, mount = '/') {
  const nameOf = (url) => pathOf(url, url.startsWith('/') ? mount : '');
  const applied = downloads.filter(({ isApplied }) => isApplied);
  const files = [...new Map(applied.map((one) => [nameOf(one.url), one]))];
  const fonts = files.filter(([, { body }]) => iconFonts.has(body));
  const sheets = files.filter(([, { kind }]) => kind === 'stylesheet');
  return {
    bytes: fonts.reduce((sum, [, { body }]) => sum + body.length, 0),
    fonts: fonts.map(([file]) => file).toSorted(),
    stylesheetBytes: sheets.reduce((sum, [, { body }]) => sum + gzipSync(body).length, 0),
  };
}

export async function compareSites(beforeDir, afterDir, pages = ['index.html'], options = {}) {
  const sides = await Promise.all([beforeDir, afterDir].map((dir) => viewsOf(dir, pages, options)));
  const changed = new Set();
  const resized = new Set();
  for (const [index, page] of pages.entries()) {
    const [before, after] = sides.map((views) => views[index]);
    for (const { change, before: one } of differencesOf(before.pictures, after.pictures))
      if (change === 'box') resized.add(`${page}: ${one.element} has another box`);
      else changed.add(`${page}: ${one.element} draws ${labelOf(one)} otherwise (${one.font})`);
    for (const { url, status } of newFailures(before.failures, after.failures))
      if (status) changed.add(`${page}: ${url} is not found`);
  }
  const shelf = new DownloadStore();
  const downloads = sides.map((views) => views.flatMap((view) => shelf.add(view.downloads)));
  const iconFonts = await shelf.iconFonts();
  const [before, after] = downloads.map((some) => costOf(some, iconFonts, options.mount));
  const icons = sides[0].flatMap(({ pictures }) => pictures.filter(({ isIcon }) => isIcon));
  const drawings = new Set(icons.map(({ pixels }) => pixels));
  return { changed: [...changed], resized: [...resized], icons: drawings.size, before, after };
}
