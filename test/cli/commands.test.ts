import { spawn, spawnSync } from 'node:child_process';
import Ajv from 'ajv';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { expect, onTestFinished, test } from 'vitest';
import { changesBetween, editJson } from '../../src/project/edit/json-changes.ts';
import {
  cli,
  iconweld,
  project,
  read,
  readJson,
  root,
  snapshot,
  write,
} from '../support/project.ts';
import { svg } from '../support/svg.ts';

const CONFIG = 'iconweld.config.json';
const DOT = svg('<circle cx="12" cy="12" r="9"/>');
const BASIC = { outDir: 'out', scan: ['src/**'], sources: [{ provider: 'fa', icons: ['clock'] }] };
const built = (dir = 'out') => Object.keys(readJson(`${dir}/metadata.json`));

test('init writes a valid config for the app, and never overwrites one', () => {
  project(
    {
      'src/App.vue': '<i class="si si-logo si-clock">',
      'src/assets/icons/logo.svg': DOT,
      'public/a.txt': '',
      'dist/old.js': '"si-bell"',
    },
    ['bootstrap-icons'],
  );
  expect(iconweld('init').stdout).toContain('npx iconweld build');
  const config = readJson(CONFIG);
  expect(config).toMatchObject({
    outDir: 'public/iconweld',
    merge: true,
    sources: [{ provider: 'svg' }, { provider: 'bi' }],
  });
  const validate = new Ajv({ strict: false }).compile(readJson(`${root}/dist/schema.json`));
  expect([
    validate(config),
    validate({ ...config, merge: 1 }),
    validate({ sources: [{ provider: 'bi', axes: {} }] }),
  ]).toEqual([true, false, false]);
  expect(iconweld('build').stdout).toMatch(/Built 2 icons.*\nFonts: \d+ B, down from [\d.]+ kB/);
  expect(iconweld('init', '--out', 'other')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists already'),
  });
  expect(readJson(CONFIG)).toEqual(config);
});

test('a build straight after init, with no icon in use, says how to get one', () => {
  project({}, ['bootstrap-icons']);
  iconweld('init');
  expect(iconweld('build')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('iconweld add SOURCE:NAME'),
  });
});

test('init names the package that the markup needs', () => {
  project({ 'index.html': '<i class="fas fa-home">' }, []);
  expect(iconweld('init').stderr).toContain('npm install --save-dev @fortawesome/fontawesome-free');
});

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

test('add, remove and update edit a JSON config and keep its formatting', () => {
  const original =
    '\ufeff{\r\n\t// Ours\r\n\t"outDir": "out",\r\n\t"sources": [\r\n\t\t{ "provider": "fa", "icons": ["clock"] } // first\r\n\t]\r\n}\r\n';
  project({
    [CONFIG]: original,
    'art/logo.svg': DOT,
    'art/clock.svg': DOT,
    'art/bad.svg': svg(''),
  });
  iconweld('add', 'fa:bell', 'art/logo.svg');
  expect(read(CONFIG)).toBe(
    original.replace(
      '["clock"] } // first',
      '["clock", "bell"] }, // first\r\n\t\t{ "provider": "svg", "files": ["art/logo.svg"], "icons": ["__all__"] }',
    ),
  );
  iconweld('remove', 'bell', 'art/logo.svg');
  expect(read(CONFIG)).toBe(original);
  for (const args of [
    ['add', 'fa:bell', 'fa:clcok'],
    ['add', 'art/bad.svg'],
    ['remove', 'fa:car'],
    ['update', 'bi:gem'],
  ]) {
    expect([iconweld(...args).status, read(CONFIG)]).toEqual([1, original]);
  }
  for (const [reference, from] of [
    ['bi:clock', /^bootstrap/],
    ['art/clock.svg', /^SVG/],
    ['fa:clock', /^@fort/],
  ]) {
    iconweld('update', reference);
    iconweld('build');
    expect(readJson('out/metadata.json')).toEqual({
      clock: expect.objectContaining({
        metaFromPackage: expect.objectContaining({ packageInfo: expect.stringMatching(from) }),
      }),
    });
  }
});

test('for a config that is code, the change is printed', () => {
  const code =
    "export default { outDir: 'out', sources: [{ provider: 'fa', icons: ['__all__'] }] }";
  project({ 'iconweld.config.js': code });
  expect(iconweld('remove', 'fa:clock').stdout).toContain('set sources[0].exclude to ["clock"]');
  expect(read('iconweld.config.js')).toBe(code);
});

test('any change to any JSON gives that JSON, and keeps its comments', () => {
  const list = fc.uniqueArray(fc.constantFrom('a', 'b', 'c"', '//'));
  const source = fc.record(
    {
      provider: fc.constantFrom('fa', 'bi'),
      icons: list,
      rename: fc.dictionary(fc.constantFrom('a', 'b'), fc.string(), { noNullPrototype: true }),
    },
    { requiredKeys: ['provider'], noNullPrototype: true },
  );
  const config = fc.record(
    { merge: fc.boolean(), sources: fc.array(source, { maxLength: 3 }) },
    { requiredKeys: ['sources'], noNullPrototype: true },
  );
  fc.assert(
    fc.property(
      config,
      config,
      fc.constantFrom(0, 2),
      fc.boolean(),
      (before, after, indent, commas) => {
        const json = JSON.stringify(before, null, indent);
        const text = `// top\n${commas ? json.replace(/([^[{])(\n\s*[\]}])/g, '$1,$2') : json}`;
        const edited = editJson(text, changesBetween(before, after));
        const errors = [];
        expect([
          parse(edited, errors, { allowTrailingComma: true }),
          errors,
          edited.slice(0, 6),
        ]).toEqual([after, [], '// top']);
      },
    ),
  );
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

test('a config in a legacy code page builds with a warning, and is not edited', () => {
  const config = Buffer.from(
    '{ "outDir": "o", "fontName": "Café", "sources": [{ "provider": "bi", "icons": ["gem"] }] }',
    'latin1',
  );
  project({ 'iconweld.config.json': config });
  expect(iconweld('build')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Windows-1252'),
  });
  expect(read('o/index.html')).toContain('Café');
  expect(iconweld('add', 'bi:alarm')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Save it as UTF-8 first'),
  });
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
