import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { iconweld, installed, project, read, write } from '../../support/project.ts';
import { links, page, shrunk, site } from '../../support/shrink.ts';
import { CSS, FONT, LINK, pageWith, smallSite } from '../../support/small-site.ts';

const dryRun = (...flags) =>
  iconweld('shrink', 'site', '--dry-run', '--no-slices', ...flags).stdout;

test('a font that stays whole counts on both sides, and the advice about it works', async () => {
  const brands = [...read(installed('fa5/js/brands.js')).matchAll(/"([\w-]+)": \[/g)];
  const classes = brands.map(([, name]) => `fa-${name}`);
  const body = '<i class="fas fa-bell"></i><i class="fab fa-github"></i>';
  // Too few in each file to be taken for a list.
  const files = Object.fromEntries(
    classes
      .map((_, part) => [`logos/${part}.json`, classes.slice(30 * part, 30 * part + 30)])
      .slice(0, 16),
  );
  site({ 'index.html': page(links('fa5') + body), ...files }, ['fa5']);
  const size = readFileSync(installed('fa5/webfonts/fa-brands-400.woff2')).length;
  const { fonts, wholeFonts, bytes, leftAlone } = await shrunk({ dryRun: true, report: 'r.html' });
  const solid = fonts.find(({ used }) => used);
  expect(wholeFonts).toMatchObject([{ file: expect.stringContaining('brands'), bytes: size }]);
  expect(bytes).toEqual({ before: solid.before + size, after: solid.after + size });
  expect(leftAlone.map(({ reason }) => reason).join()).toContain('Most are named only in logos.');
  expect(read('r.html')).toMatch(/not cut<[^]*It stays whole, at [\d.]+ kB[^]*<code>logos</);
  expect((await shrunk({ dryRun: true, exclude: ['logos'] })).wholeFonts).toEqual([]);
});

test.each([
  ['element.style.fontFamily = `Icons`', true],
  ['element.style.cssText = "font-family: Icons"', true],
  ['element.title = "No icons"', false],
])('a font that no rule sets, with the script %s, counts: %s', async (script, used) => {
  const face = '@font-face { font-family: Icons; src: url(../fonts/m.woff2) }';
  smallSite({
    'css/icons.css': face,
    'fonts/m.woff2': readFileSync(installed('material-icons/iconfont/material-icons.woff2')),
    'a.js': `${script}; element.textContent = 'home'`,
  });
  const { fonts, bytes } = await shrunk({ dryRun: true });
  expect([fonts[0].used, bytes.before]).toEqual([used, used ? fonts[0].before : 0]);
});

test('a font that only a script may ask for gives a range', async () => {
  site({ 'index.html': page(`${links('fa5')}<i class="fas fa-bell"></i>`) }, ['fa5']);
  const sure = await shrunk({ dryRun: true });
  expect(sure.range).toBeUndefined();
  write({ 'site/share.js': 'show("fab fa-github")' });
  const { range, totalBytes } = await shrunk({ dryRun: true });
  expect(range.most).toEqual({ ...totalBytes, fonts: 2 });
  expect(range.least).toMatchObject({ before: sure.totalBytes.before, fonts: 1 });
  expect(dryRun()).toMatch(/at least .* with 1 font, and at most .* with 2 fonts/);
});

test.for(['fa5', 'fa7'])('a font of %s that few of the pages show gives a range', async (set) => {
  const bolt = page(`${links(set)}<i class="fas fa-bolt"></i>`);
  const login = `${bolt}<i class="fab fa-github"></i>`;
  site({ 'index.html': bolt, 'a.html': bolt, 'login.html': login }, [set]);
  expect((await shrunk({ dryRun: true })).range).toMatchObject({ least: { fonts: 1 } });
  write({ 'site/a.html': login });
  expect((await shrunk({ dryRun: true })).range).toBeUndefined();
});

test('a font whose stylesheet a script loads from node_modules is named and counted', async () => {
  const sheet = 'lib/node_modules/weather/css/all.css';
  smallSite({
    'lib/load.js': 'load("node_modules/weather/css/all.css"); load("node_modules/gone.css")',
    [sheet]: CSS.replaceAll('Icons', 'WeatherIcons').replaceAll('.i', '.w'),
    'lib/node_modules/weather/fonts/icons.woff2': FONT,
  });
  const { leftAlone, bytes } = await shrunk({ dryRun: true });
  expect(leftAlone).toMatchObject([
    { code: 'in-packages', reason: expect.stringContaining(sheet) },
  ]);
  expect(bytes.before).toBe(2 * FONT.length);
  write({ 'site/more.css': `@import '${sheet}';` });
  const advised = await shrunk({ dryRun: true });
  expect(advised.leftAlone.map(({ code }) => code)).not.toContain('in-packages');
});

test('no row advises an exclusion that saves nothing, and shared and kept icons have rows', async () => {
  smallSite({
    'css/own.css': 'h1::before { font-family: Icons; content: "\\f002" }',
    'index.html': pageWith(`${LINK}<link rel="stylesheet" href="css/own.css"><h1></h1>`),
    'a.js': '"i-heart i-bell"',
    'b/a.min.js': '"i-heart"',
  });
  const options = { dryRun: true, keep: ['i-bell'], report: 'r.html' };
  const { fonts, warnings } = await shrunk({ ...options, exclude: ['css/own.css'] });
  expect(fonts[0].costliest.map(({ path }) => path)).toEqual(['index.html']);
  expect(fonts[0].sharedCosts).toMatchObject([{ paths: ['a.js', 'b/a.min.js'], icons: 1 }]);
  expect(warnings).toEqual([expect.stringContaining('matches only stylesheets')]);
  expect(read('r.html')).toMatch(
    /all together[^]*Given to <code>--keep[^]*stylesheet&?.*own rules/,
  );
});

test('the report marks a guessed name, counts the places that it leaves out, and links its sections', async () => {
  smallSite({ 'a.js': `'i-' + name;\nshow('heart')`, 'b.js': '"i-bell"\n'.repeat(25) });
  const { fonts } = await shrunk({ dryRun: true, keep: ['nothing'], report: 'r.html' });
  const [bell, heart] = fonts[0].uses;
  expect(heart.places).toEqual([{ file: 'a.js', line: 2, isGuess: true }]);
  expect([bell.places.length, bell.morePlaces]).toEqual([20, 5]);
  const report = read('r.html');
  expect(report).toMatch(/b\.js:1 and 24 more[^]*<li>and 5 more<[^]*guessed from a\.js:2/);
  expect(report).toMatch(
    /href="#part-0">Warnings[^]*href="#part-1">Icons[^]*id="part-1"><h2>Icons/,
  );
});

test('a build that writes only a sprite gives no font bytes', () => {
  const sources = [{ provider: 'bi', icons: ['gem'] }];
  project({ 'iconweld.config.json': { outDir: 'out', sources, writeOutFiles: ['sprite'] } });
  expect(iconweld('build').stdout).toMatch(/^Built 1 icon into 1 file in out\n$/);
  expect(JSON.parse(iconweld('build', '--json').stdout).bytes).toEqual({ before: 0, after: 0 });
});

test('one font in two formats counts once, and twice only at the top of the range', async () => {
  const sheet = (format) =>
    `@font-face { font-family: WeatherIcons; src: url(icons.${format}) } .w { font-family: WeatherIcons }`;
  smallSite({
    'load.js': 'load("node_modules/w/a.css"); load("node_modules/w/b.css")',
    'node_modules/w/a.css': sheet('woff'),
    'node_modules/w/b.css': sheet('woff2'),
    'node_modules/w/icons.woff': FONT,
    'node_modules/w/icons.woff2': FONT,
  });
  const { bytes, range } = await shrunk({ dryRun: true });
  expect([bytes.before, range.most.fonts]).toEqual([2 * FONT.length, 3]);
});

test('of the copies of a stylesheet, the one that most pages link counts', async () => {
  const padded = `/* ${FONT.toString('base64')} */${CSS}`;
  smallSite({ 'b.html': pageWith() });
  const { stylesheetBytes } = await shrunk({ dryRun: true });
  write({
    'site/css/padded.css': padded,
    'site/a.html': pageWith('<link rel="stylesheet" href="css/padded.css">'),
  });
  expect((await shrunk({ dryRun: true })).stylesheetBytes.before).toBe(stylesheetBytes.before);
});

test("the table of costs accounts for every icon, and has all of a group's paths", async () => {
  const copies = Array.from({ length: 9 }, (_, index) => [`copy${index}.js`, '"i-heart"']);
  smallSite({ ...Object.fromEntries(copies), 'menu.js': '"i-bell"\n'.repeat(100) });
  const [font] = (await shrunk({ dryRun: true, report: 'r.html' })).fonts;
  const rows = [...font.costliest, ...font.sharedCosts, font.otherCosts];
  expect(rows.reduce((sum, { icons }) => sum + icons, 0)).toBe(font.icons.length);
  expect(read('r.html')).toMatch(/and 6 more, all together.*copy8\.js<[^]*Spread over.*?>1</);
});

test('a long list of what is left alone is cut short, and the report gives its reason once', () => {
  const remote = Array.from(
    { length: 9 },
    (_, index) => `<link rel="stylesheet" href="https://cdn.example/${index}/font-awesome.css">`,
  );
  smallSite({ 'demo.html': pageWith(remote.join('')) });
  expect(dryRun('--report', 'r.html')).toMatch(
    /\/3\/font-awesome.css\nLeft alone: 5 more, which --report lists\n/,
  );
  expect(read('r.html').match(/cdn\.example|on another host/g)).toHaveLength(9 + 1);
});

test('the costliest row comes first, of whichever kind', async () => {
  smallSite();
  await shrunk({ dryRun: true, keep: ['i-bell', 'i-heart'], report: 'r.html' });
  expect(read('r.html')).toMatch(/<tbody><tr><td>Given to[^]*<td><code>index\.html/);
});

test("a theme that overrides the vendor's family gives a range", async () => {
  const round = `@font-face { font-family: Round; src: url(round.woff2) } .material-icons { font-family: Round }`;
  site(
    {
      'index.html': page(`${links('mi')}<style>${round}</style><i class="material-icons">home</i>`),
      'round.woff2': readFileSync(installed('material-icons/iconfont/material-icons-round.woff2')),
    },
    ['mi'],
  );
  const { range } = await shrunk({ dryRun: true });
  expect([range.least.fonts, range.most.fonts]).toEqual([1, 2]);
});
