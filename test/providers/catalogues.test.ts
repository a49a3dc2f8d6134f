import { cpSync } from 'node:fs';
import {
  BiProvider,
  ConfigError,
  Fa4Provider,
  FaFreeProvider,
  MdiProvider,
  MiProvider,
  Provider,
  subsetIconfont,
} from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { filesIn, installed, project, quiet, read, write } from '../support/project.ts';

beforeEach(() => void project());

const inMemory = (...providers) =>
  subsetIconfont(providers, 'out', { ...quiet, writeOutFiles: [] });
const namesIn = async (...providers) => Object.keys((await inMemory(...providers)).icons);

test('MDI takes outline twins unless told not to', async () => {
  expect(await namesIn(new MdiProvider(['plus', 'abacus']))).toEqual([
    'abacus',
    'plus',
    'plus-outline',
  ]);
  expect(await namesIn(new MdiProvider(['plus'], { outlineVariants: false }))).toEqual(['plus']);
});

test('aliases and underscores work under the name asked for', async () => {
  const { icons } = await inMemory(
    new FaFreeProvider(['home', 'house', 'arrow_up']),
    new MiProvider(['account_circle']),
    new Fa4Provider(['close']),
    new MdiProvider(['writing-system-arabic']),
  );
  expect(Object.entries(icons).map(([name, { unicode }]) => `${name} ${unicode}`)).toEqual([
    'arrow_up f062',
    'home f015',
    'house f015',
    'account_circle e853',
    'close f00d',
    'writing-system-arabic f1328',
  ]);
});

test('styles narrows, and an icon that it leaves nothing of is reported', async () => {
  const { icons, warnings } = await inMemory(
    new FaFreeProvider(['clock', 'github'], { styles: ['regular'] }),
  );
  expect(icons.clock.styles).toEqual(['regular']);
  expect(warnings).toEqual([expect.stringMatching(/"github".*brands/)]);
  await expect(inMemory(new FaFreeProvider(['clock'], { styles: ['soild'] }))).rejects.toThrow(
    /"soild".*"solid"/,
  );
});

test('two providers of one package share its fonts', async () => {
  const solid = new FaFreeProvider(['clock', 'bell'], { styles: ['solid'] });
  const { icons, blobObject } = await inMemory(
    solid,
    new FaFreeProvider(['clock'], { styles: ['regular'] }),
  );
  expect([icons.clock.styles, icons.bell.styles]).toEqual([['solid', 'regular'], ['solid']]);
  expect(blobObject.webfonts).toHaveLength(4);
});

test('two versions of one package stay apart', async () => {
  const old = new FaFreeProvider(['clock'], { packageDir: installed('fa5') });
  expect(await namesIn(new FaFreeProvider(['clock']), old)).toEqual(['clock-fa', 'clock-fa-2']);
});

test('__all__, exclude and rename', async () => {
  const names = await namesIn(
    new Fa4Provider(['__all__'], { exclude: ['arrow*', 'star'], rename: { cog: 'c++' } }),
  );
  expect(names.length).toBeGreaterThan(750);
  expect(names).toEqual(expect.arrayContaining(['c-plus-plus', 'star-o', 'close']));
  expect(names.filter((name) => /^(arrow.*|star|cog)$/.test(name))).toEqual([]);
  await expect(inMemory(new BiProvider(['x', 'gem'], { rename: () => 'same' }))).rejects.toThrow(
    /both named "same"/,
  );
});

test('an unknown name is a warning with near names, or an error when strict', async () => {
  const provider = new FaFreeProvider(['clcok', 'constructor', 'bell']);
  const { icons, warnings } = await inMemory(provider);
  expect(Object.keys(icons)).toEqual(['bell']);
  expect(warnings).toEqual([
    expect.stringContaining('Did you mean "clock"'),
    expect.stringContaining('constructor'),
  ]);
  await expect(subsetIconfont([provider], 'out', { strict: true })).rejects.toThrow(
    /clcok[^]*constructor/,
  );
  expect(filesIn('.')).not.toContainEqual(expect.stringMatching(/^out/));
});

test('a listed name that the font lacks is reported, not left blank', async () => {
  const { icons, warnings } = await inMemory(
    new MiProvider(['goat', 'home'], { styles: ['sharp'] }),
  );
  expect(Object.keys(icons)).toEqual(['home']);
  expect(warnings).toEqual([expect.stringMatching(/"goat".*no drawing/)]);
});

test('a missing package gives the install command, and a wrong version those that work', async () => {
  project({ 'future/package.json': { version: '8.0.0' } }, []);
  await expect(inMemory(new MdiProvider(['plus']))).rejects.toThrow(
    'npm install --save-dev @mdi/font',
  );
  await expect(inMemory(new FaFreeProvider(['x'], { packageDir: 'future' }))).rejects.toThrow(
    /8\.0\.0.*5, 6 and 7/,
  );
  await expect(inMemory(new FaFreeProvider(['x'], { packageDir: 'nowhere' }))).rejects.toThrow(
    ConfigError,
  );
});

test('MDI and Material work without their SVG packages', async () => {
  project({}, ['@mdi/font', 'material-icons']);
  const { icons } = await inMemory(new MdiProvider(['abacus']), new MiProvider(['home']));
  expect(icons.abacus.svgDataObjects[0].svgData).toMatch(/^<svg.*<path d="M\d/);
  expect(icons.home.svgDataObjects[4].svgData).toContain('opacity="0.3"');
});

test('Font Awesome 5 works without its metadata folder', async () => {
  for (const part of ['package.json', 'css/all.css', 'webfonts', 'svgs/regular/clock.svg']) {
    cpSync(installed(`fa5/${part}`), `early/${part}`, { recursive: true });
  }
  const { icons } = await inMemory(new FaFreeProvider(['clock'], { packageDir: 'early' }));
  expect(icons.clock).toMatchObject({ unicode: 'f017', styles: ['regular'] });
});

test("a user's own provider uses the exported contract", async () => {
  write({ 'notice.txt': 'Ours' });
  class OneIcon extends Provider {
    open() {
      const glyph = { font: installed('fa6/webfonts/fa-solid-900.ttf'), text: '\uf017' };
      return {
        prefix: 'one',
        fontName: 'One',
        fontFileName: 'one',
        packageInfo: 'one@1',
        license: { attribution: 'By us', text: read('notice.txt') },
        styles: ['normal'],
        names: () => ['time'],
        find: (name) =>
          name === 'time' ? { name, styles: ['normal'], glyph: () => glyph } : undefined,
      };
    }
  }
  const { license } = await new OneIcon(['__all__']).makeFonts('out');
  expect(license).toContain('Ours');
  expect(read('out/one/css/all.css')).toContain('.one-time::before');
});
