import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { build } from 'iconweld';
import { PNG } from 'pngjs';
import * as sass from 'sass';
import { expect, test } from 'vitest';
import { fileUrl, fontsLoaded, link, newPage, photograph } from '../../support/browser.ts';
import { drawsIcon } from '../../support/site.ts';
import {
  filesIn,
  iconweld,
  installed,
  project,
  quiet,
  read,
  readJson,
  rejectedByOts,
  write,
} from '../../support/project.ts';
import { svg } from '../../support/svg.ts';

/** A whole page with its stylesheet link replaced. It is written under a name that no scan matches. */
async function screenshot(file, pattern, sheets) {
  const original = read(file);
  expect(original).toMatch(pattern);
  write({ [file]: original.replace(pattern, sheets.map(link).join('')) });
  const png = PNG.sync.read(await photograph(file, { width: 1280, height: 720 }));
  write({ [file]: original });
  return png;
}

function differingPixels(a, b) {
  if (a.height !== b.height) return Infinity;
  const [first, second] = [a, b].map(
    ({ data }) => new Uint32Array(data.buffer, data.byteOffset, data.length / 4),
  );
  return first.reduce((count, pixel, index) => count + Number(pixel !== second[index]), 0);
}

/** Less the whole fonts and their slices, which only a miss loads. */
const fontBytes = (dir) =>
  filesIn(dir)
    .filter((file) => file.endsWith('.woff2') && !/\.whole\.|\.iw-slice-/.test(file))
    .reduce((sum, file) => sum + statSync(`${dir}/${file}`).size, 0);

test.for([
  [
    'startbootstrap-sb-admin-2',
    '.',
    '@fortawesome/fontawesome-free=fa5',
    'fa5/css/all.css',
    /<link href="vendor\/fontawesome[^>]*>/,
    ['index', 'buttons', 'login'],
  ],
  [
    'startbootstrap-modern-business',
    'dist',
    'bootstrap-icons',
    'bootstrap-icons/font/bootstrap-icons.css',
    /<link href="[^"]*bootstrap-icons[^>]*>/,
    ['index', 'pricing', 'contact'],
  ],
])(
  'init, build and one link keep %s the same to the pixel',
  async ([theme, dir, pkg, css, pattern, pages]) => {
    project({}, [pkg]);
    for (const entry of readdirSync(installed(theme)).filter((name) => name !== 'node_modules')) {
      cpSync(installed(`${theme}/${entry}`), entry, { recursive: true });
    }
    expect(iconweld('init', '--yes').status).toBe(0);
    expect(iconweld('build', '--no-slices').status).toBe(0);
    expect(fontBytes('iconweld')).toBeLessThan(6000);
    for (const name of pages) {
      const file = `${dir}/${name}.html`;
      const before = await screenshot(file, pattern, [installed(css)]);
      expect(
        differingPixels(before, await screenshot(file, pattern, ['iconweld/css/all.min.css'])),
        name,
      ).toBe(0);
    }
    const [first] = pages.map((name) => `${dir}/${name}.html`);
    expect(
      differingPixels(
        await screenshot(first, pattern, [installed(css)]),
        await screenshot(first, pattern, []),
      ),
    ).toBeGreaterThan(500);
  },
);

const FONT_AWESOME = (version) => `
  <style>.crumb:after{font:900 1em "Font Awesome ${version} Free";content:'\\f105'}</style><b class="crumb">a</b>
  <i class="fa-solid fa-house fa-2x"></i><i class="fas fa-home fa-fw fa-rotate-90"></i><i class="far fa-clock"></i>
  <i class="fa-brands fa-github fa-border"></i><i class="fa fa-plus"></i><i class="fa fa-0 fa-3x"></i><i class="fas">&#xf0f3;</i>
  <i class="far fa-anchor"></i><!-- iconweld-ignore --><span class="fa-stack"><i class="fas fa-circle fa-stack-2x"></i><i class="fas fa-flag fa-stack-1x fa-inverse"></i></span>`;

