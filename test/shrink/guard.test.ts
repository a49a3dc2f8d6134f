import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import CleanCSS from 'clean-css';
import { transformSync } from 'esbuild';
import { shrinkSite } from 'iconweld';
import { transform } from 'lightningcss';
import { expect, onTestFinished, test } from 'vitest';
import { newPage } from '../support/browser.ts';
import { installed, quiet, read, write } from '../support/project.ts';
import { links, page, shrunk, site } from '../support/shrink.ts';
import { drawsIcon, patiently, serve, visit } from '../support/site.ts';
import { FONT } from '../support/small-site.ts';

const guard = { ...quiet, guard: true, slices: true };
const rulesOf = (prefix, from = 0, to = 14) =>
  Array.from(
    { length: to - from },
    (_, at) => `.${prefix}-n${from + at}::before{content:"\\f00${(from + at).toString(16)}"}`,
  ).join('\n');
const longRulesOf = (prefix, hex) =>
  rulesOf(prefix).replaceAll('::before', `${hex}::before`).replaceAll('\\f00', `\\f0${hex}`);
const FACE = '@font-face{font-family:Icons;src:url(icons.woff2)}.i{font-family:Icons}';
const setOf = (prefix) => `${FACE}.${prefix}{font-family:Icons}${rulesOf(prefix)}`;
const sheet = (href) => `<link rel="stylesheet" href="${href}">`;
const STAR = '<i class="i i-n5"></i>';
const small = (files) =>
  site({
    'css/icons.woff2': FONT,
    'css/icons.css': setOf('i'),
    'index.html': page(sheet('css/icons.css') + STAR),
    ...files,
  });

const contentOf = (tab, selector) =>
  tab.locator(selector).evaluate((icon) => getComputedStyle(icon, '::before').content);
const shows = (tab, selector, codePoint) =>
  expect
    .poll(() => contentOf(tab, selector), patiently)
    .toBe(`"${String.fromCodePoint(codePoint)}"`);
const add = (tab, html) =>
  tab.evaluate((markup) => document.body.insertAdjacentHTML('beforeend', markup), html);
const frames = (tab) =>
  tab.evaluate(async () => {
    for (let count = 0; count < 3; count++) await new Promise(requestAnimationFrame);
  });
/** The guard's own links, which it adds before anything is downloaded. */
const loads = async (tab) => (await frames(tab), tab.locator('link[crossorigin]').count());
const widthOf = async (tab, selector) => (await tab.locator(selector).boundingBox()).width;
const filesIn = (dir) =>
  Object.fromEntries(
    readdirSync(dir, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => `${parentPath}/${name}`)
      .map((path) => [path.slice(dir.length), readFileSync(path, 'latin1')]),
  );

test('it sees each way in which a class comes, and loads nothing before', async () => {
  // Each way has a set of its own, so that no miss is mended by another.
  const ways = ['load', 'add', 'change', 'shadow', 'attach', 'late', 'deep'];
  const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'self'; script-src 'self'">`;
  const linked = ['load', 'add', 'change', 'outer'].map((way) => sheet(`css/${way}.css`));
  small({
    ...Object.fromEntries(ways.map((way) => [`css/${way}.css`, setOf(way)])),
    'css/outer.css': '@import "middle.css";',
    'css/middle.css': '@import "deep.css";',
    'index.html': page(
      `${policy}${linked.join('')}<body>${ways.map((way) => `<i class="${way} ${way}-n5"></i>`).join('')}<p></p><div></div>`,
    ),
  });
  await shrunk(guard);
  for (const way of ways) expect(read(`site/css/${way}.css`)).not.toContain(`.${way}-n4`);
  write({ 'site/served.html': `${read('site/index.html')}<b class="load load-n4"></b>` });
  const url = await serve('site', '/sub/path/');

  const { page: tab, failed } = await visit(url);
  expect(await loads(tab)).toBe(0);
  await tab.goto(`${url}served.html`);
  await shows(tab, '.load-n4', 0xf004);
  expect(await loads(tab)).toBe(1);

  await add(tab, '<p><b class="add\nadd-n4"></b><b class="late late-n4"></b></p>');
  await shows(tab, '.add-n4', 0xf004);
  await tab.locator('.change').evaluate((icon) => icon.classList.replace('change-n5', 'change-n4'));
  await shows(tab, '.change-n4', 0xf004);
  await add(tab, '<b class="deep deep-n4"></b>');
  await shows(tab, '.deep-n4', 0xf004);
  await add(tab, sheet('css/late.css'));
  await shows(tab, '.late-n4', 0xf004);

  await tab.evaluate(
    (html) => {
      const host = document.createElement('span');
      host.attachShadow({ mode: 'open' }).innerHTML = html;
      document.body.append(host);
    },
    `${sheet('css/shadow.css')}<u></u>`,
  );
  await frames(tab);
  await tab.locator('u').evaluate((icon) => (icon.className = 'shadow shadow-n4'));
  await shows(tab, '.shadow-n4', 0xf004);

  const markup = await tab.locator('body').innerHTML();
  await tab
    .locator('div')
    .evaluate(
      (host, html) => (host.attachShadow({ mode: 'open' }).innerHTML = html),
      `${sheet('css/attach.css')}<b class="attach attach-n4"></b>`,
    );
  await shows(tab, '.attach-n4', 0xf004);
  expect(await tab.locator('body').innerHTML()).toBe(markup);
  await expect.poll(() => drawsIcon(tab, '.add-n4'), patiently).toBe(true);
  expect(failed).toEqual([]);
});

