import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { BiProvider, FaFreeProvider, subsetIconfont } from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { allocate } from '../../../src/core/plan/allocate.ts';
import { formatLock, parseLock } from '../../../src/core/plan/lock-file.ts';
import { installed, project, quiet, read, write } from '../../support/project.ts';

beforeEach(() => void project());

async function locked(providers, options) {
  const { icons } = await subsetIconfont(providers, 'out', {
    ...quiet,
    merge: true,
    lockFile: 'icons.lock',
    ...options,
  });
  return Object.fromEntries(
    Object.entries(icons).map(([name, { unicodes }]) => [name, Object.values(unicodes).join()]),
  );
}

/** The released format: every later version must open this. */
const VERSION_1 = `{
  "version": 1,
  "codePoints": {
    "U+E000": "fa:clock/solid",
    "U+E001": "fa:clock/regular",
    "U+E002": "fa:home/solid",
    "U+E003": null
  }
}
`;

test('adding, removing, colliding and upgrading move nothing and reuse nothing', async () => {
  const old = new FaFreeProvider(['clock', 'home'], { packageDir: installed('fa5') });
  expect(await locked([old])).toEqual({ clock: 'e000,e001', home: 'e002' });
  expect(read('icons.lock')).toBe(VERSION_1.replace(',\n    "U+E003": null', ''));
  expect(
    await locked([new BiProvider(['clock']), new FaFreeProvider(['anchor', 'clock'])]),
  ).toEqual({
    'clock-bi': 'e003',
    anchor: 'e004',
    clock: 'e000,e001',
  });
  expect(await locked([new FaFreeProvider(['home'], { styles: ['solid'] })])).toEqual({
    home: 'e002',
  });
});

test.for([
  ['as written', VERSION_1],
  ['with a BOM and CRLF', `\ufeff${VERSION_1.replaceAll('\n', '\r\n')}`],
  ['in UTF-16', Buffer.from(`\ufeff${VERSION_1}`, 'utf16le')],
])('version 1 opens %s, and is not rewritten without need', async ([, content]) => {
  write({ 'icons.lock': content });
  const before = read('icons.lock');
  expect(await locked([new FaFreeProvider(['clock'])])).toEqual({ clock: 'e000,e001' });
  expect(read('icons.lock')).toBe(before);
  expect(await locked([new BiProvider(['gem'])])).toEqual({ gem: 'e004' });
});

test("a pin may move an icon, which retires its old code point, but not take another's", async () => {
  await locked([new BiProvider(['gem', 'x'])]);
  await expect(locked([new BiProvider(['gem'])], { codepoints: { gem: 0xe001 } })).rejects.toThrow(
    /keeps for bi:x/,
  );
  expect(await locked([new BiProvider(['gem', 'tree'])], { codepoints: { gem: 0xe100 } })).toEqual({
    gem: 'e100',
    tree: 'e002',
  });
  expect(read('icons.lock')).toContain('"U+E000": null');
});

test.for([
  [
    VERSION_1.replace('    "U+E002"', '<<<<<<< HEAD\n    "U+E002"'),
    /line 6 has a merge-conflict marker/,
  ],
  [VERSION_1.slice(0, 60), /JSON/],
  ['', /JSON/],
  ['{"version":2,"codePoints":{},"names":[]}', /"names" must be an object/],
  ['{"version":2,"codePoints":{},"names":{"a b":"fa:a"}}', /"a b" is not a name/],
  ['{"version":2,"codePoints":{},"names":{"a":"fa:a","a":"bi:a"}}', /"a" is listed twice/],
  ['{"version":1,"codePoints":{},"defaultStyles":{"a":"b"}}', /not a list of names/],
  ['[]', /"version"/],
  [VERSION_1.replace('1,', '3,'), /newer iconweld/],
  [VERSION_1.replace('E001', 'E000'), /U\+E000.*twice/],
  [VERSION_1.replace('regular', 'solid'), /fa:clock\/solid.*twice/],
  [VERSION_1.replace('U+E001', 'clock'), /"clock" is not a code point/],
])('a damaged lock file is an error and is left as it is: %#', async ([content, message]) => {
  write({ 'icons.lock': content });
  const error = await locked([new BiProvider(['gem'])]).catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.message).toContain('icons.lock');
  expect([read('icons.lock'), existsSync('out')]).toEqual([content, false]);
});

test('over any history of builds, a key and a code point belong only to each other', () => {
  const claim = fc.record({
    key: fc.string({ minLength: 1, maxLength: 2 }),
    preferred: fc.option(fc.integer({ min: 0xe000, max: 0xe008 }), { nil: undefined }),
    drawing: fc.constantFrom('a', 'b'),
  });
  const history = fc.array(fc.uniqueArray(claim, { selector: ({ key }) => key }));
  fc.assert(
    fc.property(history, (builds) => {
      let text = formatLock({ assignments: new Map(), names: new Map() });
      const ever = new Map();
      for (const claims of builds) {
        const { codePoints, assignments } = allocate(claims, parseLock(text).assignments);
        text = formatLock({ assignments, names: new Map() });
        for (const [key, codePoint] of codePoints) {
          expect(codePoint).toBe(ever.get(key) ?? codePoint);
          ever.set(key, codePoint);
        }
      }
      expect(new Set(ever.values()).size).toBe(ever.size);
    }),
  );
});
