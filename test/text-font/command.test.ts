import { existsSync, readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { subsetFontFile } from 'iconweld';
import { expect, test } from 'vitest';
import { filesIn, iconweld, installed, project, read, rejectedByOts } from '../support/project.ts';

const roboto = (name) => installed(`@fontsource/roboto/files/roboto-latin-${name}`);
const characters = (path) =>
  String.fromCodePoint(
    ...fontkit.create(readFileSync(path)).characterSet.filter((one) => one < 0xffff),
  );

test("font keeps the characters asked for, with the font's own face", () => {
  project({
    'site/a.html':
      '<p title="q" class="k">h&eacute;<script>w</script><input placeholder="j"><style>p::after{content:"\\21"}</style>',
  });
  const { stderr } = iconweld(
    'font',
    roboto('700-italic.woff'),
    '--text',
    '1234',
    '--unicodes',
    'U+41-43,U+4E2D',
    '--scan',
    'site/*.html',
    '--formats',
    'woff2,ttf',
    '--out',
    'fonts',
    '--css',
  );
  expect(stderr).toMatch(/lacks 1 character: 中 U\+4E2D/);
  expect(characters('fonts/roboto-latin-700-italic.ttf')).toBe('!1234ABChjé');
  expect(read('fonts/roboto-latin-700-italic.css')).toMatch(
    /"Roboto";\s+font-style: italic;\s+font-weight: 700;[^]*U\+21,U\+31-34,U\+41-43,U\+68,U\+6A,U\+E9;/,
  );
  expect(rejectedByOts('fonts')).toEqual([]);
});

test('subsetFontFile only converts when given no characters, and leaves other fonts alone', async () => {
  project();
  await subsetFontFile(roboto('400-normal.woff2'), { formats: ['ttf', 'woff'], outDir: 'fonts' });
  await subsetFontFile(installed('font-awesome/fonts/FontAwesome.otf'), {
    unicodes: [0xf015],
    formats: ['ttf', 'woff2'],
    outDir: 'fonts',
  });
  expect(filesIn('fonts').slice(1)).toEqual([
    'FontAwesome.otf',
    'FontAwesome.woff2',
    'roboto-latin-400-normal.ttf',
    'roboto-latin-400-normal.woff',
  ]);
  expect(characters('fonts/roboto-latin-400-normal.ttf')).toBe(
    characters(roboto('400-normal.woff')),
  );
  expect(rejectedByOts('fonts')).toEqual([]);
  await expect(
    subsetFontFile('fonts/FontAwesome.otf', { text: '\uf015', formats: ['ttf'], outDir: 'fonts' }),
  ).rejects.toThrow('would replace');
  await expect(
    subsetFontFile(roboto('400-normal.woff'), { unicodes: 'U+7E-20', outDir: 'none' }),
  ).rejects.toThrow('"unicodes"');
  expect(existsSync('none')).toBe(false);
});