const MINIFIERS = {
  none: (css) => css,
  esbuild: (css) => transformSync(css, { loader: 'css', minify: true }).code,
  lightningcss: (css) =>
    transform({ filename: 'a.css', code: Buffer.from(css), minify: true }).code.toString(),
  // It splits, joins and moves rules, as cssnano does.
  restructuring: (css) =>
    new CleanCSS({ level: { 2: { restructureRules: true } } }).minify(css).styles,
};

test('the cascade after a miss is the original one, also once minified', async () => {
  const LIGATURES = `@font-face{font-family:"Material Icons";src:url(mi.woff2)}.mi{font:24px "Material Icons"}`;
  small({
    'css/mi.woff2': readFileSync(installed('material-icons/iconfont/material-icons.woff2')),
    'css/icons.css': `${FACE}.a::before{content:"a"}${rulesOf('i')}/*! next */${longRulesOf('i', 1)}.z::before{content:"z"}${LIGATURES}`,
    'css/layers.css': `@layer one,two,three;${FACE}.l{font-family:Icons}@layer three{.top::before{content:"t"}}@layer two{${rulesOf('l')}}@layer one{${longRulesOf('l', 1)}}`,
    'index.html': page(
      `<style>.first::before{content:"f"}</style>${sheet('css/icons.css')}${sheet('css/layers.css')}<style>.last::before{content:"l"}</style>${STAR}<i class="l l-n5"></i><i class="mi">menu</i>`,
    ),
  });
  await shrunk({ ...guard, slices: false });
  const lists = ['i-n4 first', 'i-n4 a', 'i-n4 z', 'i-n4 last', 'i-n4 i-n5', 'i-n6 i-n5']
    .concat('i-n31 i-n5', 'l-n31', 'l-n31 l-n4', 'l-n4 top', 'l-n4 first', 'l-n6 l-n5')
    .map((list) => `<b class="i ${list}"></b>`);
  const { page: tab } = await visit(await serve('before'));
  const drawn = async () => [
    await widthOf(tab, 'u'),
    await tab.$$eval('b', (all) => all.map((one) => getComputedStyle(one, '::before').content)),
  ];
  const misses = `${lists.join('')}<u class="mi">rocket</u>`;
  await add(tab, misses);
  await expect.poll(() => widthOf(tab, 'u'), patiently).toBe(24);
  const original = await drawn();
  expect(read('site/css/layers.css')).not.toContain('l-n31');
  for (const [name, minify] of Object.entries(MINIFIERS)) {
    cpSync('site', name, { recursive: true });
    // clean-css does not know layers.
    for (const file of name === 'restructuring' ? ['icons'] : ['icons', 'layers'])
      write({ [`${name}/css/${file}.css`]: minify(read(`site/css/${file}.css`)) });
    await tab.goto(await serve(name));
    await add(tab, misses);
    await expect.poll(drawn, { ...patiently, message: name }).toEqual(original);
  }
});

test('a missed ligature draws, and a gallery or a table of names does not fill the subset', async () => {
  const table = Object.fromEntries(
    Array.from(
      read(installed('material-icons/css/_codepoints.scss')).matchAll(/"(\w+)": (\w+)/g),
      ([, name, codePoint]) => [name, codePoint],
    ),
  );
  const icon = (name) => `<i class="material-icons">${name}</i>`;
  site(
    {
      'index.html': page(`${links('mi')}${icon('menu')}<p>plain words</p><div></div>`),
      'gallery.html': page(links('mi') + Object.keys(table).slice(0, 900).map(icon).join('\n')),
      'table.js': `const TABLE = ${JSON.stringify(table)};`,
    },
    ['mi'],
  );
  const { fonts: cut } = await shrunk(guard);
  expect(cut[0].icons.length).toBeLessThan(5);
  const url = await serve('site');
  const { page: tab, fonts } = await visit(url);
  await add(tab, `<p>rocket</p>${icon('\n menu ')}`);
  await frames(tab);
  expect(fonts).toEqual([url + cut[0].subset]);

  const ways = [
    () => add(tab, '<u class="material-icons">rocket</u>'),
    () => tab.$eval('u', (one) => (one.textContent = 'rocket')),
    () => tab.$eval('u', (one) => (one.firstChild.data = 'rocket')),
    () => tab.$eval('u', (one) => (one.className = 'material-icons')),
    () =>
      tab.$eval('div', (host) => {
        host.attachShadow({ mode: 'open' }).innerHTML =
          '<u style="font:24px Material Icons">rocket</u>';
      }),
  ];
  const known = '<u class="material-icons">menu</u>';
  for (const [index, html] of ['', known, known, '<u>rocket</u>', ''].entries()) {
    await tab.goto(url);
    await add(tab, html);
    await frames(tab);
    await ways[index]();
    await expect.poll(() => widthOf(tab, 'u'), { ...patiently, message: `${index}` }).toBe(24);
  }
  await tab.goto(`${url}gallery.html`);
  await expect.poll(() => widthOf(tab, 'i >> nth=500'), patiently).toBe(24);
});

