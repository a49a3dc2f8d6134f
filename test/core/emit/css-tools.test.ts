import cssnano from 'cssnano';
import advanced from 'cssnano-preset-advanced';
import { build } from 'iconweld';
import less from 'less';
import postcss from 'postcss';
import { PurgeCSS } from 'purgecss';
import * as sass from 'sass';
import { compile } from 'tailwindcss';
import { beforeEach, expect, test } from 'vitest';
import { link, show } from '../../support/browser.ts';
import { installed, project, quiet, read, root, write } from '../../support/project.ts';

beforeEach(() => void project());

const make = (options) =>
  build({
    ...quiet,
    outDir: 'out',
    sources: [{ provider: 'fa', icons: ['clock', 'spinner'] }],
    ...options,
  });
const manual = read(`${root}/docs/outputs.md`) + read(`${root}/docs/recipes.md`);
const facesOf = (css) => css.match(/@font-face\s*\{[^}]*/g) ?? [];

test.for([
  [undefined, '', 'inline-block'],
  ['components', '', 'none'],
  ['icons', /^@layer .*;$/m.exec(manual)[0], 'none'],
])(
  "Tailwind's utilities beat the layer %s, and its reset does not",
  async ([cssLayer, order, display]) => {
    await make({ cssLayer });
    const tailwind = await compile(order + read(installed('tailwindcss/index.css')));
    write({ 'app.css': tailwind.build(['hidden']) });
    const page = await show(
      `${link('app.css')}${link('out/css/all.min.css')}<i class="si si-clock hidden"></i><b class="si si-clock si-border"></b>`,
    );
    expect(await page.$eval('i', (icon) => getComputedStyle(icon).display)).toBe(display);
    expect(await page.$eval('b', (icon) => getComputedStyle(icon).borderTopWidth)).toBe('1px');
    expect(await page.evaluate(() => [...document.fonts].map(({ status }) => status))).toContain(
      'loaded',
    );
  },
);

test.for([false, true])(
  'the CSS, SCSS and Less have the same rules, all in the layer (vendorClasses: %s)',
  async (vendorClasses) => {
    await make({
      vendorClasses,
      cssLayer: 'ui.icons',
      baseSelector: '.icon',
      writeOutFiles: ['css', 'scss', 'less'],
    });
    const counts = [
      read('out/css/all.css'),
      read('out/css/all.min.css'),
      sass.compile('out/scss/all.scss').css,
      (await less.render(read('out/less/all.less'))).css,
    ].map((css) => {
      const top = postcss.parse(css).nodes.filter(({ type }) => type !== 'comment');
      expect(new Set(top.map(({ name, params }) => `${name} ${params}`))).toEqual(
        new Set(['layer ui.icons']),
      );
      return [
        css.match(/@layer/g).length - top.length,
        facesOf(css).length,
        css.includes('-clock'),
      ];
    });
    for (const count of counts) expect(count).toEqual([0, counts[0][1], true]);
  },
);

test.for([{ cssLayer: 'a{}' }, { cssLayer: 'initial' }, { fontDisplay: 'fast' }])(
  '%j is an error',
  async (options) => {
    await expect(make(options)).rejects.toThrow(Object.keys(options)[0]);
  },
);

test.for([false, true])(
  'fontDisplay is in each face (vendorClasses: %s)',
  async (vendorClasses) => {
    await make({ vendorClasses, fontDisplay: 'swap' });
    for (const css of [read('out/css/all.css'), sass.compile('out/scss/all.scss').css]) {
      const values = facesOf(css).flatMap((face) => face.match(/(?<=font-display: ?)\w+/g));
      expect(new Set(values)).toEqual(new Set(['swap']));
    }
  },
);

test.for([
  [{ content: ['App.tsx', 'out/Icon.tsx'] }],
  [{ content: ['App.tsx', 'out/Icon.vue'] }],
  [{ content: ['App.tsx'], safelist: [new RegExp(/safelist: \[\/(.*?)\/\]/.exec(manual)[1])] }],
])('PurgeCSS keeps what <Icon> shows: %o', async ([options]) => {
  await make({ merge: true, writeOutFiles: ['css', 'react', 'vue'] });
  write({ 'App.tsx': '<Icon name="clock" variant="regular" />' });
  const [{ css }] = await new PurgeCSS().purge({
    ...options,
    css: ['out/css/all.css'],
    fontFace: true,
  });
  expect(css).toContain('\n.si-clock::before');
  expect(css).toContain('.si-regular.si-clock::before');
  expect(facesOf(css)).toHaveLength(1);
});

test.for([
  ['fa', {}],
  ['fa', { vendorClasses: true }],
  ['bi', { vendorClasses: true, fallback: true }],
])("cssnano's advanced preset keeps every face: %s %j", async ([provider, options]) => {
  await make({ ...options, sources: [{ provider, icons: ['clock'] }] });
  const before = read('out/css/all.css');
  expect(/font-family: ?iw\w+-\d/.test(before)).toBe(Boolean(options.fallback));
  const { css } = await postcss([cssnano({ preset: advanced() })]).process(before, {
    from: undefined,
  });
  expect(facesOf(css)).toHaveLength(facesOf(before).length);
});
