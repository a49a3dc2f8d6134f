// After any sequence of runs, edits, undos and kills, a site is what one fresh run makes of it.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { shrinkSite } from 'iconweld';
import { expect, test } from 'vitest';
import { finishes } from '../../support/killed.ts';
import { project, read, readJson, snapshot, write } from '../../support/project.ts';
import { unsliced } from '../../support/shrink.ts';
import { CSS, FONT, pageWith, sri, writeSite } from '../../support/small-site.ts';

const hex = (algorithm, data) => createHash(algorithm).update(data).digest('hex');
const SHEET = `${CSS}/*# sourceMappingURL=icons.map */`;
const LISTED = ['index.html', 'plain.html', 'css/icons.css', 'fonts/icons.woff2'];

function makeSite(dir) {
  const html = pageWith(
    `<link rel=preload as=font href="fonts/icons.woff2" integrity="${sri('sha256', FONT)}">` +
      `<link rel="stylesheet" href="css/icons.css" integrity="${sri('sha384', SHEET)}">`,
  );
  writeSite(dir, {
    'index.html': html,
    'index.html.gz': gzipSync(html, { level: 9 }),
    'plain.html': pageWith(),
    'css/icons.css': SHEET,
    'css/icons.css.gz': gzipSync(SHEET, { level: 1 }),
    'css/icons.map': { version: 3, sources: ['a.scss'], mappings: `AAAA${';AACA'.repeat(13)}` },
  });
  const bytes = (url) => readFileSync(`${dir}/${url}`);
  const entries = LISTED.map((url) => ({
    url,
    revision: hex('md5', bytes(url)),
    integrity: sri('sha512', bytes(url)),
  }));
  write({
    [`${dir}/sw.js`]: `precacheAndRoute(${JSON.stringify(entries)})`,
    [`${dir}/ngsw.json`]: {
      assetGroups: [
        {
          installMode: 'prefetch',
          cacheQueryOptions: { ignoreVary: true },
          urls: LISTED.map((url) => `/${url}`),
        },
      ],
      hashTable: Object.fromEntries(LISTED.map((url) => [`/${url}`, hex('sha1', bytes(url))])),
    },
  });
}

/** The user adds an icon to a page, and brings its compressed copy and the lists up to date. */
function addIcon(dir, page, icon) {
  const html = `${read(`${dir}/${page}`)}<i class="i i-${icon}"></i>`;
  const entries = JSON.parse(read(`${dir}/sw.js`).slice('precacheAndRoute('.length, -1));
  Object.assign(
    entries.find(({ url }) => url === page),
    { revision: hex('md5', html), integrity: sri('sha512', html) },
  );
  const angular = readJson(`${dir}/ngsw.json`);
  angular.hashTable[`/${page}`] = hex('sha1', html);
  write({
    [`${dir}/${page}`]: html,
    [`${dir}/sw.js`]: `precacheAndRoute(${JSON.stringify(entries)})`,
    [`${dir}/ngsw.json`]: angular,
  });
  if (page === 'index.html') write({ [`${dir}/${page}.gz`]: gzipSync(html, { level: 9 }) });
}

/** What a server may send for a path. */
const versionsOf = (path) => [
  readFileSync(path),
  ...(existsSync(`${path}.gz`) ? [gunzipSync(readFileSync(`${path}.gz`))] : []),
];

function expectLinksToFit() {
  for (const html of versionsOf('site/index.html')) {
    const links = [...String(html).matchAll(/href="([^"?]*)[^"]*" integrity="((\w+)[^"]*)"/g)];
    expect(links).toHaveLength(2);
    for (const [, url, hashes, algorithm] of links)
      for (const data of versionsOf(`site/${url}`)) expect(hashes).toContain(sri(algorithm, data));
  }
}

function expectListsToFit() {
  const bytes = (url) => readFileSync(`site/${url.replace(/\?.*/, '')}`);
  const entries = new Function('precacheAndRoute', `return ${read('site/sw.js')}`)((all) => all);
  for (const { url, revision, integrity } of entries)
    expect([revision, integrity], url).toEqual([hex('md5', bytes(url)), sri('sha512', bytes(url))]);
  for (const [url, hash] of Object.entries(readJson('site/ngsw.json').hashTable))
    expect(hash, url).toBe(hex('sha1', bytes(url)));
}

/** The journal holds the way back, which depends on the way there. The final undo tests it. */
const served = (dir) => ({ ...snapshot(dir), '.iconweld-undo.json': undefined });

const options = fc.constantFrom(
  {},
  { keep: ['i-bell'] },
  { prune: true },
  { guard: true },
  { undo: true },
);
const step = fc.oneof(
  fc.record({ options }),
  fc.record({ options, killedAfter: fc.nat(16) }),
  fc.record({
    page: fc.constantFrom('index.html', 'plain.html'),
    icon: fc.constantFrom('heart', 'spare1'),
  }),
);

test('any sequence of runs, edits, undos and kills ends as a fresh run does', async () => {
  project({}, []);
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 1, maxLength: 6 }),
    options,
    async (steps, last) => {
      for (const dir of ['site', 'source', 'fresh']) rmSync(dir, { recursive: true, force: true });
      for (const dir of ['site', 'source']) makeSite(dir);
      for (const one of steps) {
        if (one.page) for (const dir of ['site', 'source']) addIcon(dir, one.page, one.icon);
        else if (await finishes(one.killedAfter ?? Infinity, 'site', one.options))
          expectListsToFit();
        expectLinksToFit();
      }
      cpSync('source', 'fresh', { recursive: true });
      for (const dir of ['site', 'fresh']) await shrinkSite(dir, { ...unsliced, ...last });
      expect(served('site')).toEqual(served('fresh'));
      expectListsToFit();
      await shrinkSite('site', { ...unsliced, undo: true });
      expect(snapshot('site')).toEqual(snapshot('source'));
    },
  );
  await fc.assert(property, { seed: 29, numRuns: Number(process.env.FUZZ_RUNS ?? 25) });
});
