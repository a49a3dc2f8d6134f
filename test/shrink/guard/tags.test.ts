// Where the guard's script and its tag go.
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { read, snapshot, write } from '../../support/project.ts';
import { links, page, shrink, shrunk, site } from '../../support/shrink.ts';
import { sri } from '../../support/small-site.ts';

const ICON = '<i class="material-icons">menu</i>';
const tagIn = (path) => /<script data-iconweld[^>]*><\/script>/.exec(read(`site/${path}`))?.[0];
const meta = (policy) => `<meta http-equiv="Content-Security-Policy" content="${policy}">`;

test('its file lies beside the stylesheet, and its tag at the end of the head', async () => {
  const link = (href) => `<link rel="stylesheet" href="${href}">`;
  const pages = {
    'index.html': [`<html><head>${links('mi')}<title>a</title>`, `</head><body>${ICON}`, 'mi'],
    'bare.html': [page(`${links('mi')}<noscript><img></noscript>`), ICON, 'mi'],
    'a/deep.html': [page(link('/app/mi/filled.css')), ICON, '/app/mi'],
    'a/based.html': [page(`<base href="../mi/">${link('filled.css')}`), ICON, ''],
  };
  const files = Object.entries(pages).map(([path, [head, rest]]) => [path, head + rest]);
  site(Object.fromEntries(files), ['mi']);
  await shrunk({ guard: true });
  for (const [path, [head, rest, folder]] of Object.entries(pages)) {
    const src = [folder, 'iconweld-guard.js'].filter(Boolean).join('/');
    const tag = `<script data-iconweld="" src="${src}"></script>`;
    expect(read(`site/${path}`)).toBe(head + tag + rest);
  }
  expect(['site/mi', 'site'].map((dir) => existsSync(`${dir}/iconweld-guard.js`))).toEqual([
    true,
    false,
  ]);
});

test('a site with no ligature font gets no script', async () => {
  site({ 'index.html': page(`${links('fa4')}<i class="fa fa-bars"></i>`) }, ['fa4']);
  const { guard, written } = await shrunk({ guard: true });
  expect([guard, written.filter((path) => /\.(js|html)$/.test(path))]).toEqual([undefined, []]);
});

test("its tag takes the page's nonce, and a hash where an Integrity-Policy asks for one", async () => {
  const head = `${meta("script-src 'nonce-a'")}${links('mi')}<script nonce="a"></script>`;
  const headers = '/*\n  Integrity-Policy: blocked-destinations=(script)';
  site({ 'index.html': page(head + ICON), _headers: headers }, ['mi']);
  expect((await shrunk({ guard: true })).warnings).toEqual([]);
  const hash = sri('sha384', read('site/mi/iconweld-guard.js'));
  expect(tagIn('index.html')).toContain(`nonce="a" integrity="${hash}" crossorigin=""`);
});

test.for([
  ['site/index.html', page(meta("script-src 'none'") + links('mi') + ICON)],
  ['site/_headers', "/*\n  Content-Security-Policy: script-src 'none'"],
  [
    'server.js',
    `res.setHeader('Content-Security-Policy', "script-src 'nonce-" + nonce + "' 'strict-dynamic'")`,
  ],
])('a policy in %s that blocks it is named', async ([file, text]) => {
  site({ 'index.html': page(links('mi') + ICON) }, ['mi']);
  write({ 'server.js': '', [file]: text });
  const { warnings } = await shrunk({ guard: true, scan: ['server.js'] });
  expect(warnings).toEqual([
    expect.stringContaining(`may not run where ${file.replace('site/', '')}`),
  ]);
  expect(tagIn('index.html')).toBeUndefined();
});

test('a second run changes nothing, and a run without the guard takes it out', async () => {
  site({ 'index.html': page(links('mi') + ICON) }, ['mi']);
  await shrunk({ guard: true, slices: true });
  expect(await shrink({ guard: true, slices: true })).toMatchObject({ written: [], removed: [] });
  await shrink();
  await shrink({}, 'before');
  expect(snapshot('site')).toEqual(snapshot('before'));
});

test('a stylesheet that can no longer be edited keeps the guard and its slices', async () => {
  site({ 'index.html': page(links('mi') + ICON) }, ['mi']);
  await shrunk({ guard: true, slices: true });
  write({ 'site/a.js': `"${sri('sha384', read('site/mi/filled.css'))}"` });
  const before = snapshot('site');
  for (const options of [{}, { undo: true }]) {
    await shrink(options);
    expect(snapshot('site')).toEqual(before);
  }
});
