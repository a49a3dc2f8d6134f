import { execFile } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { BiProvider, subsetIconfont } from 'iconweld';
import { expect, onTestFinished, test } from 'vitest';
import { findChromium } from '../../../scripts/find-tools.mjs';
import { cli, filesIn, quiet, write } from '../../support/project.ts';
import { links, page, shrunk, site } from '../../support/shrink.ts';
import { serve } from '../../support/site.ts';
import { CSS, LINK, smallSite } from '../../support/small-site.ts';

/** Not by `spawnSync`, which would hold up this process's servers. */
const run = (args, env = process.env) =>
  new Promise((done) =>
    execFile(process.execPath, [cli, 'verify', ...args], { env }, (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
const verify = (...args) => run([...args, '--browser', findChromium()]);
const lines = (findings) =>
  findings.map(({ page: at, element, icon, outcome }) => `${at} ${element} ${icon}: ${outcome}`);
/** Spelt backwards, so that no search for uses can find it. */
const late = (html) =>
  `<script>document.write([...${JSON.stringify([...html].toReversed().join(''))}].reverse().join(''))</script>`;

test('a whole site passes, within its own origin and with no form sent', async () => {
  const asked = [];
  const other = createServer(({ url }, response) => (asked.push(url), response.end()));
  await new Promise((listening) => other.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void other.close());
  const away = `http://127.0.0.1:${other.address().port}`;
  site(
    {
      'index.html':
        page(`${links('fa5', 'mi')}<i class="fas fa-user fa-fw">Label</i><i class="fas fa-fw"></i><b class="material-icons">home</b><p class="my-note"></p>
        <a href="more#top">a</a><a href="${away}/link">b</a><a href="gone.html">c</a><form action="${away}/form"></form>
        <script>document.forms[0].submit(); location.href = "${away}/script"</script>`),
      'more/index.html': page(
        `<link rel="stylesheet" href="/docs/fa5/css/all.min.css"><div hidden><i class="fab fa-github"></i></div><a href="../last.html">a</a>`,
      ),
      'last.html': page(''),
    },
    ['fa5', 'mi'],
  );
  const { fonts } = await shrunk();
  const { status, stdout, stderr } = await verify('site', '--max-pages', '2', '--json');
  const downloaded = fonts.filter(({ file }) => /solid|material/.test(file));
  expect({ status, asked, ...JSON.parse(stdout) }).toMatchObject({
    status: 0,
    asked: [],
    pages: ['/', '/more/'],
    unvisited: 2,
    icons: 3,
    missing: [],
    fallback: [],
    bytes: downloaded.reduce((sum, { subset }) => sum + statSync(`site/${subset}`).size, 0),
  });
  expect(stderr).toContain('Page 2 of 2: /more');
});

test('it names each icon that is missing or falls back, and its list mends them', async () => {
  const body = '<i class="fas fa-user"></i><b class="material-icons">home</b>';
  site(
    {
      'index.html': page(
        links('fa5', 'mi') +
          body +
          late('<i class="fas fa-dragon"></i><b class="material-icons">rocket_launch</b>'),
      ),
    },
    ['fa5', 'mi'],
  );
  await shrunk({ slices: true });
  const url = await serve('site');
  const { status, stdout } = await verify(url);
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^rocket_launch is left as letters:\n {2}\/ {2}b\.material-icons\nfa-dragon needs a slice of the font:\n {2}\/ {2}i\.fas\.fa-dragon::before\n/,
  );
  expect(stdout).toContain('No page loaded the guard.');
  expect(stdout).toContain('"icons": ["rocket_launch","dragon"]');
  expect(stdout).toContain('shrink: { keep: ["fa-dragon","rocket_launch"] }');
  await shrunk({ keep: /--keep (\S+)/.exec(stdout)[1].split(',') });
  expect((await verify(url)).stdout).toContain(
    '4 icons on 1 page: 0 missing, 0 from the whole font.',
  );
});

test("a build's output with a class that has no rule, a missing glyph, a lost font and a lost stylesheet", async () => {
  site({}, ['fa5']);
  const other = createServer(({ socket }) => socket.destroy());
  await new Promise((listening) => other.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void other.close());
  const hangsUp = `http://127.0.0.1:${other.address().port}`;
  await subsetIconfont([new BiProvider(['gem', 'x', 'x-lg', 'mic', 'mic-mute'])], 'site/icons', {
    ...quiet,
    ligatures: true,
  });
  for (const file of filesIn('site').filter((name) => name.includes('fa-brands')))
    rmSync(`site/${file}`);
  write({
    'site/index.html':
      page(`<link rel="stylesheet" href="icons/css/all.css">${links('fa5')}<i class="si si-gem"></i><i class="si si-bell"></i>
      <link rel="stylesheet" href="${hangsUp}/mdi.css"><u class="si">&#xe123;</u><i class="far fa-dragon"></i><i class="fab fa-github"></i><i class="mdi mdi-cat my-pet"></i>
      <i class="fas fa-typo">&nbsp;</i><input value="&#xe124;"><style>.drop-menu::before { content: "\\e125" }</style><ul class="drop-menu"></ul>
      <b class="si">gem</b><b class="si">x-lg</b><b class="si">mic-mute</b><b class="si"><span>bus</span></b><b class="si">gem-cut</b><b class="si">cut-gem</b>`),
  });
  const { status, stdout } = await verify('site/index.html', '--json');
  const { missing, warnings, icons, unloaded } = JSON.parse(stdout);
  expect([status, icons]).toEqual([1, 14]);
  expect(lines(missing).toSorted()).toEqual([
    '/ b.si > span bus: letters',
    '/ b.si cut-gem: letters',
    '/ b.si gem-cut: letters',
    expect.stringMatching(/^\/ i\.fab\.fa-github::before fa-github: (box|blank)$/),
    expect.stringMatching(/^\/ i\.far\.fa-dragon::before fa-dragon: (box|blank)$/),
    '/ i.fas.fa-typo fa-typo: no rule',
    '/ i.mdi.mdi-cat.my-pet mdi-cat: no rule',
    '/ i.si.si-bell si-bell: no rule',
    expect.stringMatching(/^\/ u\.si U\+E123: (box|blank)$/),
    expect.stringMatching(/^\/ ul\.drop-menu::before U\+E125: (box|blank)$/),
  ]);
  expect(warnings).toContainEqual(expect.stringMatching(/fa-brands-400\.woff2 did not load/));
  expect(warnings).toContainEqual(expect.stringContaining(`${hangsUp}/mdi.css did not load`));
  expect(warnings).toContain('A font of the family "Font Awesome 5 Brands" is missing or damaged.');
  expect(unloaded).toBe(true);
});

test('it says what to install, and what is wrong with the address', async () => {
  site({ 'index.html': page('') });
  const bare = { ...process.env, PATH: '', PLAYWRIGHT_BROWSERS_PATH: process.cwd() };
  expect(await run(['site'], bare)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('No Chrome, Edge or Chromium'),
  });
  expect(await verify('nowhere')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('does not exist'),
  });
  expect(await verify(`${await serve('site')}gone.html`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the server answered 404'),
  });
});