const LIGATURES = (classes) =>
  classes
    .map(
      (name) =>
        `<span class="${name}">star</span><i class="x ${name}">\n tour </i><i class="${name}">&#xe88a;</i><i class="${name}">10k</i>`,
    )
    .join('') +
  `<style>.ok::before{content:"check_circle"}</style><i class="ok ${classes[0]}"></i>
  <i class="${classes[0]}" style="font-variation-settings:'FILL' 1,'wght' 700">favorite</i>`;

test.for([
  ['fa', '@fortawesome/fontawesome-free', ['css/all.css'], FONT_AWESOME(7)],
  ['fa', 'fa6', ['css/all.css'], FONT_AWESOME(6)],
  [
    'fa',
    'fa6',
    ['css/all.css', 'css/v4-shims.css'],
    '<i class="fa fa-clock-o"></i><i class="fa fa-twitter"></i><i class="fa fa-star"></i>',
  ],
  [
    'fa4',
    'font-awesome',
    ['css/font-awesome.css'],
    '<i class="fa fa-close fa-lg"></i><ul class="fa-ul"><li><i class="fa-li fa fa-check"></i>a</ul>',
  ],
  [
    'mdi',
    '@mdi/font',
    ['css/materialdesignicons.css'],
    '<i class="mdi mdi-plus mdi-48px"></i><i class="mdi mdi-blank"></i><i id="v"></i><script>v.className = "mdi " + "mdi-cat"</script>',
  ],
  [
    'mi',
    'material-icons',
    ['iconfont/material-icons.css'],
    LIGATURES(['material-icons', 'material-icons-round', 'material-icons-two-tone']),
  ],
  ['ms', 'material-symbols', ['index.css'], LIGATURES(['material-symbols-outlined'])],
])('%s from %s stands in for %j', async ([provider, dir, sheets, markup]) => {
  project({
    'src/page.html': `<!doctype html><link><p style="font-size:23px">Text ${markup} text</p><p>${markup}</p>`,
  });
  const { warnings } = await build({
    ...quiet,
    outDir: 'out',
    vendorClasses: true,
    scan: 'src',
    sources: [{ provider, packageDir: installed(dir) }],
  });
  expect([warnings, rejectedByOts('out')]).toEqual([[], []]);
  expect(fontBytes('out')).toBeLessThan(12_000);
  write({ 'out/css/sass.css': sass.compile('out/scss/all.scss').css });
  const before = await screenshot(
    'src/page.html',
    /<link>/,
    sheets.map((sheet) => installed(`${dir}/${sheet}`)),
  );
  for (const sheet of ['all.css', 'all.min.css', 'sass.css']) {
    expect(
      differingPixels(before, await screenshot('src/page.html', /<link>/, [`out/css/${sheet}`])),
      sheet,
    ).toBe(0);
  }
  const fonts = filesIn('out/webfonts').map((file) =>
    fontkit.create(readFileSync(`out/webfonts/${file}`)),
  );
  // The vendor's notices stay, as its licence asks.
  const names = fonts.map(({ name }) => ({
    ...name.records,
    copyright: 0,
    trademark: 0,
    licenseURL: 0,
  }));
  expect(JSON.stringify(names)).not.toMatch(/awesome/i);
});

test('a ligature font keeps only the ligatures used, and its axes unless they are pinned', async () => {
  project({
    'src/a.html':
      '<mat-icon class="material-symbols-sharp">star</mat-icon><mat-icon fontIcon="tour"/>',
  });
  const sources = [{ provider: 'ms', axes: { wght: 300, GRAD: 0 } }];
  await build({ outDir: 'out', vendorClasses: true, scan: 'src', formats: ['ttf'], sources });
  expect(filesIn('out/webfonts')).toEqual(['material-symbols-sharp.ttf']);
  const font = fontkit.create(readFileSync('out/webfonts/material-symbols-sharp.ttf'));
  expect(['star', 'tour', 'sort'].map((text) => font.layout(text).glyphs.length)).toEqual([
    1, 1, 4,
  ]);
  expect(Object.keys(font.variationAxes)).toEqual(['FILL', 'opsz']);
});

