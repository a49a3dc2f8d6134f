// npm run build && node scripts/other-browsers.mjs [--browser WebKit] [--only 'Awesome 7'] [--sets FILE]
// Checks that every name of an icon set draws after `shrink` as with the vendor's stylesheet. The names
// reach the page at run time, so `shrink` cannot see them. FILE is JSON in the form of SETS below.
import assert from 'node:assert/strict';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { openSync } from 'fontkit';
import { createJiti } from 'jiti';
import postcss from 'postcss';
import { shrinkSite } from '../dist/index.js';
import { compareCells } from './compare-cells.mjs';
import { BROWSERS, openChromium } from './start-browsers.mjs';

const { startServer } = await createJiti(import.meta.url).import('../test/support/server.ts');

const FA_HELPERS = [
  'fa-fw',
  'fa-lg',
  'fa-2x',
  'fa-border',
  'fa-rotate-90',
  'fa-spin',
  'fa-stack-1x',
];

function fontAwesome(version, root) {
  const set = (files, styles) => ({
    title: `Font Awesome ${version}, ${files.join(' + ')}`,
    root,
    stylesheets: files.map((file) => `css/${file}.min.css`),
    fonts: ['webfonts'],
    prefix: 'fa-',
    styles,
    helpers: FA_HELPERS,
  });
  const long = version > 5 ? ['fa-solid', 'fa-regular', 'fa-brands'] : ['fas', 'far', 'fab'];
  return [
    set(['all'], long),
    set(['fontawesome', 'solid', 'brands'], ['fas', 'fab']),
    set(['all', 'v4-shims'], ['fa']),
  ];
}

/** Each name is drawn once for each of `styles`, the classes that choose a family and a weight. */
const SETS = [
  {
    title: 'Material Design Icons',
    root: '@mdi/font',
    stylesheets: ['css/materialdesignicons.min.css'],
    fonts: ['fonts'],
    prefix: 'mdi-',
    styles: ['mdi'],
    helpers: ['mdi-24px', 'mdi-spin', 'mdi-rotate-45', 'mdi-flip-h', 'mdi-dark mdi-inactive'],
  },
  {
    title: 'Bootstrap Icons',
    root: 'bootstrap-icons/font',
    stylesheets: ['bootstrap-icons.min.css'],
    fonts: ['fonts'],
    prefix: 'bi-',
    styles: ['bi', ''],
  },
  {
    title: 'Font Awesome 4',
    root: 'font-awesome',
    stylesheets: ['css/font-awesome.min.css'],
    fonts: ['fonts'],
    prefix: 'fa-',
    styles: ['fa'],
    helpers: FA_HELPERS,
  },
  ...fontAwesome(5, 'fa5'),
  ...fontAwesome(6, 'fa6'),
  ...fontAwesome(7, '@fortawesome/fontawesome-free'),
  {
    title: 'Material Icons, with the guard',
    root: 'material-icons/iconfont',
    stylesheets: ['filled.css'],
    fonts: ['material-icons.woff2'],
    styles: ['material-icons'],
    ligatures: ['home', 'rocket', 'pets', 'anchor', 'zoom_in'],
  },
];

const INHERITED = [
  'letter-spacing:3px',
  'word-spacing:9px',
  'text-transform:uppercase',
  'font-weight:bold',
  'font-style:italic',
  'direction:rtl',
  'line-height:1.5',
  'text-decoration:underline',
];

const pick = (list, count) =>
  list.filter((_, index) => index % Math.ceil(list.length / count) === 0);

const cell = (classes, inherited = '', text = '') =>
  `<div style="${inherited}"><i class="${classes}">${text}</i></div>`;

