import { readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { subsetFontFile } from 'iconweld';
import subsetFont from 'subset-font';
import { expect, test } from 'vitest';
import { installed } from '../support/project.ts';

/** Each glyph that a text is set in, with its outline and its place. */
function shaped(bytes, text) {
  const { glyphs, positions } = fontkit.create(bytes).layout(text);
  return glyphs.map((glyph, index) => [glyph.path.toSVG(), { ...positions[index] }]);
}

test.for([
  ['@fontsource/roboto/files/roboto-latin-400-normal.woff2', 'AVATAR office, To 1/2 é'],
  ['fa6/webfonts/fa-solid-900.ttf', '\uf015\uf017'],
  ['@fortawesome/fontawesome-free/webfonts/fa-brands-400.woff2', '\uf09b'],
])('our binding cuts %s as subset-font does', async ([file, text]) => {
  const { files } = await subsetFontFile(installed(file), { text, formats: ['ttf'] });
  const theirs = await subsetFont(readFileSync(installed(file)), text, { targetFormat: 'sfnt' });
  expect(shaped(files[0].data, text)).toEqual(shaped(theirs, text));
  expect(fontkit.create(files[0].data).numGlyphs).toBe(fontkit.create(theirs).numGlyphs);
});
