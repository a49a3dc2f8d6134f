import { createHash } from 'node:crypto';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import { shrinkSite } from 'iconweld';
import { expect, test } from 'vitest';
import { compareSites } from '../../support/icons.ts';
import { filesIn, installed, read, rejectedByOts, snapshot, write } from '../../support/project.ts';
import {
  keptIn,
  links,
  ownFont,
  page,
  sheetOf,
  shrunk,
  site,
  unsliced,
} from '../../support/shrink.ts';
import { serve } from '../../support/site.ts';

const isSubset = (file) => file.includes('.iw-');
const subsets = () => filesIn('site').filter(isSubset);
const range = (first, length) => Array.from({ length }, (_, index) => first + index);

/** No icon changes, and the page downloads only subsets. */
async function expectSame(count, pages, options) {
  const { changed, icons, after } = await compareSites('before', 'site', pages, options);
  expect({ changed, icons, whole: after.fonts.filter((file) => !isSubset(file)) }).toEqual({
    changed: [],
    icons: count,
    whole: [],
  });
  return after;
}

test.for([false, true])(
  'fonts of several makes and versions draw as before (prune: %s)',
  async (prune) => {
    const body = `<i class="fa fa-lock"></i><i class="fa-regular fa-bell"></i><i class="fa-solid fa-a"></i>
    <i class="fa-brands fa-github"></i><i class="bi bi-gem"></i><b class="own"></b><u class="bi">&#xF12A;</u>
    <span class="material-icons">home</span><style>.own::after{font:1em FontAwesome;content:"\\f105"} u{font-family:bootstrap-icons}</style>`;
    site(
      {
        'index.html': page(links('fa7', 'fa4', 'bi', 'mi') + body),
        'six.html': page(`${links('fa6')}<i class="fas fa-plus"></i>`),
      },
      ['fa4', 'fa6', 'fa7', 'bi', 'mi'],
    );
    const result = await shrunk({ prune });
    const { bytes } = await expectSame(9, ['index.html', 'six.html']);
    expect(bytes).toBeLessThan(14_000);
    expect(keptIn(result, 'bootstrap-icons')).toEqual(['U+F12A', 'bi-gem']);
    expect(read(`site/${sheetOf('bi')}`).includes('.bi-alarm')).toBe(!prune);
    expect(read(`site/${sheetOf('fa7')}`)).toMatch(/^\/\*!\s+\* Font Awesome Free/);
    for (const file of subsets()) cpSync(`site/${file}`, `cut/${file}`);
    expect(rejectedByOts('cut')).toEqual([]);
    expect(
      fontkit.create(readFileSync(`site/${subsets().find((file) => file.includes('fa-solid'))}`))
        .copyright,
    ).toContain('Font Awesome');
  },
);

test('an icon that no file names still draws, from a slice', async () => {
  site(
    {
      'index.html': page(
        `${links('fa5')}<i class="fas fa-star"></i><i id="late" class="fas">&nbsp;</i>`,
      ),
    },
    ['fa5'],
  );
  const { fonts, bytes } = await shrunk({ slices: true });
  const after = await expectSame(1);
  // The regular font has a star too, but no visitor downloads it.
  expect(fonts.filter(({ used }) => used).map(({ subset }) => subset)).toEqual(after.fonts);
  expect(bytes.after).toBe(after.bytes);
  const act = (tab) =>
    tab.evaluate(() => document.querySelector('#late').classList.add('fa-dragon'));
  expect(await compareSites('before', 'site', undefined, { act })).toMatchObject({
    changed: [],
    icons: 2,
    after: {
      fonts: [after.fonts[0], expect.stringMatching(/iconweld-slices\/fa-solid-900\.iw-slice-/)],
    },
  });
});

