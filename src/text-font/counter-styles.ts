const characterRange = (first: number, last: number): string =>
  String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, index) => first + index));

/** Where each script's ten digits start. */
const ZEROS = {
  'arabic-indic': 0x660,
  persian: 0x6f0,
  devanagari: 0x966,
  bengali: 0x9e6,
  gurmukhi: 0xa66,
  gujarati: 0xae6,
  oriya: 0xb66,
  tamil: 0xbe6,
  telugu: 0xc66,
  kannada: 0xce6,
  malayalam: 0xd66,
  thai: 0xe50,
  lao: 0xed0,
  tibetan: 0xf20,
  myanmar: 0x1040,
  'khmer|cambodian': 0x17e0,
  mongolian: 0x1810,
};

/** Every counter style falls back to these characters outside its range. */
export const DECIMAL = '0123456789-. ';

const NUMBERINGS: Record<string, string> = {
  'decimal(-leading-zero)?': '',
  'lower-roman': 'ivxlcdm',
  'upper-roman': 'IVXLCDM',
  'lower-(alpha|latin)': characterRange(0x61, 0x7a),
  'upper-(alpha|latin)': characterRange(0x41, 0x5a),
  'lower-greek': characterRange(0x3b1, 0x3c9),
  '(upper-)?armenian': characterRange(0x531, 0x554),
  'lower-armenian': characterRange(0x561, 0x584),
  georgian: characterRange(0x10d0, 0x10f5),
  hebrew: `${characterRange(0x5d0, 0x5ea)}׳`,
  'hiragana(-iroha)?': `${characterRange(0x3042, 0x3093)}、`,
  'katakana(-iroha)?': `${characterRange(0x30a2, 0x30f3)}、`,
  'cjk-earthly-branch': '子丑寅卯辰巳午未申酉戌亥、',
  'cjk-heavenly-stem': '甲乙丙丁戊己庚辛壬癸、',
  'cjk-(decimal|ideographic)|.*-(in)?formal':
    '〇零一二三四五六七八九十百千万萬壱弐参伍拾阡壹贰貳叁參肆陆陸柒捌玖佰仟负負영일이삼사오육칠팔구십백천만、,',
  ...Object.fromEntries(
    Object.entries(ZEROS).map(([name, zero]) => [name, characterRange(zero, zero + 9)]),
  ),
};

const BULLETS = new Map([
  ['disc', '• '],
  ['circle', '◦ '],
  ['square', '▪■ '],
  ['disclosure-open', '▾ '],
  ['disclosure-closed', '▸◂ '],
]);

/** The characters that a predefined counter style draws. Empty for any other word. */
export function counterCharacters(style: string): string {
  const name = style.toLowerCase();
  const found = Object.entries(NUMBERINGS).find(([names]) => new RegExp(`^(${names})$`).test(name));
  return found ? DECIMAL + found[1] : (BULLETS.get(name) ?? '');
}
