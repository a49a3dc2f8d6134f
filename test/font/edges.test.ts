import { readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { build, subsetFontFile } from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { record, u16, u32 } from '../../src/font/binary.ts';
import { colrTable, readColr } from '../../src/font/colr.ts';
import { decodeFont } from '../../src/font/decode.ts';
import { splitGlyphs } from '../../src/font/glyf.ts';
import { toGlyph } from '../../src/font/glyph.ts';
import { readSfnt, writeSfnt } from '../../src/font/sfnt.ts';
import { writeTrueType } from '../../src/font/truetype.ts';
import { woff2TableBytes } from '../../src/font/woff2.ts';
import { installed, project, quiet, rejectedByOts, write } from '../support/project.ts';
import { svg, writeIcons } from '../support/svg.ts';

beforeEach(() => void project());

const triangle = (size) => toGlyph([[0, 0, 0, 0, 9, 0, 9, 0, 0]], { advance: size });

/** Glyphs 2 to 4 are at U+E000 to U+E002, and "ab" leads to glyph 2. */
function font(change, count = 3) {
  const glyphs = new Map(
    Array.from({ length: count }, (_, index) => [0xe000 + index, triangle(100 + index)]),
  );
  const tables = readSfnt(
    writeTrueType({
      family: 'Test',
      unitsPerEm: 512,
      glyphs,
      ligatures: new Map([['ab', 0xe000]]),
    }),
  );
  change(tables);
  write({ 'a.ttf': writeSfnt(tables) });
}
const subset = (options) =>
  subsetFontFile('a.ttf', { ...quiet, outDir: 'out', formats: ['ttf', 'woff2'], ...options });
const PALETTE = Buffer.from('00000001000100010000000e0000000000ff', 'hex');

test('a WOFF2 holds glyphs that short offsets reach only without its padding', async () => {
  font((tables) => {
    const glyphs = splitGlyphs(tables).map((glyph) =>
      glyph.length > 0 ? Buffer.concat([glyph], 22) : glyph,
    );
    const offsets = glyphs.reduce(
      (all, { length }) => (all.push(all.at(-1) + length / 2), all),
      [0],
    );
    tables
      .set('glyf', Buffer.concat(glyphs))
      .set('loca', Buffer.concat(offsets.map((offset) => u16(offset))));
    tables.get('head').writeInt16BE(0, 50);
  }, 5900);
  await subset();
  expect(rejectedByOts('out')).toEqual([]);
});

test('a WOFF2 that compresses more than a hundredfold is still accepted', async () => {
  font((tables) => tables.set('zzzz', Buffer.alloc(1e6)));
  await subset();
  expect(rejectedByOts('out')).toEqual([]);
});

test('a colour glyph that only a ligature leads to keeps its layers', async () => {
  font((tables) =>
    tables
      .set(
        'COLR',
        colrTable(
          new Map([
            [2, [[4, 0]]],
            [3, [[4, 0]]],
          ]),
        ),
      )
      .set('CPAL', PALETTE),
  );
  const [, { data }] = (await subset({ text: 'ab' })).files;
  const reopened = fontkit.create(data);
  const [[base, [[layer]]], ...others] = readColr(readSfnt(data).get('COLR'));
  expect([base, reopened.getGlyph(layer).advanceWidth, others]).toEqual([
    reopened.layout('ab').glyphs[0].id,
    102,
    [],
  ]);
});

test('a variation sequence keeps its glyph', async () => {
  font((tables) => {
    const cmap = tables.get('cmap');
    const plain = cmap.subarray(cmap.readUInt32BE(8));
    // U+E000 with U+FE00 is glyph 3.
    const sequences = Buffer.from(
      '000e0000001e0000000100fe0000000000000000150000000100e0000003',
      'hex',
    );
    const records = [
      [0, 5, 20],
      [3, 1, 50],
    ].map(([platform, encoding, offset]) =>
      record({ platform: u16(platform), encoding: u16(encoding), offset: u32(offset) }),
    );
    tables.set('cmap', Buffer.concat([u32(2), ...records, sequences, plain]));
  });
  const [, { data }] = (await subset({ text: '\ue000\ufe00' })).files;
  expect(fontkit.create(data).glyphsForString('\ue000\ufe00')[0].advanceWidth).toBe(101);
});

test('lost kerning gets a warning', async () => {
  font((tables) => tables.set('kern', Buffer.alloc(4)));
  expect((await subset({ text: 'ab' })).warnings).toEqual([expect.stringContaining('kern table')]);
});

test.for([
  ['a short hhea', (tables) => tables.set('hhea', tables.get('hhea').subarray(0, 8)), undefined],
  [
    'millions of shared layers',
    (tables) => {
      const bases = Array.from({ length: 9000 }, (_, glyph) =>
        record({ glyph: u16(glyph), first: u16(0), count: u16(9000) }),
      );
      const header = record({
        counts: u32(9000),
        bases: u32(14),
        layers: u32(14 + 6 * 9000),
        layerCount: u16(9000),
      });
      tables
        .set('COLR', Buffer.concat([header, ...bases, Buffer.alloc(4 * 9000)]))
        .set('CPAL', PALETTE);
    },
    'ab',
  ],
])('a font with %s gives an error that names it', async ([, change, text]) => {
  font(change);
  await expect(subset({ text })).rejects.toThrow(/^Cannot read the font .*a\.ttf/);
});

test('a decoded WOFF2 is within the size that its directory gives', async () => {
  const bytes = readFileSync(installed('fa6/webfonts/fa-regular-400.woff2'));
  expect(woff2TableBytes(bytes) / (await decodeFont(bytes, 'font')).length).toBeCloseTo(1, 1);
});

test('a glyph beyond 16 bits is an error, and a name too long for a ligature a warning', async () => {
  write({
    'far.svg': svg(
      '<defs><font horiz-adv-x="512"><font-face units-per-em="512"/><glyph glyph-name="far" unicode="&#xe000;" d="M0 0H90000V400H0z"/></font></defs>',
    ),
  });
  await expect(
    build({ ...quiet, outDir: 'out', sources: [{ provider: 'font', file: 'far.svg' }] }),
  ).rejects.toThrow(/"far" of far\.svg: it reaches further/);
  writeIcons({ ['a'.repeat(65)]: '<path d="M2 2h9v9z"/>' });
  const { warnings } = await build({
    ...quiet,
    outDir: 'out',
    ligatures: true,
    sources: [{ provider: 'svg', dir: 'icons' }],
  });
  expect(warnings).toEqual([expect.stringContaining('too long for a ligature')]);
});
