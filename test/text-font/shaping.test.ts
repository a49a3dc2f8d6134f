import { readFileSync } from 'node:fs';
import * as hb from 'harfbuzzjs';
import { subsetFontFile } from 'iconweld';
import { expect, test } from 'vitest';
import { decodeFont } from '../../src/font/decode.ts';
import { FontReader } from '../../src/font/reader.ts';
import { subsetSfnt } from '../../src/font/subset.ts';
import { shapedDifferently } from '../../src/text-font/shaping.ts';
import { installed, quiet } from '../support/project.ts';

const noto = (script) =>
  installed(`@fontsource/noto-sans-${script}/files/noto-sans-${script}-${script}-400-normal.woff`);
const whole = (script) => decodeFont(readFileSync(noto(script)), script);

function drawn(sfnt, text) {
  const font = new hb.Font(new hb.Face(new hb.Blob(sfnt)));
  const buffer = new hb.Buffer();
  buffer.addText(text);
  buffer.guessSegmentProperties();
  hb.shape(font, buffer);
  const positions = buffer.getGlyphPositions();
  return buffer
    .getGlyphInfos()
    .map(({ codepoint }, index) => [codepoint > 0, font.glyphToPath(codepoint), positions[index]]);
}

const WORDS = {
  thai: 'ทำ น้ำ',
  lao: 'ຄຳ ນ້ຳ',
  khmer: 'កើត ខ្មៅ រឿង',
  bengali: 'কোন নৌকা বড়',
  tamil: 'கொடு போ ஔவை',
  devanagari: 'क्षत्रिय \u095bरा र्\u200dय',
  malayalam: 'കൊച്ചി പോയി',
  kannada: 'ಕೋಟೆ ಕೀ',
  sinhala: 'කෝ ශ්\u200dරී',
  myanmar: 'မြန်မာ ဦး',
  arabic: 'السَّلَام ا\u0653خر',
  hebrew: 'שָׁלוֹם \ufb2a',
};

test.for(Object.entries(WORDS))('%s shapes as in the whole font', async ([script, words]) => {
  const original = await whole(script);
  // Each word alone, so that none brings the parts of another.
  for (const text of words.split(' ')) {
    const unicodes = [...text.normalize()].map((one) => one.codePointAt(0));
    for (const [given, shown] of [
      [{ text }, text],
      [{ unicodes }, text.normalize()],
    ]) {
      const { files, warnings } = await subsetFontFile(noto(script), {
        ...quiet,
        ...given,
        formats: ['ttf'],
      });
      expect(warnings).toEqual([]);
      expect(drawn(files[0].data, shown)).toEqual(drawn(original, shown));
      expect(files[0].data.length).toBeLessThan(original.length / 2);
    }
  }
});

test('the parts of a letter are in the unicode-range, and the check sees a subset without them', async () => {
  const { files } = await subsetFontFile(noto('thai'), { text: 'ทำ', css: true });
  expect(String(files[1].data)).toContain('U+E17,U+E32-E33,U+E4D');
  const reader = await FontReader.open(await whole('thai'));
  const bare = await FontReader.open(await subsetSfnt(reader, { codePoints: [0xe17, 0xe33] }));
  expect(shapedDifferently(reader, bare, ['ท', 'ทำ'], true)).toEqual(['ทำ']);
});
