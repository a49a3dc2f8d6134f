// What released programs and stored files rely on. Add to these lists; never take from them.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import * as api from 'iconweld';
import vitePlugin from 'iconweld/vite';
import * as inBrowser from 'iconweld/browser';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { iconweld, project, read, readJson, root, write } from './support/project.ts';

const words = (text) => text.split(/\s+/);
const including = (text) => expect.arrayContaining(words(text));

const bundleJob = (options) => build({ logLevel: 'silent', plugins: [vitePlugin(options)] });

test('the exports', () => {
  expect(Object.keys(api).toSorted()).toEqual(
    words(`BiProvider ConfigError Fa4Provider FaFreeProvider FontProvider IconifyProvider IconweldError MdiProvider MiProvider
      MsProvider Provider SvgProvider build default defineConfig shrinkSite subsetFontFile subsetIconfont`),
  );
  const types = [
    ...read(join(root, 'dist/types/index.d.ts')).matchAll(/export type \{(.*)\}/g),
  ].flatMap(([, names]) => names.match(/\w+/g));
  expect(types.toSorted()).toEqual(
    words(`Catalogue Config Icon IconMetadata MakeFontResult PluginOptions ProviderContext ProviderOptions ShrinkOptions
      ShrinkResult SubsetFontOptions SubsetFontResult SubsetOptions TemplateContext`),
  );
});

test.for(words('vite webpack rollup esbuild rspack loader'))('the subpath %s', async (name) => {
  const plugin = createRequire(import.meta.url)(`iconweld/${name}`);
  expect([typeof plugin, plugin.default]).toEqual(['function', plugin]);
});

test('the exports for browsers', () => {
  const names = words('ConfigError IconweldError fontFromSvgs nameSvgFile subsetFont');
  expect(Object.keys(inBrowser).toSorted()).toEqual(names);
  expect(Object.keys(createRequire(import.meta.url)('iconweld/browser'))).toEqual(names);
  expect(read(join(root, 'dist/types/browser/browser.d.ts')).match(/\w+(Options|Result)/g)).toEqual(
    words('FontFromSvgsOptions FontFromSvgsResult SubsetFontOptions SubsetFontResult'),
  );
});

// No option takes a symbol, and one that is not known would only get a warning.
test.for([
  [
    'shrinkSite',
    (options) => api.shrinkSite('.', options),
    'outDir scan exclude keep prune guard slices axes fetch undo report dryRun loggerOptions',
  ],
  [
    'subsetFontFile',
    (options) => api.subsetFontFile('a.ttf', options),
    'text unicodes scan crawl family browser maxPages face formats outDir css loggerOptions',
  ],
  [
    'fontFromSvgs',
    (options) => inBrowser.fontFromSvgs({}, options),
    `formats fontName fontFileName prefix fontsUrl ligatures codepoints fit padding align verticalAlign fixedWidth
      baselineOffset colors perIcon lock`,
  ],
  [
    'subsetFont',
    (options) => inBrowser.subsetFont(new Uint8Array(), options),
    'text unicodes face formats',
  ],
  ['the plugins', async (options) => bundleJob(options), 'mode config inject preload shrink fonts'],
  [
    "the plugins' shrink",
    async (shrink) => bundleJob({ shrink }),
    'scan exclude keep prune guard slices axes report',
  ],
])('the options of %s', async ([, call, names]) => {
  project({}, []);
  for (const name of words(names)) {
    await expect(call({ [name]: Symbol('wrong') })).rejects.toThrow(
      new RegExp(
        `"(shrink\\.)?${name}" .* cannot be Symbol\\(wrong\\): expected (?!an object with scan)`,
      ),
    );
  }
});

