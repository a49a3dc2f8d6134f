import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { filesIn, iconweld, project, read, readJson, write } from '../support/project.ts';
import { namesIn, pinsIn, selectionOf, studioApi } from '../support/studio-api.ts';
import { svg } from '../support/svg.ts';

const CONFIG = 'iconweld.config.json';
const PACKAGES = ['@fortawesome/fontawesome-free', 'bootstrap-icons'];
const SQUARE = svg('<path d="M2 2h8v8H2z"/>');
const BAR = svg('<path d="M2 2h18v4H2z"/>');

test('a pin stays with its icon, whatever that is called', async () => {
  project({}, PACKAGES);
  const studio = await studioApi();
  const pins = async (reply) => pinsIn((await reply).state);
  const rename = (icon, name) => studio.edit({ kind: 'rename', icon, name });
  await studio.pick('fa:clock');
  await studio.pick('bi:gem');
  await studio.edit({ kind: 'pin', icon: 'clock', codePoint: 0xe100 });
  await studio.edit({ kind: 'pin', icon: 'gem', codePoint: 0xe200 });
  const first = { clock: 0xe100, gem: 0xe200 };
  expect(await pins(studio.pick('bi:clock'))).toEqual(first);
  expect(await pins(studio.unpick('bi:clock'))).toEqual(first);

  const { state, show } = await rename('gem', 'clock');
  expect([pinsIn(state), show]).toEqual([{ clock: 0xe100, 'clock-bi': 0xe200 }, 'clock-bi']);
  expect(await pins(rename('clock-bi', 'gem'))).toEqual(first);

  expect((await studio.unpick('bi:gem')).state.warnings).toEqual([]);
  expect(await pins(studio.pick('fa:gem'))).toEqual({ clock: 0xe100 });
  expect(await pins(studio.pick('bi:gem'))).toEqual({ clock: 0xe100, 'gem-bi': 0xe200 });
  expect(await pins(studio.upload('uE300-clock.svg', SQUARE))).toEqual({
    clock: 0xe100,
    'gem-bi': 0xe200,
    'clock-svg': 0xe300,
  });
});

test('an icon keeps its name, and each newcomer with that name gets a suffix', async () => {
  project({}, PACKAGES);
  const studio = await studioApi();
  await studio.upload('selection.json', selectionOf({ bell: [0xe900, 100] }));
  const { notes } = await studio.pick('fa:bell');
  expect(notes).toEqual([expect.stringContaining('gets a suffix: "bell-fa"')]);
  await studio.pick('bi:gem');
  await studio.pick('bi:bell');
  const { state } = await studio.upload('gem.svg', SQUARE);
  const names = ['bell', 'bell-fa', 'bell-bi', 'gem', 'gem-svg'];
  expect([namesIn(state), pinsIn(state), state.warnings]).toEqual([names, { bell: 0xe900 }, []]);
  await studio.post('save');
  expect(iconweld('build', '--strict').status).toBe(0);
  expect(Object.keys(readJson('iconweld/metadata.json')).toSorted()).toEqual(names.toSorted());
});

