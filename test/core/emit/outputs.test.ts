import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import CleanCSS from 'clean-css';
import * as fontkit from 'fontkit';
import { build } from 'iconweld';
import less from 'less';
import { beforeEach, describe, expect, test } from 'vitest';
import { compileScript, parse } from 'vue/compiler-sfc';
import { fileUrl, fontsLoaded, link, newPage, show } from '../../support/browser.ts';
import { evaluate, typeErrors } from '../../support/generated-code.ts';
import { wrongGlyphs } from '../../support/pixels.ts';
import { filesIn, project, quiet, read, readJson, write } from '../../support/project.ts';
import { writeIcons } from '../../support/svg.ts';

const ODD_NAMES = [
  'class',
  'c++',
  'c-plus-plus-2',
  'a-b',
  'aB',
  'toString',
  'code-points',
  'clock-regular',
];
const SOURCES = [
  { provider: 'fa', icons: ['clock', '500px'] },
  { provider: 'mi', icons: ['home'], styles: ['two-tone'] },
  { provider: 'svg', dir: 'icons', icons: ['__all__'], getIconId: ({ index }) => ODD_NAMES[index] },
];
const make = (outputs, options) =>
  build({
    ...quiet,
    outDir: 'out',
    sources: SOURCES,
    writeOutFiles: ['webfonts', 'css', ...outputs],
    ...options,
  });
const run = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' });

beforeEach(() => {
  project({}, [
    '@fortawesome/fontawesome-free',
    'material-icons',
    'react',
    'react-dom',
    '@types/react',
    'vue',
  ]);
  writeIcons(
    Object.fromEntries(ODD_NAMES.map((_, index) => [index, `<path d="M2 2h${5 + index}v20H2z"/>`])),
  );
});

test('each is off unless named', async () => {
  await build({ ...quiet, outDir: 'out', sources: SOURCES });
  expect(
    filesIn('out').filter((file) => /\.(tsx?|vue|less|svg|h|py|dart)$|iconfont\.json/.test(file)),
  ).toEqual([]);
  expect(read('out/css/all.css')).not.toContain('data-icon');
});

test.for([false, true])(
  'ts, json and react compile, catch a misspelt icon and run (vendorClasses: %s)',
  async (vendorClasses) => {
    const { icons } = await make(['ts', 'json', 'react'], { vendorClasses });
    const codePoints = Object.fromEntries(
      Object.entries(icons).map(([name, { unicode }]) => [name, Number.parseInt(unicode, 16)]),
    );
    expect(readJson('out/subset-iconfont.json')).toEqual(codePoints);
    const imports = `import { codePoints, iconClass } from './out/subset-iconfont'; import { Icon } from './out/Icon';`;
    expect(
      typeErrors({
        'app.tsx': `${imports}
        export const good = [codePoints['500px'], iconClass('clock', 'regular'), <Icon name="clock" variant="regular" label="Time" />];
        // @ts-expect-error
        iconClass('clok');
        // @ts-expect-error
        iconClass('500px', 'regular');
        // @ts-expect-error
        <Icon name="clok" />;`,
      }),
    ).toBe('');
    const [regular, solid, home] = vendorClasses
      ? [
          /^(far|fa-regular) fa-clock$/,
          /(fa|fas|fa-solid) fa-clock/.source,
          'translate="no" class="material-icons-two-tone">home',
        ]
      : [/^si si-regular si-clock$/, 'si si-clock', 'class="si si-home">'];
    expect(
      evaluate(`${imports} import { renderToStaticMarkup as html } from 'react-dom/server';
      console.log([JSON.stringify(codePoints), iconClass('clock', 'regular'), html(<Icon name="clock" label="Time" className="big" />), html(<Icon name="home" />)].join('\\n'));`),
    ).toEqual([
      JSON.stringify(codePoints),
      expect.stringMatching(regular),
      expect.stringMatching(`^<i role="img" aria-label="Time" class="${solid} big"></i>$`),
      `<i aria-hidden="true" ${home}</i>`,
    ]);
  },
);

test('the Vue component compiles and renders', async () => {
  await make(['vue']);
  const { content } = compileScript(parse(read('out/Icon.vue')).descriptor, {
    id: 'icon',
    inlineTemplate: true,
  });
  write({ 'Icon.ts': content });
  expect(
    typeErrors({
      'app.ts': `import type { IconName } from './types';\n// @ts-expect-error\nexport const name: IconName = 'clok';`,
      'types.ts': `${parse(read('out/Icon.vue')).descriptor.script.content}\nvoid [iconMarkup, withHelpers];`,
    }),
  ).toBe('');
  expect(
    evaluate(`import Icon from './Icon.ts'; import { h } from 'vue'; import { renderToString } from 'vue/server-renderer';
      for (const props of [{ name: 'clock', variant: 'regular', class: 'big' }, { name: '500px', label: 'Photos' }, { name: '500px', 'aria-label': 'Photos' }]) console.log(await renderToString(h(Icon, props)));`),
  ).toEqual([
    '<i class="si si-regular si-clock big" aria-hidden="true"></i>',
    '<i class="si si-500px" role="img" aria-label="Photos"></i>',
    '<i class="si si-500px" role="img" aria-label="Photos"></i>',
  ]);
});