test('own fonts: on letters, in a data URL, by attribute; a text font stays', async () => {
  site({});
  const letters = await ownFont(range(0x41, 58));
  const own = await ownFont(range(0xe900, 80));
  const rules = (prefix, codes) =>
    codes.map((code) => `.${prefix}-n${code}:before{content:"\\${code.toString(16)}"}`).join('');
  write({
    'site/letters.ttf': letters,
    'site/text.woff2': readFileSync(
      installed('@fontsource/roboto/files/roboto-latin-400-normal.woff2'),
    ),
    'site/a.css': `@font-face{font-family:L;src:url(letters.ttf)} @font-face{font-family:T;src:url(text.woff2)} body{font-family:T}
      @font-face{font-family:icomoon;src:url(data:font/ttf;base64,${own.toString('base64')})}
      [class^="l-"]:before{font-family:L} [data-icon]:before{font-family:L;content:attr(data-icon)}
      [class^="icon-"]{font-family:icomoon} ${rules('l', range(0x41, 58))} ${rules('icon', range(0xe900, 80))}`,
    'site/index.html': page(
      '<link rel="stylesheet" href="a.css">Text <i class="l-n66"></i><i data-icon="q"></i><i class="icon-n59650"></i>',
    ),
  });
  const result = await shrunk();
  expect(result.fonts.map(({ icons }) => icons)).toEqual([['U+0071', 'l-n66'], ['icon-n59650']]);
  expect(read('site/a.css')).not.toContain(own.toString('base64'));
  const { changed, after } = await compareSites('before', 'site');
  expect([changed, after.fonts.filter((file) => !isSubset(file))]).toEqual([[], []]);
  expect(after.fonts).toHaveLength(1);
});

test('a ligature font keeps every name in sight, and each axis that can move', async () => {
  const body = `<b><span class="material-symbols-sharp on">favorite</span></b><span class="material-symbols-sharp" style="font-size:48px"> Home </span>
    <script>icons = ['sym_s_search', 'arrow_back']; turn = 'keyboard_double_arrow_' + way</script>`;
  site(
    {
      'index.html': page(
        `${links('ms')}<style>.on{font-variation-settings:"FILL" 1;font-weight:700}</style>${body}`,
      ),
    },
    ['ms'],
  );
  const { fonts } = await shrunk();
  expect(fonts).toMatchObject([{ fallback: false, used: true }]);
  expect(fonts[0].icons).toEqual(
    expect.arrayContaining([
      'favorite',
      'home',
      'search',
      'arrow_back',
      'keyboard_double_arrow_up',
    ]),
  );
  const { variationAxes } = fontkit.create(readFileSync(`site/${fonts[0].subset}`));
  expect(Object.keys(variationAxes).toSorted()).toEqual(['FILL', 'opsz', 'wght']);
  await expectSame(2);
});

test.for([false, true])(
  'a second run changes nothing, and one after an edit starts from the whole (prune: %s)',
  async (prune) => {
    const html = (icons) =>
      page(
        `<base href="/docs/"><link rel="preload" as="font" crossorigin href="fa4/fonts/fontawesome-webfont.woff2?v=4.7.0">${links('fa4')}${icons}`,
      );
    site({ 'in/a page.html': html('<i class="fa fa-user"></i>') }, ['fa4']);
    await shrunk({ prune });
    const first = snapshot('site');
    const [subset] = subsets();
    await shrinkSite('site', { ...unsliced, prune });
    expect(snapshot('site')).toEqual(first);

    for (const dir of ['site', 'before']) {
      write({
        [`${dir}/in/a page.html`]: `${read(`${dir}/in/a page.html`)}<i class="fa fa-key"></i>`,
      });
      write({ [`${dir}/${sheetOf('fa4')}`]: `${read(`${dir}/${sheetOf('fa4')}`)}i{color:red}` });
    }
    await shrinkSite('site', { ...unsliced, prune });
    expect(existsSync(`site/${subset}`)).toBe(false);
    await expectSame(2, ['in/a page.html'], { mount: '/docs/' });
    await shrinkSite('before', { ...unsliced, prune });
    expect(snapshot('site')).toEqual(snapshot('before'));
  },
);

