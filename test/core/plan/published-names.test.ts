import { build } from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { project, quiet, read, readJson, write } from '../../support/project.ts';

beforeEach(() => void project());

const square = (size) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="M2 2h${size}v20H2z"/></svg>`;

/** Builds icons such as `bi:lock`, and gives each name's code point. */
async function release(list, options) {
  const sources = list.split(' ').map((entry) => {
    const [provider, names] = entry.split(':');
    return {
      provider,
      exclude: ['*-outline'],
      icons: names?.split(','),
      ...(provider === 'svg' && { dir: 'art' }),
    };
  });
  const { icons } = await build({
    ...quiet,
    outDir: 'out',
    writeOutFiles: ['css'],
    merge: true,
    strict: true,
    lockFile: 'lock.json',
    sources,
    ...options,
  });
  return Object.fromEntries(Object.entries(icons).map(([name, { unicode }]) => [name, unicode]));
}

const version1 = (...keys) =>
  JSON.stringify({
    version: 1,
    codePoints: Object.fromEntries(keys.map((key, index) => [`U+E00${index}`, key])),
  });

test('the newcomer gets the suffix, and keeps it when its rival goes and comes back', async () => {
  expect(await release('mdi:lock')).toEqual({ lock: 'e000' });
  expect(readJson('lock.json').version).toBe(1);
  const both = { lock: 'e000', 'lock-bi': 'e001' };
  expect(await release('bi:lock mdi:lock')).toEqual(both);
  const lock = read('lock.json');
  expect(JSON.parse(lock)).toMatchObject({
    version: 2,
    names: { lock: 'mdi:lock', 'lock-bi': 'bi:lock' },
  });
  expect(await release('bi:lock')).toEqual({ 'lock-bi': 'e001' });
  expect(await release('mdi:lock bi:lock')).toEqual(both);
  expect(read('lock.json')).toBe(lock);
});

test('an icon that replaces another takes its name and code point over', async () => {
  await release('mdi:lock');
  expect(await release('bi:lock')).toEqual({ lock: 'e000' });
  expect(await release('mdi:lock bi:lock')).toEqual({ lock: 'e000', 'lock-mdi': 'e001' });
});

test('a newcomer does not take a name that was published with a suffix', async () => {
  write({ 'art/lock-bi.svg': square(9) });
  await release('mdi:lock bi:lock');
  const names = await release('svg:lock-bi bi:lock');
  expect(names['lock-bi']).toBe('e001');
  expect(Object.values(names).toSorted()).toEqual(['e001', 'e002']);
});

test('the suffixes of version 1 stay, and the file is migrated only when a rival goes', async () => {
  const lock = version1('mdi:lock', 'bi:lock');
  write({ 'lock.json': lock });
  expect(await release('mdi:lock bi:lock')).toEqual({ 'lock-mdi': 'e000', 'lock-bi': 'e001' });
  expect(read('lock.json')).toBe(lock);
  expect(await release('bi:lock')).toEqual({ lock: 'e001', 'lock-bi': 'e001' });
  expect(readJson('lock.json')).toEqual({
    ...JSON.parse(lock),
    version: 2,
    names: { lock: 'bi:lock', 'lock-bi': 'bi:lock' },
  });
  expect(await release('mdi:lock bi:lock')).toEqual({
    lock: 'e001',
    'lock-bi': 'e001',
    'lock-mdi': 'e000',
  });
});

test('a scanned name keeps its icon when an earlier source has the name too', async () => {
  write({ 'lock.json': version1('mdi:lock'), 'src/a.html': '<i class="si si-lock"></i>' });
  expect(await release('bi mdi', { scan: 'src' })).toEqual({ lock: 'e000' });
  expect(read('lock.json')).toBe(version1('mdi:lock'));
  expect(await release('bi:lock mdi', { scan: 'src' })).toEqual({
    lock: 'e000',
    'lock-bi': 'e001',
  });
});
