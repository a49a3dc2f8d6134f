import { readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { build } from 'iconweld';
import { expect, test } from 'vitest';
import {
  installed,
  project,
  quiet,
  read,
  readJson,
  rejectedByOts,
  write,
} from '../support/project.ts';

const make = (provider, alias, icons, more) =>
  build({
    ...quiet,
    strict: true,
    outDir: 'out',
    merge: true,
    sources: [{ provider, icons, packageDir: installed(`oldest-${alias}`) }],
    ...more,
  });

test.for([
  ['fa', 'fa', ['home', 'github']],
  ['fa', 'fa6', ['house', 'home', 'times']],
  ['fa4', 'fa4', ['home', 'gear']],
  ['mdi', 'mdi', ['plus', 'plus-outline']],
  ['bi', 'bi', ['gem']],
  ['mi', 'mi', ['home']],
  ['ms', 'ms', ['home']],
])('%s builds from its oldest version (%s)', async ([provider, alias, names]) => {
  project({}, []);
  const { icons, warnings } = await make(provider, alias, names);
  expect([Object.keys(icons).toSorted(), warnings, rejectedByOts('out')]).toEqual([
    names.toSorted(),
    [],
    [],
  ]);
  const font = fontkit.create(readFileSync('out/webfonts/subset-iconfont.ttf'));
  for (const { unicode } of Object.values(icons))
    expect(font.glyphForCodePoint(Number.parseInt(unicode, 16)).bbox.width).toBeGreaterThan(
      font.unitsPerEm / 3,
    );
});

test('MDI 3 is credited under the OFL, and its reserved name stays out of the font', async () => {
  project({}, []);
  await make('mdi', 'mdi3', ['plus'], { fontName: 'Material Design Icons' });
  expect(read('out/font_licenses/material-design-icons-LICENSE')).toMatch(
    /^.*SIL OFL 1\.1[^]*Reserved Font Name/,
  );
  expect(fontkit.create(readFileSync('out/webfonts/subset-iconfont.ttf')).familyName).toBe(
    'Subset Iconfont',
  );
});

test('Bootstrap Icons 1.2.0, which has no font, is refused by its version', async () => {
  project({}, []);
  write({
    'old/package.json': { ...readJson(installed('oldest-bi/package.json')), version: '1.2.0' },
  });
  await expect(
    build({ outDir: 'out', sources: [{ provider: 'bi', packageDir: 'old' }] }),
  ).rejects.toThrow('Versions that work: 1.2.1 and later');
});
