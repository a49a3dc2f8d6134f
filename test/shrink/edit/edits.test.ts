import fc from 'fast-check';
import { parse } from 'postcss';
import { expect, test } from 'vitest';
import { readStylesheet } from '../../../src/site/css/stylesheet.ts';
import { withoutAdditions } from '../../../src/shrink/edit/additions.ts';
import { FacePlanner } from '../../../src/shrink/cut/faces.ts';
import { FaceWriter } from '../../../src/shrink/edit/faces.ts';
import { recorded, withoutUnusedRules, withPrunedRules } from '../../../src/shrink/edit/prune.ts';
import { applyEdits } from '../../../src/base/text/edits.ts';
import { isLink, readPage } from '../../../src/site/page.ts';
import { parseRanges } from '../../../src/site/css/unicode-range.ts';

const space = fc.constantFrom('', ' ', '\n  ', '\r\n\t', ' /* é } ; */ ');
const quote = fc.constantFrom('', '"', "'");
const NAMES = ['a', 'b', 'c', 'd', 'e'];
const iconRule = fc
  .tuple(fc.uniqueArray(fc.constantFrom(...NAMES), { minLength: 1 }), space, fc.boolean())
  .map(([names, gap, isInMedia]) => {
    const rule = `${names.map((name) => `.i-${name}:before`).join(`,${gap}`)}{${gap}content:"\\e000"}`;
    return gap + (isInMedia ? `@media print{${rule}}` : rule);
  });
const otherRule = fc.constantFrom(
  '/*! © */',
  '.x{color:red}',
  '\r\n.y::after{content:"}"}',
  '@layer z;',
);
const rules = fc.array(fc.oneof(iconRule, otherRule)).map((some) => some.join(''));
const fontFace = fc
  .tuple(
    quote.chain((mark) =>
      fc.shuffledSubarray(
        [
          'font-family:"I"',
          `SRC: local(I), url(${mark}../f/i.woff2?v=1#x${mark})`,
          'font-weight : 900',
        ],
        { minLength: 3 },
      ),
    ),
    space,
    fc.constantFrom('', ';'),
  )
  .map(([descriptors, gap, end]) => `@font-face{${gap}${descriptors.join(`;${gap}`)}${end}${gap}}`);

const selectorsOf = (css) => {
  const all = [];
  parse(css).walkRules(
    (rule) => void all.push(...rule.selectors.map((one) => one.replace(/\/\*.*\*\//, '').trim())),
  );
  return all;
};
const descriptorsOf = (face) =>
  Object.fromEntries(face.descriptors.map(({ name, value }) => [name, value]));
const covers = (range, codePoint) =>
  parseRanges(range).some(([first, last]) => codePoint >= first && codePoint <= last);

test('in any stylesheet, the subset gets a face of its own, and taking that out gives the same text', () => {
  const codePoints = fc.uniqueArray(fc.integer({ min: 0xe000, max: 0xe040 }), { minLength: 2 });
  fc.assert(
    fc.property(rules, fontFace, rules, codePoints, (before, written, after, all) => {
      const text = before + written + after;
      const css = readStylesheet(text);
      const [face] = css.faces;
      const font = {
        letters: new Set(),
        inventory: { glyphs: new Map([0x20, ...all].map((one) => [one, 1])) },
      };
      const icon = { face, url: face.sources[1].url, path: 'f/i.woff2', font, sheet: { text } };
      const cutFont = {
        faces: [icon],
        subset: { codePoints: all.slice(0, 1) },
        woff2: Buffer.from('x'),
        fallback: { slices: [] },
      };
      const uses = { symbols: new Set(), families: new Set() };
      const faces = new FacePlanner({}, uses).facesOf(icon, cutFont);
      const writer = new FaceWriter(icon, cutFont, { mayGoStale: false, isInline: false });
      const edited = applyEdits(text, writer.edits(faces));

      const [whole, cut] = readStylesheet(edited).faces.map(descriptorsOf);
      const range = expect.any(String);
      expect(whole).toEqual({ ...descriptorsOf(face), 'unicode-range': range });
      expect(cut).toEqual({
        ...whole,
        src: expect.stringMatching(
          /^local\(I\),url\((["']?)\.\.\/f\/i\.iw-\w{8}\.woff2\?v=1\1\) format/,
        ),
        'unicode-range': range,
      });
      expect([0x20, ...all].filter((one) => covers(whole['unicode-range'], one))).toEqual(all);
      expect([0x20, ...all].filter((one) => covers(cut['unicode-range'], one))).toEqual([
        0x20,
        all[0],
      ]);
      expect(selectorsOf(edited)).toEqual(selectorsOf(text));
      expect(applyEdits(edited, withoutAdditions(edited))).toBe(text);
    }),
  );
});

test('pruning drops just the unused selectors, and can be undone after an edit at either end', () => {
  fc.assert(
    fc.property(rules, fc.subarray(NAMES), otherRule, (text, unused, added) => {
      const isUnused = (name) => unused.some((one) => name.includes(`i-${one}`));
      const record = new Map();
      const edits = withoutUnusedRules(readStylesheet(text), isUnused);
      const pruned = applyEdits(text, recorded(text, edits, record));
      expect(selectorsOf(pruned)).toEqual(selectorsOf(text).filter((one) => !isUnused(one)));
      const changed = added + pruned + added;
      expect(applyEdits(changed, withPrunedRules(changed, record))).toBe(added + text + added);
    }),
  );
});

test("a link's attributes and a style's text are found where they are written", () => {
  fc.assert(
    fc.property(
      quote,
      fc.constantFrom('=', ' = '),
      fc.constantFrom('>', ' />', '\r\n>'),
      fc.string(),
      (mark, equals, end, text) => {
        const lead = `<!-- <link href=no> --><p>😀${text.replaceAll('<', '')}</p>`;
        const html = `${lead}<LINK rel=preload HREF${equals}${mark}a.woff2?b&amp;c${mark}${end}<STYLE>a>b{}</STYLE>`;
        const { heads } = readPage(html);
        const spans = heads.map((head) => (isLink(head) ? head.attributes.get('href') : head));
        expect(spans.map((span) => html.slice(span.start, span.end))).toEqual([
          'a.woff2?b&amp;c',
          'a>b{}',
        ]);
        expect(spans[0].value).toBe('a.woff2?b&c');
      },
    ),
  );
});
