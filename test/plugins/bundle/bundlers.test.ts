import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fileUrl } from '../../support/browser.ts';
import {
  bundle,
  compile,
  compilerOf,
  compilerWith,
  fontLoaderRule,
} from '../../support/bundlers.ts';
import { wrongGlyphs } from '../../support/pixels.ts';
import { filesIn, project, quiet, read, write } from '../../support/project.ts';
import { drawsIcon, patiently, serve, visit } from '../../support/site.ts';
import { svg, writeIcons } from '../../support/svg.ts';

const CONFIG = {
  ...quiet,
  merge: true,
  scan: 'src',
  sources: [{ provider: 'svg', dir: 'icons' }, { provider: 'bi' }],
};
const main = (classes, sheet = 'virtual:iconweld.css') =>
  `import '${sheet}'; document.body.innerHTML = '<i class="${classes}"></i>';`;

function app(script = main('si si-gem')) {
  project({ 'src/main.js': script }, ['bootstrap-icons', 'iconweld']);
  writeIcons({ logo: '<path d="M2 2h20v20H2z"/>' });
}

const PACK = { entry: 'src/main.js', mode: 'development', css: 'css/[name].css' };
const SETTINGS = {
  webpack: PACK,
  rspack: PACK,
  esbuild: { entry: 'src/main.js' },
  rollup: { entry: 'src/main.js', output: { assetFileNames: '[ext]/[name]-[hash][extname]' } },
};

async function open(assets, mount) {
  const sheets = filesIn('dist').filter((file) => file.endsWith('main.css'));
  write({
    'dist/index.html': `<!doctype html>${sheets.map((file) => `<link rel="stylesheet" href="${assets}${file}">`).join('')}<script type="module" src="${assets}main.js"></script>`,
  });
  return visit(await serve('dist', mount));
}

describe.for(Object.keys(SETTINGS))('%s', (name) => {
  const build = (options, base) => bundle(name, options, { ...SETTINGS[name], base });

  test.for(['/', './', '/app/', 'cdn'])('the fonts load under the base %s', async (kind) => {
    app();
    const base = kind === 'cdn' ? await serve('dist', '/v1/') : kind;
    await build(CONFIG, base);
    const { page, fonts, failed } = await open(
      base,
      { './': '/any/where/', '/app/': '/app/' }[kind],
    );
    await expect.poll(() => drawsIcon(page, 'i'), patiently).toBe(true);
    expect(failed).toEqual([]);
    expect(fonts).toEqual([expect.stringMatching(/[\w-]{8}\.woff2$/)]);
    expect(fonts[0]).toContain(kind === './' ? '/any/where/' : base);
  });

  test("a vendor's stylesheet resolves to the subset, by the config file", async () => {
    app(main('bi bi-gem', 'bootstrap-icons/font/bootstrap-icons.css'));
    write({
      'iconweld.config.json': { vendorClasses: true, scan: 'src', sources: [{ provider: 'bi' }] },
    });
    await build(undefined, '/');
    const { page } = await open('/');
    await expect.poll(() => drawsIcon(page, 'i'), patiently).toBe(true);
    expect(filesIn('dist').filter((file) => read(`dist/${file}`).length > 20_000)).toEqual([]);
  });

  test('a broken icon fails the build', async () => {
    app(main('si si-logo'));
    writeIcons({ logo: '<svg><path' });
    await expect(build(CONFIG, '/')).rejects.toThrow(/icons\/logo\.svg:1/);
  });
});

test.for(['webpack', 'rspack'])('a watch in %s follows classes and SVG files', async (name) => {
  app();
  const watching = compilerOf(name, CONFIG, { ...PACK, base: '/' }).watch({}, () => {});
  onTestFinished(() => promisify(watching.close.bind(watching))());
  const css = () => read('dist/css/main.css');
  await expect.poll(css, patiently).toContain('si-gem');
  write({ 'src/main.js': main('si si-logo') });
  await expect.poll(css, patiently).toContain('si-logo');
  const before = css();
  writeIcons({ logo: '<circle cx="12" cy="12" r="9"/>' });
  await expect.poll(css, patiently).not.toBe(before);
});

