import { readFileSync } from 'node:fs';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { PNG } from 'pngjs';
import { expect, onTestFinished, test } from 'vitest';
import { cli, filesIn, project, read, readJson } from '../support/project.ts';
import { svg } from '../support/svg.ts';

async function connect(files) {
  project(files, ['@fortawesome/fontawesome-free', 'bootstrap-icons']);
  const client = new Client({ name: 'test', version: '1' });
  const faults = [];
  // oxlint-disable-next-line unicorn/prefer-add-event-listener
  client.onerror = (error) => faults.push(error);
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [cli, 'mcp'],
      cwd: process.cwd(),
      stderr: 'ignore',
    }),
  );
  onTestFinished(() => client.close());
  const call = async (name, args = {}) => {
    const { content, isError } = await client.callTool({ name, arguments: args });
    return content[0].data ?? `${isError ? 'ERROR ' : ''}${content[0].text}`;
  };
  return { client, call, faults };
}

test('an agent searches, looks, adds, removes, builds and reads the result', async () => {
  const { client, call } = await connect({
    'art/ring.svg': svg('<circle cx="12" cy="12" r="9"/>'),
  });
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual([
    'search_icons',
    'preview_icon',
    'add_icons',
    'remove_icons',
    'add_svg',
    'build',
  ]);
  expect(JSON.parse(await call('search_icons', { query: 'garbage' }))[0].id).toMatch(/:trash$/);
  const ink = async (style) =>
    PNG.sync
      .read(Buffer.from(await call('preview_icon', { icon: 'fa:clock', style }), 'base64'))
      .data.filter((value) => value < 128).length;
  expect(await ink()).toBeGreaterThan(2 * (await ink('regular')));
  expect(await ink('regular')).toBeGreaterThan(1000);

  const added = await Promise.all([
    call('add_icons', { icons: ['fa:trash', 'bi:gem'] }),
    call('add_svg', { name: 'logo', svg: svg('<path d="M2 2h8v8H2z"/>') }),
    call('add_svg', { name: 'ring', path: 'art/ring.svg' }),
  ]);
  expect(added).toEqual(
    ['trash', 'logo', 'ring'].map((name) => expect.stringContaining(`<i class="si si-${name}">`)),
  );
  await call('remove_icons', { icons: ['gem'] });
  expect(await call('build')).toContain('Built 3 icons');

  const { resources } = await client.listResources();
  expect(resources.map(({ name }) => name)).toEqual([
    'metadata',
    'subset-iconfont.woff2',
    'subset-iconfont.ttf',
  ]);
  const [metadata, font] = await Promise.all(
    resources.map(async ({ uri }) => (await client.readResource({ uri })).contents[0]),
  );
  const { unicode } = readJson('iconweld/metadata.json').trash;
  expect(JSON.parse(metadata.text)[0]).toEqual({
    name: 'trash',
    style: 'solid',
    codePoint: `U+${unicode.toUpperCase()}`,
    class: 'si si-trash',
    cssEscape: `\\${unicode}`,
    svg: expect.stringContaining('<path'),
  });
  expect(font.blob).toBe(readFileSync('iconweld/webfonts/subset-iconfont.woff2', 'base64'));
  const codeFor = (uri) =>
    client.readResource({ uri }).catch(({ code, data }) => [code, data?.uri === uri]);
  expect(await codeFor('iconweld://fonts/none.woff2')).toEqual([
    (await codeFor('iconweld://none'))[0],
    true,
  ]);
});

test('errors say what to do, and change nothing', async () => {
  const { call } = await connect();
  for (const [name, args, message] of [
    ['add_icons', { icons: ['bi:gem', 'fa:trsh'] }, /Did you mean "trash"/],
    ['add_icons', { icons: ['mdi:plus'] }, /npm install --save-dev @mdi\/font/],
    ['add_icons', { icons: ['../a.svg'] }, /outside the project/],
    ['preview_icon', { icon: 'fa:github', style: 'solid' }, /Use one of brands/],
    ['preview_icon', { icon: 'x:y' }, /Use one of fa, bi/],
    ['add_svg', { name: 'a', svg: '<svg><path' }, /a\.svg:1/],
    ['add_svg', { name: 'a', path: '../a.svg' }, /outside the project/],
    ['add_svg', { name: 'a' }, /either "svg" or "path"/],
    ['build', {}, /Call add_icons first/],
  ]) {
    expect(await call(name, args)).toMatch(new RegExp(`^ERROR [^]*${message.source}`));
  }
  expect(filesIn('.').filter((file) => !file.startsWith('node_modules'))).toEqual(['package.json']);
});

test('a config that is code is left alone, and what it prints stays off stdout', async () => {
  const code = `console.log('{"a":1}'); process.stdout.write('x'); export default { outDir: 'out', sources: [{ provider: 'bi', icons: ['gem'] }] };`;
  const { call, faults } = await connect({ 'iconweld.config.mjs': code });
  expect(await call('add_icons', { icons: ['bi:alarm'] })).toMatch(
    /is code[^]*add "alarm" to sources\[0\]\.icons/,
  );
  expect(await call('build')).toContain('Built 1 icon');
  expect([faults, read('iconweld.config.mjs')]).toEqual([[], code]);
});