test('the members of results', async () => {
  project({ 'site/index.html': '' }, []);
  const made = await inBrowser.fontFromSvgs({
    a: '<svg viewBox="0 0 2 2"><path d="M0 0h2v2z"/></svg>',
  });
  write({ 'a.ttf': made.fonts.ttf });
  expect(Object.keys(made)).toEqual(including('fonts codePoints css warnings'));
  expect(Object.keys(await inBrowser.subsetFont(made.fonts.ttf))).toEqual(
    including('fonts family missing warnings'),
  );
  expect(Object.keys(await api.subsetFontFile('a.ttf'))).toEqual(
    including('files family missing warnings'),
  );
  expect(Object.keys(await api.shrinkSite('site'))).toEqual(
    including('fonts leftAlone bytes stylesheetBytes pages warnings written removed'),
  );
});

test('the options', () => {
  const { properties } = readJson(join(root, 'dist/schema.json'));
  expect(Object.keys(properties)).toEqual(
    including(`outDir sources formats fontName fontFileName prefix webfontDir fontsUrl generateMinCss generateCssMap addHashInFontUrl
      sort strict loggerOptions LoggerOptions writeOutFiles templates paths cssChoices outputPackages merge ligatures codepoints
      lockFile chunkSize inline hashFileNames scan icons vendorClasses fallback baseSelector cache`),
  );
  expect(properties.writeOutFiles.items.enum).toEqual(
    including(
      'webfonts scss css licenses license web metadata ts json react vue less sprite cpp python dart',
    ),
  );
  const layout = 'fit padding align verticalAlign fixedWidth baselineOffset perIcon colors';
  for (const source of properties.sources.items.anyOf)
    expect(Object.keys(source.properties)).toEqual(
      including('fit padding align verticalAlign fixedWidth baselineOffset perIcon'),
    );
  const own = {
    fa: 'packageDir stylesheets',
    fa4: 'packageDir stylesheets',
    mdi: 'packageDir stylesheets outlineVariants',
    bi: 'packageDir stylesheets',
    mi: 'packageDir stylesheets',
    ms: 'packageDir stylesheets axes',
    iconify: `packageDir set ${layout}`,
    svg: `dir files getIconId names spacers overflow ${layout}`,
    font: 'file css names colors perIcon',
    css: 'stylesheets',
  };
  expect(
    Object.fromEntries(
      properties.sources.items.anyOf.map((source) => [
        source.properties.provider.const,
        Object.keys(source.properties),
      ]),
    ),
  ).toMatchObject(
    Object.fromEntries(
      Object.entries(own).map(([id, names]) => [
        id,
        including(`icons styles asStyle exclude rename ${names}`),
      ]),
    ),
  );
});

test.for(
  Object.entries({
    shrink: 'out scan exclude keep prune guard no-slices axes fetch undo report dry-run json',
    init: 'yes out from',
    build: 'config out watch strict json merge prefix formats no-cache',
    verify: 'max-pages browser json against max-bytes save storage-state report offline',
    check: 'config json',
    diff: 'json report',
    search: 'config limit json',
    add: 'config',
    remove: 'config',
    update: 'config',
    why: 'config',
    font: 'text unicodes scan formats out css crawl family max-pages browser face',
    studio: 'config port no-open',
    mcp: 'config',
  }),
)('the flags of %s', ([command, flags]) => {
  expect(iconweld(command, '--help').stdout.match(/(?<=--)[\w-]+/g)).toEqual(including(flags));
});

test('a config and a lock file of version 1', () => {
  const lock =
    '{\n  "version": 1,\n  "codePoints": {\n    "U+E000": null,\n    "U+E00A": "fa:clock/solid",\n    "U+E00B": "fa:clock/regular",\n    "U+E0F0": "bi:gem"\n  }\n}\n';
  const sources = [
    { provider: 'fa', icons: ['clock'] },
    { provider: 'bi', icons: ['gem'] },
  ];
  project({
    'lock.json': lock,
    'iconweld.config.json': { outDir: 'out', merge: true, lockFile: 'lock.json', sources },
  });
  expect(iconweld('build')).toMatchObject({ status: 0, stderr: '' });
  expect(readJson('out/metadata.json')).toMatchObject({
    clock: { unicodes: { solid: 'e00a', regular: 'e00b' } },
    gem: { unicode: 'e0f0' },
  });
  expect(read('lock.json')).toBe(lock);
});
