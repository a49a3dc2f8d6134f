import { mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { glue, wasmFiles } from './browser-glue.mjs';

const withoutNode = {
  name: 'without-node',
  setup({ onResolve }) {
    onResolve({ filter: /\/platform\.ts$/ }, () => ({ path: resolve('src/browser/platform.ts') }));
    // Files that are shared may import these for functions that the bundle leaves out.
    onResolve({ filter: /^node:/ }, () => ({ external: true, sideEffects: false }));
  },
};

/** One file with no import, since Vite before version 8 cannot split a worker's code. Gives the files that it took code from. */
export async function buildBrowser() {
  const { metafile } = await build({
    entryPoints: ['src/browser/browser.ts'],
    outdir: 'dist',
    bundle: true,
    format: 'esm',
    target: ['safari16', 'chrome110', 'firefox115'],
    inject: ['src/browser/buffer.ts'],
    // The libraries look for Node by these, which webpack and an app's tests would give them.
    define: { process: 'undefined', __filename: 'undefined', __dirname: 'undefined' },
    minify: true,
    plugins: [withoutNode, glue],
    metafile: true,
  });
  const { imports, inputs } = metafile.outputs['dist/browser.js'];
  if (imports.length > 0)
    throw new Error(`The browser's bundle needs ${imports.map(({ path }) => path).join(', ')}`);
  mkdirSync('dist/wasm');
  for (const [name, bytes] of Object.entries(wasmFiles()))
    writeFileSync(`dist/wasm/${name}.wasm`, bytes);
  return Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
}
