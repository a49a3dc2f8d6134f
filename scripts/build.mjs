import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { createJiti } from 'jiti';
import { compileScss } from './compile-scss.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const PLUGINS = ['vite', 'webpack', 'rollup', 'esbuild', 'rspack', 'loader'];
const PUBLIC_ENTRIES = {
  index: 'src/index.ts',
  ...Object.fromEntries(PLUGINS.map((name) => [name, `src/plugins/${name}.ts`])),
};

// Bundled, because Node loads a few chunks much faster than a hundred modules.
await build({
  entryPoints: { ...PUBLIC_ENTRIES, cli: 'src/cli/main.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
});

// Under Yarn PnP, `require` cannot load an ES module.
await build({
  entryPoints: ['src/index.ts'],
  outfile: 'dist/index.pnp.cjs',
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  supported: { 'dynamic-import': true },
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: {
    js: "'use strict'; const importMetaUrl = require('node:url').pathToFileURL(__filename).href;",
  },
});

await build({
  entryPoints: ['gallery', 'studio'].flatMap((page) => [
    `src/web/${page}/${page}.ts`,
    `templates/web/${page}.css`,
  ]),
  entryNames: '[name]',
  outdir: 'dist/web',
  bundle: true,
  minify: true,
  target: ['safari16', 'chrome110', 'firefox115'],
});

chmodSync('dist/cli.js', 0o755);
writeFileSync('dist/stylesheet.json', JSON.stringify(compileScss()));

const { configSchema } = await createJiti(import.meta.url, { fsCache: false }).import(
  './schema.ts',
);
writeFileSync('dist/schema.json', JSON.stringify(configSchema()));

// Caches are keyed by this, so that no other code's results are ever used.
const code = readdirSync('dist').filter((file) => file.endsWith('.js'));
const buildId = createHash('sha1').update(readFileSync('package.json'));
for (const file of code.toSorted()) buildId.update(readFileSync(join('dist', file)));
writeFileSync('dist/build-id', buildId.digest('hex'));

// `require` loads the ES module itself, so both kinds of caller share one set of classes.
const members = Object.keys(await import('../dist/index.js')).map(
  (name) => `exports.${name} = api.${name};\n`,
);
writeFileSync(
  'dist/index.cjs',
  `const api = process.versions.pnp ? require('./index.pnp.cjs') : require('./index.js');\nObject.defineProperty(exports, '__esModule', { value: true });\n${members.join('')}`,
);
for (const name of PLUGINS) {
  writeFileSync(
    `dist/${name}.cjs`,
    `module.exports = require('./${name}.js').default;\nmodule.exports.default = module.exports;\n`,
  );
}

const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
execFileSync(process.execPath, [join(typescript, 'bin/tsc'), '--noEmit', 'false'], {
  stdio: 'inherit',
});
cpSync('dist/types', 'dist/types-cjs', { recursive: true });
writeFileSync('dist/types-cjs/package.json', '{ "type": "commonjs" }\n');
for (const name of PLUGINS) {
  writeFileSync(
    `dist/types-cjs/${name}.d.ts`,
    `import plugin from './plugins/${name}.js';\ndeclare const exported: typeof plugin & { default: typeof plugin };\nexport = exported;\n`,
  );
}
