import { readFileSync } from 'node:fs';
import { shrinkSite } from 'iconweld';
import { describe, expect, onTestFinished, test } from 'vitest';
import { applyEdits } from '../../../src/base/text/edits.ts';
import { maskedText, multiByteEncoding } from '../../../src/base/text/multi-byte.ts';
import { recorded, withPrunedRules } from '../../../src/shrink/edit/prune.ts';
import { fontsLoaded, newPage } from '../../support/browser.ts';
import { installed, quiet, read, snapshot, write } from '../../support/project.ts';
import { startServer } from '../../support/server.ts';
import { keptIn, links, page, shrink, shrunk, site } from '../../support/shrink.ts';
import { CSS, pageWith, smallSite } from '../../support/small-site.ts';

const bytes = (path) => readFileSync(installed(path));

/** The page's picture, and the fonts that it asked for. `late` is markup that no file has. */
async function visit(dir, late = '') {
  const server = await startServer(dir);
  onTestFinished(server.close);
  const tab = await newPage({ viewport: { width: 400, height: 120 } });
  const fonts = [];
  tab.on('request', (request) => {
    if (request.resourceType() === 'font') fonts.push(new URL(request.url()).pathname);
  });
  await tab.goto(server.url);
  await tab.evaluate((html) => document.body.insertAdjacentHTML('beforeend', html), late);
  await tab.waitForLoadState('networkidle');
  await fontsLoaded(tab);
  const picture = (await tab.screenshot()).toString('base64');
  await tab.context().close();
  return { picture, fonts };
}

async function expectSame(late) {
  const after = await visit('site', late);
  expect(after.picture === (await visit('before', late)).picture).toBe(true);
  return after.fonts;
}