test("a set's prefix is adopted and can be changed, and a corrected set replaces it", async () => {
  project({}, PACKAGES);
  const studio = await studioApi();
  await studio.pick('bi:gem');
  await studio.unpick('bi:gem');
  const first = { home: [0xe900, 100], old: [0xe901, 200], bar: [0xe902, 300] };
  expect((await studio.upload('selection.json', selectionOf(first))).state.settings.prefix).toBe(
    'my',
  );
  expect((await studio.upload('selection.json', selectionOf(first))).replaces).toBeUndefined();
  await studio.unpick('svg.1:home');
  expect(pinsIn((await studio.pick('svg.1:home')).state).home).toBe(0xe900);
  await studio.edit({ kind: 'settings', prefix: 'app' });
  await studio.edit({ kind: 'pin', icon: 'bar', codePoint: 0xe500 });

  const second = selectionOf({ home: [0xe900, 900], new: [0xe901, 200], bar: [0xe902, 300] });
  const home = read('icon-sources/Mine/home.svg');
  expect((await studio.upload('selection.json', second)).replaces).toBe('icon-sources/Mine');
  expect([read('icon-sources/Mine/home.svg'), filesIn('icon-sources').length]).toEqual([home, 3]);
  const { state } = await studio.upload('selection.json', second, 'replace');
  expect([pinsIn(state), namesIn(state), state.warnings]).toEqual([
    { home: 0xe900, new: 0xe901, bar: 0xe500 },
    ['bar', 'home', 'new'],
    [],
  ]);
  expect(read('icon-sources/Mine/home.svg')).toContain('h900');
  expect((await studio.upload('selection.json', second)).replaces).toBeUndefined();
  await studio.post('save');
  expect(readJson(CONFIG).baseSelector).toBe('[class^="app-"], [class*=" app-"]');

  const both = await studio.upload('selection.json', selectionOf({ home: [0xe900, 50] }), 'keep');
  expect(namesIn(both.state)).toEqual(['bar', 'home', 'new', 'home-2']);
});

const MY_CLASSES = '[class^="my-"], [class*=" my-"]';

test.each([
  [{ prefix: 'my', baseSelector: '.mine' }, `.mine, ${MY_CLASSES}`],
  [{ prefix: 'my', baseSelector: MY_CLASSES }, MY_CLASSES],
])('a project with icons and %j takes the baseSelector of a set', async (options, expected) => {
  const sources = [{ provider: 'bi', icons: ['gem'] }];
  project({ [CONFIG]: { outDir: 'out', sources, ...options } }, PACKAGES);
  const studio = await studioApi();
  await studio.upload('selection.json', selectionOf({ home: [0xe900, 100] }));
  await studio.post('save');
  expect(readJson(CONFIG).baseSelector).toBe(expected);
});

test('a corrected SVG replaces the old one, or is kept beside it', async () => {
  project({}, []);
  const studio = await studioApi();
  await studio.upload('a.svg', SQUARE);
  await studio.edit({ kind: 'pin', icon: 'a', codePoint: 0xe100 });
  expect((await studio.upload('a.svg', BAR)).replaces).toBe('icon-sources/a.svg');
  expect(read('icon-sources/a.svg')).toBe(SQUARE);
  expect(pinsIn((await studio.upload('a.svg', BAR, 'replace')).state)).toEqual({ a: 0xe100 });
  expect(namesIn((await studio.upload('a.svg', SQUARE, 'keep')).state)).toEqual(['a', 'a-2']);
  expect(read('icon-sources/a.svg')).toBe(BAR);
});

