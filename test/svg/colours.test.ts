import { readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { BiProvider, FontProvider, IconifyProvider, subsetIconfont, SvgProvider } from 'iconweld';
import { expect, test } from 'vitest';
import { link, show } from '../support/browser.ts';
import { svgsOf, wrongColours } from '../support/colours.ts';
import { project, quiet, read, rejectedByOts, sample } from '../support/project.ts';
import { writeIcons } from '../support/svg.ts';
import { namesOf } from '../support/vendors.ts';

const ICONS = {
  flag: '<path fill="#05a" d="M0 0h8v24H0z"/><path fill="#fff" d="M8 0h8v24H8z"/><path fill="#e23" d="M16 0h8v24h-8z"/>',
  twin: '<path fill="#094" d="M0 0h8v24H0z"/><path fill="#fff" d="M8 0h8v24H8z"/><path fill="#e23" d="M16 0h8v24h-8z"/>',
  badge:
    '<path fill="currentColor" d="M2 6h16v16H2z"/><circle cx="17" cy="7" r="6" fill="red" fill-opacity=".5"/>',
  ring: '<g opacity=".6"><circle cx="9" cy="12" r="6" fill="none" stroke="#f80" stroke-width="3"/><circle cx="15" cy="12" r="6" fill="#80f"/></g>',
};
const options = { ...quiet, merge: true, writeOutFiles: ['css', 'webfonts', 'sprite'] };
const wrongIn = async (dir, svgs) =>
  (await show(`${link(`${dir}/css/all.css`)}<body>`)).evaluate(wrongColours, svgs);

test('icons keep their colours and opacity beside plain ones, also when that font is a source', async () => {
  project();
  writeIcons(ICONS);
  const colourful = new SvgProvider(['__all__'], { dir: 'icons', colors: true });
  const result = await subsetIconfont([colourful, new BiProvider(['gem'])], 'out', options);
  const svgs = svgsOf(result).filter(([name]) => name in ICONS);
  expect([result.warnings, rejectedByOts('out'), svgs.length]).toEqual([[], [], 4]);
  expect(await wrongIn('out', svgs)).toEqual([]);
  expect(await wrongIn('out', [['flag', svgs.find(([name]) => name === 'twin')[1]]])).toHaveLength(
    1,
  );
  expect(read('out/sprite.svg')).toMatch(
    /id="si-badge"[^>]*><path d="[^"]+"\/><path fill="#ff0000" fill-opacity="0.5/,
  );

  // For toolkits without colour.
  const open = () => fontkit.create(readFileSync('out/webfonts/subset-iconfont.ttf'));
  const { id } = open().glyphForCodePoint(Number.parseInt(result.icons.flag.unicode, 16));
  expect(open()._getBaseGlyph(id).path.commands.length).toBeGreaterThan(3);

  const file = { file: 'out/webfonts/subset-iconfont.woff2', css: 'out/css/all.css' };
  const again = await subsetIconfont(
    [
      new FontProvider(['flag', 'badge', 'twin'], {
        ...file,
        colors: true,
        perIcon: { twin: { colors: false } },
      }),
    ],
    'again',
    options,
  );
  expect(again.warnings).toEqual([expect.stringMatching(/several colours.*colors: true/)]);
  expect(
    await wrongIn(
      'again',
      svgs.filter(([name]) => name in again.icons),
    ),
  ).toEqual([expect.stringMatching(/^twin/)]);
});

test('paint that is covered at the edge of a mask leaves no fringe there', async () => {
  project();
  writeIcons({
    disc: '<mask id="c"><circle cx="12" cy="12" r="12" fill="#fff"/></mask><g mask="url(#c)"><path fill="#c02" d="M0 0h24v24H0z"/><path fill="#eee" fill-rule="evenodd" d="M0 0h24v24H0zM7 7h10v10H7z"/></g>',
  });
  const provider = new SvgProvider(['disc'], { dir: 'icons', colors: true });
  const result = await subsetIconfont([provider], 'out', options);
  expect([result.warnings, await wrongIn('out', svgsOf(result))]).toEqual([[], []]);
});

test.for(['circle-flags', 'flat-color-icons'])(
  'the icons of %s match in each channel',
  async (set) => {
    project({}, [`@iconify-json/${set}`]);
    const names = sample(await namesOf(new IconifyProvider([], { set })), 30);
    const result = await subsetIconfont(
      [new IconifyProvider(names, { set, colors: true })],
      'out',
      options,
    );
    const warned = (name) => result.warnings.some((line) => line.includes(`${set}:${name}:`));
    const svgs = svgsOf(result).filter(([name]) => !warned(name));
    expect(svgs.length).toBeGreaterThan(0.9 * names.length);
    expect(await wrongIn('out', svgs)).toEqual([]);
  },
);
