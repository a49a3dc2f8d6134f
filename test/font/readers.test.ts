// Next reads fonts with fontkit, and many tools with opentype.js. HarfBuzz tells what is right.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as fontkit from 'fontkit';
import {
  BiProvider,
  FaFreeProvider,
  MiProvider,
  shrinkSite,
  subsetFontFile,
  subsetIconfont,
} from 'iconweld';
import { expect, test } from 'vitest';
import { decodeFont } from '../../src/font/decode.ts';
import { FontReader } from '../../src/font/reader.ts';
import { filesIn, installed, project, quiet } from '../support/project.ts';

const opentype = createRequire(import.meta.url)('opentype.js');
const formats = ['woff2', 'woff', 'ttf'];
const vendor = (path) => readFileSync(installed(path));
const box = (x1, y1, x2, y2) => [x1, y1, x2, y2].map((value) => Math.round(value) + 0);

const WRITERS = {
  build: () =>
    subsetIconfont([new FaFreeProvider(['clock', 'i', 'wifi'])], 'out', { ...quiet, formats }),
  'a merged build': () =>
    subsetIconfont([new BiProvider(['gem']), new MiProvider(['home'])], 'out', {
      ...quiet,
      formats,
      merge: true,
      ligatures: true,
    }),
  font: () =>
    subsetFontFile(installed('@fontsource/roboto/files/roboto-latin-400-normal.woff2'), {
      text: 'Wié fj',
      formats,
      outDir: 'out',
    }),
  // The two readers disagree on a few of the vendor's own glyphs, which slices would have.
  shrink: () => shrinkSite('site', { ...quiet, outDir: 'out', slices: false }),
};

test.for(Object.keys(WRITERS))('fontkit and opentype.js read the fonts of %s', async (writer) => {
  project({
    'site/index.html':
      '<!doctype html><link rel=stylesheet href=a.css><i class=a></i><i class=b></i>',
    'site/a.css': `@font-face{font-family:A;src:url(a.woff2)}@font-face{font-family:B;src:url(b.woff2)}
      .a::before{font-family:A;content:"\\f015\\f002"}.b::before{font-family:B;content:"\\f015\\f002"}`,
    'site/a.woff2': vendor('font-awesome/fonts/fontawesome-webfont.woff2'),
    'site/b.woff2': vendor('@fortawesome/fontawesome-free/webfonts/fa-solid-900.woff2'),
  });
  await WRITERS[writer]();
  const files = filesIn('out').filter(
    (file) => /\.(woff2?|ttf)$/.test(file) && !/^[ab]\.woff2/.test(file),
  );
  expect(files.length).toBeGreaterThan(1);
  for (const file of files) {
    const bytes = readFileSync(`out/${file}`);
    const sfnt = await decodeFont(bytes, file);
    const truth = await FontReader.open(sfnt);
    const kit = fontkit.create(bytes);
    // It has no WOFF2 decoder.
    const other = opentype.parse(new Uint8Array(file.endsWith('2') ? sfnt : bytes).buffer);
    for (const codePoint of truth.codePoints()) {
      const { advance, path } = truth.rawGlyph(truth.glyphAt(codePoint));
      const a = kit.glyphForCodePoint(codePoint);
      const b = other.charToGlyph(String.fromCodePoint(codePoint));
      expect([file, a.advanceWidth, b.advanceWidth]).toEqual([file, advance, advance]);
      if (!path) continue;
      const { minX, minY, maxX, maxY } = a.path.bbox;
      const { x1, y1, x2, y2 } = b.getBoundingBox();
      expect(maxX).toBeGreaterThan(minX);
      expect(box(minX, minY, maxX, maxY)).toEqual(box(x1, y1, x2, y2));
    }
  }
});
