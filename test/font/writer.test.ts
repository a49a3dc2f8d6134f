import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as fontkit from 'fontkit';
import { Fa4Provider, FaFreeProvider, subsetIconfont, SvgProvider } from 'iconweld';
import { expect, test } from 'vitest';
import { decodeFont } from '../../src/font/decode.ts';
import { FORMATS } from '../../src/font/formats.ts';
import { decodeGlyph, encodeGlyph, splitGlyphs } from '../../src/font/glyf.ts';
import { readSfnt } from '../../src/font/sfnt.ts';
import { writeTrueType } from '../../src/font/truetype.ts';
import { filesIn, installed, project, read, rejectedByOts, write } from '../support/project.ts';

const coordinate = fc.oneof(
  fc.integer({ min: -70, max: 70 }),
  fc.integer({ min: -9000, max: 9000 }),
  fc.constant(0),
);
const contour = fc
  .array(fc.tuple(coordinate, coordinate, fc.constantFrom(0, 1)), { minLength: 3, maxLength: 12 })
  .map((points) => points.flat());
const codePoint = fc.oneof(
  fc.integer({ min: 0xe000, max: 0xe020 }),
  fc.integer({ min: 0xf0000, max: 0xf0008 }),
);
const glyphs = fc.uniqueArray(
  fc.tuple(codePoint, fc.nat(2000), fc.array(contour, { maxLength: 3 })),
  {
    minLength: 1,
    maxLength: 25,
    selector: ([code]) => code,
  },
);

test('any glyphs come back from TTF, WOFF and WOFF2, as other readers see them', async () => {
  const property = fc.asyncProperty(
    glyphs,
    fc.constantFrom('ttf', 'woff', 'woff2'),
    async (entries, format) => {
      const stored = new Map(
        entries.map(([code, advance, outline]) => [
          code,
          { unitsPerEm: 512, advance, data: encodeGlyph(outline) },
        ]),
      );
      const file = await FORMATS[format].encode(
        writeTrueType({ family: 'T', unitsPerEm: 512, glyphs: stored, ligatures: new Map() }),
      );
      const sfnt = await decodeFont(file, 'test');
      const font = fontkit.create(sfnt);
      for (const [code, advance, outline] of entries) {
        const glyph = font.glyphForCodePoint(code);
        expect(glyph.advanceWidth).toBe(advance);
        expect(decodeGlyph(splitGlyphs(readSfnt(sfnt))[glyph.id]).contours).toEqual(outline);
      }
    },
  );
  await expect(fc.assert(property)).resolves.toBeUndefined();
});

test('WOFF2 keeps the composite and hinted glyphs of a text font', async () => {
  const original = await decodeFont(
    readFileSync(installed('@fontsource/roboto/files/roboto-latin-400-normal.woff')),
    'a',
  );
  const again = await decodeFont(await FORMATS.woff2.encode(original), 'b');
  const paths = (sfnt) =>
    fontkit
      .create(sfnt)
      .glyphsForString('aéÅñç½')
      .map((glyph) => glyph.path.toSVG());
  expect(paths(again)).toEqual(paths(original));
});

test('fonts are TrueType, with equal metrics on all platforms and no Reserved Font Name', async () => {
  project();
  await new FaFreeProvider(['clock'], { formats: ['ttf', 'eot'] }).makeFonts('out');
  await subsetIconfont([new Fa4Provider(['star'])], 'out/b', { fontName: 'My font-awesome' });
  const files = filesIn('out').filter((file) => file.endsWith('.ttf'));
  expect(files).toHaveLength(3);
  for (const file of files) {
    const font = fontkit.create(readFileSync(`out/${file}`));
    const { typoAscender, typoDescender, typoLineGap, winAscent, winDescent } = font['OS/2'];
    expect(Object.keys(font.directory.tables)).toContain('glyf');
    const inEighths = (...values) => values.map((value) => (8 * value) / font.unitsPerEm);
    expect(inEighths(font.ascent, typoAscender)).toEqual([7, 7]);
    expect([winAscent, -winDescent]).toEqual([
      Math.max(font.ascent, font.bbox.maxY),
      Math.min(font.descent, font.bbox.minY),
    ]);
    expect(inEighths(font.descent, typoDescender, font.lineGap, typoLineGap)).toEqual([
      -1, -1, 0, 0,
    ]);
    expect(JSON.stringify(font.name.records)).not.toMatch(/awesome/i);
  }
  const [eot, ttf] = ['eot', 'ttf'].map((end) =>
    readFileSync(`out/fontawesome-free/webfonts/fa-solid-900.${end}`),
  );
  expect([eot.readUInt32LE(0), eot.readUInt32LE(4), eot.readUInt16LE(34)]).toEqual([
    eot.length,
    ttf.length,
    0x504c,
  ]);
  expect(eot.subarray(-ttf.length)).toEqual(ttf);
});

test('each font of a build has its own PostScript name, room for its ink, and passes OTS also when embedded', async () => {
  project({ 'tall.svg': '<svg viewBox="0 0 9 9"><circle cx="4" cy="4" r="4"/></svg>' });
  const providers = [
    new FaFreeProvider(['clock', 'bell']),
    new SvgProvider(['tall'], { files: 'tall.svg', baselineOffset: 0.5 }),
  ];
  await subsetIconfont(providers, 'out', {
    chunkSize: 1,
    formats: ['woff2'],
    fontName: 'Font Awesome',
  });
  const embedded = read('out/css/all.css').match(/(?<=base64,)[^"]+/g);
  embedded.forEach((data, index) =>
    write({ [`out/webfonts/embedded-${index}.woff2`]: Buffer.from(data, 'base64') }),
  );
  const fonts = filesIn('out/webfonts').map((file) =>
    fontkit.create(readFileSync(`out/webfonts/${file}`)),
  );
  expect([embedded.length, rejectedByOts('out/webfonts')]).toEqual([3, []]);
  expect(new Set(fonts.map(({ postscriptName }) => postscriptName)).size).toBe(8);
  const tall = fonts.find(({ bbox, ascent }) => bbox.maxY > 1.2 * ascent);
  expect(tall['OS/2']).toMatchObject({ winAscent: tall.bbox.maxY, typoAscender: tall.ascent });
});
