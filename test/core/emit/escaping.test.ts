import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { parseXml } from '@rgrove/parse-xml';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { build } from 'iconweld';
import less from 'less';
import * as sass from 'sass';
import { expect, test } from 'vitest';
import { parse } from 'vue/compiler-sfc';
import { fileUrl, newPage } from '../../support/browser.ts';
import { filesIn, project, quiet, read, readJson } from '../../support/project.ts';

const PIECES = [
  '"',
  "'",
  '`',
  '\\',
  '\n',
  '\r',
  '\u2028',
  ' ',
  '</script>',
  '</style>',
  '<!--',
  '*/',
  '#{1}',
  '@{a}',
  '${a}',
  '{{a}}',
  '$&',
  '&amp;',
  ')',
  '}',
  ';',
  '%',
  '?',
  '#',
  'é',
  '😀',
  '0',
  'class',
  'IW_SRC',
  '__proto__',
];
const text = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 })
  .map((pieces) => pieces.join(''));
const OUTPUTS =
  'webfonts css scss licenses web metadata ts json react vue module less sprite cpp python dart'.split(
    ' ',
  );

test("a user's text stays text in every output", async () => {
  project();
  const page = await newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error));
  /** What Chromium makes of a stylesheet: its number of rules, and its family. */
  const understood = (css, family) =>
    page.evaluate(
      ([source, wanted]) => {
        const sheet = new CSSStyleSheet();
        sheet.replaceSync(source);
        const face = [...sheet.cssRules].find((rule) => rule instanceof CSSFontFaceRule);
        document.body.style.fontFamily = `"${CSS.escape(wanted)}"`;
        return [
          sheet.cssRules.length,
          face.style.fontFamily === document.body.style.fontFamily,
          face.style.src.match(/url\("/g).length,
        ];
      },
      [css, family],
    );

  const property = fc.asyncProperty(text, text, text, text, async (family, file, url, name) => {
    rmSync('out', { recursive: true, force: true });
    const fontName = `a${family}`;
    const fontFileName = `f${file.replace(/[\p{Cc}/\\:*?"<>|]/gu, '')}`;
    const sources = [{ provider: 'bi', icons: ['gem'], rename: { gem: `n${name}` } }];
    const { icons } = await build({
      ...quiet,
      outDir: 'out',
      merge: true,
      fontName,
      fontFileName,
      fontsUrl: `/${url}`,
      cssChoices: ['data-attribute'],
      writeOutFiles: OUTPUTS,
      sources,
    });
    const [safe] = Object.keys(icons);
    const path = (extension) =>
      `out/${filesIn('out').find((one) => one.endsWith(extension) && !/^\.|^metadata/.test(one))}`;

    await page.goto(fileUrl('out/index.html'));
    expect([await page.textContent('h1'), await page.textContent('._name'), faults]).toEqual([
      fontName,
      safe,
      [],
    ]);
    const sheets = [
      read('out/css/all.css'),
      read('out/css/all.min.css'),
      sass.compile('out/scss/all.scss').css,
      (await less.render(read('out/less/all.less'))).css,
    ];
    for (const css of sheets) expect(await understood(css, fontName)).toEqual([8, true, 2]);

    expect([
      Object.keys(readJson('out/metadata.json')),
      Object.keys(readJson(path('.json'))),
    ]).toEqual([[safe], [safe]]);
    expect(
      parseXml(read('out/sprite.svg')).root.children.find((child) => child.name).attributes.id,
    ).toBe(`si-${safe}`);
    const vue = parse(read('out/Icon.vue'));
    expect(vue.errors).toEqual([]);
    for (const code of [read(path('.ts')), read('out/Icon.tsx'), vue.descriptor.script.content])
      transformSync(code, { loader: 'tsx' });
    for (const stem of ['index', 'react', 'vue']) {
      transformSync(read(`out/${stem}.js`));
      transformSync(read(`out/${stem}.d.ts`), { loader: 'ts' });
    }
    execFileSync('python3', [path('.py')]);
    execFileSync(
      'g++',
      ['-fsyntax-only', '-Wall', '-Werror', '-include', path('.h'), '-xc++', '-'],
      { input: '' },
    );
    expect(read(path('.dart')).replace(/^\/\/.*\n/gm, '')).toMatch(
      /^\s*import [^;]+;\s+@\w+\s+class [A-Z]\w* \{\s+\w+\._\(\);\s+static const IconData [a-z]\w* = IconData\(\w+, fontFamily: '\w+'\);\s+\}\s*$/,
    );
  });
  await fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 20) });
});
