import { readdirSync } from 'node:fs';
import { build, subsetIconfont, SvgProvider } from 'iconweld';
import { PNG } from 'pngjs';
import { compile } from 'sass';
import { beforeEach, expect, test } from 'vitest';
import { drawSvg } from '../../src/svg/draw-svg.ts';
import { link, photograph, show } from '../support/browser.ts';
import { fixture, project, quiet, read, write } from '../support/project.ts';
import { svg, writeIcons, wrongSvgGlyphs } from '../support/svg.ts';
import { UNDERSTOOD, WARNED } from './syntax-cases.ts';

beforeEach(() => void project());

const DOT = '<circle cx="12" cy="12" r="5"/>';
const CREDITED = 'credit-text-offcentre.svg';
const draw = (text, layout = {}) =>
  drawSvg({ svg: text.includes('xmlns') ? text : svg(text), label: 'a.svg', layout });

test('syntax is read as Chromium reads it, with no warning', async () => {
  const files = readdirSync(fixture('svg-syntax')).filter((file) => file !== CREDITED);
  writeIcons(UNDERSTOOD);
  write(
    Object.fromEntries(files.map((file) => [`icons/${file}`, read(fixture(`svg-syntax/${file}`))])),
  );
  expect(await wrongSvgGlyphs('icons', readdirSync('icons'))).toEqual([]);
});

test.for(WARNED)('what is not understood is warned of: %$', async ([text, words]) => {
  expect((await draw(text)).warnings).toEqual([expect.stringContaining(words)]);
});

test('a size of another shape than the viewBox gives the width', async () => {
  const drawings = await Promise.all(
    [UNDERSTOOD.taller, UNDERSTOOD.wider].map((text) => draw(text)),
  );
  expect(drawings.map(({ advance }) => Math.round(advance))).toEqual([512, 1024]);
});

test('a line of credit gets its own advice', async () => {
  const text = read(fixture(`svg-syntax/${CREDITED}`));
  expect((await draw(text)).warnings).toEqual([
    "a.svg: its line of credit text was left out. Keep the credit elsewhere, and set `fit: 'ink'` so that the icon fills its box.",
  ]);
  expect((await draw(text, { fit: 'ink' })).warnings).toEqual([
    expect.stringMatching(/elsewhere\.$/),
  ]);
});

test('uses, markers and selectors that multiply end in an error or a glyph', async () => {
  const levels = Array.from(
    { length: 30 },
    (_, i) => `<g id="a${i + 1}">${`<use href="#a${i}"/>`.repeat(2)}</g>`,
  );
  await expect(draw(`<g id="a0">${DOT}</g>${levels.join('')}`)).rejects.toThrow(
    'counting each use',
  );
  const marked = `<style>.a{marker:url(#m)}</style><marker id="m">${DOT.repeat(200)}</marker>`;
  await expect(draw(`${marked}<path class="a" d="M0 0${'h1'.repeat(200)}"/>`)).rejects.toThrow(
    'counting each use',
  );
  const deep = `<style>a ${'g '.repeat(40)}circle{fill:none}</style>${'<g>'.repeat(90)}${DOT}${'</g>'.repeat(90)}`;
  expect((await draw(deep)).ink).toHaveLength(1);
});

test('an icon is crisp at as many pixels as it has units', async () => {
  const sizes = [12, 14, 15, 16, 18, 20, 22, 24, 28];
  const bars = (size) =>
    svg(`<path d="M1 0h9v1H1zM3 4h1v3H3zM1 ${size - 1}h9v1H1z"/>`, `viewBox="0 0 ${size} ${size}"`);
  writeIcons(Object.fromEntries(sizes.map((size) => [`s${size}`, bars(size)])));
  await subsetIconfont([new SvgProvider(['__all__'], { dir: 'icons' })], 'out', quiet);
  const cells = sizes.map(
    (size, i) =>
      `<i class="si si-s${size}" style="position:absolute;top:4px;left:${30 * i}px;font-size:${size}px"></i>`,
  );
  write({ 'page.html': `<!doctype html>${link('out/css/all.css')}${cells.join('')}` });
  const { data } = PNG.sync.read(await photograph('page.html', { width: 300, height: 40 }));
  const tones = [...data].filter((_, at) => at % 4 === 0);
  expect(tones.filter((tone) => tone > 40 && tone < 215)).toEqual([]);
  expect(tones.filter((tone) => tone <= 40)).toHaveLength(21 * sizes.length);
});

test('an icon answers to its own letters, in the CSS, the scan and lists', async () => {
  const names = ['首页', '首页 2', 'Café', 'поиск', '设置', '未用', 'home'];
  writeIcons(Object.fromEntries(names.map((name) => [name, DOT])));
  const classes = ['首页', 'u9996-u9875', '首页-2', 'café', 'cafe', 'поиск', '设置'];
  const html = classes.map((name) => `<i class="si si-${name}"></i>`);
  write({
    'src/a.html': `${html[0]}${html[2]}${html[3]}用si-home图标\n<i class="si si-首頁"></i>`,
  });
  const { icons, warnings } = await build({
    ...quiet,
    sources: [{ provider: 'svg', dir: 'icons', icons: ['поиск'] }],
    icons: ['设置'],
    scan: ['src/*.html'],
    outDir: 'out',
  });
  expect(warnings).toEqual([expect.stringContaining('a.html:2: no source has the icon "首頁"')]);
  expect(Object.keys(icons)).toHaveLength(6);
  expect(read('out/css/all.min.css')).toMatch(/^\p{ASCII}+$/u);
  expect(compile('out/scss/all.scss').css).toContain('.si-首页-2::before');
  const page = await show(link('out/css/all.min.css') + html.join(''));
  const contents = await page.$$eval('i', (all) =>
    all.map((one) => getComputedStyle(one, '::before').content),
  );
  await page.close();
  expect(contents).not.toContain('none');
  expect([contents[0], contents[3]]).toEqual([contents[1], contents[4]]);
});
