// What frameworks do with a bundler, done with the bundler alone. `npm run frameworks` runs the real ones.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import * as fontkit from 'fontkit';
import iconweld from 'iconweld/vite';
import { createBuilder } from 'vite';
import { expect, test } from 'vitest';
import { collectWarnings } from '../../support/plugin-output.ts';
import { filesIn, installed, project, read } from '../../support/project.ts';

const warnings = collectWarnings();

const page = (icon) =>
  `import 'bootstrap-icons/font/bootstrap-icons.css'; console.log('bi bi-${icon}');`;
const environment = (name) => ({
  build: { outDir: `dist/${name}`, emitAssets: true, rollupOptions: { input: `${name}.js` } },
});

async function buildAtOnce(names, options) {
  const builder = await createBuilder({
    logLevel: 'error',
    configFile: false,
    plugins: [iconweld(options)],
    environments: Object.fromEntries(names.map((name) => [name, environment(name)])),
    builder: {},
  });
  await Promise.all(names.map((name) => builder.build(builder.environments[name])));
}

test('each environment that shares the plugin has its stylesheet cut', async () => {
  project({ 'client.js': page('gem'), 'ssr.js': page('bug') }, ['bootstrap-icons']);
  await buildAtOnce(['client', 'ssr']);
  for (const dir of ['dist/client/assets', 'dist/ssr/assets']) {
    const css = read(`${dir}/${filesIn(dir).find((file) => file.endsWith('.css'))}`);
    expect(css).toContain(filesIn(dir).find((file) => file.includes('.iw-')));
  }
  expect(warnings()).toEqual([]);
});

test("a whole font gets its warning where the stylesheet comes from a server's build", async () => {
  project({ 'ssr.js': page('bug') }, ['bootstrap-icons']);
  await buildAtOnce(['ssr'], { sources: [{ provider: 'bi', icons: ['gem'] }] });
  expect(warnings()).toEqual([expect.stringMatching(/bootstrap-icons.* is shipped whole/)]);
});

test("a font in the public folder gets a warning if a framework's template links it", async () => {
  const vendor = (name) => ({
    [`public/${name}/css/${name}.css`]: read(installed('font-awesome/css/font-awesome.css')),
    [`public/${name}/fonts/fontawesome-webfont.woff2`]: readFileSync(
      installed('font-awesome/fonts/fontawesome-webfont.woff2'),
    ),
  });
  project({
    'package.json': {},
    'client.js': 'console.log(1);',
    'src/app.html': '<link rel="stylesheet" href="/linked/css/linked.css"><i class="fa fa-user">',
    ...vendor('linked'),
    ...vendor('unused'),
  });
  await buildAtOnce(['client']);
  expect(warnings()).toEqual([expect.stringMatching(/linked\/fonts.* is shipped whole/)]);
});

test("webpack's cache can read a config that imports the plugin", () => {
  const code = `import iconweld from 'iconweld/webpack'; import webpack from 'webpack';
    const cache = { type: 'filesystem', buildDependencies: { config: [import.meta.filename] } };
    const compiler = webpack({ mode: 'none', entry: './main.js', cache, plugins: [iconweld()] });
    compiler.run(() => compiler.close(() => console.log('closed')));`;
  project({ 'main.js': '', 'build.mjs': code }, ['iconweld', 'webpack']);
  const { stdout, stderr } = spawnSync(process.execPath, ['build.mjs'], { encoding: 'utf8' });
  expect([stdout, stderr]).toEqual(['closed\n', '']);
});

test("an icon that the app reads from a library's table of constants is in the subset", async () => {
  const codes = JSON.parse(read(installed('bootstrap-icons/font/bootstrap-icons.json')));
  const table = Object.keys(codes).map((name) => `'${name.toUpperCase()}': 'bi bi-${name}'`);
  project(
    {
      'node_modules/ui/index.js': `export const Icons = { ${table} };`,
      'client.js': `${page('gem')} import { Icons } from 'ui'; console.log(Icons.TREE, Icons[name]);`,
    },
    ['bootstrap-icons'],
  );
  await buildAtOnce(['client']);
  const subset = filesIn('dist').find((file) => file.includes('.iw-'));
  const font = fontkit.create(readFileSync(`dist/${subset}`));
  const kept = ['gem', 'tree', 'bug'].filter((name) => font.hasGlyphForCodePoint(codes[name]));
  expect(kept).toEqual(['gem', 'tree']);
});

test("a server's copy of a stylesheet is not taken for a list of icons", async () => {
  const copy = "export { default } from 'bootstrap-icons/font/bootstrap-icons.css?inline';";
  project({ 'ssr.js': page('bug') + copy }, ['bootstrap-icons']);
  await buildAtOnce(['ssr']);
  expect(warnings()).toEqual([]);
});