test('icons that cannot be built are listed beside the others, to be removed or mended', async () => {
  const sources = [
    { provider: 'svg', dir: 'art' },
    { provider: 'fa', styles: ['solid'], icons: ['dog', 'dgo'] },
  ];
  const art = { 'art/good.svg': SQUARE, 'art/a.svg': '<svg', 'art/b.svg': '<', 'art/c.svg': '<' };
  project({ [CONFIG]: { outDir: 'out', sources }, ...art }, PACKAGES);
  const studio = await studioApi();
  const { state } = await studio.pick('fa:github');
  expect([namesIn(state), state.fault]).toEqual([['good', 'dog'], undefined]);
  expect(state.broken.map(({ source, name, message }) => `${source}:${name} ${message}`)).toEqual(
    [
      /^svg.0:a .*art\/a\.svg/,
      /^svg.0:b /,
      /^svg.0:c /,
      /^fa:dgo .*no icon/,
      /^fa:github .*only in brands/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  for (const id of ['svg.0:a', 'fa:dgo', 'fa:github']) await studio.unpick(id);
  expect((await studio.pick('svg.0:a')).error).toContain('art/a.svg');
  expect((await studio.upload('b.svg', BAR)).replaces).toBe('art/b.svg');
  await studio.upload('b.svg', BAR, 'replace');
  write({ 'art/c.svg': BAR });
  const built = (await studio.post('build')).state;
  expect([namesIn(built), built.broken]).toEqual([['b', 'c', 'good', 'dog'], []]);
});

test('the zip opens in another project, also after an SVG was removed', async () => {
  project({}, PACKAGES);
  const studio = await studioApi();
  await studio.pick('bi:gem');
  await studio.upload('a.svg', SQUARE);
  await studio.unpick('svg.1:a');
  const zip = await (await studio.get('/icons.zip')).arrayBuffer();
  project(unzipSync(new Uint8Array(zip)), PACKAGES);
  const state = await (await studioApi()).state();
  expect([namesIn(state), state.warnings]).toEqual([['gem'], []]);
});

test.each([
  [{}, '<i class="si si-gem"></i><i class="si si-bell-bi"></i>'],
  [{ vendorClasses: true }, '<i class="fa-solid fa-gem"></i><i class="bi bi-bell"></i>'],
])('the zip of a project with "scan" and %j has the scanned icons', async (options, html) => {
  const sources = [{ provider: 'fa' }, { provider: 'bi' }];
  const config = { outDir: 'out', scan: 'a.html', sources, ...options };
  project({ [CONFIG]: config, 'a.html': html }, PACKAGES);
  const studio = await studioApi();
  const zip = await (await studio.get('/icons.zip')).arrayBuffer();
  const before = await studio.state();
  expect(before.changes).toEqual([]);
  project(unzipSync(new Uint8Array(zip)), PACKAGES);
  expect(read('out/css/all.css')).toMatch(/-gem\b[^]*-bell\b/);
  const after = await (await studioApi()).state();
  expect(after.icons.map(({ source, name }) => `${source}:${name}`)).toEqual(['fa:gem', 'bi:bell']);
  expect(namesIn(after)).toEqual(namesIn(before));
});

test("it tells of an added outline version, finds a new name, and refuses in the page's words", async () => {
  project({}, ['@mdi/font']);
  const studio = await studioApi();
  expect((await studio.pick('mdi:home')).message).toContain('home-outline');
  await studio.edit({ kind: 'rename', icon: 'home', name: 'start-page' });
  const [place] = await (await studio.get('/api/search?q=start%20pa')).json();
  expect((await (await studio.get('/api/catalogue')).json()).icons[place][1]).toBe('home');

  await studio.edit({ kind: 'pin', icon: 'start-page', codePoint: 0xe100 });
  const icon = 'home-outline';
  for (const [edit, error] of [
    [{ kind: 'pin', icon, codePoint: 32 }, /^The code point cannot be U\+0020: use a visible/],
    [{ kind: 'pin', icon, codePoint: 0xe100 }, /^"start-page" is pinned to U\+E100/],
    [{ kind: 'rename', icon, name: ' ' }, /^The name cannot be/],
    [{ kind: 'rename', icon, name: 'start-page' }, /Choose another name\.$/],
    [{ kind: 'layout', icon, layout: { baselineOffset: 9 } }, /^The baseline offset cannot be 9/],
    [{ kind: 'settings', prefix: '1' }, /^The class prefix cannot be "1"/],
    [{ kind: 'settings', outDir: '' }, /^The output folder cannot be empty/],
    [{ kind: 'settings', formats: [] }, /^The formats cannot be empty/],
    [{ kind: 'settings', outputs: ['pdf'] }, /^The outputs cannot be "pdf"/],
  ])
    expect((await studio.edit(edit)).error).toMatch(error);
});

test.each([
  [{ codepoints: { gone: 0xe100 } }, [/"gone"/]],
  [{ scan: 'a.html' }, [/nothing is written/]],
])('with no icon, %j has only the warnings that matter', async (options, warnings) => {
  const sources = [{ provider: 'bi', icons: [] }];
  project({ [CONFIG]: { outDir: 'out', sources, ...options }, 'a.html': '<p>' }, PACKAGES);
  const state = await (await studioApi()).state();
  expect(state.warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
});
