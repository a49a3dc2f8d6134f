import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'rolldown';

// A library in devDependencies is bundled: we use a small part of it, and users need not install the rest.
// valibot is installed for its types alone.
const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const INSTALLED = Object.keys({ ...dependencies, ...peerDependencies }).filter(
  (name) => name !== 'valibot',
);

const OPTIONS = {
  platform: 'node',
  transform: { target: 'node20.19' },
  external: (id) => INSTALLED.some((name) => `${id}/`.startsWith(`${name}/`)),
  resolve: {
    mainFields: ['module', 'main'],
    // Its main file also hooks into `require`, which a bundled ES module lacks.
    alias: { handlebars: 'handlebars/dist/cjs/handlebars.js' },
  },
  // A warning stops the build, and this one only says that the machine is busy.
  checks: { bundlerTimings: false },
  onwarn({ message }) {
    throw new Error(message);
  },
};

/** Importing one of Node's modules loads all that its getters lead to, such as streams for `fs`. */
const lazyBuiltins = {
  name: 'lazy-builtins',
  resolveId: { filter: { id: /^node:(?!module$)/ }, handler: (id) => `\0${id}.cjs` },
  load: {
    filter: { id: /node:.*\.cjs$/ },
    handler: (id) => `module.exports = process.getBuiltinModule('${id.slice(1, -'.cjs'.length)}');`,
  },
};

/** All that `entry` imports at once, as one chunk: Node takes about 1.5 ms for each further file. */
function chunkOf(name, path) {
  const entry = resolve(path);
  let reached;
  return {
    debugName: name,
    name(id, graph) {
      if (!reached) {
        reached = new Set([entry]);
        for (const one of reached)
          for (const imported of graph.getModuleInfo(one)?.importedIds ?? []) reached.add(imported);
      }
      return id !== entry && reached.has(id) ? name : null;
    },
  };
}

/** Gives the files that it took code from. */
export async function bundleForNode(entries) {
  const { output } = await build({
    ...OPTIONS,
    input: entries,
    plugins: [lazyBuiltins],
    output: {
      dir: 'dist',
      comments: false,
      codeSplitting: {
        groups: [chunkOf('engine', entries.index), chunkOf('plain-svg', 'src/svg/draw-svg.ts')],
      },
    },
  });
  // Under Yarn PnP, `require` cannot load an ES module.
  await build({
    ...OPTIONS,
    input: entries.index,
    output: {
      file: 'dist/index.pnp.cjs',
      format: 'cjs',
      exports: 'named',
      comments: false,
      codeSplitting: false,
      // Few users load this copy, and all install it. Names stay, for stack traces.
      minify: { compress: false, mangle: false },
    },
  });
  return output.flatMap(({ moduleIds = [] }) => moduleIds);
}
