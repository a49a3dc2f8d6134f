import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { build } from 'iconweld';
import { expect, test } from 'vitest';
import { withoutVendorRules } from '../../../src/site/vendor-copies.ts';
import { classScanner } from '../../../src/core/scan/classes.ts';
import { scanLigatures } from '../../../src/core/scan/ligatures.ts';
import { SourceText } from '../../../src/base/text/source-text.ts';
import { noFindings } from '../../../src/core/select/scan-for-uses.ts';
import { readPageText } from '../../../src/text-font/page-text.ts';
import { ShownText } from '../../../src/text-font/shown-text.ts';
import { project, quiet, write } from '../../support/project.ts';
import { svg } from '../../support/svg.ts';

async function scanned(files, options) {
  project(files);
  const sources = [{ provider: 'fa' }, { provider: 'bi' }];
  const { icons, warnings } = await build({
    ...quiet,
    outDir: 'out',
    scan: ['src/**/*'],
    formats: ['ttf'],
    sources,
    ...options,
  });
  return {
    icons,
    warnings,
    styles: Object.fromEntries(
      Object.entries(icons).map(([name, icon]) => [name, icon.styles.join(' ')]),
    ),
  };
}

test('finds whole tokens in every kind of file, and no parts of words', async () => {
  const { icons, warnings } = await scanned({
    'src/a.html':
      '<i class="si si-anchor si-2x si-spin"></i><img src="si-logo.png"> quasi-car --si-display ési-cat <i class=si-bug>',
    'src/b.tsx': "clsx({ 'si-bell': on }, off ? 'si-bolt' : `x\\nsi-book`)",
    'src/c.svelte': '<i class:si-bus={go} />',
    'src/d.component.html': '<i [class.si-camera]="a">',
    'src/e.scss':
      '.si-cloud:hover{}[class^="si-"]{} a { @include si-icon("code"); content: si-content($si-var-cube) }',
    'src/f.md': '图标si-dog。',
    'src/g.twig': '<i class="si si-egg{% if big %} si-lg{% endif %}">',
    'src/wide.html': Buffer.from('\ufeff<i class="si-eye">', 'utf16le'),
    'src/LEGACY.PHP': Buffer.from('caf\xe9 "si-fire"', 'latin1'),
    'src/picture.png': Buffer.from('\x89PNG\0\0 si-fish ', 'latin1'),
    'src/node_modules/x/index.js': '"si-flag"',
  });
  expect(Object.keys(icons).join(' ')).toBe(
    'anchor bell bolt book bug bus camera cloud code cube dog egg eye fire',
  );
  expect(warnings).toEqual([]);
});

test.for([
  ['<i class="si si-clock">', 'solid'],
  ['<i class="si si-regular si-clock"></i><i class="si si-solid si-bell">', 'regular'],
  ['<i class="si si-clock"></i><i className="si-clock\r\n si-regular si">', 'solid regular'],
  ["on ? 'si si-regular si-clock' : 'si si-solid si-bell'", 'regular'],
  ["['si si-regular si-clock', { 'si-solid': on }]", 'solid regular'],
  ['<i class="si si-clock" :class="style">', 'solid regular'],
  ['<i class="si si-clock" class:si-regular={on}>', 'solid regular'],
  ['<i class="si {{ style }} si-clock">', 'solid regular'],
  ["const icon = 'si-clock'", 'solid regular'],
  ['<i class="si si-clock"></i><script>i.classList.toggle("si-regular")</script>', 'solid regular'],
])('%s keeps %s', async ([text, expected]) => {
  expect((await scanned({ 'src/a.vue': text })).styles.clock).toBe(expected);
});

