import { readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { FontProvider, subsetIconfont } from 'iconweld';
import { expect, test } from 'vitest';
import { installed, project, quiet } from '../support/project.ts';

// This font draws its house at U+F015, U+1F3E0 and more.
const file = installed('fa6/webfonts/fa-solid-900.ttf');

test.for([
  { icons: ['house'], merge: true },
  { icons: ['house'], merge: false },
  { icons: ['hut'], names: { hut: 0x1f3e0 }, merge: true },
])("without css, all of a glyph's code points draw it: %j", async ({ icons, names, merge }) => {
  project({}, []);
  const original = fontkit.create(readFileSync(file));
  const { id } = original.glyphForCodePoint(0xf015);
  const codePoints = original.characterSet.filter(
    (one) => original.glyphForCodePoint(one).id === id,
  );
  expect(codePoints.length).toBeGreaterThan(1);

  const { blobObject, warnings } = await subsetIconfont(
    [new FontProvider(icons, { file, names })],
    'out',
    {
      ...quiet,
      merge,
      formats: ['ttf'],
    },
  );
  expect(warnings).toEqual([]);
  const font = fontkit.create(blobObject.webfonts[0].data);
  expect(font.characterSet).toEqual(expect.arrayContaining(codePoints));
  const outlines = new Set(codePoints.map((one) => font.glyphForCodePoint(one).path.toSVG()));
  expect([...outlines]).toEqual([expect.stringMatching(/^M/)]);
});
