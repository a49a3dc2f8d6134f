import { expect, test } from 'vitest';
import { bundle } from '../support/bundlers.ts';
import { collectWarnings } from '../support/plugin-output.ts';
import { filesIn, project } from '../support/project.ts';

const warnings = collectWarnings();

const VENDOR = `import 'bootstrap-icons/font/bootstrap-icons.css';
document.body.innerHTML = '<i class="bi bi-gem"></i>';`;
const BUILT = "import 'virtual:iconweld.css';";
const CONFIG = { merge: true, fontFileName: 'own', sources: [{ provider: 'svg', dir: 'icons' }] };

function app(script) {
  const files = {
    'index.html': '<script type="module" src="/main.js"></script>',
    'main.js': script,
    'iconweld.config.json': JSON.stringify(CONFIG),
    'icons/dot.svg':
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="M4 4h16v16H4z"/></svg>',
  };
  project(files, ['bootstrap-icons']);
}

const vite = (options) => bundle('vite', options, { entry: 'index.html' });

test.for([
  [undefined, { builds: true, shrinks: false, warns: true }],
  ['build', { builds: true, shrinks: false, warns: false }],
  ['shrink', { builds: false, shrinks: true, warns: false }],
  ['both', { builds: true, shrinks: true, warns: false }],
])('mode %s, in an app with a config file', async ([mode, expected]) => {
  app(expected.builds ? BUILT + VENDOR : VENDOR);
  await vite({ mode });
  const files = filesIn('dist').join();
  expect({
    builds: /own.*\.woff2/.test(files),
    shrinks: /bootstrap-icons\.iw-/.test(files),
    warns: warnings().length > 0,
  }).toEqual(expected);
});

test.for([
  [{ mode: 'cut' }, 'The option "mode" of the plugin cannot be "cut"'],
  [{ mode: 'build', shrink: true }, 'which shrinks nothing, and the option "shrink"'],
  [{ mode: 'build', shrink: { prune: true } }, 'which shrinks nothing, and the option "shrink"'],
  [{ mode: 'shrink', shrink: false }, "mode: 'shrink' and shrink: false"],
  [{ mode: 'both', shrink: false }, "mode: 'both' and shrink: false"],
  [{ mode: 'shrink', sources: [], inject: 'link' }, 'cannot use "sources", "inject"'],
  [{ mode: 'shrink', preload: true }, 'cannot use "preload"'],
  [{ mode: 'shrink', scan: ['src/**'] }, 'For shrinking, write shrink: { scan }'],
])('%j is an error', async ([options, message]) => {
  app(VENDOR);
  await expect(vite(options)).rejects.toThrow(message);
});

test('an import of the built stylesheet is an error in the mode shrink', async () => {
  const message = "The app imports 'virtual:iconweld.css', but the plugin has mode: 'shrink'";
  app(BUILT);
  await expect(vite({ mode: 'shrink' })).rejects.toThrow(message);
  await expect(bundle('webpack', { mode: 'shrink' })).rejects.toThrow(message);
});

test.for(['shrink', 'both'])('Rollup and esbuild refuse the mode %s', async (mode) => {
  const message = `This bundler has no mode "${mode}"`;
  app(BUILT);
  await expect(bundle('rollup', { mode })).rejects.toThrow(message);
  await expect(bundle('esbuild', { mode })).rejects.toThrow(message);
});