test('a name goes to the first source that has it, or the one that it names', async () => {
  const { icons } = await scanned(
    {
      'src/a.html': '"si-clock" "si-clock-bi" "si-alarm" "si-add" "si-logo" "si-time" "si-gem-bi"',
      'icons/logo.svg': svg('<circle r="9"/>'),
      'icons/unused.svg': '',
    },
    {
      icons: ['tree'],
      sources: [
        { provider: 'mdi', exclude: ['clock', 'alarm', 'tree'] },
        { provider: 'fa', icons: ['gem'], rename: { stopwatch: 'time' } },
        { provider: 'bi', icons: ['clock', 'gem'] },
        { provider: 'svg', dir: 'icons' },
      ],
    },
  );
  const origins = Object.entries(icons).map(
    ([name, icon]) => `${name} ${icon.metaFromPackage.packageInfo.slice(0, 4)}`,
  );
  expect(origins).toEqual([
    'add @for',
    'clock @for',
    'gem-fa @for',
    'time @for',
    'tree @for',
    'alarm boot',
    'clock-bi boot',
    'gem-bi boot',
    'logo SVG ',
  ]);
});

test('warns with file and line of unknown and run-time names', async () => {
  const files = {
    'src/a.js':
      "'si-bell'\n'si-clcok'\n`si-${name}`\n'si-arrow-' + way\n// iconweld-ignore\n`si-${known}`",
    'src/b.html': '\r\n<i class="si si-regular si-plus">',
  };
  expect((await scanned(files)).warnings).toEqual(
    [
      /^src\/a.js:3: "si-\.\.\.".*Safelist.*"icons"/,
      /^src\/a.js:4: "si-arrow-/,
      /^src\/a.js:2: .*"clcok".*"clock"/,
      /^src\/b.html:2: .*no si-regular/,
    ].map((one) => expect.stringMatching(one)),
  );
  await expect(scanned(files, { strict: true })).rejects.toThrow('src/a.js:2');
  expect(existsSync('out')).toBe(false);
});

test.for(['out', '.'])(
  'globs take backslashes, and the output in %s is not scanned',
  async (outDir) => {
    const options = { outDir, scan: ['**\\*', '!src\\old'] };
    await scanned({ 'src/a.html': '"si-bell"', 'src/old/b.html': '"si-bus"' }, options);
    write({ 'src/a.html': '"si-car"' });
    const { icons } = await build({ ...options, sources: [{ provider: 'fa' }] });
    expect(Object.keys(icons)).toEqual(['car']);
  },
);

const vocabulary = { prefixes: ['si'], styles: new Set(['si-solid']), helpers: new Set() };

test('a token between any separators is found on its line, and within a word is not', () => {
  const separator = fc.constantFrom(
    ' ',
    '"',
    "'",
    '`',
    '\n',
    '\r\n',
    '\t',
    '(',
    ',',
    '>',
    '=',
    ':',
    '“',
  );
  const word = fc.stringMatching(/^[a-z]{1,4}$/).filter((one) => one !== 'solid');
  fc.assert(
    fc.property(
      fc.array(fc.tuple(separator, fc.constantFrom('', '', 'x', '_', '-', '9'), word)),
      (parts) => {
        const { classes } = noFindings();
        const pieces = parts.map(([gap, glued, name]) => `${gap}${glued}si-${name}`);
        classScanner(vocabulary, classes)(new SourceText('a', pieces.join('')));
        const expected = parts.flatMap(([, glued, name], index) =>
          glued
            ? []
            : [
                [
                  `si-${name}`,
                  pieces
                    .slice(0, index + 1)
                    .join('')
                    .split('\n').length,
                ],
              ],
        );
        expect(classes.uses.map(({ className, line }) => [className, line])).toEqual(expected);
      },
    ),
  );
});

test('no text makes a scanner throw or give a place outside the file', () => {
  const piece = fc.constantFrom(
    '<i ',
    '<mat-icon',
    'class="',
    'material-icons',
    'si-',
    'a',
    '"',
    "'",
    '>',
    '</',
    '{',
    '}',
    '\\',
    '\\f0',
    '&#',
    '&#x',
    '9999999',
    'content:',
    '\n',
    '<!--',
    '<style>',
    '\ud800',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (pieces) => {
      const text = pieces.join('');
      const source = new SourceText('a', withoutVendorRules(text));
      const findings = noFindings();
      classScanner(vocabulary, findings.classes)(source);
      scanLigatures(source, findings.ligatures);
      readPageText(text, new ShownText());
      const places = [...findings.classes.uses, ...findings.ligatures.words];
      expect(places.filter(({ line }) => line < 1 || line > text.split('\n').length)).toEqual([]);
    }),
  );
});
