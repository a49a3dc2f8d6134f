// Every text file counts, and a font may be used in several ways at once.
import { readFileSync } from 'node:fs';
import { FaFreeProvider, subsetIconfont } from 'iconweld';
import { expect, test } from 'vitest';
import { compareSites } from '../../support/icons.ts';
import { iconweld, installed, quiet, read } from '../../support/project.ts';
import { keptIn, links, page, shrunk, site } from '../../support/shrink.ts';
import { CSS, LINK, pageWith, smallSite } from '../../support/small-site.ts';

const BELL = '<i class="i i-bell"></i>';
const material = (name) => readFileSync(installed(`material-icons/iconfont/${name}.woff2`));

test.for(
  Object.entries({
    'a page with no extension': { about: pageWith(LINK, 'bell') },
    'a mirrored query': { 'index.php@id=3': BELL },
    'an EJS template': { 'views/nav.ejs': `<% if (user) { %>${BELL}<% } %>` },
    'an ASP.NET page': { 'shop.aspx': `<%@ Page %>${BELL}` },
    'a module that is loaded by its id': { 'modules/tree.js': `show('${BELL}')` },
    'a page with an SVG font in it': { 'a.html': `<glyph unicode="&#xf004;"/>${BELL}` },
    'a page whose link has no URL yet': { 'a.html': `<link rel="stylesheet" href="">${BELL}` },
    'a page that links itself': { 'a.html': `<link rel="stylesheet" href="?dark">${BELL}` },
    'a stylesheet with a stray brace': {
      'css/icons.css': `a { top: 0 } }\nb { top: 0 }${CSS}`,
      'a.js': BELL,
    },
    'a stylesheet that no page links': { 'index.html': pageWith(''), 'a.js': BELL },
    'a URL in capitals': { 'css/icons.css': CSS.replace('url(', 'URL('), 'a.js': BELL },
  }).flatMap((row) => [false, true].map((prune) => [row[0], prune, row[1]])),
)('%s is read (prune: %s)', async ([, prune, files]) => {
  smallSite(files);
  const result = await shrunk({ prune });
  expect([keptIn(result, 'icons'), result.fonts[0].used]).toEqual([['i-bell', 'i-star'], true]);
});

test('excluded files do not count, and a glob that matches none gets a warning', async () => {
  smallSite({ 'drafts/old.html': BELL });
  const { stdout } = iconweld(
    'shrink',
    'site',
    '--dry-run',
    '--no-slices',
    '--json',
    '--exclude',
    'drafts',
  );
  expect(keptIn(JSON.parse(stdout), 'icons')).toEqual(['i-star']);
  const result = await shrunk({ exclude: ['site/drafts/*.html', 'gone/**'] });
  expect(keptIn(result, 'icons')).toEqual(['i-star']);
  expect(result.warnings).toEqual([expect.stringContaining('"gone/**" is to be left out')]);
});

test('a ligature is found wherever it may stand', async () => {
  const places = {
    cake: [
      'a.css',
      '@property --a { syntax: "*"; inherits: true; initial-value: "cake" } a::before { content: var(--a) }',
    ],
    deck: ['b.css', 'a::before { content: attr(data-glyph, "deck") }'],
    done: ['c.css', '@counter-style ticks { system: cyclic; symbols: done }'],
    eco: ['d.svg', '<svg><text class="material-icons">eco</text></svg>'],
    egg: ['e.blade.php', '<i class="material-icons">@if($a) egg @endif</i>'],
    euro: ['f.html', '---\nicon: euro\n---\n<p>'],
    face: ['g.html', '<style>a::before { {% if a %}content: "face"{% endif %} }</style>'],
    flag: ['h.vue', '<style lang="scss">a { @include icon("flag") }</style>'],
  };
  site({ 'index.html': page(links('mi')), ...Object.fromEntries(Object.values(places)) }, ['mi']);
  expect(keptIn(await shrunk(), 'material')).toEqual(expect.arrayContaining(Object.keys(places)));
});

test("pruning keeps no letters for a family's name in a custom property", async () => {
  site({ 'index.html': page(`${links('fa7')}<i class="fa-solid fa-user"></i>`) }, ['fa7']);
  expect(keptIn(await shrunk({ prune: true }), 'fa-solid')).toEqual(['fa-user']);
});

test('a kept name is kept in every style, and each glyph is named after its icon', async () => {
  site({ 'index.html': page('<link rel="stylesheet" href="css/all.css">') });
  const names = 'bell clock user heart star house eye file flag folder image map'.split(' ');
  await subsetIconfont([new FaFreeProvider(names)], 'site', {
    ...quiet,
    merge: true,
    formats: ['woff2'],
    writeOutFiles: ['webfonts', 'css'],
  });
  expect((await shrunk({ keep: ['si-bell'] })).fonts[0].icons).toEqual(['si-bell', 'si-bell']);
});

test('ligatures, classes and code points draw side by side, from the subsets alone', async () => {
  site(
    {
      'index.html': page(`${links('bi', 'fa6')}<link rel="stylesheet" href="own.css">
        <i class="bi bi-github"></i><b class="badge" data-mark="%"></b><script src="app.js"></script>`),
      'own.css': `@font-face { font-family: M; src: url(skipped.woff2) format("otf"), url(taken.woff2) }
        .m { font: 24px M }
        b::before { font: 900 40px "Font Awesome 6 Free" } .badge::before { content: attr(data-mark) }`,
      'skipped.woff2': material('material-icons-outlined'),
      'taken.woff2': material('material-icons'),
      'app.js': `for (const text of ['warning', String.fromCodePoint(0xe5d2)])
        document.body.insertAdjacentHTML('beforeend', '<i class="m">' + text + '</i>');`,
      'bi/index.json': read(installed('bootstrap-icons/font/bootstrap-icons.json')),
      'bi/index.scss': read(installed('bootstrap-icons/font/bootstrap-icons.scss')),
    },
    ['bi', 'fa6'],
  );
  await shrunk();
  const { changed, icons, after } = await compareSites('before', 'site');
  expect(changed).toEqual([]);
  expect(icons).toBeGreaterThanOrEqual(3);
  expect(after.fonts).toEqual(Array(3).fill(expect.stringContaining('.iw-')));
  expect(after.bytes).toBeLessThan(8000);
});
