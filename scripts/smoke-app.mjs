// Copied into an app that has iconweld and bootstrap-icons installed, and run there.
import assert from 'node:assert/strict';
import { statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { BiProvider, subsetFontFile, subsetIconfont, SvgProvider } from 'iconweld';

const require = createRequire(import.meta.url);
await new (require('iconweld').BiProvider)(['gem']).makeFonts('required');
for (const name of ['vite', 'webpack', 'rollup', 'esbuild', 'rspack', 'loader']) {
  const plugin = process.versions.pnp
    ? await import(`iconweld/${name}`)
    : require(`iconweld/${name}`);
  assert.equal(typeof plugin.default, 'function');
}

// Between them, these load each WebAssembly module.
writeFileSync(
  'ring.svg',
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><circle cx="12" cy="12" r="9" fill="none" stroke="#000"/></svg>',
);
const providers = [new BiProvider(['gem']), new SvgProvider(['ring'], { files: 'ring.svg' })];
const { icons, warnings } = await subsetIconfont(providers, 'api', {
  merge: true,
  cache: false,
  writeOutFiles: ['webfonts', 'web', 'less'],
});
assert.deepEqual([Object.keys(icons), warnings], [['gem', 'ring'], []]);
const { files } = await subsetFontFile('api/webfonts/subset-iconfont.woff2', {
  unicodes: icons.gem.unicode,
});
assert.ok(files[0].data.length < statSync('api/webfonts/subset-iconfont.woff2').size);
