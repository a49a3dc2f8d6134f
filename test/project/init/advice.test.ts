import { cpSync, readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { expect, test } from 'vitest';
import { FA_CSS, FA5, initAndBuild, page } from '../../support/init.ts';
import { iconweld, installed, project, readJson, write } from '../../support/project.ts';

test.each([
  [2, 'In views/0.ejs:2 and views/1.ejs:2, replace'],
  [6, 'In views/0.ejs:2 and 5 more places, replace'],
])('says where to change %i templates', (count, step) => {
  const view = page([`${FA_CSS}/all.css`], '<i class="fas fa-home"></i>');
  project(
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`views/${index}.ejs`, view])),
    [FA5],
  );
  expect(iconweld('init', '--yes').stdout).toContain(step);
});

test('gives no false warning, and one for a file of unknown names', () => {
  const many = (line) => Array.from({ length: 300 }, (_, index) => line(`n${index}`)).join('\n');
  project(
    {
      'index.html': page(
        [`${FA_CSS}/all.css`],
        `<style>.fa-hover:hover{color:red}</style><p class="fa-hover">
        <i class="{% if a %}fab fa-github{% elif b %}fas fa-star{% endif %}"></i>`,
      ),
      'lib.js': "locale = 'fa-IR'; prefixes = ['moz-', 'ms-', '']",
      'a.less': '@fa-var-star: "\\f005";\n@font-face{src:url("@{fa-font-path}/x.woff")}',
      'sass/_icons.scss': many((name) => `.a-${name}:before { content: $fa-var-${name}; }`),
      'pro.js': many((name) => `"fas fa-${name}",`),
    },
    [FA5],
  );
  expect(initAndBuild().warnings).toEqual([expect.stringMatching(/^pro.js:1: .* 299 more/)]);
});

test('names a Sass import, and claims no saving while it stays', () => {
  project(
    {
      'app.scss': '@import "bootstrap-icons/font/bootstrap-icons";',
      'a.html': '<i class="bi bi-gem">',
    },
    ['bootstrap-icons'],
  );
  const { init, warnings, bytes } = initAndBuild();
  expect(init.stdout).toContain('In app.scss:1, remove the @import');
  expect([warnings, bytes.before]).toEqual([[expect.stringContaining('app.scss:1')], 0]);
});

test('reads the package, version and axes from a link to a CDN', () => {
  const cdnjs = 'https://cdnjs.cloudflare.com/ajax/libs/font-awesome';
  project(
    { 'a.html': page([`${cdnjs}/4.7.0/css/font-awesome.css`], '<i class="fa fa-home">') },
    [],
  );
  expect(iconweld('init').stderr).toMatch(/ font-awesome@4\.7\.0.*shrink DIR --fetch/);

  const google = 'https://fonts.googleapis.com/css2?family=Material+Symbols+Sharp';
  project(
    {
      'public/a.html': page(
        [`${cdnjs}/6.7.2/css/all.css`, `${google}:wght,FILL@300..500,1&amp;display=block`],
        `<style>b:after{font:900 1em "Font Awesome 6 Free";content:"\\f054"}</style>
        <i class="material-symbols-sharp">favorite</i>`,
      ),
    },
    [FA5, 'material-symbols'],
  );
  const { init, config, warnings } = initAndBuild();
  expect(init.stderr).toContain('--save-exact @fortawesome/fontawesome-free@6.7.2');
  expect(init.stdout).toContain('with /iconweld/css/all.min.css');
  expect(config.sources[1]).toEqual({
    provider: 'ms',
    stylesheets: ['sharp.css'],
    axes: { FILL: 1, wght: { min: 300, max: 500 }, GRAD: 0, opsz: 24 },
  });
  expect(warnings).toEqual([expect.stringContaining('"Font Awesome 6 Free" is no family')]);
});

test('warns where pages load different versions of one font', () => {
  const old = page(['node_modules/font-awesome/css/font-awesome.css'], '');
  project({ 'a.html': old, 'b.html': page([`${FA_CSS}/all.css`], '') }, [FA5, 'font-awesome']);
  expect(iconweld('init').stderr).toMatch(/b\.html:2: a\.html loads another font/);
});

