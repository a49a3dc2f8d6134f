import { spawn, spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { cli, iconweld, project, readJson, root, snapshot, write } from '../support/project.ts';
import { svg } from '../support/svg.ts';

const CONFIG = 'iconweld.config.json';
const DOT = svg('<circle cx="12" cy="12" r="9"/>');
const BASIC = { outDir: 'out', scan: ['src/**'], sources: [{ provider: 'fa', icons: ['clock'] }] };
const built = (dir = 'out') => Object.keys(readJson(`${dir}/metadata.json`));

test('build needs no config, and --json keeps stdout to the result', () => {
  project({ 'icons/logo.svg': DOT });
  const { stdout, stderr, status } = iconweld(
    'build',
    'fa:clock,nope',
    'mdi:abacus',
    './icons',
    '--out',
    'dist',
    '--json',
  );
  expect(JSON.parse(stdout)).toMatchObject({
    icons: ['clock', 'abacus', 'logo'],
    warnings: [expect.stringContaining('nope')],
  });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: .*nope/)]);
  expect(iconweld('build', 'fa:clock,nope', '--out', 'dist', '--strict').status).toBe(1);
});

test.for([
  [
    CONFIG,
    `\ufeff// icons\r\n{ "outDir": "out", /* a */ "sources": [{ "provider": "bi", "icons": ["gem",], },], }`,
  ],
  [
    CONFIG,
    Buffer.from(
      `\ufeff${JSON.stringify({ outDir: 'out', sources: [{ provider: 'bi', icons: ['gem'] }] })}`,
      'utf16le',
    ),
  ],
  [
    'iconweld.config.cjs',
    "module.exports = { outDir: 'out', sources: [{ provider: 'bi', icons: ['gem'] }] }",
  ],
  [
    'iconweld.config.mjs',
    "import { BiProvider } from 'iconweld'; export default { outDir: 'out', sources: [new BiProvider(['gem'])] }",
  ],
])('%s works, from a folder below it too (%#)', ([name, content]) => {
  project({ [name]: content, 'src/a.txt': '' });
  process.chdir('src');
  expect(iconweld('build').stderr).toBe('');
  expect(built('../out')).toEqual(['gem']);
});

test.for([
  [
    { [CONFIG]: '{\n"outDir": "out"\n"sources": [] }' },
    ['build'],
    /iconweld.config.json:3: comma expected/,
  ],
  [{ 'iconweld.config.ts': 'export default {\n\n a: ]' }, ['build'], /iconweld.config.ts:3/],
  [{}, ['build'], /iconweld init/],
  [{}, ['biuld'], /build/],
  [{}, ['build', 'fa:clock'], /Add --out DIR/],
  [{}, ['build', 'fa:clock', '--out', 'o', '--config', 'c.json'], /either them or --config/],
])('wrong usage exits with 2 and no stack trace: %j %j', ([files, args, message]) => {
  project(files);
  const { status, stdout, stderr } = iconweld(...args);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('--help, --version and --debug', () => {
  project();
  expect(iconweld('font', '--help').stdout).toContain('Examples:');
  expect(iconweld('--version').stdout).toBe(`${readJson(`${root}/package.json`).version}\n`);
  expect(iconweld('build', '--debug').stderr).toMatch(/\n\s+at /);
});

test('check fails on stale output or an unknown icon, and writes nothing', () => {
  project({ [CONFIG]: BASIC, 'src/a.html': '"si-bell"' });
  const before = snapshot('.');
  expect(iconweld('check')).toMatchObject({ status: 1, stderr: expect.stringContaining('stale') });
  expect(snapshot('.')).toEqual(before);
  iconweld('build');
  expect(iconweld('check').status).toBe(0);
  write({ 'src/a.html': '"si-bell" "si-car"' });
  expect(iconweld('check').status).toBe(1);
  write({ 'src/a.html': '"si-bell" "si-nope"' });
  expect(iconweld('check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('src/a.html:1'),
  });
});

test('build --watch follows the markup and the config, and outlives a fault', async () => {
  project({ [CONFIG]: BASIC, 'src/a.html': '' });
  const child = spawn(process.execPath, [cli, 'build', '--watch']);
  onTestFinished(() => void child.kill());
  let messages = '';
  child.stderr.on('data', (data) => (messages += data));
  const soon = (value) => expect.poll(value, { timeout: 30_000 });
  await soon(() => messages).toContain('Watching');
  write({ 'src/new/b.html': '"si-bell"' });
  await soon(built).toEqual(['bell', 'clock']);
  write({ [CONFIG]: '{' });
  await soon(() => messages).toContain('error:');
  write({ [CONFIG]: { ...BASIC, sources: [{ provider: 'bi' }] } });
  await soon(built).toEqual(['bell']);
});

test('search finds by name, alias and keyword, best first; why tells where an icon is used', () => {
  project({ [CONFIG]: BASIC, 'src/a.html': '\n<i class="si-clock">' }, [
    '@fortawesome/fontawesome-free',
    'bootstrap-icons',
    '@iconify-json/lucide',
  ]);
  const ids = (...words) =>
    JSON.parse(iconweld('search', '--json', ...words).stdout).map(({ id }) => id);
  expect(ids('garbage')).toEqual(expect.arrayContaining(['fa:trash', 'bi:trash']));
  expect(ids('garbage')[0]).toBe('fa:trash');
  expect(ids('arrow', 'left').slice(0, 3)).toEqual([
    'fa:arrow-left',
    'bi:arrow-left',
    'lucide:arrow-left',
  ]);
  expect(iconweld('search', 'zzzzqqqq').status).toBe(1);
  expect(iconweld('why', 'clock').stdout).toMatch(
    /solid, regular\n {2}listed.*\n {2}src\/a.html:2\n/,
  );
  expect(iconweld('why', 'clcok')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"clock"'),
  });
});

test('slips on the command line get advice that works', () => {
  project({ 'icons/a.svg': '<svg viewBox="0 0 9 9"><circle r="9"/></svg>' });
  const failure = (...args) => (({ status, stderr }) => `${status} ${stderr}`)(iconweld(...args));
  expect(failure('build', 'fa-clock', '--out', 'o')).toMatch(/^2 .*Write it as fa:clock/);
  expect(failure('build', 'fas:clock', '--out', 'o')).toMatch(/^2 .*Write fa:NAME/);
  expect(failure('build', 'mdi:mdi-plus', '--out', 'o')).toMatch(/^1 .*Did you mean "plus"/);

  write({
    'iconweld.config.json': {
      sources: [{ provider: 'svg', dir: 'icons' }, { provider: 'fa' }, { provider: 'bi' }],
    },
  });
  expect(iconweld('add', './icons', 'clock').stderr).toContain('taken as fa:clock');
  expect(readJson('iconweld.config.json').sources.map(({ icons }) => icons)).toEqual([
    ['__all__'],
    ['clock'],
    undefined,
  ]);
});

test('a build loads nothing of the studio, the MCP server or the plugins', () => {
  project();
  const env = { ...process.env, NODE_DEBUG: 'esm' };
  const { stderr } = spawnSync(process.execPath, [cli, 'build', 'bi:gem', '--out', 'o'], {
    env,
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
  const loaded = stderr.match(/(?<=Storing )\S+/g).join(' ');
  expect(loaded).toContain('harfbuzzjs');
  expect(loaded).not.toMatch(
    /modelcontextprotocol|zod|unplugin|handlebars|fflate|node:http|dist\/(studio|server)/,
  );
});
