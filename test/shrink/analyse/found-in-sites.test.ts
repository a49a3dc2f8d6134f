import { readFileSync } from 'node:fs';
// Each test is a kind of fault that an unedited site showed.
import { expect, test } from 'vitest';
import { compareSites } from '../../support/icons.ts';
import { installed, read } from '../../support/project.ts';
import { keptIn, links, ownFont, page, shrink, shrunk, site } from '../../support/shrink.ts';
import { CSS, pageWith, smallSite } from '../../support/small-site.ts';

test('a missed semicolon costs no more than it does in a browser', async () => {
  const sloppy = CSS.replace('"woff2")', '"woff2"); font-style: normal\n font-display: swap;');
  smallSite({ 'css/icons.css': `a { color: red\n top: 0 }\n${sloppy}` });
  expect(keptIn(await shrunk(), 'icons')).toEqual(['i-star']);
  const { changed, icons, after } = await compareSites('before', 'site');
  expect([changed, icons]).toEqual([[], 1]);
  expect(after.fonts).toEqual([expect.stringContaining('.iw-')]);
});

test('a face whose src lacks its semicolon is not brought to life', async () => {
  smallSite({ 'css/icons.css': CSS.replace('"woff2")', '"woff2") font-display: swap') });
  expect((await shrunk()).fonts).toEqual([]);
});

test("pruning passes over a vendor's lists that no page loads, and says so", async () => {
  const script = read(installed('fa5/js/solid.js'));
  const names = Array.from(script.matchAll(/"([\w-]+)": \[/g), ([, name]) => name);
  site(
    {
      'index.html': page(`${links('fa5')}<i class="fas fa-bell"></i><script>'fa-' + name</script>`),
      'vendor/numbers.js': script,
      'vendor/few-numbers.js': read(installed('fa5/js/regular.js')),
      'vendor/classes.json': names.map((name) => `fa-${name}`),
      'vendor/names.json': names,
      'lazy.js': 'show("fas fa-rocket")',
    },
    ['fa5'],
  );
  const result = await shrunk({ prune: true });
  const kept = keptIn(result, 'fa-solid');
  expect(kept).toEqual(expect.arrayContaining(['fa-bell', 'fa-rocket']));
  expect(kept.length).toBeLessThan(20);
  expect(result.warnings.join()).toMatch(/No page seems to load vendor.* and 1 more.*--scan/);
});

test('pruning keeps such a list when it is given to scan', async () => {
  const names = Array.from(read(installed('fa5/js/solid.js')).matchAll(/"([\w-]+)": \[/g));
  const classes = names.slice(0, 400).map(([, name]) => `fa-${name}`);
  site({ 'index.html': page(`${links('fa5')}<i class="fas"></i>`), 'list.json': classes }, ['fa5']);
  const result = await shrunk({ prune: true, scan: ['site/list.json'] });
  expect(keptIn(result, 'fa-solid').length).toBeGreaterThan(390);
  expect(result.warnings.join()).not.toContain('No page seems to load');
});

test('a word of prose that is also a class claims no saving', async () => {
  const body = '<i class="fas fa-bell"></i><p>Good work so far, keep it up</p>';
  site({ 'index.html': page(links('fa5') + body) }, ['fa5']);
  const { bytes } = await shrunk();
  const { before, after } = await compareSites('before', 'site');
  expect(bytes).toEqual({ before: before.bytes, after: after.bytes });
});

test('a gallery is known where the classes of its font have many prefixes', async () => {
  site({});
  const icons = Array.from({ length: 60 }, (_, index) => ({
    name: `${['arrows', 'media', 'shop', 'text'][index % 4]}_${index}`,
    code: 0xe100 + index,
  }));
  const font = await ownFont(icons.map(({ code }) => code));
  const rules = icons.map(({ name, code }) => `.${name}:before{content:"\\${code.toString(16)}"}`);
  const showing = (some) =>
    page(
      `<link rel="stylesheet" href="own.css">${some.map(({ name }) => `<i class="own ${name}"></i>`).join('')}`,
    );
  site({
    'own.ttf': font,
    'own.css': `@font-face{font-family:Own;src:url(own.ttf)}.own{font-family:Own}${rules.join('')}`,
    'index.html': showing(icons.slice(0, 2)),
    'gallery.html': showing(icons),
  });
  expect(keptIn(await shrunk(), 'own')).toEqual(['arrows_0', 'media_1']);
});

test.for([
  ['<script src="menu.js"></script>', true],
  ['', false],
])('under prune, a parted stem counts in a script that is named: %s', async ([tag, isKept]) => {
  smallSite({
    'index.html': pageWith() + tag,
    'menu.js': `const classOf = (name) => ['i', name].join('-');`,
    'menu.json': ['heart'],
  });
  expect(keptIn(await shrunk({ prune: true }), 'icons').includes('i-heart')).toBe(isKept);
});

test('content and font are followed through a chain of variables', async () => {
  site({
    's.woff2': readFileSync(installed('fa5/webfonts/fa-solid-900.woff2')),
    'a.css': `@font-face { font-family: Icons; src: url(s.woff2) }
      :root { --a: "Icons"; --b: 900 1em/1 var(--a); --c: var(--b) }
      html { font-family: serif; --d: "\\f0f3"; --e: "\\f071"; --f: "\\f007"; --g: "\\f002" }
      html { --plain: var(--d); --warn: var(--e) }
      .box::after { content: var(--plain); font: var(--c) }
      .box.warn::after { content: var(--warn) }
      .box.user { --plain: var(--f) }
      .box.absent::after { content: var(--g) }`,
    'index.html': page('<link rel="stylesheet" href="a.css"><p class="box warn user">'),
  });
  const { fonts } = await shrunk({ dryRun: true });
  expect(fonts[0]).toMatchObject({ icons: ['U+F007', 'U+F071', 'U+F0F3'], used: true });
});

test("a copied package's own files count only if a page links them, or for pruning", async () => {
  site(
    {
      'index.html': page(
        `${links('fa7')}<i class="fas fa-user"></i><script src="fa7/own.js"></script>`,
      ),
      'fa7/own.js': 'show("fa-bell")',
      'fa7/js/fontawesome.js': 'show("fa-rocket")',
      'fa7/metadata/shims.yml': 'fa-anchor: {}',
      'fontawesome/setup.js': 'show("fa-gem")',
    },
    ['fa7'],
  );
  const kept = async (options) => keptIn(await shrink({ dryRun: true, ...options }), 'fa-solid');
  expect(await kept()).toEqual(['fa-bell', 'fa-gem', 'fa-user']);
  expect(await kept({ prune: true })).toEqual(expect.arrayContaining(['fa-anchor', 'fa-rocket']));
});
