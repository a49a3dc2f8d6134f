import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect, onTestFinished, test } from 'vitest';
import { accessibilityFaults, fileUrl, newPage } from '../../support/browser.ts';
import { installed } from '../../support/project.ts';
import { CSS, LINK, pageWith, smallSite, writeSite } from '../../support/small-site.ts';
import { verifyOffline } from '../../support/verify.ts';

test('the report puts what matters first, links to it, and shows its pictures in the dark', async () => {
  const bells = Array.from({ length: 7 }, (_, index) => `<i class="i i-bell n${index}"></i>`);
  const files = {
    'index.html': `${pageWith(`${LINK}<script src="app.js"></script>`)}<i class="i i-typo"></i>
      ${bells.join('')}<i class="i i-heart"></i><a href="gone.html">a</a><a href="more.html">b</a>`,
    'more.html': `${pageWith()}<style>@font-face { font-family: Large; src: url(large.woff2) }</style>
      <b style="font-family: Large">&#xf007;</b>`,
    'large.woff2': readFileSync(installed('font-awesome/fonts/fontawesome-webfont.woff2')),
  };
  smallSite({ ...files, 'css/icons.css': CSS.replace(/.*bell.*/, '').replace('f004', 'f002') });
  writeSite('before', { ...files, 'app.js': '' });
  await verifyOffline('site', '--against', 'before', '--max-bytes', '9kB', '--report', 'r.html');

  const page = await newPage({ colorScheme: 'dark' });
  onTestFinished(() => page.context().close());
  await page.goto(fileUrl('r.html'));
  const textsOf = (selector) => page.locator(selector).allInnerTexts();
  const titles = [
    'Files that no longer load',
    'Pages over the budget',
    'Warnings',
    'Names to keep',
    'Missing icons',
    'Changed icons',
    'Downloaded for icons',
    'A first visit to each page',
  ];
  expect(await textsOf('h2')).toEqual(titles);
  const linked = await page.$$eval('nav a', (links) =>
    links.map(({ hash }) => document.querySelector(`${hash} h2`).textContent),
  );
  expect(linked).toEqual(titles);
  expect(await textsOf('#part-2 li')).toContainEqual(
    '/gone.html was not checked: the server answered 404.',
  );
  expect(await textsOf('._command')).toEqual(['--keep i-bell']);
  expect(await textsOf('._tile strong')).toEqual(['i-bell', 'i-typo', 'i-heart']);
  expect(await textsOf('._tile summary')).toEqual(['and 2 more places']);
  expect((await textsOf('h3 + table td'))[0]).toBe('/large.woff2');
  expect((await textsOf('#part-7 td'))[0]).toMatch(/^\/more\.html/);

  const { data } = PNG.sync.read(await page.getByAltText('i-bell, before').screenshot());
  const shareOf = (shade) =>
    data.filter((value, at) => at % 4 === 0 && value === shade).length / (data.length / 4);
  expect(shareOf(255)).toBeGreaterThan(0.5);
  expect(shareOf(0)).toBeGreaterThan(0.03);
  expect(await accessibilityFaults(page)).toEqual([]);
});