test('finds expressions and safelists, warns of the rest, and adds own icons under the prefix', async () => {
  project({
    'src/a.jsx': `<i className="material-icons" onClick={() => a > b}>{on ? 'star' : 'star_border'}</i>
      <i className="material-icons">{item.icon}</i> const items = [{ icon: 'pets' }];
      <i className="material-icons">hoem</i> <i className="bi bi-alram" /> A bi-weekly list.
      <i className="si si-logo" /> <i className="fa-regular fa-bell" />`,
    'icons/logo.svg': svg('<circle r="9"/>'),
  });
  const sources = [
    { provider: 'mi', icons: ['home'], styles: ['filled'] },
    { provider: 'bi' },
    { provider: 'fa' },
    { provider: 'svg', dir: 'icons' },
  ];
  const { icons, warnings } = await build({
    ...quiet,
    outDir: 'out',
    vendorClasses: true,
    scan: 'src',
    sources,
  });
  expect(Object.keys(icons)).toEqual(['home', 'star', 'star-border', 'pets', 'bell', 'logo']);
  expect(warnings).toEqual(
    [/a.jsx:2: .*run time/, /a.jsx:3: .*"bi-alram".*"bi-alarm"/, /a.jsx:3: .*"hoem".*"home"/].map(
      (one) => expect.stringMatching(one),
    ),
  );
  expect(readJson('out/metadata.json').bell).toMatchObject({
    unicode: 'f0f3',
    styles: ['regular'],
  });
  expect(read('out/css/all.min.css')).toMatch(/\.fa-bell\{[^]*\.si-logo::before/);
  expect(read('out/css/all.min.css')).not.toContain('.fa-house');
});

test("finds ligatures that a script sets, and warns of a wrong style and of an absent vendor's markup", async () => {
  project({
    'src/a.html': `<b class="material-icons">menu</b><b class="material-icons" v-text="'face'"></b>
      <i class="fas fa-github"></i>
      <i class="mdi mdi-plus"></i>`,
    'src/a.js':
      "icon.textContent = playing\n ? 'pause'\n : 'play_arrow'; $('b').text('close'); log('error');",
  });
  const { icons, warnings } = await build({
    ...quiet,
    outDir: 'out',
    vendorClasses: true,
    scan: 'src',
    sources: [{ provider: 'mi' }, { provider: 'fa' }],
  });
  expect(Object.keys(icons).toSorted()).toEqual([
    'close',
    'error',
    'face',
    'github',
    'menu',
    'pause',
    'play-arrow',
  ]);
  expect(warnings).toEqual([
    expect.stringMatching(/a\.html:3: .*"provider": "mdi"/),
    'src/a.html:2: "fa-github" has no solid style. Use brands.',
  ]);
  const page = await newPage();
  await page.goto(fileUrl('out/index.html'));
  await fontsLoaded(page);
  expect(await drawsIcon(page, '._tile .material-icons')).toBe(true);
});

test('why names each icon that a font keeps, and each ligature keeps its code point', () => {
  project({
    'src/a.html': `<i class="fas">&#xf0f3;</i>
      <i class="material-icons">@if (on) { star } @else { tour }</i>`,
    'src/a.js': "\n\nshow('error')",
    'iconweld.config.json': {
      outDir: 'out',
      vendorClasses: true,
      scan: 'src',
      icons: ['anchor'],
      formats: ['ttf'],
      sources: [{ provider: 'fa' }, { provider: 'mi' }],
    },
  });
  expect(iconweld('build').status).toBe(0);
  const [solid, material] = ['fa-solid-900.otf', 'material-icons.ttf'].map((name) =>
    fontkit.create(readFileSync(`out/webfonts/${name}`)),
  );
  expect(solid.characterSet).toContain(0xf0f3);
  expect(['error', 'tour'].map((text) => material.layout(text).glyphs.length)).toEqual([1, 1]);
  expect(material.characterSet).toContain(0xe000);
  expect(['fa-bell', 'error', 'anchor'].map((name) => iconweld('why', name).stdout)).toEqual(
    [/\n {2}src\/a\.html:1\n$/, /\n {2}src\/a\.js:3\n$/, /listed in the config's "icons"\n$/].map(
      (one) => expect.stringMatching(one),
    ),
  );
});