test("with scripts off, a server's icons draw", async () => {
  const head = links('fa4', 'mi');
  const icons = '<i class="fa fa-bars"></i><i class="material-icons">menu</i>';
  site({ 'index.html': page(head + icons) }, ['fa4', 'mi']);
  await shrunk({ ...guard, slices: false });
  expect(read('site/fa4/css/font-awesome.min.css')).not.toContain('fa-fire');
  const served = '<b class="fa fa-fire"></b><u class="material-icons">rocket</u>';
  write({ 'site/index.html': read('site/index.html') + served });
  const tab = await newPage({ javaScriptEnabled: false });
  onTestFinished(() => tab.context().close());
  await tab.goto(await serve('site'));
  await shows(tab, 'b', 0xf06d);
  await expect.poll(() => widthOf(tab, 'u'), patiently).toBe(24);
});

test('it is found under a base, at a deep address and on another origin', async () => {
  small({
    'pages/based.html': page(`<base href="../css/">${sheet('icons.css')}${STAR}`),
    'app.html': page(`${sheet('/css/icons.css')}${STAR}<i class="late late-n5"></i>`),
    'css/late.css': setOf('late'),
    'css/theme.css': 'b{display:none}',
  });
  await shrunk(guard);
  const url = await serve('site');
  const other = await serve('site');
  write({
    'site/users/7/index.html': read('site/app.html'),
    'site/far.html': read('site/app.html').replace('/css/icons.css', `${other}css/icons.css`),
  });
  const { page: tab, failed } = await visit(url);
  for (const path of ['pages/based.html', 'users/7/', 'far.html']) {
    await tab.goto(url + path);
    await add(tab, '<b class="i i-n4"></b>');
    await shows(tab, 'b', 0xf004);
  }
  await add(tab, `${sheet(`${other}css/theme.css`)}<u class="late late-n4"></u>`);
  await tab.waitForFunction(() => document.querySelector('[href$="theme.css?"]')?.sheet);
  await add(tab, sheet(`${other}css/late.css`));
  await shows(tab, 'u', 0xf004);
  await tab.$eval('[href$="theme.css"]', (link) => link.remove());
  expect(await tab.locator('b').isVisible()).toBe(true);
  expect(failed).toEqual([]);
});

test('a stylesheet cached from an earlier release still draws the icons of this one', async () => {
  small();
  await shrunk(guard);
  const cached = read('site/css/icons.css');
  write({ 'site/index.html': read('site/index.html').replace('i-n5', 'i-n4') });
  await shrinkSite('site', guard);
  expect(read('site/css/icons.css')).not.toBe(cached);
  write({ 'site/css/icons.css': cached });
  const { page: tab } = await visit(await serve('site'));
  await shows(tab, 'i', 0xf004);
  await expect.poll(() => drawsIcon(tab, 'i'), patiently).toBe(true);
});

test.each([
  [
    'a policy forbids the script',
    {
      'index.html': page(
        `<meta http-equiv="Content-Security-Policy" content="script-src 'nonce-a'">${sheet('css/icons.css')}${STAR}`,
      ),
    },
  ],
  [
    "a server's policy forbids it",
    { _headers: "/*\n  Content-Security-Policy: script-src 'none'" },
  ],
  [
    'the classes have no common prefix',
    {
      'css/icons.css': setOf('i').replaceAll('.i-n', '.i.n'),
      'index.html': page(`${sheet('css/icons.css')}<i class="i n5"></i>`),
    },
  ],
])('the rules stay where %s', async (_, files) => {
  small(files);
  const { fonts } = await shrunk(guard);
  expect(fonts).toHaveLength(1);
  expect(read('site/css/icons.css')).toContain('n4::before');
  expect(read('site/index.html')).toBe(read('before/index.html'));
  expect(existsSync('site/iconweld-guard.js')).toBe(false);
});

test('a second run changes nothing, and a run without the guard takes it out', async () => {
  const icons = '<i class="fa fa-bars"></i><i class="material-icons">menu</i>';
  site({ 'index.html': page(links('fa4', 'mi') + icons) }, ['fa4', 'mi']);
  await shrunk(guard);
  const first = filesIn('site');
  expect(first['/index.html']).toContain('iconweld-guard.js');
  await shrinkSite('site', guard);
  expect(filesIn('site')).toEqual(first);
  await shrinkSite('site', quiet);
  await shrinkSite('before', quiet);
  expect(Object.keys(filesIn('site'))).toEqual(Object.keys(filesIn('before')));
  expect(filesIn('site')).toEqual(filesIn('before'));
  expect(read('site/index.html')).not.toContain('iconweld');
});
