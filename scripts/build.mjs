import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { createJiti } from 'jiti';
import { buildBrowser } from './build-browser.mjs';
import { bundledNotices } from './bundled-notices.mjs';
import { compileScss } from './compile-scss.mjs';
import { writeDeclarations } from './declarations.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const PLUGINS = ['vite', 'webpack', 'rollup', 'esbuild', 'rspack', 'loader'];
const PUBLIC_ENTRIES = {
  index: 'src/index.ts',
  ...Object.fromEntries(PLUGINS.map((name) => [name, `src/plugins/${name}.ts`])),
};

// A library in devDependencies is bundled: we use a small part of it, and users need not install the rest.
const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const FOR_NODE = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  external: Object.keys({ ...dependencies, ...peerDependencies }),
  mainFields: ['module', 'main'],
  // Its main file also hooks into `require`, which a bundled ES module lacks.
  alias: { handlebars: 'handlebars/dist/cjs/handlebars.js' },
  metafile: true,
};

// Bundled, because Node loads a few chunks much faster than a hundred modules.
const main = await build({
  ...FOR_NODE,
  entryPoints: { ...PUBLIC_ENTRIES, cli: 'src/cli/main.ts' },
  outdir: 'dist',
  splitting: true,
  format: 'esm',
});
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', bundledNotices([main, await buildBrowser()]));

// Under Yarn PnP, `require` cannot load an ES module.
await build({
  ...FOR_NODE,
  entryPoints: ['src/index.ts'],
  outfile: 'dist/index.pnp.cjs',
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
writeFileSync('dist/browser.cjs', `module.exports = require('./browser.js');\n`);
for (const name of PLUGINS) {
  writeFileSync(
    `dist/${name}.cjs`,
    `module.exports = require('./${name}.js').default;\nmodule.exports.default = module.exports;\n`,
  );
}

writeDeclarations([...Object.values(PUBLIC_ENTRIES), 'src/browser/browser.ts']);
for (const name of PLUGINS) {
  writeFileSync(
    `dist/types-cjs/${name}.d.ts`,
    `import plugin from './plugins/${name}.js';\ndeclare const exported: typeof plugin & { default: typeof plugin };\nexport = exported;\n`,
  );
}
