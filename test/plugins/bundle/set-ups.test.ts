import { readFileSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import {
  bundle,
  compile,
  compilerOf,
  compilerWith,
  fontLoaderRule,
} from '../../support/bundlers.ts';
import { builtFiles } from '../../support/plugin-output.ts';
import { installed, project, read, write } from '../../support/project.ts';
import { patiently } from '../../support/site.ts';

test('esbuild points to the command, and follows a linked node_modules', async () => {
  project({ 'app/main.js': "import 'virtual:iconweld.css';", 'app/package.json': {} }, [
    'bootstrap-icons',
  ]);
  symlinkSync(resolve('node_modules'), 'app/node_modules', 'junction');
  symlinkSync(resolve('app'), 'link', 'junction');
  const settings = { absWorkingDir: resolve('link'), outdir: resolve('dist') };
  await expect(bundle('esbuild', { shrink: true }, settings)).rejects.toThrow(
    'Run iconweld shrink',
  );
  await bundle('esbuild', { sources: [{ provider: 'bi', icons: ['gem'] }] }, settings);
  expect(builtFiles(/\.woff2$/)).toHaveLength(1);
});

test("Vite's library mode inlines one format, and each weight has its own local name", async () => {
  project({ 'main.js': "import 'virtual:iconweld.css';" });
  for (const weight of [400, 700])
    write({
      [`fonts/${weight}.woff2`]: readFileSync(
        installed(`@fontsource/roboto/files/roboto-latin-${weight}-normal.woff2`),
      ),
    });
  const options = {
    sources: [{ provider: 'bi', icons: ['gem'] }],
    fonts: [{ files: 'fonts/*', local: 'Roboto', text: 'a' }],
  };
  await bundle('vite', options, {
    build: {
      rollupOptions: {},
      cssMinify: false,
      lib: { entry: 'main.js', formats: ['es'], fileName: 'lib' },
    },
  });
  const css = read(`dist/${builtFiles(/\.css$/)[0]}`);
  expect(css.match(/data:font\/\w+/g)).toEqual(Array(3).fill('data:font/woff2'));
  expect(css.match(/(?<=local\(")[^"]+/g)).toEqual(['Roboto', 'Roboto Bold', 'Roboto-Bold']);
});

test("webpack's watch sees a new file under a glob at the root", async () => {
  project({ 'main.js': "import 'virtual:iconweld.css';", 'a.html': '<i class="si si-gem">' }, [
    'bootstrap-icons',
  ]);
  let builds = 0;
  const compiler = compilerOf(
    'webpack',
    { scan: '**/*.html', sources: [{ provider: 'bi' }] },
    { mode: 'development' },
  );
  const watching = compiler.watch({}, () => builds++);
  onTestFinished(() => promisify(watching.close.bind(watching))());
  await expect.poll(() => builds, patiently).toBeGreaterThan(0);
  write({ 'views/b.html': '<i class="si si-alarm">' });
  await expect.poll(() => read(`dist/${builtFiles(/\.css$/)[0]}`), patiently).toContain('si-alarm');
});

test("under a plain extractor, the loader's font URLs are relative", async () => {
  project(
    {
      'main.js': "import './a.font.json';",
      'a.font.json': { files: ['a.svg'], types: ['woff2'] },
      'a.svg': '<svg viewBox="0 0 9 9"><circle r="9"/></svg>',
    },
    ['iconweld'],
  );
  await compile(compilerWith('webpack', [], { rules: [fontLoaderRule()] }));
  expect(read('dist/main.css')).toMatch(/url\("\.\/\w+-iconfont\.woff2"\)/);
});
