import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { installed, project, read, readJson, root, write } from './support/project.ts';

const npm = (...args) => execFileSync('npm', [...args, '--loglevel=error'], { encoding: 'utf8' });
const node = (...args) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  return { status, output: stdout + stderr };
};

let tarball;

beforeAll(() => {
  project({}, []);
  tarball = npm('pack', root, '--ignore-scripts').trim().split('\n').at(-1);
  npm(
    'install',
    '--ignore-scripts',
    '--prefer-offline',
    `./${tarball}`,
    installed('bootstrap-icons'),
  );
}, 300_000);

test('import and require both build, from the packed tarball', () => {
  const body = (out) =>
    `subsetIconfont([new BiProvider(['gem'])], '${out}').then((result) => console.log(result.prefix));`;
  write({
    'esm.mjs': `import subsetIconfont, { BiProvider } from 'iconweld'; ${body('a')}`,
    'cjs.cjs': `const { subsetIconfont, BiProvider } = require('iconweld'); ${body('b')}`,
  });
  expect([node('esm.mjs'), node('cjs.cjs')]).toEqual([
    { status: 0, output: 'si\n' },
    { status: 0, output: 'si\n' },
  ]);
  expect(existsSync('b/index.html')).toBe(true);
});

test('an install takes at most 26 MB, and names the licences of what is bundled', () => {
  const [kilobytes] = execFileSync('du', ['-sk', 'node_modules'], { encoding: 'utf8' }).split('\t');
  expect(Number(kilobytes) * 1024).toBeLessThan(26e6);
  const notices = read('node_modules/iconweld/dist/THIRD-PARTY-NOTICES.txt');
  expect(notices).toMatch(/^zod \d[^]*MIT/m);
  const ofWebAssembly = [
    'Behdad Esfahbod',
    'Copyright (c) 2011 Google Inc.',
    'Mozilla Public License Version 2.0',
    'by the Brotli Authors',
    'Dropbox, Inc.',
    'by the WOFF2 Authors',
  ];
  expect(ofWebAssembly.filter((holder) => !notices.includes(holder))).toEqual([]);
});

test('the notices name each Rust crate whose path stands in a WebAssembly file', () => {
  const dist = 'node_modules/iconweld/dist';
  const crates = readdirSync(`${dist}/wasm`).flatMap(
    (file) =>
      readFileSync(`${dist}/wasm/${file}`, 'latin1').match(
        /(?<=\/)[\w-]+(?=-\d+\.\d+\.\d+\/src\/)/g,
      ) ?? [],
  );
  expect(crates).toContain('rustybuzz');
  const named = new Set(read(`${dist}/THIRD-PARTY-NOTICES.txt`).match(/[\w-]+/g));
  expect([...new Set(crates)].filter((crate) => !named.has(crate))).toEqual([]);
});

test('the package has no script that npm would ask the installer to approve', () => {
  const { scripts } = readJson('node_modules/iconweld/package.json');
  const flagged = ['preinstall', 'install', 'postinstall', 'prepare'];
  expect(flagged.filter((name) => name in scripts)).toEqual([]);
});

test('verify says that it needs playwright-core, or a later one', () => {
  write({ 'site/index.html': '' });
  expect(node(join('node_modules/.bin/iconweld'), 'verify', 'site')).toEqual({
    status: 1,
    output: expect.stringContaining('npm install --save-dev playwright-core'),
  });
  write({
    'site/node_modules/playwright-core/package.json': { version: '1.9.2' },
    'site/node_modules/playwright-core/index.js': '',
  });
  const { stderr } = spawnSync(resolve('node_modules/.bin/iconweld'), ['verify', '.'], {
    cwd: 'site',
  });
  expect(String(stderr)).toContain('1.48 or later, and 1.9.2 is installed');
});

test('an old icon package does not block the install, and is refused only by a build', () => {
  const old = (...args) => spawnSync(args[0], args.slice(1), { cwd: 'old', encoding: 'utf8' });
  write({
    'old/package.json': { dependencies: { 'bootstrap-icons': 'file:bi' } },
    'old/bi/package.json': { name: 'bootstrap-icons', version: '1.1.0' },
  });
  const flags = ['--ignore-scripts', '--prefer-offline', '--no-audit'];
  expect(old('npm', 'install', ...flags, `../${tarball}`).status).toBe(0);
  expect(old('node_modules/.bin/iconweld', 'build', 'bi:gem', '--out', 'out').stderr).toContain(
    'bootstrap-icons@1.1.0 is not supported',
  );
});

test('the types serve both kinds of module, and catch mistakes', () => {
  const source = `import { defineConfig, MdiProvider, subsetIconfont, type MakeFontResult } from 'iconweld';
    export const result: Promise<MakeFontResult> = subsetIconfont([new MdiProvider(['plus'], { outlineVariants: false })], 'out', { formats: ['TTF'] });
    // @ts-expect-error
    defineConfig({ sources: [{ provider: 'fa', outlineVariants: false }] });
    // @ts-expect-error
    defineConfig({ sources: [], merge: 'yes' });`;
  const compilerOptions = {
    strict: true,
    module: 'node16',
    noEmit: true,
    types: ['node'],
    typeRoots: [installed('@types')],
  };
  write({
    'a.mts': source,
    'a.cts': source,
    'tsconfig.json': { compilerOptions, files: ['a.mts', 'a.cts'] },
  });
  expect(node(installed('typescript/bin/tsc'))).toEqual({ status: 0, output: '' });
});

test('publint and arethetypeswrong find nothing', () => {
  expect(node(installed('.bin/publint'), '--strict', tarball)).toEqual({
    status: 0,
    output: expect.stringContaining('All good'),
  });
  // Resolution without `exports` cannot reach the subpaths.
  expect(
    node(installed('.bin/attw'), '--profile', 'node16', '--no-definitely-typed', tarball),
  ).toMatchObject({ status: 0 });
});

test('the command builds from a TypeScript config', () => {
  write({
    'iconweld.config.ts': `import { defineConfig } from 'iconweld';
      const icons: string[] = ['gem'];
      export default defineConfig({ outDir: 'c', sources: [{ provider: 'bi', icons }] });`,
  });
  expect(node(join('node_modules/.bin/iconweld'), 'build')).toEqual({
    status: 0,
    output: expect.stringContaining('1 icon'),
  });
  expect(existsSync('c/css/all.css')).toBe(true);
});
