// The other tests of shrink trust this comparison, so it must be able to fail.
import { readFileSync } from 'node:fs';
import subsetFont from 'subset-font';
import { expect, test } from 'vitest';
import { compareSites } from './icons.ts';
import { installed, project, write } from './project.ts';

const awesome = readFileSync(installed('font-awesome/fonts/fontawesome-webfont.woff2'));
const symbols = readFileSync(installed('material-symbols/material-symbols-outlined.woff2'));

const site = (dir, font, css, body) =>
  write({
    [`${dir}/font.woff2`]: font,
    [`${dir}/index.html`]: `<style>@font-face{font-family:F;src:url(font.woff2)}i{font:24px F}${css}</style>${body}`,
  });

test('sees a lost glyph and a lost rule in a closed menu, whose font is no download', async () => {
  project({}, []);
  const kept = String.raw`.bell::before{content:"\f0f3"}.home::after{content:"\f015"}`;
  const menu = '<p hidden><i class="bell"></i><i class="home"></i><i class="find"></i></p>';
  site('before', awesome, String.raw`${kept}.find::before{content:"\f002"}`, menu);
  site('after', await subsetFont(awesome, '\uf0f3\uf002'), kept, menu);
  const { changed, icons, before } = await compareSites('before', 'after');
  expect(changed).toEqual([
    expect.stringContaining('i.home::after'),
    expect.stringContaining('i.find::before'),
  ]);
  expect([icons, before.bytes]).toEqual([3, 0]);
});

test('sees an axis that was pinned, and counts what the page downloads', async () => {
  project({}, []);
  const page = ['.full{font-variation-settings:"FILL" 1}', '<i class="full">&#xe88a;</i>'];
  const pinned = await subsetFont(symbols, '\ue88a', { variationAxes: { FILL: 0 } });
  site('before', await subsetFont(symbols, '\ue88a'), ...page);
  site('after', pinned, ...page);
  const { changed, after } = await compareSites('before', 'after');
  expect(changed).toEqual([expect.stringContaining('i.full')]);
  expect(after).toMatchObject({ bytes: pinned.length, fonts: ['font.woff2'] });
  expect((await compareSites('before', 'before')).changed).toEqual([]);
});
