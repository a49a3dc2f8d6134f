// The guard's script in a browser: a ligature that the subset lacks gets its slice.
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { newPage } from '../../support/browser.ts';
import { read, root, write } from '../../support/project.ts';
import { links, page, sheetOf, shrunk, site } from '../../support/shrink.ts';
import { drawsIcon, patiently, serve, visit } from '../../support/site.ts';

const icon = (name, tag = 'i') => `<${tag} class="material-icons">${name}</${tag}>`;
const add = (tab, html) =>
  tab.evaluate((markup) => document.body.insertAdjacentHTML('beforeend', markup), html);
const widthOf = async (locator) => Math.round((await locator.boundingBox()).width);
const slicesOf = (fonts) => fonts.filter((url) => url.includes('iw-slice'));

async function guarded(files = {}, options = { slices: true }) {
  site({ 'index.html': page(`${links('mi')}${icon('menu')}<div></div>`), ...files }, ['mi']);
  const result = await shrunk({ guard: true, ...options });
  const url = await serve('site', '/sub/');
  return { result, url, ...(await visit(url)) };
}

test('the script has under 1.5 kB, gzipped', () => {
  expect(gzipSync(read(`${root}/dist/guard.js`)).length).toBeLessThan(1500);
});

test('it sees each way in which a browser comes to draw a name', async () => {
  const { page: tab, url, fonts, failed } = await guarded();
  const FONT = 'font:24px Material Icons';
  const ways = {
    added: `div.innerHTML = '${icon('rocket', 'u')}'`,
    'after a link': `div.innerHTML = '<a href="/">Next</a>${icon('rocket', 'u')}'`,
    capitals: `div.innerHTML = '${icon('\\n ROCKET ', 'u')}'`,
    'new text': `div.innerHTML = '${icon('menu', 'u')}'; await frame(); div.firstChild.textContent = 'rocket'`,
    'edited text': `div.innerHTML = '${icon('pets', 'u')}'; await frame(); div.firstChild.firstChild.data = 'rocket'`,
    'as the value of a button': `div.innerHTML = '<input type=button style="${FONT};padding:0;border:0">'; await frame(); div.firstChild.value = 'rocket'`,
    'late class': `div.innerHTML = '<u>rocket</u>'; await frame(); div.firstChild.className = 'material-icons'`,
    'late style': `div.innerHTML = '<u>rocket</u>'; await frame(); div.style = '${FONT}'`,
    'far below a changed element': `div.innerHTML = '<b></b>'.repeat(3000) + '<u>rocket</u>'; await frame(); document.body.style = '${FONT}'`,
    'in a shadow root': `div.attachShadow({ mode: 'open' }).innerHTML = '<u style="${FONT}">rocket</u>'`,
    'as the text of a shadow root': `div.innerHTML = '<span style="${FONT}"></span>'; await frame(); div.firstChild.attachShadow({ mode: 'closed' }).textContent = 'rocket'`,
    'slotted in an element that is defined late': `div.innerHTML = '<x-icon>rocket</x-icon>'; await frame();
      customElements.define('x-icon', class extends HTMLElement { constructor() { super();
        this.attachShadow({ mode: 'closed' }).innerHTML = '<slot style="${FONT}"></slot>' } })`,
    'in a frame that a script fills': `div.innerHTML = '<iframe></iframe>'; const inner = div.firstChild.contentDocument;
      inner.open(); inner.write('<link rel=stylesheet href="${url + sheetOf('mi')}">${icon('rocket', 'u')}'); inner.close()`,
  };
  for (const [way, code] of Object.entries(ways)) {
    await tab.goto(url);
    fonts.length = 0;
    await tab.evaluate(`(async () => { const div = document.querySelector('div');
      const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done))); ${code} })()`);
    const holder = way.includes('frame') ? tab.frameLocator('iframe') : tab;
    const drawn = holder.locator('u, span, x-icon, input');
    await expect
      .poll(() => slicesOf(fonts).length, { ...patiently, message: way })
      .toBeGreaterThan(0);
    await expect.poll(() => widthOf(drawn), { ...patiently, message: way }).toBe(24);
    expect(fonts.join(), way).not.toContain('material-icons.woff2');
  }
  expect(failed).toEqual([]);
});

