// Where named slices replace a set's rules, and where those stay.
import { readFileSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { passes, slicesByPrefix, testsFor } from '../../../src/shrink/cut/named/prefix-tree.ts';
import { specificityOf } from '../../../src/site/css/selectors.ts';
import { filesIn, iconweld, installed, read, snapshot, write } from '../../support/project.ts';
import { page, shrink, site } from '../../support/shrink.ts';
import { sri } from '../../support/small-site.ts';

const FONT = readFileSync(installed('fa5/webfonts/fa-brands-400.woff2'));
const OTHER_FONT = readFileSync(installed('oldest-fa/webfonts/fa-brands-400.woff2'));
const BRANDS = [...read(installed('fa5/less/_variables.less')).matchAll(/var-(\S+): "(.*)"/g)];
const icons = JSON.parse(read(installed('fa6/metadata/icon-families.json')));
const rulesOf = (ruleOf) =>
  BRANDS.filter(([, name]) => icons[name]?.svgs.classic.brands)
    .map(([, name, text]) => ruleOf(name, text))
    .join('');
const RULES = rulesOf((name, text) => `.i-${name}::before{content:"${text}"}`);
const FACE = '@font-face{font-family:Icons;src:url(a.woff2)}';
const BASE = '.i{font-family:Icons}';
const link = (href) => `<link rel="stylesheet" href="${href}">`;

function brands(files = {}, head = link('a.css')) {
  site({
    'index.html': page(`${head}<i class="i i-github"></i>`),
    'a.woff2': FONT,
    'a.css': FACE + BASE + RULES,
    ...files,
  });
}
const sliced = (options) => shrink({ slices: true, ...options });
const hasRule = (name, file = 'a.css') => read(`site/${file}`).includes(`.i-${name}::before`);

test.for([
  ['offline', { 'sw.js': 'precacheAndRoute([{url:"a.css",revision:"1"}])' }],
  ['two-layers', { 'a.css': `${FACE + BASE + RULES + RULES.replaceAll('before', 'after')}` }],
  [
    'family',
    {
      'b.woff2': OTHER_FONT,
      'a.css': `${FACE}@font-face{font-family:Old;src:url(b.woff2)}.i{font-family:Old,Icons}${RULES}`,
    },
  ],
])('the rules stay, and the summary says why: %s', ([code, files]) => {
  brands(files);
  expect(JSON.parse(iconweld('shrink', 'site', '--json').stdout).keptRules).toEqual([
    { code, file: 'a.css', prefix: 'i-' },
  ]);
  expect(iconweld('shrink', 'site').stdout).toContain('unused i-* icons stay in a.css, because');
  expect(hasRule('apple')).toBe(true);
  // Slices by code point stand behind them.
  expect(read('site/a.css')).toMatch(/iw-slice[^}]*unicode-range:U\+[EF]/);
});

test('the summary says nothing of the rules of a font that no visitor seems to get', () => {
  brands({
    'a.css': `${FACE + BASE + RULES + RULES.replaceAll('before', 'after')}`,
    'index.html': page('<link rel="stylesheet" href="a.css"><p>See i-github.</p>'),
  });
  expect(JSON.parse(iconweld('shrink', 'site', '--json').stdout)).toMatchObject({
    fonts: [{ used: false }],
    keptRules: [],
  });
});

test('an icon with a rule of its own keeps the vendor’s too, and one kind of slice is enough', async () => {
  const own = '.dark .i-apple::before{content:none}.i-android::before{content:"\\f179"}';
  brands({ 'b.css': own }, link('a.css') + link('b.css'));
  await sliced();
  const kept = ['github', 'apple', 'android', 'linux'].filter((name) => hasRule(name));
  expect(kept).toEqual(['github', 'apple', 'android']);
  expect(read('site/a.css')).not.toMatch(/iw-slice[^}]*unicode-range:U\+[EF]/);
});

