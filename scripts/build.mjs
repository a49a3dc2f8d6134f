import { createHash } from 'node:crypto';
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { minify } from 'terser';
import { createJiti } from 'jiti';
import { buildBrowser } from './build-browser.mjs';
import { bundleForNode } from './bundle-for-node.mjs';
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

const bundled = [
  ...(await bundleForNode({
    ...PUBLIC_ENTRIES,
    cli: 'src/cli/main.ts',
    'draw-thread': 'src/core/plan/draw-thread.ts',
    'slice-thread': 'src/shrink/cut/slice-thread.ts',
  })),
  ...(await buildBrowser()),
];
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', bundledNotices(bundled));

await build({
  entryPoints: ['gallery', 'studio']
    .flatMap((page) => [`src/web/${page}/${page}.ts`, `templates/web/${page}.css`])
    .concat('templates/web/report.css'),
  entryNames: '[name]',
  outdir: 'dist/web',
  bundle: true,
  minify: true,
  target: ['safari16', 'chrome110', 'firefox115'],
});

const { outputFiles } = await build({
  entryPoints: ['src/shrink/guard/in-page.ts'],
  write: false,
  bundle: true,
  // For an older Chrome, each `?.` would be spelt out.
  target: ['safari16.4', 'chrome91', 'firefox101'],
});
// Terser's result is 50 bytes smaller than esbuild's, which the guard's limit needs.
const compress = { passes: 3, pure_getters: true };
const guard = await minify(outputFiles[0].text.replace(/^"use strict";/, ''), {
  ecma: 2021,
  compress,
});
writeFileSync('dist/guard.js', guard.code);
copyFileSync('dist/guard.js', 'dist/guard.cjs');
for (const ending of ['ts', 'cts']) writeFileSync(`dist/guard.d.${ending}`, 'export {};\n');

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
