import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { installed, project, read, root, write } from './support/project.ts';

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
  expect(read('node_modules/iconweld/dist/THIRD-PARTY-NOTICES.txt')).toMatch(/^zod \d[^]*MIT/m);
});

test('verify says that it needs playwright-core, which is not installed with the package', () => {
  write({ 'site/index.html': '' });
  expect(node(join('node_modules/.bin/iconweld'), 'verify', 'site')).toEqual({
    status: 1,
    output: expect.stringContaining('npm install --save-dev playwright-core'),
  });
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