/** The classes to which the stylesheets give a character. */
function namesIn(texts, prefix) {
  const names = new Set();
  for (const text of texts)
    postcss.parse(text).walkDecls(/^(content|--fa)$/, ({ parent, value }) => {
      if (!/^["']/.test(value)) return;
      for (const selector of parent.selectors) {
        const name = /\.([\w-]+)(::?before)?$/.exec(selector)?.[1];
        if (name?.match(`^${prefix}`)) names.add(name);
      }
    });
  return [...names];
}

/** The cells to compare, by kind. The site has only those of `kept`. */
function cellsOf({ styles, helpers = [], prefix, ligatures }, texts) {
  if (ligatures) {
    const cells = ligatures.map((name) => cell(styles[0], '', name));
    return { kept: cells.slice(0, 1), names: cells.slice(1) };
  }
  const names = namesIn(texts, prefix);
  const kept = pick(names, 16);
  const inStyles = (list) => styles.flatMap((style) => list.map((name) => `${style} ${name}`));
  const samples = inStyles([...pick(kept, 2), ...pick(names.slice(7), 7)]);
  const misspelt = pick(names, 8).flatMap((name) => [`${name}q`, `${name}-menu`, `my-${name}`]);
  return {
    kept: inStyles(kept).map((classes) => cell(classes)),
    names: inStyles(names).map((classes) => cell(classes)),
    helpers: samples.flatMap((classes) => helpers.map((helper) => cell(`${classes} ${helper}`))),
    "an app's classes": samples.flatMap((classes) => [
      cell(`v-icon ${classes} md:w-1/2 [&_a]:p-0 isOpen`),
      cell(`\n\t${classes.split(' ').toReversed().join('\n\t')}\n`),
    ]),
    inherited: samples.flatMap((classes) => INHERITED.map((style) => cell(classes, style))),
    'right to left': samples.map(
      (classes) =>
        `<div dir="rtl"><i class="${classes} p-[1]"></i><i class="${classes}" style="color:silver"></i></div>`,
    ),
    // With text on the line: alone, a misspelt name gives an empty line a height.
    misspelt: inStyles(misspelt).map((classes) => `<div><i class="${classes}"></i>Ag</div>`),
    'no icon': [...misspelt, ...helpers].map((classes) => cell(classes, '', 'Ag')),
  };
}

const firstFamily = (value) => value.split(',')[0].replace(/["']/g, '').trim();

function facesIn(stylesheet) {
  const faces = [];
  postcss.parse(readFileSync(stylesheet, 'utf8')).walkAtRules('font-face', ({ nodes }) => {
    const valueOf = (name) => nodes.findLast(({ prop }) => prop === name)?.value ?? '';
    const file = [...valueOf('src').matchAll(/[^("']+\.(woff2?|ttf)\b/g)]
      .map(([path]) => join(dirname(stylesheet), path))
      .find((path) => existsSync(path));
    const family = firstFamily(valueOf('font-family'));
    faces.push({ family, weight: valueOf('font-weight'), font: openSync(file) });
  });
  return faces;
}

/** Then the original shows a box or a system font's letter, as for a brand in the solid style. */
function lacksGlyph(faces, { content, fontWeight, fontFamily }) {
  const family = faces.filter((face) => face.family === firstFamily(fontFamily));
  const exact = family.filter(({ weight }) => weight === fontWeight);
  const has = ({ font }) => font.hasGlyphForCodePoint(content.codePointAt(1));
  return content.startsWith('"') && !(exact.length > 0 ? exact : family).some(has);
}

async function buildSites(set, folder) {
  const before = join(folder, 'before');
  const after = join(folder, 'after');
  const root = resolve(import.meta.dirname, '../node_modules', set.root);
  for (const file of [...set.stylesheets, ...set.fonts])
    cpSync(join(root, file), join(before, file), { recursive: true });
  const textsIn = (site) => set.stylesheets.map((file) => readFileSync(join(site, file), 'utf8'));
  const cells = cellsOf(set, textsIn(before));
  const links = set.stylesheets.map((file) => `<link rel="stylesheet" href="${file}">`);
  const page = ['<!doctype html><meta charset="utf-8">', ...links, ...cells.kept];
  writeFileSync(join(before, 'index.html'), page.join('\n'));
  await shrinkSite(before, { outDir: after, guard: Boolean(set.ligatures) });

  const [cssBefore, cssAfter] = [before, after].map((site) =>
    textsIn(site).reduce((sum, text) => sum + gzipSync(text).length, 0),
  );
  const slices = readdirSync(after, { recursive: true })
    .filter((file) => /iconweld-slices.*\.woff2$/.test(file))
    .map((file) => statSync(join(after, file)).size);
  const mean = Math.round(slices.reduce((sum, size) => sum + size, 0) / (slices.length || 1));
  console.log(
    `${set.title}: CSS ${cssBefore} to ${cssAfter} B, ${slices.length} slices of ${mean} B`,
  );
  return { cells, faces: set.stylesheets.flatMap((file) => facesIn(join(before, file))) };
}

function report(browser, { cells, faces }, results) {
  const kinds = Object.entries(cells).flatMap(([kind, list]) => list.map(() => kind));
  const compared = results
    .map((result, index) => ({ ...result, kind: kinds[index] }))
    .filter(({ style }) => !style || !lacksGlyph(faces, style));
  const drawn = compared.filter(({ kind, inked }) => kind === 'names' && inked > 0);
  assert.ok(drawn.length > 0, 'The original draws no icon.');
  const faults = compared.filter(({ differs }) => differs);
  console.log(`  ${browser}: ${faults.length} of ${compared.length} differ`);
  for (const kind of new Set(faults.map((fault) => fault.kind))) {
    const list = faults.filter((fault) => fault.kind === kind);
    const worst = list.toSorted((a, b) => b.changed - a.changed);
    console.log(`    ${kind}: ${list.length}`);
    for (const { html, changed, boxes } of pick(worst, 4)) {
      const [was, is] = boxes.map((box) => box.map((size) => Number(size.toFixed(1))));
      console.log(`      ${html.replace(/\s/g, ' ')} ${changed} pixels, box ${was} to ${is}`);
    }
    process.exitCode = 1;
  }
}

const { values: options } = parseArgs({
  options: { browser: { type: 'string' }, only: { type: 'string' }, sets: { type: 'string' } },
});
const browsers = Object.entries({ Chromium: openChromium, ...BROWSERS }).filter(
  ([name]) => name === (options.browser ?? name),
);
assert.ok(browsers.length > 0, '--browser takes Chromium, Firefox or WebKit.');
const sets = (options.sets ? JSON.parse(readFileSync(options.sets, 'utf8')) : SETS).filter(
  ({ title }) => title.match(options.only ?? ''),
);
assert.ok(sets.length > 0, `No set's title matches ${options.only}.`);

const work = mkdtempSync(join(tmpdir(), 'iconweld-other-browsers-'));
const server = await startServer(work);
const tabs = new Map();
try {
  for (const [browser, open] of browsers) tabs.set(browser, await open('about:blank'));
  for (const [index, set] of sets.entries()) {
    const site = await buildSites(set, join(work, `${index}`));
    const urls = ['before', 'after'].map((folder) => `${server.url}${index}/${folder}/`);
    for (const [browser, tab] of tabs)
      report(browser, site, await compareCells(tab, ...urls, Object.values(site.cells).flat()));
  }
} finally {
  for (const tab of tabs.values()) await tab.stop();
  server.close();
  rmSync(work, { recursive: true, force: true });
}
