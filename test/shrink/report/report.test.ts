import { cpSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import vitePlugin from 'iconweld/vite';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { accessibilityFaults, fileUrl, newPage } from '../../support/browser.ts';
import { iconweld, installed, project, read, write } from '../../support/project.ts';
import { keptIn, links, page, shrunk, site } from '../../support/shrink.ts';
import { smallSite, writeSite } from '../../support/small-site.ts';

const ODD = `lib/<img src=x>&"'.js`;
const FILES = {
  [ODD]: '\n"i-heart"',
  'lib/more.js': '"i-bell i-star"',
  'lib/all.js': '"i-spare1 i-spare2"',
};

test('the JSON says which files and folders alone keep icons, and what excluding one saves', async () => {
  smallSite(FILES);
  const [{ costliest, uses, after }] = (await shrunk({ dryRun: true })).fonts;
  expect(costliest.map(({ path, icons }) => [path, icons])).toEqual([
    ['lib', 4],
    ['lib/all.js', 2],
    [ODD, 1],
    ['lib/more.js', 1],
  ]);
  expect(uses.find(({ icon }) => icon === 'i-heart').places).toEqual([{ file: ODD, line: 2 }]);
  const [without] = (await shrunk({ dryRun: true, exclude: ['lib'] })).fonts;
  expect([without.icons, without.after < after]).toEqual([['i-star'], true]);
});

test.each(['all.css', 'all.min.css'])(
  'the estimate counts %s where a template links it',
  async (name) => {
    project({ 'views/a.pug': `link(rel='stylesheet', href='/css/${name}')\ni.fas.fa-home` });
    for (const path of ['css/all.css', 'css/all.min.css', 'webfonts/fa-solid-900.woff2'])
      cpSync(installed(`@fortawesome/fontawesome-free/${path}`), `site/${path}`);
    const { iconCssBytes } = await shrunk({ scan: ['views/*'] });
    expect(iconCssBytes.after).toBe(gzipSync(read(`site/css/${name}`)).length);
  },
);

test("the report draws each kept icon, fits a phone, and keeps a site's text as text", async () => {
  smallSite(FILES);
  const { stdout } = iconweld(
    'shrink',
    'site',
    '--keep',
    'spare3',
    '--report',
    'site/the report.html',
  );
  expect(stdout).toContain('The report is in site/the report.html.');
  const tab = await newPage({ viewport: { width: 360, height: 700 } });
  onTestFinished(() => tab.context().close());
  await tab.goto(fileUrl('site/the report.html'));
  const tiles = await tab.$$eval('._tile', (all) =>
    all.map((tile) => [
      tile.querySelector('b').textContent,
      tile.querySelector('path').getBBox().width > 0,
    ]),
  );
  expect(tiles).toEqual(
    'bell heart spare1 spare2 spare3 star'.split(' ').map((name) => [`i-${name}`, true]),
  );
  expect(await tab.textContent('main')).toContain(`${ODD}:2`);
  expect(
    await tab.evaluate(() => [document.images.length, document.documentElement.scrollWidth]),
  ).toEqual([0, 360]);
  const tops = await tab.$$eval('._tile', (all) => all.map((tile) => tile.offsetTop));
  expect(new Set(tops).size).toBe(6);
  expect(await accessibilityFaults(tab)).toEqual([]);
  // Its own names are no uses, also where it lies in the site.
  expect(keptIn(await shrunk(), 'icons')).not.toContain('i-spare3');
});

test('the report says where the rules of unused icons stay, and why', async () => {
  const worker = `self.addEventListener('install', (event) => event.waitUntil(caches.open('app').then((cache) => cache.addAll(['index.html', 'fa4/css/font-awesome.min.css']))))`;
  const body = `<i class="fa fa-user"></i><script>navigator.serviceWorker.register('sw.js')</script>`;
  site({ 'index.html': page(links('fa4') + body), 'sw.js': worker }, ['fa4']);
  await shrunk({ slices: true, report: 'report.html' });
  expect(read('report.html')).toMatch(
    /rules of unused icons stay<.*fa-\*.*font-awesome\.min\.css.*a service worker holds/,
  );
});

test('no other file is overwritten by a report, and the site is not touched', async () => {
  smallSite();
  const css = read('site/css/icons.css');
  await expect(shrunk({ report: 'site/index.html' })).rejects.toThrow('will not be overwritten');
  await expect(shrunk({ report: 'site' })).rejects.toThrow('is a folder');
  expect(read('site/css/icons.css')).toBe(css);
});

test('a plugin writes one with the paths of the project', async () => {
  project(
    { 'main.js': `import './src/css/icons.css';\ndocument.body.className = 'i i-bell';` },
    [],
  );
  writeSite('src');
  const plugins = [vitePlugin({ shrink: { slices: false, report: 'reports/icons.html' } })];
  const options = { assetsInlineLimit: 0, rollupOptions: { input: 'main.js' } };
  await build({ logLevel: 'silent', configFile: false, plugins, build: options });
  expect(read('reports/icons.html')).toMatch(
    /icons\.woff2[^]*shrink: \{ exclude \}[^]*i-bell[^]*<li>main\.js:2</,
  );
});

test('the list that verify saves is kept whole, however long', async () => {
  site({ 'index.html': page(`${links('fa4')}<i class="fa"></i>`) }, ['fa4']);
  const names = read(installed('font-awesome/css/font-awesome.css')).match(
    /(?<=\.)fa-[\w-]+(?=:before)/g,
  );
  const heading = '# Icons that pages showed. Give this file to: iconweld shrink --scan';
  write({ 'seen.txt': `\ufeff${[heading, ...names.slice(0, 350)].join('\r\n')}` });
  const result = await shrunk({ scan: ['seen.txt'] });
  expect([result.fonts[0].icons.length > 280, result.warnings]).toEqual([true, []]);
});

test('check gives its result as JSON', () => {
  project({
    'iconweld.config.json': { outDir: 'out', sources: [{ provider: 'bi', icons: ['gem'] }] },
  });
  const check = () => {
    const { status, stdout } = iconweld('check', '--json');
    return { status, ...JSON.parse(stdout) };
  };
  expect(check()).toMatchObject({
    status: 1,
    upToDate: false,
    stale: expect.arrayContaining(['out/css/all.css']),
  });
  iconweld('build');
  expect(check()).toEqual({ status: 0, upToDate: true, icons: 1, stale: [] });
});
