import { cpSync, readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { expect, test } from 'vitest';
import { link, photograph } from '../../support/browser.ts';
import { FA_CSS, FA5, initAndBuild, page } from '../../support/init.ts';
import { filesIn, iconweld, installed, project, read, write } from '../../support/project.ts';

const fontAt = (name) => fontkit.create(readFileSync(`iconweld/webfonts/${name}.woff2`));
const iconsOf = (name) =>
  fontAt(name)
    .characterSet.filter((codePoint) => codePoint >= 0xe000 && codePoint < 0xffff)
    .map((codePoint) => codePoint.toString(16));

/** The page with its own links, and with ours in their place. `more` is markup that no scan saw. */
async function expectSameLook(more = '') {
  const html = read('index.html') + more;
  const bare = html.replaceAll(/<link[^>]*>/g, '');
  const shots = [];
  for (const text of [html, bare.replace('\n', link('iconweld/css/all.min.css')), bare]) {
    write({ 'look.html': text });
    shots.push(await photograph('look.html', { width: 400, height: 100 }));
  }
  expect([shots[1].equals(shots[0]), shots[2].equals(shots[0])]).toEqual([true, false]);
}

test('stands in for a copy of another version, and an icon that it missed still draws', async () => {
  project({
    'index.html': page(
      ['lib/fa/css/fontawesome.min.css', 'lib/fa/css/solid.min.css'],
      '<i class="fas fa-home"></i><i class="far fa-bell"></i>',
    ),
  });
  for (const dir of ['css', 'webfonts', 'scss'])
    cpSync(installed(`fa5/${dir}`), `lib/fa/${dir}`, { recursive: true });
  const { init, config, icons, warnings } = initAndBuild({ slices: true });
  expect(config.sources).toEqual([
    {
      provider: 'css',
      stylesheets: ['lib/fa/css/fontawesome.min.css', 'lib/fa/css/solid.min.css'],
    },
  ]);
  expect(init.stdout).toContain(
    'In index.html:3, replace lib/fa/css/solid.min.css with iconweld/css/all.min.css.',
  );
  expect([icons, warnings, iconsOf('fa-solid-900')]).toEqual([
    ['home', 'bell'],
    [],
    ['f015', 'f0f3'],
  ]);
  expect(filesIn('iconweld').filter((file) => !/^\.|\.iw-slice-/.test(file))).toEqual([
    'css/all.css',
    'css/all.min.css',
    'webfonts/fa-solid-900.whole.woff2',
    'webfonts/fa-solid-900.woff2',
  ]);
  expect(iconweld('why', 'fa-home').stdout).toContain('index.html:4');
  await expectSameLook('<i class="fas fa-rocket"></i>');
});

test('keeps two versions, a weight that the site sets, and a font of no known vendor', async () => {
  project(
    {
      'index.html': page(
        [`${FA_CSS}/all.css`, 'node_modules/font-awesome/css/font-awesome.css', 'my font/i.css'],
        `<style>.icon::before{font-family:"Font Awesome 5 Free";font-weight:400}</style>
        <i class="fas fa-home"></i><i class="fa fa-lock"></i><b class="icon fa-gem"></b><i class="my my-a"></i>`,
      ),
      'my font/i.css': `\ufeff@import "face.css";\r\n.my{font-family:mine}.my-a:before{content:"\\f102"}.my-b:before{content:"\\f103"}`,
      'my font/face.css':
        '@layer icons{@font-face{font-family:mine;src:url(gone.eot),url(m.woff?1)}}',
      'my font/m.woff': readFileSync(installed('bootstrap-icons/font/fonts/bootstrap-icons.woff')),
    },
    [FA5, 'font-awesome'],
  );
  const { init, config } = initAndBuild();
  expect(init.stdout).toContain('with fa, fa4, i.css.');
  expect(config.sources.map(({ provider }) => provider)).toEqual(['fa', 'fa4', 'css']);
  expect(iconsOf('fa-regular-400')).toEqual(['f3a5']);
  expect(['f102', 'f103'].map((icon) => iconsOf('m').includes(icon))).toEqual([true, false]);
  await expectSameLook('<i class="my my-b"></i>');
});

test('adds no shims, and finds uses in any text file and linked package, but not of another font', () => {
  project(
    {
      'index.html': page(
        [`${FA_CSS}/all.css`],
        '<i class="fa fa-calendar"></i><script src="node_modules/editor/e.js"></script>',
      ),
      'node_modules/editor/e.js': 'bar("fa fa-bold", "fa fa-of-its-own")',
      'picker.js': "time = 'fa fa-clock-o'",
      'site.styl': ".a::before\n  content: '\\f0c1'",
      'hugo.toml': `pre = "<i class='fas fa-book'></i>"`,
      'other.css': '[class^="ot-"]{font-family:other}.ot-a::before{content:"\\f004"}',
    },
    [FA5],
  );
  const { warnings } = initAndBuild();
  expect(iconsOf('fa-solid-900')).toEqual(['f02d', 'f032', 'f0c1', 'f133']);
  expect(read('iconweld/css/all.css')).not.toContain('.fa.fa-calendar');
  expect(warnings).toEqual([expect.stringMatching(/^picker.js:1: .*"fa-clock-o"/)]);
});

test('keeps the names that a template, a suffix or a component builds', () => {
  project(
    {
      'menu.pug': 'i.bi-window',
      'menu.html': '<i class="bi bi-{{ item.icon }}"></i><b-icon icon="gem" />',
      'menu.json': [{ icon: 'alarm' }],
      'a.js': "name = 'bi-star' + (on ? '-fill' : '')",
      'package.json': { devDependencies: { vite: '*' } },
    },
    ['bootstrap-icons'],
  );
  const { init, icons, warnings } = initAndBuild();
  expect(icons).toEqual(expect.arrayContaining(['window', 'gem', 'alarm', 'star', 'star-fill']));
  expect(warnings).toEqual([]);
  expect(init.stderr).toMatch(/vite.*plugin.*iconweld shrink/);
});