test.for([
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), 'utf16le'],
  ['a BOM and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`), 'utf8'],
  ['a legacy code page', (text) => Buffer.from(text, 'latin1'), 'latin1'],
])('a stylesheet in %s changes only by what is added', async ([, encode, encoding]) => {
  site({ 'INDEX.HTM': encode(`<html>${links('bi')}<i class="bi-gem">é</i>`) }, ['bi']);
  const path = `site/${sheetOf('bi')}`;
  const original = encode(`/* é\u0081 */${read(path)}`);
  write({ [path]: original });
  expect(keptIn(await shrunk(), 'bootstrap')).toEqual(['bi-gem']);
  const [before, added, after] = readFileSync(path, encoding).split(/\/\*iconweld[+-]\*\//);
  expect(Buffer.from(before + after, encoding).equals(original)).toBe(true);
  expect(/\r\n/.test(added)).toBe(encoding === 'utf8');
});

test('what cannot be cut is named and left, and the rest goes on', async () => {
  const head = `<link rel="stylesheet" href="bad.css"><link rel="stylesheet" href="https://cdn.example/remixicon.css"><script src="all.js"></script>`;
  site(
    {
      'index.html': page(
        `${links('fa4', 'bi')}${head}<i class="fa fa-user"></i><i class="bi-gem"></i>`,
      ),
      'bad.css': '.a::after { content: "\\f12a"',
      'all.js': readFileSync(installed('fa6/js/fontawesome.min.js')),
      'fa4/fonts/fontawesome-webfont.woff2': readFileSync(
        installed('font-awesome/fonts/fontawesome-webfont.woff2'),
      ).subarray(0, 999),
    },
    ['fa4', 'bi'],
  );
  const result = await shrunk();
  expect(keptIn(result, 'bootstrap')).toEqual(['a', 'bi-gem']);
  expect(Object.fromEntries(result.leftAlone.map(({ file, reason }) => [file, reason]))).toEqual({
    'https://cdn.example/remixicon.css': expect.stringContaining('--fetch'),
    'all.js': expect.stringContaining('as SVG'),
    'fa4/fonts/fontawesome-webfont.woff2': expect.stringContaining('cut short'),
  });
  expect(snapshot('site/fa4')).toEqual(snapshot('before/fa4'));
});

test('a stylesheet whose hash was made after an earlier run stays as that run left it', async () => {
  site({ 'index.html': page(`${links('bi')}<i class="bi-gem"></i><script src="a.js"></script>`) }, [
    'bi',
  ]);
  await shrunk();
  const hash = createHash('sha384')
    .update(readFileSync(`site/${sheetOf('bi')}`))
    .digest('base64');
  write({ 'site/a.js': `hashes = ["sha384-${hash}"]` });
  expect(await shrunk()).toMatchObject({ written: [], removed: [] });
});

test('fetch serves subsets of icon stylesheets on other hosts, and leaves the other links', async () => {
  site({}, ['fa5', 'mi']);
  cpSync('site', 'cdn', { recursive: true });
  write({
    'cdn/css2.css': `@import "${sheetOf('mi')}"; p{background:url(a.png)}`,
    'cdn/plain.css': 'p{color:red}',
  });
  const cdn = await serve('cdn', '/lib/');
  const hash = createHash('sha384')
    .update(readFileSync(`cdn/${sheetOf('fa5')}`))
    .digest('base64');
  const plain = `<link rel="stylesheet" href="${cdn}plain.css">`;
  write({
    'site/a/index.html':
      page(`<link rel="stylesheet" href="${cdn}${sheetOf('fa5')}" integrity="sha384-${hash}" crossorigin>${plain}
      <style>@import url(${cdn}css2.css?family=X);</style><i class="fas fa-user"></i><i class="material-icons">home</i>`),
  });
  await shrunk({ fetch: true });
  const first = snapshot('site');
  const { changed, icons, before, after } = await compareSites('before', 'site', ['a/index.html'], {
    allow: [cdn],
  });
  expect({ changed, icons, fonts: after.fonts.map(isSubset) }).toEqual({
    changed: [],
    icons: 2,
    fonts: [true, true],
  });
  expect(after.bytes).toBeLessThan(before.bytes / 50);
  expect(read('site/a/index.html')).toContain(plain);
  expect(Object.values(first).join()).toContain(`url(${cdn}a.png)`);
  await shrinkSite('site', unsliced);
  expect(snapshot('site')).toEqual(first);
});
