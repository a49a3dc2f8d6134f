import { cpSync, existsSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { Fa4Provider, FaFreeProvider, MiProvider, subsetIconfont } from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import {
  filesIn,
  installed,
  project,
  quiet,
  read,
  snapshot,
  write,
} from '../../support/project.ts';

const CACHE = 'node_modules/.cache/iconweld';

beforeEach(() => void project());

const make = (outDir, options) =>
  subsetIconfont([new FaFreeProvider(['clock']), new MiProvider(['home'])], outDir, {
    merge: true,
    ...options,
  });
const stamps = (dir) =>
  filesIn(dir).map(
    (file) => `${file} ${statSync(`${dir}/${file}`).ino} ${statSync(`${dir}/${file}`).mtimeMs}`,
  );

test('a rebuild is served by the cache and rewrites nothing', async () => {
  await make('plain', { cache: false });
  expect(existsSync(CACHE)).toBe(false);
  await make('out');
  const before = [stamps('out'), stamps(CACHE)];
  await make('out');
  expect([stamps('out'), stamps(CACHE)]).toEqual(before);
  await make('cached');
  expect(snapshot('cached')).toEqual(snapshot('plain'));
});

test.for([
  ['cut short', (bytes) => bytes.subarray(0, 200)],
  ['with a wrong byte', (bytes) => bytes.fill(7, bytes.length - 50, bytes.length - 49)],
  ['empty', () => ''],
])('a cache that is %s changes nothing', async ([, damage]) => {
  await make('first');
  for (const file of filesIn(CACHE))
    write({ [`${CACHE}/${file}`]: damage(readFileSync(`${CACHE}/${file}`)) });
  await make('second');
  expect(snapshot('second')).toEqual(snapshot('first'));
});

test('an unwritable cache changes nothing', async () => {
  write({ 'node_modules/.cache': 'a file where the folder would be' });
  expect((await make('out')).warnings).toEqual([]);
});

test('a font that changes under the same name, version and date is read again', async () => {
  for (const part of ['package.json', 'metadata/icons.yml', 'webfonts']) {
    cpSync(installed(`fa6/${part}`), `copy/${part}`, { recursive: true });
  }
  const font = 'copy/webfonts/fa-solid-900.ttf';
  const drawing = async () => {
    utimesSync(font, 1000, 1000);
    const { icons } = await new FaFreeProvider(['clock'], { packageDir: 'copy' }).makeFonts('out');
    return icons.clock.svgDataObjects.map(({ svgData }) => svgData);
  };
  const [solid, regular] = await drawing();
  cpSync('copy/webfonts/fa-regular-400.ttf', font);
  expect(solid).not.toBe(regular);
  expect(await drawing()).toEqual([regular, regular]);
});

test('a replayed build gives the same result, and ends when an input changes', async () => {
  cpSync(installed('font-awesome'), 'copy', { recursive: true });
  const again = async (options) => {
    const providers = [
      new Fa4Provider(['star', 'nope'], { packageDir: 'copy' }),
      new MiProvider(['home']),
    ];
    const { logger: _, ...result } = await subsetIconfont(providers, 'out', {
      ...quiet,
      outputPackages: true,
      lockFile: 'lock',
      ...options,
    });
    return result;
  };
  const first = await again();
  expect(await again()).toEqual(first);
  expect(await again()).toEqual(first);
  write({ lock: read('lock').replace('U+F005', 'U+E123') });
  expect((await again()).icons.star.unicode).toBe('e123');
  expect((await again({ prefix: 'x' })).prefix).toBe('x');
  write({
    'copy/css/font-awesome.css': read('copy/css/font-awesome.css').replace(
      '.fa-star:',
      '.fa-nope:',
    ),
  });
  expect(Object.keys((await again({ prefix: 'x' })).icons)).toEqual(['nope', 'home']);
});
