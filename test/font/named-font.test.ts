import { readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { describe, expect, test } from 'vitest';
import { blankFont } from '../../src/font/blank-font.ts';
import { decodeFont } from '../../src/font/decode.ts';
import { MAX_LIGATURE_LETTERS } from '../../src/font/gsub.ts';
import { readNames } from '../../src/font/name.ts';
import { checkNamedFont } from '../../src/font/named-font.ts';
import { FontReader } from '../../src/font/reader.ts';
import { readSfnt, writeSfnt } from '../../src/font/sfnt.ts';
import { encodeWoff2 } from '../../src/font/woff2.ts';
import { colrTable, cpalTable } from '../../src/font/colr.ts';
import { blankFace, cutNamedSlices } from '../../src/shrink/cut/named/cut-slices.ts';
import { openFont } from '../../src/site/fonts/icon-font.ts';
import { installed, project, rejectedByOts } from '../support/project.ts';

const FONTS = {
  MDI: '@mdi/font/fonts/materialdesignicons-webfont.woff2',
  'Bootstrap Icons': 'bootstrap-icons/font/fonts/bootstrap-icons.woff2',
  'Font Awesome 4': 'font-awesome/fonts/fontawesome-webfont.woff2',
  'Font Awesome 4 as CFF': 'font-awesome/fonts/FontAwesome.otf',
  'Font Awesome 7': '@fortawesome/fontawesome-free/webfonts/fa-solid-900.woff2',
  Lucide: 'lucide-static/font/lucide.woff2',
};
const LONGEST = 'x'.repeat(MAX_LIGATURE_LETTERS);

const open = (path) => openFont(readFileSync(installed(path)), path);
const reopen = async (slice) => FontReader.open(await decodeFont(slice, 'slice'));
const iconsOf = (font) => font.inked.filter((codePoint) => codePoint >= 0xe000);

/** Each glyph that has ink or a width. */
const drawn = (reader, text) =>
  reader
    .shape(text)
    .map(({ glyph }) => reader.rawGlyph(glyph))
    .filter(({ advance, path }) => advance !== 0 || path !== '');

function rejected(fonts) {
  project(Object.fromEntries(fonts.map((data, index) => [`out/${index}.woff2`, data])));
  return rejectedByOts('out');
}

describe.each(Object.entries(FONTS))('a named slice of %s', async (_, path) => {
  const font = await open(path);
  const [duck, menu, upper] = iconsOf(font);
  const names = new Map([
    ['i-duck', duck],
    ['i-bird', duck],
    ['i-duck-box', menu],
    ['i-Duck', upper],
    ['x', menu],
    [LONGEST, upper],
  ]);
  const plan = [names, new Map()];
  const slices = await cutNamedSlices(font, plan, {});
  const [slice, empty] = await Promise.all(slices.map(reopen));

  test('draws each name as the whole font draws its icon', () => {
    for (const [name, codePoint] of names) {
      const icon = drawn(font.reader, String.fromCodePoint(codePoint));
      expect(icon).toHaveLength(1);
      expect(drawn(slice, `v-icon ${name} text-xl`)).toEqual(icon);
    }
  });

  test('draws nothing for any other word', () => {
    const ascii = String.fromCodePoint(...Array.from({ length: 95 }, (__, index) => 32 + index));
    const words = ['i-duck-menu', 'xi-duck', 'sm:i-duck', 'i-ducki-bird', 'I-DUCK', 'i-duc', ascii];
    expect(words.filter((word) => drawn(slice, word).length > 0)).toEqual([]);
    expect(drawn(empty, `i-duck ${ascii}`)).toEqual([]);
  });

  test("keeps the vendor's vertical metrics and notices", () => {
    const facts = ({ sfnt }) => {
      const tables = readSfnt(sfnt);
      const records = readNames(tables.get('name'));
      return [
        tables.get('hhea').subarray(4, 10),
        tables.get('OS/2').subarray(68, 78),
        [0, 7, 13, 14].map((id) => records.get(id)),
      ];
    };
    expect(facts(slice)).toEqual(facts(font.reader));
    expect(facts(empty)).toEqual(facts(font.reader));
  });

  test('passes OTS, and is the same each time', async () => {
    expect(rejected(slices)).toEqual([]);
    expect(await cutNamedSlices(font, plan, {})).toEqual(slices);
  });

  test('fails its check where a name draws another icon', async () => {
    const wrong = new Map([['i-duck', menu]]);
    await expect(checkNamedFont(font.reader, slice.sfnt, wrong, {})).rejects.toThrow(
      'its slice would draw i-duck differently',
    );
  });
});

test("a CFF slice's letters state a width of zero in their outlines", async () => {
  const font = await open(FONTS['Font Awesome 7']);
  const [slice] = await cutNamedSlices(font, [new Map()], {});
  const parsed = fontkit.create((await reopen(slice)).sfnt);
  const { id } = parsed.glyphForCodePoint(0x61);
  const cff = parsed['CFF '];
  const charString = Buffer.from(cff.getCharString(id));
  expect(charString.readInt16BE(1) + cff.privateDictForGlyph(id).nominalWidthX).toBe(0);
});

test('a slice gives the autohinter what the whole font gave it', async () => {
  const characters = async (path) => {
    const font = await open(path);
    const [data] = await cutNamedSlices(font, [new Map([['a', iconsOf(font)[0]]])], {});
    const slice = await reopen(data);
    const inked = slice.codePoints().filter((one) => !slice.isBlank(slice.glyphAt(one)));
    return String.fromCodePoint(...inked);
  };
  expect(await characters(FONTS.MDI)).toMatch(/^\p{Script=Han}$/u);
  expect(await characters(FONTS.Lucide)).toBe('x');
});

test('a slice of a variable font keeps the axes that are not pinned', async () => {
  const font = await open('material-symbols/material-symbols-outlined.woff2');
  const home = 0xe88a;
  const axes = { FILL: 1, GRAD: 0, opsz: 24 };
  const slices = await cutNamedSlices(font, [new Map([['i-home', home]]), new Map()], axes);
  const slice = await reopen(slices[0]);
  expect(Object.keys(slice.axes())).toEqual(['wght']);
  const [thin, bold] = [100, 700].map((wght) => drawn(slice.vary({ wght }), 'a i-home b'));
  expect(thin).toHaveLength(1);
  expect(bold).not.toEqual(thin);
  expect(rejected(slices)).toEqual([]);
});

test('a slice keeps colour layers', async () => {
  const plain = await open(FONTS['Bootstrap Icons']);
  const icons = iconsOf(plain).slice(10, 13);
  const [base, ...layers] = icons.map((codePoint) => plain.reader.glyphAt(codePoint));
  const tables = readSfnt(plain.reader.sfnt)
    .set('COLR', colrTable(new Map([[base, layers.map((glyph, colour) => [glyph, colour])]])))
    .set('CPAL', cpalTable(['#ff0000ff', '#0000ffff']));
  const font = await openFont(writeSfnt(tables), 'colour');
  const slices = await cutNamedSlices(font, [new Map([['i-flag', icons[0]]])], {});
  const slice = await reopen(slices[0]);
  const kept = slice.draw(slice.glyphOf('i-flag'), true).layers;
  expect(kept).toHaveLength(2);
  expect(kept).toEqual(font.reader.draw(base, true).layers);
  expect(rejected(slices)).toEqual([]);
});

test('the blank font hides letters, and leaves symbols and private use to the next family', async () => {
  const reader = await FontReader.open(blankFont());
  const has = (character) => reader.glyphAt(character.codePointAt(0)) !== undefined;
  expect([...'a -größe图标'].filter((character) => !has(character))).toEqual([]);
  expect([...'★→\uf101\u{f02dc}'].filter(has)).toEqual([]);
  expect(drawn(reader, 'mdi größe 图标')).toEqual([]);

  const data = await encodeWoff2(blankFont());
  expect(data.length).toBeLessThan(200);
  expect(rejected([data])).toEqual([]);
  expect(await blankFace()).toContain(data.toString('base64'));
});
