import { readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { subsetFontFile } from 'iconweld';
import { expect, test } from 'vitest';
import { ByteWriter, tag } from '../../src/font/binary.ts';
import { decodeFont } from '../../src/font/decode.ts';
import { readSfnt, writeSfnt } from '../../src/font/sfnt.ts';
import { installed, project, quiet } from '../support/project.ts';

const roboto = (weight) =>
  decodeFont(
    readFileSync(installed(`@fontsource/roboto/files/roboto-latin-${weight}-normal.woff`)),
    'a',
  );

function collection(fonts) {
  let start = 12 + 4 * fonts.length;
  const header = new ByteWriter().append(tag('ttcf')).u32(0x10000).u32(fonts.length);
  for (const font of fonts) {
    header.u32(start);
    for (let at = 20; at < 12 + 16 * font.readUInt16BE(4); at += 16)
      font.writeUInt32BE(font.readUInt32BE(at) + start, at);
    start += font.length;
  }
  return Buffer.concat([header.toBuffer(), ...fonts]);
}

test('a collection lists its faces, and gives one by number or name', async () => {
  project({ 'a.ttc': collection([await roboto(400), await roboto(700)]) }, []);
  await expect(subsetFontFile('a.ttc')).rejects.toThrow(/--face.*0 \(Roboto.*1 \(Roboto Bold\)\.$/);
  await expect(subsetFontFile('a.ttc', { face: 2 })).rejects.toThrow('no face "2"');
  for (const face of [1, '1', 'roboto bold']) {
    const [{ name, data }] = (await subsetFontFile('a.ttc', { face, text: 'a' })).files;
    expect([name, fontkit.create(data)['OS/2'].usWeightClass]).toEqual(['Roboto-Bold.woff2', 700]);
  }
});

test('a bitmap font converts, and is refused where it would be blank', async () => {
  const tables = readSfnt(await roboto(400));
  for (const name of ['glyf', 'loca']) tables.delete(name);
  const header = Buffer.from([0, 3, 0, 0, 0, 0, 0, 0]);
  const font = writeSfnt(tables.set('CBDT', header).set('CBLC', header));
  project({ 'a.ttf': font }, []);
  const [{ data }] = (await subsetFontFile('a.ttf')).files;
  expect(readSfnt(await decodeFont(data, 'b', { allowsBitmaps: true })).get('CBDT')).toEqual(
    header,
  );
  await expect(subsetFontFile('a.ttf', { text: 'a' })).rejects.toThrow('Convert it whole');
  await expect(subsetFontFile('a.ttf', { formats: ['svg'] })).rejects.toThrow('only bitmaps');
  await expect(decodeFont(font, 'a.ttf')).rejects.toThrow('bitmaps and no outlines');
});

test('ttf of a CFF font says why it is an .otf', async () => {
  const { warnings } = await subsetFontFile(installed('font-awesome/fonts/FontAwesome.otf'), {
    ...quiet,
    formats: ['ttf'],
  });
  expect(warnings).toEqual([expect.stringMatching(/CFF outlines.*\.otf.*iconweld build/)]);
});

test('a slnt axis gives a range of font-style', async () => {
  const fvar = new ByteWriter().u16s([1, 0, 16, 2, 1, 20, 0, 8]).append(tag('slnt'));
  fvar.u16s([0x10000 - 10, 0, 0, 0, 0, 0, 0, 256]);
  project({ 'a.ttf': writeSfnt(readSfnt(await roboto(400)).set('fvar', fvar.toBuffer())) }, []);
  const { files } = await subsetFontFile('a.ttf', { formats: ['ttf'], css: true });
  expect(String(files[1].data)).toContain('font-style: oblique 0deg 10deg;');
});