test.for([
  {},
  { merge: true, cssChoices: ['data-attribute'], fontName: '@{a} \'b" ${c}' },
  { vendorClasses: true },
])('Less gives the same CSS: %j', async (options) => {
  await make(['less'], options);
  const plain = (css) =>
    new CleanCSS()
      .minify(css)
      .styles.replaceAll("'", '"')

      .replace(/([,:]) /g, '$1')
      // Less drops a declaration that a rule repeats.
      .replace(/(text-rendering:\w+;)([^}]*\1)/g, '$2');
  expect(plain((await less.render(read('out/less/all.less'))).css).split('}')).toEqual(
    plain(read('out/css/all.css')).split('}'),
  );
  const own = await less.render(
    `${read('out/less/all.less')} @si-font-path: "/f"; .x { content: @si-var-class; }`,
  );
  expect(own.css).toMatch(/url\("\/f\/[^]*\.x \{\s+content: "\\e00\d"/);
});

test('the sprite and the data attribute draw what the classes do', async () => {
  await make(['sprite'], { cssChoices: ['data-attribute'], merge: true });
  const names = ['clock', '500px', 'home', 'c-plus-plus'];
  const cases = names.flatMap((name) => [
    {
      label: `symbol ${name}`,
      expected: `<i class="si si-${name}"></i>`,
      actual: `<svg width="96" height="64" overflow="visible"><use href="#si-${name}"/></svg>`,
    },
    {
      label: `attribute ${name}`,
      expected: `<i class="si si-${name}"></i>`,
      actual: `<a data-icon="${name}"><span style="visibility:hidden">x</span></a>`,
    },
  ]);
  const css = link('out/css/all.css');
  expect(
    await wrongGlyphs(css, `${css}<div hidden>${read('out/sprite.svg')}</div>`, cases),
  ).toEqual([]);
  const page = await show(`${css}<a data-icon="clock">Time</a>`);
  expect(await page.$eval('a', (a) => getComputedStyle(a).fontFamily)).not.toContain('Subset');
});

describe.for([false, true])('native code (merge: %s)', (merge) => {
  /** Each line of code under a comment that names a font has a code point that the font has. */
  function expectInFonts(code, pattern) {
    const sections = code.split(/^(?:\/\/|#) In /m).slice(1);
    const found = sections.flatMap((section) => {
      const font = fontkit.create(readFileSync(`out/webfonts/${section.split('\n')[0]}`));
      return [...section.matchAll(pattern)].map(([, hex]) =>
        font.hasGlyphForCodePoint(Number.parseInt(hex, 16)),
      );
    });
    expect(found).toEqual(Array(13).fill(true));
  }

  test('the C++ header compiles and runs', async () => {
    const { icons } = await make(['cpp'], { merge, codepoints: { class: 0xf0001 } });
    write({
      'main.cpp': `#include <cstdio>\n#include "out/subset_iconfont.h"
        int main() { std::printf("%s|%x|%x|%d", ICON_SI_500PX ICON_SI_CLASS "a", CODEPOINT_SI_C_PLUS_PLUS, ICON_MAX_SI, ICON_MIN_SI <= CODEPOINT_SI_A_B && CODEPOINT_SI_A_B != CODEPOINT_SI_A_B_2); }`,
    });
    run('g++', '-Wall', '-Werror', '-pedantic', 'main.cpp', '-o', 'main');
    expect(run(resolve('main'))).toBe(
      `${String.fromCodePoint(Number.parseInt(icons['500px'].unicode, 16), 0xf0001)}a|${icons['c-plus-plus'].unicode}|f0001|1`,
    );
    expectInFonts(read('out/subset_iconfont.h'), /CODEPOINT_\w+ 0x(\w+)/g);
  });

  test('the Python module runs', async () => {
    const { icons } = await make(['python'], { merge });
    const program = `from out.subset_iconfont import *; import out.subset_iconfont as m
print("%x %x %x %d" % (ord(ICON_500PX), ord(CLASS), CODE_POINTS["clock-regular"], len([n for n in dir(m) if n.isupper()])))`;
    expect(run('python3', '-c', program).trim()).toBe(
      `${icons['500px'].unicode} ${icons.class.unicode} ${icons['clock-regular'].unicode} 14`,
    );
    expectInFonts(read('out/subset_iconfont.py'), /= "\\U(\w+)"/g);
  });

  test('the Dart class has valid, distinct names and declared families', async () => {
    await make(['dart'], { merge });
    const code = read('out/subset_iconfont.dart');
    const assets = new Map(
      [...code.matchAll(/family: (\w+)\n.*\n.*asset: (.*)/g)].map(([, family, path]) => [
        family,
        fontkit.create(readFileSync(`out/${path}`)),
      ]),
    );
    const members = [
      ...code.matchAll(/IconData ([a-z]\w*) = IconData\((\w+), fontFamily: '(\w+)'\)/g),
    ];
    expect(new Set(members.map(([, name]) => name)).size).toBe(13);
    expect(members.map(([, name]) => name)).toEqual(
      expect.arrayContaining(['icon500px', 'classIcon', 'cPlusPlus', 'toStringIcon']),
    );
    expect(
      members.filter(
        ([, , point, family]) => !assets.get(family).hasGlyphForCodePoint(Number(point)),
      ),
    ).toEqual([]);
  });
});

describe('templates', () => {
  test('replace an output or make a file, and escape only markup', async () => {
    write({
      'css.hbs': Buffer.from(
        '\ufeff{{#each fonts}}{{cssString family}} {{src}}{{/each}}',
        'utf16le',
      ),
      'list.hbs': '{{fontName}}{{#each glyphs}}{{#if tone}} {{name}}={{unicode}}{{/if}}{{/each}}',
    });
    const templates = {
      css: 'css.hbs',
      'a/b/list.html': 'list.hbs',
      'list.txt': 'list.hbs',
      ts: ({ codepoints }) => codepoints.clock,
    };
    const { icons } = await make([], {
      templates,
      merge: true,
      fontName: 'A&B',
      formats: ['woff2'],
      addHashInFontUrl: false,
    });
    expect(filesIn('out/css')).toEqual(['all.css']);
    expect(
      ['css/all.css', 'a/b/list.html', 'list.txt', 'subset-iconfont.ts'].map((file) =>
        read(`out/${file}`),
      ),
    ).toEqual([
      '"A&B" url("../webfonts/subset-iconfont.woff2") format("woff2")',
      `A&amp;B home=${icons.home.unicode}`,
      `A&B home=${icons.home.unicode}`,
      icons.clock.unicode,
    ]);
  });

  test.for([
    [{ css: 'none.hbs' }, /template .*none\.hbs: ENOENT/],
    [{ css: 'typo.hbs' }, /typo\.hbs: "glyhps" not defined/],
    [{ css: () => 5 }, /"css" gave 5\. Return a string/],
    [{ '../x.txt': 'typo.hbs' }, /inside the output folder/],
    [{ webfonts: 'typo.hbs' }, /a text output/],
  ])('a bad one writes nothing: %j', async ([templates, message]) => {
    write({ 'typo.hbs': '{{glyhps}}' });
    await expect(make([], { templates })).rejects.toThrow(message);
    expect(existsSync('out')).toBe(false);
  });
});

describe('paths', () => {
  test('moves outputs, and their URLs follow', async () => {
    const paths = {
      css: 'src/my styles/icons.css',
      webfonts: 'public/f #1',
      web: 'docs/icons.html',
      ts: 'src',
    };
    await make(['web', 'scss', 'ts'], { paths });
    const gallery = await newPage();
    await gallery.goto(fileUrl('docs/icons.html'));
    await fontsLoaded(gallery);
    for (const page of [gallery, await show(`${link(paths.css)}<i class="si si-clock"></i>`)]) {
      const statuses = await page.evaluate(() => [...document.fonts].map(({ status }) => status));
      expect(statuses).toContain('loaded');
      expect(statuses).not.toContain('error');
    }
    expect(
      existsSync(resolve('src/my styles', readJson('src/my styles/all.css.map').sources[0])),
    ).toBe(true);
    expect(existsSync('src/subset-iconfont.ts')).toBe(true);
  });

  test("never overwrites the user's own file", async () => {
    write({ 'src/Icon.tsx': 'mine' });
    await expect(make(['react'], { paths: { react: 'src' } })).rejects.toThrow(
      /will not overwrite/,
    );
    expect(read('src/Icon.tsx')).toBe('mine');
  });
});

test('the scan finds names in components, helper calls and attributes', async () => {
  write({
    'src/a.tsx': `<Icon onClick={() => go()}\n name="clock" />; <Icon name={on ? 'bell' : "star"} />; iconClass('heart', 'regular');
      <Icon name={chosen} />; <IconButton name="user" />; <Icon name="clok" />`,
    'src/b.vue': `<Icon :name="on ? 'sun' : 'moon'" /> <a data-icon=gear></a> <a data-icon='key'></a> <a :data-icon="lock"></a>`,
  });
  const { icons, warnings } = await make(['react', 'ts'], {
    scan: 'src',
    cssChoices: ['data-attribute'],
    sources: [{ provider: 'fa' }],
  });
  expect(Object.keys(icons)).toEqual([
    'bell',
    'clock',
    'gear',
    'heart',
    'key',
    'moon',
    'star',
    'sun',
  ]);
  expect(warnings.map((warning) => warning.slice(0, 30))).toEqual([
    "src/a.tsx:3: this icon's name ",
    "src/b.vue:1: this icon's name ",
    'src/a.tsx:3: no source has the',
  ]);
});
