import { expect, test } from 'vitest';
import { readStylesheet, usableUrls } from '../../../src/site/css/stylesheet.ts';
import { vendorRulesOf } from '../../../src/core/emit/stylesheets/vendor-rules.ts';
import { withoutUnusedRules } from '../../../src/shrink/edit/prune.ts';
import { applyEdits } from '../../../src/base/text/edits.ts';
import { newPage } from '../../support/browser.ts';

const face = (src) => `@font-face{font-family:f;${src}}`;
const A = '.a{content:"a"}';
const B = '.b{content:"b"}';
const FACE = face('src:url(a)');
const SLIPS = [
  ...'} ; ) ] ( [ { " \' /* <!-- --> @x; @x{ @media{ .x{ url( .x{y:url(a"b)} .x{y:url(/*)}'.split(
    ' ',
  ),
  '"\n',
  '.x{y:"\n}',
  '.x{y:"\\\n}"}',
  '.x{y:(})}',
  '.x{--y:{};}',
  '@media all{}}',
  '@media all{;',
];
const SHEETS = [
  ...SLIPS.flatMap((slip) => [`${A}${slip}${B}${FACE}`, `${slip}${FACE}${A}${B}`]),
  '.a{content:"a"',
  '.a{content:"a',
  '.a{content:"a"/* b',
  '.a,{content:"a"}',
  '.a{*zoom:1;content:"a"}',
  '.a{color:red content:"a"}',
  '.a{content:"a" color:red}',
  '.a{b:hover{content:"b"}content:"a"}',
  '@font-face{font-family:f;src:url(a)',
  '@font-face x{font-family:f;src:url(a)}',
  '@font-face{src:url(a)}',
  '@import "a";',
  `${A}@import "a";`,
  '@layer x;@IMPORT URL(a/b)',
  '@x{}@import/**/"a";',
  '@media all{@import "a";}',
  ...[
    'src:URL(a/b.woff2)',
    'src:url(a b)',
    'src:url(a\\ b)',
    'src:url( a ) /* , url(b) */',
    'src:url(a)!important',
    'src:url(a) font-weight:400',
    'font-weight:400 src:url(a)',
    'x{}src:url(a)',
    'src:url(a),,url(b),',
    'src:url(a) url(b),url(c)',
    'src:"a",url(b)',
    'src:url(a);src:local(b)',
    'src:url(a);src:url(b) format("eot")',
    ...[
      '"otf"',
      '"ttf"',
      '"svg"',
      '"WOFF2"',
      'woff',
      '"woff2-variations"',
      '"collection"',
      '"woff","truetype"',
      '""',
      '',
    ].map((format) => `src:url(a) format(${format}),url(b)`),
    ...['variations', 'color-COLRv1,palettes', 'color-SVG', 'incremental', 'x'].map(
      (tech) => `src:url(a) format(woff2) tech(${tech}),url(b)`,
    ),
  ].map(face),
];

function inBrowser(css) {
  const style = document.head.appendChild(document.createElement('style'));
  style.textContent = css;
  const all = (rules = []) => [...rules].flatMap((rule) => [rule, ...all(rule.cssRules)]);
  const rules = all(style.sheet.cssRules);
  style.remove();
  return {
    imports: rules.flatMap((rule) => rule.href ?? []),
    faces: rules
      .filter((rule) => rule instanceof CSSFontFaceRule && rule.style.fontFamily && rule.style.src)
      .map((rule) => Array.from(rule.style.src.matchAll(/url\("(.*?)"\)/g), ([, url]) => url)),
    shown: rules.flatMap((rule) => rule.style?.content?.slice(1, -1) || []).toSorted(),
  };
}

test('a stylesheet holds what Chromium finds in it', async () => {
  const page = await newPage();
  for (const css of SHEETS) {
    const { imports, faces, rules } = readStylesheet(css);
    expect
      .soft(
        {
          imports: imports.map(({ url }) => url),
          faces: faces.map((one) => usableUrls(one).map(({ url }) => url)),
          shown: rules
            .flatMap(({ declarations }) => declarations.flatMap(({ parts }) => parts.strings))
            .toSorted(),
        },
        css,
      )
      .toEqual(await page.evaluate(inBrowser, css));
  }
});

test.each([
  ['.a{content:attr(x, "settings")}', '.a', 'content', ['settings']],
  ['@counter-style x{symbols:done \\e900  "a"}', '*', 'symbols', ['a', 'done', '\ue900']],
  ['@property --x{syntax:"*";initial-value:"delete"}', '*', '--x', ['delete']],
])('%s can show its texts', (css, selector, property, strings) => {
  expect(readStylesheet(css).rules).toMatchObject([
    { selectors: [{ text: selector }], declarations: [{ property, parts: { strings } }] },
  ]);
});

test.each([
  [`${A}}${B}${B}`, `}${B}${B}`],
  [`${B}.a{content:"a`, B],
  ['.a:before,.b:before{content:"a"}', '.b:before{content:"a"}'],
  ['.a:befor,.b{content:"a"}'],
  [`${A}@import "late.css";`],
])('pruning %s brings nothing to life', (css, pruned = css) => {
  const edits = withoutUnusedRules(readStylesheet(css), (name) => name === 'a');
  expect(applyEdits(css, edits)).toBe(pruned);
});

test('a face ends before an open comment, and none ends in an open value', () => {
  const css = '@font-face{font-family:f;src:url(a)';
  expect(readStylesheet(`${css} /* b`).faces[0].descriptors[1].end).toBe(css.length);
  expect(readStylesheet(`${css} format("woff`).faces).toEqual([]);
});

test('no depth of brackets is too much', () => {
  for (const opening of ['a{', '@media all{', '('])
    expect(readStylesheet(A + opening.repeat(50_000)).rules).toHaveLength(1);
});

test.each([
  [`${A}}${B}`, A],
  [`${A}.b{content:"b";color:rgb(0`, A + B],
  [`@media all{${A}/* open`, `@media all{${A}}`],
  [`${face('src:url(a) format("otf")')}${A}@import "//open`, A],
])('a copy of %s leaves nothing open for the rules that follow it', (css, copy) => {
  for (const form of ['expanded', 'min'])
    expect(
      vendorRulesOf(readStylesheet(css), [], () => undefined)
        .map((rule) => rule[form])
        .join(''),
    ).toBe(copy);
});