describe('a font in a data URL', () => {
  const FONT = bytes('font-awesome/fonts/fontawesome-webfont.woff2');
  const inline = (more = '') =>
    CSS.replace(/url.*"\)/, `url(data:font/woff2;base64,${FONT.toString('base64')})${more}`);
  const JOINED = pageWith('<link rel="stylesheet" href="/admin/load/joined.css">');
  const MISSED = '<i class="i i-bell"></i>';
  const join = (rewrite = (css) => css) => {
    for (const dir of ['before', 'site'])
      write({ [`${dir}/admin/load/joined.css`]: rewrite(read(`${dir}/css/icons.css`)) });
  };

  test('draws when its stylesheet is sent from another address', async () => {
    site({ 'index.html': JOINED, 'css/icons.css': inline() });
    const { warnings } = await shrunk();
    expect(warnings).toContainEqual(expect.stringContaining('No page links css/icons.css'));
    expect(read('site/css/icons.css').length).toBeLessThan(5000);
    join();
    expect(await expectSame()).toEqual([]);
    expect((await expectSame(MISSED)).at(-1)).toMatch(/^\/css\/icons\.\w+\.woff2$/);
  });

  test("falls back beside the face's other files, whose URLs the server rewrites", async () => {
    site({
      'index.html': JOINED,
      'css/icons.css': inline(',url("../fonts/icons.ttf?1") format("truetype")'),
      'fonts/icons.ttf': bytes('font-awesome/fonts/fontawesome-webfont.ttf'),
    });
    await shrunk({ slices: true });
    join((css) => css.replaceAll('../fonts/', '../../fonts/'));
    expect(await expectSame(MISSED)).toEqual([expect.stringMatching(/^\/fonts\/iconweld-slices/)]);
  });

  test.for([{}, { prune: true }, { guard: true }])('is cut alike twice with %j', async (flags) => {
    smallSite({ 'css/icons.css': inline() });
    const original = snapshot('site');
    await shrink(flags);
    const first = snapshot('site');
    expect(read('site/css/icons.css')).toContain('url(data:font/woff2');
    await shrink(flags);
    expect(snapshot('site')).toEqual(first);
    await shrink({ undo: true });
    expect(snapshot('site')).toEqual(original);
  });

  test('goes back there once it gets no subset', async () => {
    smallSite({ 'css/icons.css': inline() });
    await shrink();
    write({ 'site/index.html': page('<link rel="stylesheet" href="css/icons.css">') });
    expect((await shrink()).leftAlone).toContainEqual(expect.objectContaining({ code: 'unused' }));
    expect(read('site/css/icons.css') === inline()).toBe(true);
    expect(Object.keys(snapshot('site')).filter((path) => path.startsWith('css/'))).toEqual([
      'css/icons.css',
    ]);
  });
});

describe('right-to-left text', () => {
  test('mirrors a kept icon, and a missed one without the whole font', async () => {
    site(
      { 'index.html': page(`${links('fa6')}<body dir="rtl"><i class="fas fa-less-than"></i>`) },
      ['fa6'],
    );
    await shrunk({ slices: true });
    expect(await expectSame()).toHaveLength(1);
    await shrinkSite('site', { ...quiet, exclude: ['index.html'], keep: ['fa-user'] });
    expect(await expectSame()).toEqual([expect.stringContaining('.iw-')]);
  });
});

test("Lucide's subset and slices are hinted as its whole font is", async () => {
  const icons = (names) => names.map((name) => `<i class="icon-${name}"></i>`).join('');
  site({
    'index.html': page(
      `<link rel="stylesheet" href="lucide.css">${icons(['house', 'archive', 'x', 'zap', 'wifi'])}`,
    ),
    'lucide.css': bytes('lucide-static/font/lucide.css'),
    'lucide.woff2': bytes('lucide-static/font/lucide.woff2'),
  });
  await shrunk({ slices: true });
  const fonts = await expectSame(icons(['album', 'table', 'video']));
  expect(fonts.filter((font) => !font.includes('.iw-'))).toEqual([]);
});

describe('a multi-byte encoding', () => {
  const raw = (text) => Buffer.from(text, 'latin1');
  const WITH_BACKSLASH = [
    ['shift_jis', '\x95\\'],
    ['gbk', '\xd5\\'],
    ['big5', '\xb3\\'],
    ['iso-2022-jp', '\x1b$B$"\x1b(B'],
  ];

  describe.for(['@charset', '<meta>'])('named by %s', (place) => {
    test.for(WITH_BACKSLASH)('hides no icon: %s', async ([encoding, character]) => {
      const head = place === '@charset' ? `@charset "${encoding}";` : '';
      const rule = `.a::after{content:"${character}"}`;
      smallSite({
        'css/icons.css': raw(head + CSS.replace('.i-star', `${rule}.i-star`)),
        'index.html': pageWith().replace('utf-8', head ? 'utf-8' : encoding),
        'app.js': raw(`show("${character}", "\\uf004")`),
      });
      const original = readFileSync('site/css/icons.css');
      expect(keptIn(await shrink({ prune: true }), 'icons')).toEqual(['U+F004', 'i-star']);
      expect(readFileSync('site/css/icons.css', 'latin1')).toContain(rule);
      await shrink({ undo: true });
      expect(readFileSync('site/css/icons.css')).toEqual(original);
    });
  });

  test.for([
    ['/* \x93\xfa\x96{\x8c\xea */ "\x95\\"', true],
    ['/* caf\xe9s */ "\xa0\\f007"', false],
    ['@charset "iso-8859-1"; "\xe9\xe9\xe9\\f007"', false],
  ])('is told from the bytes of %j', ([text, isMultiByte]) => {
    const masked = maskedText(raw(text), multiByteEncoding(raw(text)));
    expect(masked.includes('\\')).toBe(!isMultiByte);
    expect(raw(masked)).toEqual(raw(text));
  });

  test('does not hide a record that was made from plain Latin-1', () => {
    const text = '.a{}/*\x95\\*/.b{}';
    const record = new Map();
    const edits = [0, 10].map((start) => ({ start, end: start + 4, text: '' }));
    const pruned = maskedText(raw(applyEdits(text, recorded(text, edits, record))), 'shift_jis');
    expect(raw(applyEdits(pruned, withPrunedRules(pruned, record)))).toEqual(raw(text));
  });
});
