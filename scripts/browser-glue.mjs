// The scripts around the WebAssembly libraries, changed as they are bundled for browsers, so that each
// is handed its bytes when it is first needed. As published, they fetch or embed them, or await at the
// top level, which a worker's bundle cannot.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const installed = (path) => resolve('node_modules', path);

const ENTRIES = {
  brotli: 'brotli-wasm/pkg.web/brotli_wasm.js',
  harfbuzz: 'harfbuzzjs/dist/index.mjs',
  woff2: 'wawoff2/build/decompress_binding.js',
};

const EMBEDDED = /"data:application\/octet-stream;base64,([^"]+)"/;

/** For each file, what to replace with what. */
const EDITS = {
  [ENTRIES.brotli]: [["new URL('brotli_wasm_bg.wasm', import.meta.url)", 'undefined']],
  [ENTRIES.harfbuzz]: [
    [
      'init(await createHarfBuzz());',
      'export async function start(options) { init(await createHarfBuzz(options)); }',
    ],
  ],
  'harfbuzzjs/dist/harfbuzz.js': [
    ['await import("module")', '{}'],
    ['new URL("harfbuzz.wasm",import.meta.url).href', '"harfbuzz.wasm"'],
  ],
  'pathkit-wasm/bin/pathkit.js': [[/require\("(fs|path)"\)/g, '{}']],
  [ENTRIES.woff2]: [
    [EMBEDDED, '"woff2.wasm"'],
    [/require\("(fs|path)"\)/g, '{}'],
    ['module["exports"]=Module', ''],
    [
      /^[^]*$/,
      'export default (wasmBytes) => new Promise((ready, onAbort) => {' +
        'var Module = { wasmBinary: wasmBytes, onAbort, onRuntimeInitialized: () => ready(Module) };\n$&\n});',
    ],
  ],
};

export const glue = {
  name: 'glue',
  setup(build) {
    build.onResolve({ filter: /^glue:/ }, ({ path }) => ({
      path: installed(ENTRIES[path.slice('glue:'.length)]),
    }));
    build.onLoad({ filter: /node_modules/ }, ({ path }) => {
      const [, edits] =
        Object.entries(EDITS).find(([file]) => path.replaceAll('\\', '/').endsWith(`/${file}`)) ??
        [];
      const contents = edits?.reduce(
        (text, [from, to]) => {
          const edited = text.replace(from, to);
          if (edited === text) throw new Error(`${path} no longer has ${from}`);
          return edited;
        },
        readFileSync(path, 'utf8'),
      );
      return contents && { contents, resolveDir: dirname(path) };
    });
  },
};

/** The files of dist/wasm, by name. */
export function wasmFiles() {
  const read = (path) => readFileSync(installed(path));
  return {
    brotli: read('brotli-wasm/pkg.web/brotli_wasm_bg.wasm'),
    harfbuzz: read('harfbuzzjs/dist/harfbuzz.wasm'),
    'harfbuzz-subset': read('harfbuzzjs/dist/harfbuzz-subset.wasm'),
    pathkit: read('pathkit-wasm/bin/pathkit.wasm'),
    resvg: read('@resvg/resvg-wasm/index_bg.wasm'),
    woff2: Buffer.from(EMBEDDED.exec(read(ENTRIES.woff2).toString())[1], 'base64'),
  };
}