describe('the loader', () => {
  function load(base, query = '') {
    const loader = query
      ? createRequire(import.meta.url).resolve('iconweld/loader') + query
      : undefined;
    return compile(compilerWith('webpack', [], { ...PACK, base, rules: [fontLoaderRule(loader)] }));
  }

  test.for(['/', 'auto', '/app/', 'cdn'])(
    'takes a JSON config, under the public path %s',
    async (kind) => {
      app(main('ico i_arrowDown', './a.font.json'));
      write({
        'src/a.font.json': {
          files: ['../icons/*.svg'],
          fontName: 'My Icons',
          classPrefix: 'i_',
          baseClass: 'ico',
          types: ['eot', 'woff', 'ttf', 'svg'],
          fileName: 'fonts/[fontname]-[hash][ext]',
        },
      });
      writeIcons({ arrowDown: '<path d="M2 2h20L12 22z"/>' });
      const base = kind === 'cdn' ? await serve('dist', '/v1/') : kind;
      expect(await load(base)).toEqual([]);
      const { page, fonts, failed } = await open(
        kind === 'auto' ? './' : base,
        { auto: '/any/where/', '/app/': '/app/' }[kind],
      );
      expect(await drawsIcon(page, 'i')).toBe(true);
      expect([fonts, failed]).toEqual([
        [expect.stringMatching(/\/fonts\/My%20Icons-\w{20}\.woff$/)],
        [],
      ]);
      expect(filesIn('dist/fonts')).toHaveLength(4);
    },
  );

  test('takes a JavaScript config with rename, fixedWidth, baseSelector and cssFile', async () => {
    app(main('', './a.font.js'));
    write({
      'src/a.font.js': `module.exports = { files: ['../icons/logo.svg', '../icons/wide.svg'], types: ['woff2'], fixedWidth: true, baseSelector: 'i, b', cssFile: 'copy/icons.css',
        rename: (file) => require('path').basename(file, '.svg').replace('logo', 'normal') };`,
    });
    writeIcons({
      logo: '<circle cx="12" cy="12" r="10" opacity=".4"/><path d="M8 8h8v8H8z"/>',
      wide: svg('<path d="M0 0h48v24H0z"/>', 'viewBox="0 0 48 24"'),
    });
    await load('/');
    const cases = [
      {
        label: 'logo',
        expected: `<img src="${fileUrl('icons/logo.svg')}">`,
        actual: '<b class="icon-normal"></b>',
      },
      {
        label: 'wide',
        expected: `<img style="height:32px" src="${fileUrl('icons/wide.svg')}">`,
        actual: '<i class="icon-wide"></i>',
      },
    ];
    expect(
      await wrongGlyphs('', `<link rel="stylesheet" href="dist/copy/icons.css">`, cases),
    ).toEqual([]);
  });

  test('takes a template and embed, and warns of a file that is missing', async () => {
    app(main('icon icon-logo', './a.font.json'));
    write({
      'src/a.font.json': { files: ['../icons/*.svg', 'gone.svg'], cssTemplate: 'css.hbs' },
      'src/css.hbs': `@font-face { font-family: "{{fontName}}"; src: {{{src}}}; } .{{baseClass}} { font-family: {{fontName}} }
        {{#each codepoints}} .{{../classPrefix}}{{@key}}:before { content: "\\\\{{this}}"; } {{/each}}`,
    });
    expect(await load('/', '?embed&types=woff,ttf')).toEqual([
      expect.stringContaining('"gone.svg", which matches no file'),
    ]);
    expect(filesIn('dist')).toEqual(['css/main.css', 'main.js']);
    expect(read('dist/css/main.css')).toContain('\\f101');
    expect(await drawsIcon((await open('/')).page, 'i')).toBe(true);
  });
});