test.for([
  ['one order', ['4', '5'], ['4', '5'], /^$/],
  ['two orders', ['4', '5'], ['5', '4'], /b\.html:3: .* in another order here/],
  ['a repeated link', ['4', '5'], ['4', '5', '4'], /b\.html:4: .* in another order here/],
  ['one of the two', ['4', '5'], ['4'], /b\.html:2: a\.html loads another font/],
  ['a copy of one', ['4', '5'], ['copy', '5'], /^$/],
  ['versions in one folder', ['4'], ['beside'], /b\.html:2: a\.html loads another font/],
  ['a minified twin', ['4'], ['min'], /^$/],
])('two versions of a font, with %s', ([, a, b, warning]) => {
  const paths = {
    4: 'four/css/font-awesome.css',
    5: 'five/css/all.css',
    min: 'four/css/font-awesome.min.css',
    copy: 'copy/css/font-awesome.css',
    beside: 'four/css/all.css',
  };
  const linking = (names) =>
    page(
      names.map((name) => paths[name]),
      '',
    );
  project({ 'a.html': linking(a), 'b.html': linking(b) }, []);
  for (const [from, to, files] of [
    ['font-awesome', 'four', ['css/font-awesome.css', 'css/font-awesome.min.css', 'fonts']],
    ['font-awesome', 'copy', ['css/font-awesome.css', 'fonts']],
    ['fa5', 'five', ['css/all.css', 'webfonts']],
    ['fa5', 'four', ['css/all.css', 'webfonts']],
  ])
    for (const file of files)
      cpSync(installed(`${from}/${file}`), `${to}/${file}`, { recursive: true });
  const { status, stderr } = iconweld('init');
  expect([status, stderr]).toEqual([0, expect.stringMatching(warning)]);
});

test('says that a script draws the icons as SVG', () => {
  const script = '<script src="https://use.fontawesome.com/releases/v6.3.0/js/all.js"></script>';
  project({ 'a.html': `${script}<i class="fas fa-home"></i>` }, [FA5]);
  expect(iconweld('init').stderr).toMatch(/a\.html:1: this script draws Font Awesome as SVG/);
});

test.for([
  [{ provider: 'bi' }, 1, /No scanned file shows an icon of bootstrap-icons@/],
  [{ provider: 'bi', stylesheets: ['no.css'] }, 2, /no\.css, which bootstrap-icons@.* does not/],
  [{ provider: 'css', stylesheets: ['no.css'] }, 2, /no\.css, which is neither/],
  [{ provider: 'css', stylesheets: ['plain.css'] }, 2, /No @font-face of plain\.css/],
  [{ provider: 'css', stylesheets: ['theme.css'] }, 2, /theme\.css also loads a\.png/],
])('a build of %j that writes nothing fails, and says why', ([source, status, message]) => {
  project(
    {
      'plain.css': 'a{color:red}',
      'theme.css':
        '@import "node_modules/bootstrap-icons/font/bootstrap-icons.css";a{mask:url(a.png)}',
      'iconweld.config.json': { outDir: 'out', vendorClasses: true, scan: '*', sources: [source] },
    },
    ['bootstrap-icons'],
  );
  expect(iconweld('build')).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

test("leaves out a bundler's output, also where the app has no src folder", () => {
  const html = page([`${FA_CSS}/all.css`], '<i class="fas fa-home"></i>');
  project({ 'index.html': html, 'dist/index.html': html }, [FA5]);
  write({ 'package.json': JSON.stringify({ devDependencies: { vite: '*' } }) });
  expect(iconweld('init').stdout).not.toContain('dist/');
  expect(readJson('iconweld.config.json').scan).toEqual(['**/*', '!dist']);
});

test("names the link to a package that a server mounts, and passes over the app's own rule", () => {
  project(
    {
      'views/home.ejs': page(
        ['/vendor/fa/css/all.min.css', '/css/app.css'],
        '<i class="fas fa-bell"></i><a class="ext">x</a>',
      ),
      'public/css/app.css':
        '.ext::after{font-family:"Font Awesome 5 Free";font-weight:900;content:"\\f35d"}',
    },
    [FA5],
  );
  const { init, config } = initAndBuild();
  expect(init.stdout).toContain('views/home.ejs:2');
  expect(init.stdout + init.stderr).not.toMatch(/app\.css|home\.ejs:3/);
  expect(config.sources).toEqual([{ provider: 'fa', stylesheets: ['css/all.min.css'] }]);
  const font = fontkit.create(readFileSync(`${config.outDir}/webfonts/fa-solid-900.woff2`));
  expect(font.characterSet).toEqual(expect.arrayContaining([0xf0f3, 0xf35d]));
});