test('it reports icons whose UTF-8 is read in another encoding, and says how to mend them', async () => {
  // A minifier writes the characters themselves in place of their escapes.
  const css = CSS.replaceAll(/\\(f\w{3})/g, (_, code) => String.fromCodePoint(parseInt(code, 16)));
  const body = `${LINK}<i class="i i-star"></i><i class="i">\uf004</i><p>île</p><p>naïve</p>`;
  smallSite({ 'css/icons.css': css, 'index.html': `<!doctype html>${body}` });
  const { status, stdout } = await verify('site');
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^i-star shows as stray letters.*\n.*i-star::before\nU\+F004 shows as stray letters/,
  );
  expect(stdout).toContain('2 icons on 1 page: 2 missing');
  expect(stdout).toContain('<meta charset="utf-8">');
  expect(stdout).not.toMatch(/--keep|"icons"/);
  write({ 'site/index.html': page(body) });
  expect((await verify('site')).stdout).toContain('2 icons on 1 page: 0 missing');
});

test("it opens a folder's pages that no link leads to, each once, and no fragment", async () => {
  smallSite({
    'index.html': page(`${LINK}<a href="about">a</a>`),
    'about.html': page(LINK),
    'my account.html': page(`${LINK}<i class="i i-typo"></i>`),
    'part.html': '<i class="fas fa-user"></i>',
  });
  const { pages, missing } = JSON.parse((await verify('site', '--json')).stdout);
  expect(pages).toEqual(['/', '/about', '/my account.html']);
  expect(lines(missing)).toEqual(['/my account.html i.i.i-typo i-typo: no rule']);
  const few = JSON.parse((await verify('site', '--json', '--max-pages', '1')).stdout);
  expect(few.unvisited).toBe(2);
});