test('no class of the site that is no icon chooses a slice, however many there are', async () => {
  const boxes = Array.from({ length: 200 }, (_, index) => `<p class="i-apple-box${index}"></p>`);
  brands({ 'boxes.html': page(link('a.css') + boxes.join('')) });
  await sliced();
  expect(hasRule('apple')).toBe(false);
  const tests = [...read('site/a.css').matchAll(/\[class\*=(i-[\w-]+)\]/g)].map(([, text]) => text);
  expect(tests).not.toEqual([]);
  expect(tests.filter((text) => 'i-apple-box199'.includes(text))).toEqual([]);
});

test('the rules go from a <style> too, and come back byte for byte', async () => {
  brands({ 'a.css': '' }, `<style>${FACE + BASE + RULES}</style>`);
  const original = snapshot('site');
  await sliced();
  expect(hasRule('linux', 'index.html')).toBe(false);
  expect(await sliced()).toMatchObject({ written: [], removed: [] });
  await shrink({ undo: true });
  expect(snapshot('site')).toEqual(original);
});

test.for([
  ['its record is lost', () => rmSync('site/.iconweld-pruned.json')],
  ['a script has its hash', () => write({ 'site/a.js': `"${sri('sha384', read('site/b.css'))}"` })],
])('a stylesheet stays as it is, with the faces of its slices, where %s', async ([, change]) => {
  brands({ 'a.css': FACE, 'b.css': BASE + RULES }, link('a.css') + link('b.css'));
  await sliced();
  expect(hasRule('linux', 'b.css')).toBe(false);
  change();
  const before = snapshot('site');
  for (const options of [{}, { undo: true }]) {
    expect((await sliced(options)).leftAlone).not.toEqual([]);
    expect(snapshot('site')).toEqual(before);
  }
});

test('the tags that an earlier release had users paste lead to files', async () => {
  brands();
  const tags = `<script defer src="/iconweld-guard.js"></script><noscript>${link('/a.iw-0123abcd.css')}</noscript>`;
  write({ 'views/head.ejs': tags });
  const original = snapshot('site');
  await shrink({ scan: ['views/*'] });
  expect(filesIn('site')).toEqual(
    expect.arrayContaining(['a.iw-0123abcd.css', 'iconweld-guard.js']),
  );
  await shrink({ undo: true });
  expect(snapshot('site')).toEqual(original);
});

test('the last slice whose tests a name passes is its own, and no other class passes any', () => {
  const name = fc.stringMatching(/^[ab-]{1,6}$/).map((rest) => `x-${rest}`);
  const property = fc.property(
    fc.uniqueArray(name, { minLength: 2, maxLength: 60 }),
    fc.integer({ min: 1, max: 12 }),
    fc.nat(5),
    (all, capacity, helpers) => {
      const others = all.slice(1, helpers);
      const names = all.filter((one) => !others.includes(one));
      const slices = slicesByPrefix('x-', names, capacity);
      const tests = slices.map((slice) => slice.flatMap((branch) => testsFor(branch, others)));
      const sliceOf = (one) => tests.findLastIndex((some) => some.some((it) => passes(one, it)));
      const namesIn = (index) => slices[index].flatMap((branch) => branch.names);
      for (const one of names) expect(namesIn(sliceOf(one))).toContain(one);
      for (const index of slices.keys())
        expect(namesIn(index).length).toBeLessThanOrEqual(capacity);
      expect(others.map(sliceOf)).toEqual(others.map(() => -1));
    },
  );
  fc.assert(property, { seed: 31, numRuns: 300 });
});

test.for([
  ['.a::before', '[class*=a]:before', 0],
  ['i.a::before', '.a::before', 1],
  ['#a::before', '.a.b.c::before', 1],
  [':where(#a)::before', '.a::before', -1],
  [':is(.a, #b)::before', '.a.b::before', 1],
])('the specificity of %s against %s is %i', ([a, b, sign]) => {
  expect(Math.sign(specificityOf(a) - specificityOf(b))).toBe(sign);
});
