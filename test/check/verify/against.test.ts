import { rmSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { subsetFontFile } from 'iconweld';
import { expect, onTestFinished, test } from 'vitest';
import { filesIn, iconweld, installed, read, write } from '../../support/project.ts';
import { keptIn, links, page, shrunk, site } from '../../support/shrink.ts';
import { CSS, FONT, LINK, pageWith, smallSite, sri, writeSite } from '../../support/small-site.ts';
import { verifyOffline as verify } from '../../support/verify.ts';

const resultOf = async (...args) => {
  const { status, stdout } = await verify(...args, '--json');
  return { status, ...JSON.parse(stdout) };
};
const outcomes = (findings) => findings.map((one) => `${one.icon}: ${one.outcome ?? one.change}`);

async function listen(answer) {
  const server = createServer(answer);
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

test('--against fails on another drawing, another box and a lost icon, and reports them as text', async () => {
  const body = '<i class="i i-heart <b>"></i><i class="i i-bell"></i><i class="i i-spare1"></i>';
  const pages = { 'index.html': pageWith() + body, 'unnamed.html': pageWith() };
  const edited = `${CSS.replace('f004', 'f002').replace(/.*spare1.*/, '')}.i-bell { padding: 0 3px }`;
  smallSite({ ...pages, 'css/icons.css': edited });
  writeSite('before', pages);
  const result = await resultOf('site', 'index.html', '--against', 'before', '--report', 'r.html');
  expect(result).toMatchObject({ status: 1, passed: false, pages: ['/'] });
  expect(outcomes(result.against.changed)).toEqual([
    'i-heart: drawing',
    'i-bell: box',
    'i-spare1: gone',
  ]);
  expect(result.against.before).toMatchObject({ fonts: FONT.length, css: gzipSync(CSS).length });
  const report = read('r.html');
  const imageOf = (alt) => new RegExp(`src="(data:image/png[^"]+)" alt="${alt}"`).exec(report)[1];
  expect(imageOf('i-heart, before')).not.toBe(imageOf('i-heart, after'));
  expect(imageOf('i-spare1, before')).not.toBe(imageOf('i-heart, before'));
  expect(report).toContain('i.i.i-heart.&#60;b&#62;');
});

test('on a restless page, each fault is found and counted once, and nothing else is', async () => {
  const body = `<style>.dropdown-toggle::after { content: "\\f005"; font-family: Icons }</style>
    <p style="display: flex; width: 90px"><i class="i i-bell"></i><i class="i i-heart" style="flex: 1"></i></p>
    <p dir="rtl"><i class="i i-spare2" style="display: inline-block"></i></p>
    <i class="i i-typo"></i><i class="dropdown-item-icon"></i><i class="i dropdown-item-icon"></i>
    <iframe></iframe><iframe hidden loading="lazy" src="never.html"></iframe><script>
      frames[0].document.body.innerHTML = '${LINK}<i class="i i-spare1"></i>';
      open('gone.html');
      setTimeout(() => location.reload(), sessionStorage.again ? 700 : 0);
      sessionStorage.again = 1;
    </script>`;
  const pages = { 'index.html': pageWith() + body };
  const mirror = '[dir=rtl] .i-spare2 { transform: scaleX(-1) }';
  smallSite({ ...pages, 'css/icons.css': CSS.replaceAll(/.*(bell|spare1).*/g, '') });
  writeSite('before', { ...pages, 'css/icons.css': CSS + mirror });
  const { status, stdout, stderr } = await verify('site', '--against', 'before');
  expect(stdout.match(/^i-.*/gm)).toEqual([
    'i-bell has no rule in any stylesheet:',
    'i-spare1 has no rule in any stylesheet:',
    'i-typo has no rule in any stylesheet, as in the original:',
    'i-spare2 is drawn otherwise than in the original:',
  ]);
  expect(stdout).toMatch(/3 missing \(1 in the original too\).*\n.*1 icon changed besides/);
  expect([status, stderr]).toEqual([1, expect.not.stringContaining('did not load')]);
  expect(stdout).toContain('--keep i-bell,i-spare1\n');
});

test('fixed axes change no icon, and right-to-left text shows one that turned round', async () => {
  const icons = ['favorite', 'settings', 'lock_open'].map(
    (name) =>
      `<b class="material-symbols-sharp" style="font-variation-settings: 'FILL' 1, 'wght' 600">${name}</b>`,
  );
  site({ 'index.html': page(links('ms') + icons.join('')) }, ['ms']);
  await shrunk({ axes: { FILL: 1, wght: 600, GRAD: 0, opsz: 24 } });
  const whole = installed('@fortawesome/fontawesome-free/webfonts/fa-solid-900.woff2');
  const { files } = await subsetFontFile(whole, { unicodes: '3C,3E' });
  // Right-to-left text mirrors a bracket only if the face has the opposite one.
  for (const [dir, range] of Object.entries({ before: 'U+3C-3E', site: 'U+3C' })) {
    const brackets = `<style>@font-face { font-family: Brackets; src: url(brackets.woff2); unicode-range: ${range} }
      .next::before { font-family: Brackets; content: "<" }</style><i class="next"></i><p dir="rtl"><i class="next rtl"></i>`;
    write({
      [`${dir}/index.html`]: read(`${dir}/index.html`) + brackets,
      [`${dir}/brackets.woff2`]: files[0].data,
    });
  }
  const { against } = await resultOf('site', '--against', 'before');
  expect(against).toMatchObject({ icons: 5, changed: [{ element: 'i.next.rtl::before' }] });
});

test("a slice's hinting, which moves edges and widths on Linux, is no change", async () => {
  site({ 'index.html': page(`${links('fa6')}<i class="fa-solid fa-user"></i>`) }, ['fa6']);
  await shrunk({ slices: true });
  const late = ['minus', 'question', 'j', 'plus'].map((name) => `<i class="fas fa-${name}"></i>`);
  for (const dir of ['before', 'site'])
    write({ [`${dir}/index.html`]: read(`${dir}/index.html`) + late.join('') });
  const result = await resultOf('site', '--against', 'before');
  expect(result).toMatchObject({ status: 0, against: { icons: 5, changed: [] } });
});

test('a lost ligature and a lost glyph count once each', async () => {
  const kept = '<b class="material-icons">home</b><i class="fa fa-user"></i>';
  site({ 'index.html': page(links('mi', 'fa4') + kept) }, ['mi', 'fa4']);
  await shrunk({ prune: true });
  const late = '<b class="material-icons">rocket_launch</b><u class="fa">&#xf0f3;</u>';
  for (const dir of ['before', 'site'])
    write({ [`${dir}/index.html`]: read(`${dir}/index.html`) + late });
  const { stdout } = await verify('site', '--against', 'before');
  expect(stdout.match(/^\S+(?= is .*:$)/gm)).toEqual(['rocket_launch', 'U+F0F3']);
  expect(stdout).toMatch(/: 2 missing, .*\n.*, 0 icons changed besides the missing/);
});

test("a service worker's fetch counts against the original and the budget", async () => {
  const worker = `addEventListener('install', (event) => event.waitUntil(caches.open('app').then((cache) => cache.add('fonts/icons.woff2?whole'))))`;
  smallSite();
  const { fonts } = await shrunk();
  write({
    'site/sw.js': worker,
    'site/index.html': pageWith(
      `${LINK}<script>navigator.serviceWorker.register('sw.js')</script>`,
    ),
  });
  const bytes = FONT.length + statSync(`site/${fonts[0].subset}`).size;
  const { status, stdout } = await verify('site', '--against', 'before', '--max-bytes', '1.5kB');
  expect(status).toBe(1);
  expect(stdout).toContain('1 drawing compared, 0 icons changed');
  expect(stdout).toContain('download MORE for icons than in the original:\n  /  ');
  expect(stdout).toContain(
    `more than 1,500 B of icon fonts:\n  /  ${bytes.toLocaleString('en')} B`,
  );
});

test('it waits for the guard, counts its slice, and saves what shrink then keeps', async () => {
  const head = `${links('fa5', 'mi')}<i class="fas fa-user"></i><b class="material-icons">home</b>`;
  site({ 'index.html': page(head) }, ['fa5', 'mi']);
  await shrunk({ guard: true, slices: true });
  const late = '<i class="fas fa-dragon big"></i><b class="material-icons">rocket_launch</b>';
  const original = read('before/index.html');
  write({ 'before/index.html': original + late });
  write({ 'site/index.html': read('site/index.html') + late });
  const heading = '# Icons that pages showed. Give this file to: iconweld shrink --scan';
  write({ 'icons.txt': `\ufeff${heading}\r\nfa-cat fas\r\n` });
  const result = await resultOf('site', '--against', 'before', '--save', 'icons.txt');
  expect(result).toMatchObject({ status: 0, missing: [], against: { icons: 4, changed: [] } });
  expect(outcomes(result.fallback)).toEqual(['fa-dragon: slice', 'rocket_launch: slice']);
  expect(new Set(result.downloaded.files.map(({ kind }) => kind))).toEqual(
    new Set(['css', 'guard', 'subset', 'slice']),
  );
  expect(result.downloaded.files.filter(({ kind }) => kind === 'slice')).toHaveLength(2);
  expect(read('icons.txt')).toBe(
    `${heading}\nfa-cat fas\nfa-dragon fas\nfa-user fas\nhome material-icons\nrocket_launch material-icons\n`,
  );
  write({ 'site/index.html': original });
  const again = await shrunk({ scan: ['icons.txt'] });
  expect(keptIn(again, 'fa-solid')).toEqual(expect.arrayContaining(['fa-cat', 'fa-dragon']));
});

test("it tells the guard's slice from the whole font, from a lost slice and from a text that is no name", async () => {
  const outcomesWith = async (late) => {
    const original = read('site/index.html');
    write({ 'site/index.html': original + late });
    const { fallback, missing } = await resultOf('site');
    write({ 'site/index.html': original });
    return outcomes([...fallback, ...missing]).toSorted();
  };
  const rocket = '<b class="material-icons">rocket_launch</b>';
  site({ 'index.html': page(`${links('mi')}<b class="material-icons">home</b>`) }, ['mi']);
  await shrunk({ guard: true, slices: true });
  expect(
    await outcomesWith(`<b class="material-icons">qqq_zzz</b>
      <b style="font-family: 'Material Icons' !important">sailing</b>`),
  ).toEqual(['qqq_zzz: letters', 'sailing: fallback']);
  for (const file of filesIn('site').filter((name) => name.includes('.iw-slice')))
    rmSync(`site/${file}`);
  expect(await outcomesWith(rocket)).toEqual(['rocket_launch: blank']);
  await shrunk({ guard: true, slices: false });
  expect(await outcomesWith(rocket)).toEqual(['rocket_launch: fallback']);
});

test('an icon from a named slice is named by its class, compared, counted, and missed if it fails', async () => {
  site({ 'index.html': page(`${links('fa7')}<span class="fa-solid fa-user"></span>`) }, ['fa7']);
  await shrunk({ slices: true });
  const late = `<i class="${'long-'.repeat(14)} fa-solid\n\tfa-dragon fa-lg é"></i>
    <p hidden><span class="fa-github fab fa-fw"></span></p><i class="fa-solid fa-dragonfly"></i><div class="fa-dragonfly-box">a</div>`;
  for (const dir of ['before', 'site'])
    write({ [`${dir}/index.html`]: read(`${dir}/index.html`) + late });
  const result = await resultOf('site', '--against', 'before', '--save', 'icons.txt');
  // The `::before` shows that the slices' selector matches the misspelt class.
  const element = 'i.fa-solid.fa-dragonfly::before';
  const misspelt = { icon: 'fa-dragonfly', outcome: 'no rule', element };
  expect(result).toMatchObject({ status: 1, against: { changed: [] } });
  expect(result.missing).toMatchObject([{ ...misspelt, inOriginal: true }]);
  expect(result.keep).toEqual(['fa-dragon', 'fa-github']);
  expect(outcomes(result.fallback)).toEqual(['fa-dragon: slice', 'fa-github: slice']);
  expect(read('icons.txt')).toMatch(/\nfa-dragon fa-solid\n.*\nfa-github fab\nfa-user fa-solid\n$/);
  const { files, fonts, css } = result.downloaded;
  // The `div` is no icon, but its class loads a slice of the regular style.
  expect(files.map(({ kind }) => kind).toSorted()).toEqual(['css', 'slice', 'slice', 'subset']);
  const sheet = read('site/fa7/css/all.min.css');
  expect([fonts, css]).toEqual([result.bytes, gzipSync(sheet).length]);

  // No slice is chosen, so only the original tells that these are icons.
  write({ 'site/fa7/css/all.min.css': sheet.replaceAll(/\{--iw\w+:/g, '{--other:') });
  const unchosen = await resultOf('site', '--against', 'before');
  expect(outcomes(unchosen.missing)).toEqual([
    'fa-dragon: blank',
    'fa-github: blank',
    'fa-dragonfly: no rule',
  ]);
  expect(outcomes(unchosen.against.changed)).toContain('fa-dragon: drawing');

  write({ 'site/fa7/css/all.min.css': sheet });
  for (const file of filesIn('site').filter((name) => name.includes('brands-400.iw-slice')))
    rmSync(`site/${file}`);
  const failed = await resultOf('site');
  expect(failed.missing).toMatchObject([{ icon: 'fa-github', outcome: 'blank' }, misspelt]);
  expect([failed.status, failed.keep]).toEqual([1, ['fa-dragon', 'fa-dragonfly', 'fa-github']]);
});

test('a refused stylesheet, an SVG object, the own domain, a canvas and a gallery', async () => {
  const asked = [];
  const other = await listen(({ url }, response) => (asked.push(url), response.end()));
  const paint = (code) =>
    `{ const pen = document.createElement('canvas').getContext('2d'); pen.font = '20px Icons'; pen.fillText('\\u${code}', 0, 20) }`;
  const gallery = read(installed('fa5/css/all.css'))
    .match(/(?<=\.)fa-[\w-]+(?=:before)/g)
    .slice(0, 220)
    .map((name) => `<i class="fas ${name}"></i>`);
  site({}, ['fa5']);
  writeSite('site', {
    'index.html': pageWith(
      `<link rel="canonical" href="https://shop.test/"><link rel="stylesheet" href="https://shop.test/css/icons.css?v=4">
      <script>${paint('f004')} document.fonts.load('20px Icons').then(() => { ${paint('f0f3')} ${paint('e123')} })</script>
      <object type="image/svg+xml" data="logo.svg"></object><img src="${other}/a.png">`,
    ),
    'logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"><text>logo</text></svg>',
    'hashed.html': page(
      `<link rel="stylesheet" href="fa5/css/all.min.css" integrity="${sri('sha384', 'old')}"><i class="fas fa-user"></i>`,
    ),
    'gallery.html': page(links('fa5') + gallery.join('')),
  });
  const result = await resultOf('site', 'index.html', 'hashed.html');
  expect(outcomes(result.missing)).toEqual([
    'U+F004: too early',
    expect.stringMatching(/^U\+E123: (box|blank)$/),
    'fa-user: no rule',
  ]);
  expect({ ...result, asked }).toMatchObject({ status: 1, icons: 5, unloaded: true, asked: [] });
  expect(result.warnings).toEqual([expect.stringContaining('integrity hash')]);
  const { saved } = await resultOf('site', 'gallery.html', '--save', 'icons.txt');
  expect(saved).toMatchObject({ icons: 0, galleries: ['/gallery.html'] });
});

test('a saved login opens pages, is not ended, and a page that still refuses is named', async () => {
  smallSite();
  const asked = [];
  const url = await listen(({ url: path, headers }, response) => {
    asked.push(path);
    const status = headers.cookie !== 'user=ann' ? 401 : path === '/admin' ? 403 : 200;
    response.writeHead(status, { 'content-type': 'text/html' });
    response.end(status === 200 ? '<a href="/logout">a</a><a href="/admin">b</a>' : '');
  });
  expect((await verify(url)).stderr).toContain('answered 401. Give a saved login');
  const cookies = [{ name: 'user', value: 'ann', domain: '127.0.0.1', path: '/' }];
  write({ 'login.json': JSON.stringify({ cookies }) });
  expect(await resultOf(url, '--storage-state', 'login.json', '--report', 'r.html')).toMatchObject({
    pages: ['/'],
    denied: [{ page: '/admin', status: 403 }],
  });
  expect(asked).not.toContain('/logout');
  expect(read('r.html')).toContain('Passed on only 1 of 2 pages.');
});

test.for([
  ['--max-bytes 5kg', 'such as 5kB'],
  ['--save site/index.html', 'will not be overwritten'],
  ['--report site/index.html', 'will not be overwritten'],
  ['--report site/index.html/a/r.html', 'site/index.html is a file and not a folder'],
  ['--save site/index.html/a.txt', 'site/index.html is a file and not a folder'],
  ['--storage-state site/index.html', 'is not JSON'],
  ['--against nowhere', 'does not exist'],
])('%s is refused', ([flags, message]) => {
  smallSite();
  const { status, stderr } = iconweld('verify', 'site', '--offline', ...flags.split(' '));
  expect([status, stderr, read('site/index.html')]).toEqual([
    2,
    expect.stringContaining(message),
    pageWith(),
  ]);
});
