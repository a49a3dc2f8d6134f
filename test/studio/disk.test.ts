import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { iconweld, project, read, readJson, write } from '../support/project.ts';
import { namesIn, studioApi } from '../support/studio-api.ts';
import { svg } from '../support/svg.ts';

const CONFIG = 'iconweld.config.json';
const PACKAGES = ['@fortawesome/fontawesome-free', 'bootstrap-icons'];
const bi = (...icons) => ({ provider: 'bi', icons });
const config = (sources, more) => ({ [CONFIG]: { outDir: 'out', sources, ...more } });

test('the state follows the file, and Save and Build keep its edits', async () => {
  project(config([bi('alarm')]), PACKAGES);
  const studio = await studioApi();
  write(config([bi('alarm', 'bell')], { prefix: 'my' }));
  await studio.post('save');
  await studio.pick('bi:gem');
  await studio.post('save');
  expect(readJson(CONFIG)).toMatchObject({ prefix: 'my', sources: [bi('alarm', 'bell', 'gem')] });

  write(config([bi('star')]));
  const state = await studio.state();
  expect([namesIn(state), state.changes]).toEqual([['star'], []]);
  expect((await studio.state()).revision).toBe(state.revision);
  await studio.pick('bi:cup');
  await studio.edit({ kind: 'settings', formats: ['woff'], outputs: ['webfonts', 'css'] });
  expect((await studio.post('build')).state.changes).toEqual([]);
  expect(readJson(CONFIG)).toEqual(
    config([bi('star', 'cup')], { formats: ['woff'], writeOutFiles: ['webfonts', 'css'] })[CONFIG],
  );
  expect(iconweld('check').status).toBe(0);
});

test('changes on both sides are kept, each in its own source', async () => {
  project(config([bi('alarm', 'bell', 'cup')]), PACKAGES);
  const studio = await studioApi();
  await studio.pick('bi:gem');
  await studio.unpick('bi:bell');
  await studio.pick('fa:dog');
  await studio.edit({ kind: 'pin', icon: 'gem', codePoint: 0xe100 });
  const theirs = config([{ provider: 'fa', icons: ['cat'] }, bi('alarm', 'bell', 'star')], {
    codepoints: { star: 0xe200 },
  });
  write({ [CONFIG]: `// mine\n${JSON.stringify(theirs[CONFIG])}` });
  await studio.post('save');
  expect(JSON.parse(read(CONFIG).replace('// mine', ''))).toEqual({
    outDir: 'out',
    codepoints: { star: 0xe200, gem: 0xe100 },
    sources: [{ provider: 'fa', icons: ['cat', 'dog'] }, bi('alarm', 'star', 'gem')],
  });
  expect(read(CONFIG)).toContain('// mine');
});

test('a clash is named, and neither side is lost', async () => {
  project(config([bi('alarm')]), PACKAGES);
  const studio = await studioApi();
  await studio.pick('bi:gem');
  await studio.edit({ kind: 'settings', prefix: 'here' });
  write(config([bi('alarm', 'bell')], { prefix: 'there' }));
  const theirs = read(CONFIG);
  const clash = 'prefix is "there" there and "here" here';
  for (const action of ['save', 'save', 'build'])
    expect((await studio.post(action)).error).toContain(clash);
  const state = await studio.state();
  expect([read(CONFIG), state.settings.prefix, namesIn(state), state.warnings]).toEqual([
    theirs,
    'here',
    ['alarm', 'bell', 'gem'],
    [expect.stringContaining(clash)],
  ]);

  await studio.edit({ kind: 'settings', prefix: 'there' });
  await studio.post('save');
  expect(readJson(CONFIG)).toMatchObject({
    prefix: 'there',
    sources: [bi('alarm', 'bell', 'gem')],
  });

  await studio.pick('bi:cup');
  write(config([]));
  expect((await studio.post('save')).error).toContain('sources[0] is removed there');
  expect((await studio.post('reload')).state.icons).toEqual([]);
});

test('a config that is half written or deleted costs no change', async () => {
  project(config([bi('alarm')]), PACKAGES);
  const studio = await studioApi();
  await studio.pick('bi:gem');
  write({ [CONFIG]: '{ "sources": [' });
  expect((await studio.post('save')).error).toContain('Mend the JSON');
  expect([read(CONFIG), namesIn(await studio.state())]).toEqual([
    '{ "sources": [',
    ['alarm', 'gem'],
  ]);
  rmSync(CONFIG);
  expect((await studio.post('save')).state).toMatchObject({ isNew: false, warnings: [] });
  expect(readJson(CONFIG).sources).toEqual([bi('alarm', 'gem')]);
});

test('a change that is made by hand in a config that is code is no longer shown', async () => {
  const code = (...icons) => ({
    'iconweld.config.js': `export default ${JSON.stringify(config([bi(...icons)])[CONFIG])};`,
  });
  project(code('alarm'), PACKAGES);
  const studio = await studioApi();
  expect((await studio.pick('bi:gem')).state.changes).toHaveLength(1);
  write(code('gem', 'alarm'));
  expect((await studio.state()).changes).toEqual([]);
});

test('the state follows SVG files and markup that appear, change and go', async () => {
  const square = svg('<path d="M2 2h8v8H2z"/>');
  const sources = [
    { provider: 'svg', dir: 'art', icons: ['a', 'in-b'] },
    { provider: 'svg', dir: 'later', icons: ['__all__'] },
    bi(),
  ];
  project({ ...config(sources, { scan: 'src/**' }), 'art/in/other.svg': square }, PACKAGES);
  const studio = await studioApi();
  expect((await studio.state()).fault).toContain('not a folder');
  for (const [change, names, broken] of [
    [() => write({ 'later/c.svg': square }), ['c'], ['a', 'in-b']],
    [() => write({ 'art/a.svg': square }), ['a', 'c'], ['in-b']],
    [() => write({ 'art/in/b.svg': square }), ['a', 'in-b', 'c'], []],
    [() => write({ 'src/a.html': '<i class="si si-gem">' }), ['a', 'in-b', 'c', 'gem'], []],
    [() => write({ 'src/a.html': '<i class="si si-cup">' }), ['a', 'in-b', 'c', 'cup'], []],
    [() => rmSync('art/a.svg'), ['in-b', 'c', 'cup'], ['a']],
  ]) {
    change();
    const state = await studio.state();
    expect([namesIn(state), state.broken.map(({ name }) => name)]).toEqual([names, broken]);
  }
  expect((await studio.state()).revision).toBe((await studio.state()).revision);
});
