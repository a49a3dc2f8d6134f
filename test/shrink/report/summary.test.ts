import { readFileSync } from 'node:fs';
import { shrinkSite } from 'iconweld';
import { expect, test } from 'vitest';
import { installed, read, write } from '../../support/project.ts';
import { shrink, unsliced } from '../../support/shrink.ts';
import { CSS, LINK, pageWith, smallSite } from '../../support/small-site.ts';

test('where it finds no icon font, it names the linked stylesheets that are not there', async () => {
  smallSite({ 'pages/a.html': pageWith('<link rel="stylesheet" href="../css/icons.css">') });
  expect((await shrinkSite('site/pages', unsliced)).warnings).toEqual([
    expect.stringContaining('lead to no file (../css/icons.css in a.html)'),
  ]);
  write({ 'site/b.html': pageWith('<link rel="stylesheet" href="gone.css">') });
  expect((await shrink()).warnings).toEqual([]);
});

test('a font that only a gallery shows is not said to have no visitor', async () => {
  const names = Array.from({ length: 50 }, (_, index) => `i-n${index}`);
  smallSite({
    'css/icons.css': CSS + names.map((name) => `.${name}::before{content:"\\f001"}`).join(''),
    'index.html': '<!doctype html>',
    'all.html': pageWith(LINK + names.map((name) => `<i class="i ${name}"></i>`).join('')),
  });
  expect((await shrink()).leftAlone).toEqual([
    {
      file: 'fonts/icons.woff2',
      code: 'only-listed',
      reason: expect.stringContaining('list of icons in all.html'),
    },
  ]);
});

test('where --prune gains nothing, it counts only icons and names the gallery', async () => {
  const css = read(installed('font-awesome/css/font-awesome.css'));
  const icons = [...css.matchAll(/\.(fa-[\w-]+):before/g)].map(
    ([, name]) => `<i class="fa ${name}"></i>`,
  );
  smallSite({
    'css/icons.css': css,
    'fonts/fontawesome-webfont.woff2': readFileSync(
      installed('font-awesome/fonts/fontawesome-webfont.woff2'),
    ),
    'a-shorter-list.html': pageWith(LINK + icons.slice(0, 300).join('')),
    'b.html': pageWith(),
    // The font has blank glyphs for these signs.
    'all.html': pageWith(`${LINK}© ® ™${icons.join('')}`),
  });
  expect((await shrink({ prune: true })).leftAlone).toEqual([
    {
      file: 'fonts/fontawesome-webfont.woff2',
      code: 'no-gain',
      reason: expect.stringMatching(
        /names 675 of its 675 icons.*all\.html has a long list.*--exclude/,
      ),
    },
  ]);
});

test("a family is reported without a minifier's escapes", async () => {
  smallSite({ 'css/icons.css': CSS.replaceAll('Icons', String.raw`Icons\ 5 Free`) });
  expect((await shrink()).fonts[0].family).toBe('Icons 5 Free');
});
