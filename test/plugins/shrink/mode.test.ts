import { describe, expect, test } from 'vitest';
import { bundle } from '../../support/bundlers.ts';
import { builtCss, builtFiles, collectWarnings, UNSLICED } from '../../support/plugin-output.ts';
import { project, read, write } from '../../support/project.ts';
import { drawsIcon, patiently, serve, visit } from '../../support/site.ts';

const warnings = collectWarnings();

const VENDOR = "import 'bootstrap-icons/font/bootstrap-icons.css';";
const GEM = `document.body.innerHTML = '<i class="bi bi-gem"></i>';`;
const app = (script, files) => project({ 'main.js': script, ...files }, ['bootstrap-icons']);

function pack(name, options, { filename = '[contenthash].css', rules = [], real = true } = {}) {
  return bundle(name, options, {
    css: filename,
    rules,
    optimization: { minimize: false, realContentHash: real },
    output: {
      clean: true,
      filename: `main.${filename.replace('.css', '.js')}`,
      cssChunkFilename: filename,
    },
  });
}

describe.for(['vite', 'webpack'])('the mode in %s', (name) => {
  test('strict still shrinks, and fails only on what is meant as an icon', async () => {
    app(`${VENDOR}import './own.css';import 'ui';${GEM}`, {
      'own.css': '.bi-alarms { top: 0 }',
      'node_modules/ui/index.js': `document.title = 'bi bi-alrm';`,
      'notes.md': '`bi bi-alrm`',
      'page.html': `<i class="bi bi-alarms"></i><i class="bi bi-gem bi-js-hook"></i>
        <p title="bi-monthly">A bi-alrm here</p><i class="bi bi-alarm-{{ kind }}"></i>
        <!-- <i class="bi bi-alrm"></i> -->
        <i class="bi bi-alrm"></i><!-- iconweld-ignore -->`,
    });
    await bundle(name, { ...UNSLICED, strict: true });
    expect([builtFiles(/\.iw-/).length, warnings()]).toEqual([1, []]);
    write({ 'nav.js': `\nexport const icons = ['bi-alrm'];` });
    const message = /nav\.js:2: .*"bi-alrm"\. Did you mean "bi-alarm"/;
    await expect(bundle(name, { ...UNSLICED, strict: true })).rejects.toThrow(message);
  });

  test("an app that asks for the stylesheet gets it in the vendor's place, and is told its cost", async () => {
    app(`${VENDOR}import 'virtual:iconweld.css';${GEM}`);
    await bundle(name);
    expect(builtCss().match(/\.bi-gem:/g)).toHaveLength(1);
    expect(builtCss()).not.toContain('.bi-bug:');
    expect(builtCss()).not.toMatch(/\.iw-(?!slice)/);
    expect(warnings()).toEqual([expect.stringMatching(/kB gzipped.*fallback: false/)]);
  });

  test("where only a package asks for it, the vendor's stays alone", async () => {
    app(`${VENDOR}import 'ui';${GEM}`, {
      'node_modules/ui/index.js': "import 'virtual:iconweld.css';",
    });
    await bundle(name, UNSLICED);
    expect([builtCss().match(/\.bi-bug:/g).length, builtFiles(/\.iw-/).length]).toEqual([1, 1]);
  });
});

test('without strict, a slip is a warning', async () => {
  app(`${VENDOR}${GEM}document.body.className = 'bi-alrm';`);
  await bundle('vite', UNSLICED);
  expect(warnings()).toEqual([expect.stringContaining('main.js:1: no stylesheet has')]);
});

describe.for(['webpack', 'rspack'])('%s', (name) => {
  test.for(['chunkhash', 'fullhash', 'contenthash:8'])('[%s] follows the cut', async (hash) => {
    app(`import('./late.js');`, { 'late.js': VENDOR + GEM, 'page.html': '<i class="bi-bug">' });
    const names = async () => {
      await pack(name, UNSLICED, { filename: `[id].[${hash}].css`, real: hash === 'chunkhash' });
      return builtFiles(/\.(css|js)$/);
    };
    const first = await names();
    write({ 'page.html': '<i class="bi-tree">' });
    const second = await names();
    const isEntry = (file) => file.endsWith('.js') && !read(`dist/${file}`).includes('bi-gem');
    const mustChange = second.filter((file) => file.endsWith('.css') || isEntry(file));
    expect([mustChange.length, mustChange.filter((file) => first.includes(file))]).toEqual([2, []]);
    write({ 'dist/index.html': `<body><script src="${second.find(isEntry)}"></script>` });
    const { page, failed } = await serve('dist').then(visit);
    await page.waitForSelector('i', { state: 'attached' });
    await expect.poll(() => drawsIcon(page, 'i'), patiently).toBe(true);
    expect([failed, warnings()]).toEqual([[], []]);
  });

  test('a hash that is too short to renew gets a warning', async () => {
    app(VENDOR + GEM);
    await pack(name, UNSLICED, { filename: '[chunkhash:4].css' });
    expect(warnings()).toEqual([expect.stringContaining('keeps its hashed name')]);
  });

  test('prune emits only the fonts that are named', async () => {
    app(VENDOR + GEM);
    await pack(name, { shrink: { prune: true } });
    expect(builtFiles(/\.woff/)).toEqual([expect.stringContaining('.iw-')]);
  });

  test('a font that the config inlines stays inline', async () => {
    app(VENDOR + GEM);
    await pack(name, UNSLICED, { rules: [{ test: /\.woff2?$/, type: 'asset/inline' }] });
    expect(builtFiles(/\.woff/)).toEqual([]);
    expect(builtCss()).toContain('data:font/woff2');
  });
});
