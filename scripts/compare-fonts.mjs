// npm run build && node scripts/compare-fonts.mjs FONT CSS BASE_CLASS [FONT CSS BASE_CLASS ...]
// Holds the `font` provider against what Chromium makes of each font's own stylesheet.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import * as fontkit from 'fontkit';
import { createJiti } from 'jiti';
import { FontProvider, subsetIconfont } from '../dist/index.js';

const jiti = createJiti(import.meta.url);
const { closeBrowser, link, show } = await jiti.import('../test/support/browser.ts');
const { wrongGlyphs } = await jiti.import('../test/support/pixels.ts');
const { project, quiet, read, removeProjects } = await jiti.import('../test/support/project.ts');

const SAMPLE = 40;

/** Runs in the page. The first character that each class shows beside the base class. */
function shownByClass([classes, base]) {
  const elements = classes.map((name) => {
    const element = document.body.appendChild(document.createElement('i'));
    return Object.assign(element, { className: `${base} ${name}` });
  });
  return elements.map((element, at) => {
    const { content } = getComputedStyle(element, '::before');
    return [classes[at], /^"[^ "]/.test(content) ? content.codePointAt(1) : 0];
  });
}

async function compare(file, css, base) {
  const classes = [...new Set(read(css).match(/(?<=\.)[a-z][\w-]*/gi))];
  const page = await show(`${link(css)}<body hidden>`);
  const font = fontkit.create(readFileSync(file.replace(/\.svg$/, '.ttf')));
  const shown = (await page.evaluate(shownByClass, [classes, base])).filter(
    ([, codePoint]) => codePoint > 0 && font.hasGlyphForCodePoint(codePoint),
  );
  await page.close();

  const context = { cwd: '.', warn() {}, watch() {}, cached: (_, compute) => compute() };
  const catalogue = await new FontProvider([], { file, css }).open(context);
  const nameOf = (name) => name.replace(new RegExp(`^${catalogue.prefix}[-_]+`), '');
  const misread = shown.filter(([name, code]) => catalogue.find(nameOf(name))?.codePoint !== code);
  const right = shown.filter((entry) => !misread.includes(entry)).map(([name]) => name);
  const sample = right.filter((_, at) => at % Math.ceil(right.length / SAMPLE) === 0);

  const { icons, warnings } = await subsetIconfont(
    [new FontProvider(sample.map(nameOf), { file, css })],
    'out',
    { ...quiet, prefix: 'new', fontName: 'New', writeOutFiles: ['css', 'webfonts'] },
  );
  const builtNames = new Map(
    Object.entries(icons).map(([name, icon]) => [icon.originalName, name]),
  );
  const cases = sample.map((name) => ({
    label: name,
    expected: `<i class="${base} ${name}"></i>`,
    actual: `<i class="new new-${builtNames.get(nameOf(name))}"></i>`,
  }));
  const faults = await wrongGlyphs(link(css), link('out/css/all.css'), cases);
  console.log(
    `${file}: ${misread.length} of ${shown.length} classes misread, ${faults.length} of ${cases.length} drawings differ`,
  );
  for (const line of [...misread.slice(0, 10).map(([name]) => name), ...faults, ...warnings])
    console.log(`  ${line}`);
  if (misread.length + faults.length > 0) process.exitCode = 1;
}

const args = process.argv.slice(2).map((arg, at) => (at % 3 < 2 ? resolve(arg) : arg));
try {
  while (args.length > 0) {
    project({}, []);
    await compare(...args.splice(0, 3));
  }
} finally {
  await closeBrowser();
  removeProjects();
}