test('a miss is an empty box until its slice arrives, is tried again, and moves nothing else', async () => {
  site({ 'index.html': page(`${links('mi')}${icon('home')}<p>rocket</p>`) }, ['mi']);
  write({ [`site/${sheetOf('mi')}`]: read(`site/${sheetOf('mi')}`).replace('block;', 'swap;') });
  const [{ miss }] = (await shrunk({ guard: true, slices: true })).fonts;
  expect(miss).toBeLessThan(5000);
  const { page: tab, fonts } = await visit(await serve('site'));
  expect(slicesOf(fonts)).toEqual([]);
  const [kept, missed] = [tab.locator('i'), tab.locator('u')];
  const picture = await kept.screenshot();
  const requests = [];
  await tab.route(/iw-slice/, (route) => requests.push(route));
  await add(
    tab,
    `${icon('home_work', 'u')}<b class="material-icons" style="width:1em;height:1em"></b>`,
  );
  const markup = await tab.content();
  await expect.poll(() => requests.length, patiently).toBe(1);
  await expect.poll(() => widthOf(missed), patiently).toBe(24);
  const empty = await tab.locator('b').screenshot();
  expect(await missed.screenshot()).toEqual(empty);
  expect(await kept.screenshot()).toEqual(picture);

  await requests[0].abort();
  await expect.poll(() => requests.length, patiently).toBe(2);
  expect(await missed.screenshot()).toEqual(empty);
  await requests[1].continue();
  await expect.poll(async () => (await missed.screenshot()).equals(empty), patiently).toBe(false);
  expect([await widthOf(missed), await tab.content()]).toEqual([24, markup]);

  await missed.evaluate((one) => (one.textContent = 'home'));
  expect(await missed.screenshot()).toEqual(picture);
});

test('the whole font serves an !important family, and a page with scripts off', async () => {
  const { page: tab, url, fonts } = await guarded({}, { slices: false });
  await add(tab, '<u style="font:24px Material Icons!important">rocket</u>');
  await expect.poll(() => widthOf(tab.locator('u')), patiently).toBe(24);
  await expect.poll(() => tab.$eval('u', (one) => getComputedStyle(one).opacity)).toBe('1');
  expect(fonts.at(-1)).toContain('material-icons.woff2');

  write({ 'site/index.html': read('site/index.html') + icon('rocket', 'u') });
  const plain = await newPage({ javaScriptEnabled: false });
  onTestFinished(() => plain.context().close());
  await plain.goto(url);
  await expect.poll(() => widthOf(plain.locator('u')), patiently).toBe(24);
});

test('it blanks no kept name: one beside a missed name, or one inside a misspelt word', async () => {
  const {
    page: tab,
    fonts,
    result,
  } = await guarded({
    'index.html': page(`${links('mi')}${icon('home')}${icon('location_ons', 'b')}`),
  });
  await add(tab, icon('home rocket', 'u') + icon('sailing', 's'));
  await expect.poll(() => slicesOf(fonts).length, patiently).toBe(1);
  expect(result.fonts[0].icons).toEqual(expect.arrayContaining(['home', 'location_on']));
  const hasSlice = (tag) => tab.$eval(tag, (one) => one.getAnimations().length > 0);
  expect(await Promise.all(['b', 'u', 's'].map(hasSlice))).toEqual([false, false, true]);
  expect(result.fonts[0].missByCodePoint).toBe(result.fonts[0].before);
});

test("a library's list is not downloaded, and still draws where the script does not run", async () => {
  const all = read(`${root}/node_modules/material-icons/css/_codepoints.scss`);
  const names = all.match(/(?<=")\w+(?=":)/g).slice(0, 900);
  const {
    page: tab,
    url,
    fonts,
    result,
  } = await guarded(
    {
      'index.html': page(`${links('mi')}${icon('menu')}<script src="list.js"></script>`),
      'list.js': `const NAMES = ${JSON.stringify(names)};`,
    },
    { slices: false },
  );
  expect(result.fonts[0].icons).toEqual(['menu']);
  expect(fonts).toEqual([url + result.fonts[0].subset]);
  expect(await drawsIcon(tab, 'i')).toBe(true);

  await tab.route(/iconweld-guard/, (route) => route.abort());
  await tab.reload();
  await add(tab, icon(names[500], 'u'));
  await expect.poll(() => widthOf(tab.locator('u')), patiently).toBe(24);
});

test('it loads the file of rules, or the whole font, that a mark of an earlier release stands for', async () => {
  const { page: tab } = await guarded({}, { slices: false });
  write({
    'site/old.css': `.iw-guard-abcd0{content:"0< i[_-](?!(a) )" url("old.iw-0123abcd.css")}
      @media iw-guard,(scripting:none){b{color:red}.iw-guard-1234{content:"icons< (?!(a) |$)<1234"}}`,
    'site/old.iw-0123abcd.css': '@media all{.i-b::before{content:"b"}}',
  });
  await add(tab, '<link rel="stylesheet" href="old.css"><b class="i-b"></b>');
  const styles = () =>
    tab.$eval('b', (one) => [
      getComputedStyle(one, '::before').content,
      getComputedStyle(one).color,
    ]);
  await expect.poll(styles, patiently).toEqual(['"b"', 'rgb(255, 0, 0)']);
});
