import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import CleanCSS from 'clean-css';
import { build } from 'iconweld';
import less from 'less';
import { beforeEach, describe, expect, test } from 'vitest';
import { fileUrl, fontsLoaded, link, newPage, show } from '../../support/browser.ts';
import { make, oddNamesProject, SOURCES } from '../../support/odd-names.ts';
import { wrongGlyphs } from '../../support/pixels.ts';
import { filesIn, quiet, read, readJson, write } from '../../support/project.ts';

beforeEach(oddNamesProject);

test('each is off unless named', async () => {
  await build({ ...quiet, outDir: 'out', sources: SOURCES });
  expect(
    filesIn('out').filter((file) => /\.(tsx?|vue|less|svg|h|py|dart)$|iconfont\.json/.test(file)),
  ).toEqual([]);
  expect(read('out/css/all.css')).not.toContain('data-icon');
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
