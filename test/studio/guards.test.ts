import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { newPage } from '../support/browser.ts';
import { filesIn, iconweld, project, read } from '../support/project.ts';
import { startStudio } from '../support/studio.ts';
import { svg } from '../support/svg.ts';

const SQUARE = svg('<path d="M2 2h8v8H2z"/>');

function ask(url, path, headers = {}, body) {
  return new Promise((done, fail) => {
    const method = body === undefined ? 'GET' : 'POST';
    request(url, { path, headers, method }, async (response) =>
      done({ status: response.statusCode, text: (await response.toArray()).join('') }),
    )
      .on('error', fail)
      .end(body);
  });
}

test('other hosts and origins are refused, and so is a busy port', async () => {
  project({}, []);
  const url = await startStudio();
  const { port, hostname } = new URL(url);
  const statuses = [];
  for (const headers of [
    {},
    { origin: url.slice(0, -1) },
    { host: `other.example:${port}` },
    { origin: 'http://other.example' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
  ]) {
    statuses.push((await ask(url, '/api/reload', headers, '')).status);
  }
  expect([hostname, ...statuses]).toEqual(['127.0.0.1', 200, 200, 403, 403, 403, 403]);
  expect(iconweld('studio', '--port', port, '--no-open')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('in use'),
  });
});

test('large uploads and odd requests are refused, and it goes on', async () => {
  project({}, []);
  const url = await startStudio();
  const large = Buffer.alloc(33e6);
  const answers = [
    await ask(url, '/api/upload?name=a.ttf', {}, large),
    await ask(url, '/api/upload?name=a.ttf', { 'transfer-encoding': 'chunked' }, large),
    await ask(url, '/api/upload?name=a.ttf', {}, 'no font'),
    await ask(url, '/api/edit', {}, '{'),
    await ask(url, '/api/edit', {}, '{"kind":"eval"}'),
    await ask(url, '/../package.json'),
    await ask(url, '/original.svg?source=svg&name=../package.json'),
    await ask(url, '/api/state'),
  ];
  expect(answers.map(({ status }) => status)).toEqual([413, 413, 422, 400, 422, 404, 422, 200]);
  expect(filesIn('.')).toEqual(['package.json']);
});

test('it writes only inside the project, and over no file', async () => {
  project(
    { 'app/package.json': {}, 'app/iconweld.config.json': { outDir: '../out', sources: [] } },
    [],
  );
  mkdirSync('outside');
  process.chdir('app');
  const url = await startStudio();
  await ask(url, '/api/upload?name=..%2F..%5Ca.svg', {}, SQUARE);
  await ask(url, '/api/upload?name=a.svg', {}, svg('<circle r="9"/>'));
  expect([filesIn('icon-sources'), read('icon-sources/a.svg')]).toEqual([
    ['a-2.svg', 'a.svg'],
    SQUARE,
  ]);
  symlinkSync(resolve('../outside'), 'link', 'junction');
  for (const [path, body] of [
    ['/api/build', ''],
    ['/api/edit', '{"kind":"settings","outDir":"link/x"}'],
  ]) {
    expect((await ask(url, path, {}, body)).text).toContain('outside the project');
  }
  expect([existsSync('../out'), filesIn('../outside')]).toEqual([false, []]);
});

test("an SVG's script does not run even in a tab of its own", async () => {
  project({}, []);
  const url = await startStudio();
  await ask(
    url,
    '/api/upload?name=a.svg',
    {},
    svg('<path d="M2 2h8v8H2z"/><script>document.documentElement.id = "ran"</script>'),
  );
  const page = await newPage();
  await page.goto(`${url}original.svg?source=svg.0&name=a`);
  expect(
    await page.evaluate(() => [
      document.documentElement.id,
      document.querySelectorAll('script').length,
    ]),
  ).toEqual(['', 1]);
});
