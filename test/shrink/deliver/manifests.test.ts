import { createHash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { shrinkSite } from 'iconweld';
import { describe, expect, test } from 'vitest';
import { read, snapshot, write } from '../../support/project.ts';
import { shrink, unsliced } from '../../support/shrink.ts';
import { CSS, smallSite, sri, writeSite } from '../../support/small-site.ts';

const SHEET = 'css/icons-0a1b2c3d.css';
const SPROCKETS = `.sprockets-manifest-${'0'.repeat(32)}.json`;

/** Each manifest's name, and what it says of a stylesheet. */
const MANIFESTS = {
  Sprockets: [
    SPROCKETS,
    (css) => ({
      files: {
        [SHEET]: {
          logical_path: 'css/icons.css',
          mtime: '2024-01-01T00:00:00+00:00',
          size: Buffer.byteLength(css),
          digest: createHash('sha256').update(css).digest('hex'),
          integrity: sri('sha256', css),
        },
      },
      assets: { 'css/icons.css': SHEET },
    }),
  ],
  Propshaft: [
    '.manifest.json',
    (css) => ({
      'css/icons.css': { digested_path: SHEET, integrity: sri('sha384', css) },
      'a.js': { digested_path: 'a-0a1b2c3d.js', integrity: null },
    }),
  ],
  'older Propshaft': ['.manifest.json', () => ({ 'css/icons.css': SHEET })],
  Django: ['staticfiles.json', () => ({ paths: { 'css/icons.css': SHEET }, version: '1.0' })],
};

function compiled(kind, template = '') {
  const [name, of] = MANIFESTS[kind];
  const manifestOf = (css) => JSON.stringify(of(css));
  smallSite({ [SHEET]: CSS, [`${SHEET}.gz`]: gzipSync(CSS), [name]: manifestOf(CSS) });
  for (const path of ['index.html', 'css/icons.css']) rmSync(`site/${path}`);
  view(template);
  return { path: `site/${name}`, manifestOf };
}

const view = (text, icon = 'star') => write({ 'app/home.erb': `${text}\n<i class="i i-${icon}">` });
const shrinkWithApp = (options = {}) => shrink({ scan: ['app/*'], ...options });
const sheet = () => read(`site/${SHEET}`);

describe.each(Object.keys(MANIFESTS))('the manifest of %s', (kind) => {
  test('stays true through two releases, and is given back', async () => {
    const { path, manifestOf } = compiled(kind);
    const before = snapshot('site');
    for (const icon of ['star', 'bell']) {
      const old = sheet();
      view('', icon);
      await shrinkWithApp();
      expect(sheet()).not.toBe(old);
      expect(read(path)).toBe(manifestOf(sheet()));
      expect(String(gunzipSync(readFileSync(`site/${SHEET}.gz`)))).toBe(sheet());
    }
    await shrinkSite('site', { ...unsliced, undo: true });
    expect(snapshot('site')).toEqual(before);
  });
});

test.each(['', '<%= stylesheet_link_tag "css/icons", integrity: true %>'])(
  'a manifest that was compiled again over a shrunk folder is mended: %s',
  async (template) => {
    const { path, manifestOf } = compiled('Sprockets');
    await shrinkWithApp();
    const shrunk = sheet();
    write({ [path]: manifestOf(CSS) });
    view(template);
    await shrinkWithApp();
    expect([sheet(), read(path)]).toEqual([shrunk, manifestOf(shrunk)]);
  },
);

test.each([
  ['Sprockets', '<%= stylesheet_link_tag "css/icons", media: "all", integrity: true %>', true],
  ['Sprockets', "= stylesheet_link_tag('a',\r\n  'css/icons.css',\r\n  :integrity => true)", true],
  ['Sprockets', '<%= stylesheet_link_tag "a", theme, integrity: true %>', true],
  ['Sprockets', '<%= stylesheet_link_tag "css/#{name}", integrity: production? %>', true],
  ['Sprockets', '<link integrity="<%= asset_integrity("css/icons.css") %>">', true],
  ['Propshaft', '<%= stylesheet_link_tag :app, integrity: true %>', true],
  ['Django', '{% sri_static "css/icons.css" %}', true],
  ['Django', '{% sri_static name %}', true],
  ['Django', '{% sri_static "a.js" %}', false],
  ['Sprockets', '<%= stylesheet_link_tag "admin", integrity: true %>', false],
  ['Sprockets', '<%= stylesheet_link_tag "css/icons", integrity: false %>', false],
  [
    'Sprockets',
    '= stylesheet_link_tag "css/icons"\n= javascript_include_tag "a", integrity: true',
    false,
  ],
])('with %s, %j leaves the stylesheet alone: %s', async (kind, template, isLeft) => {
  compiled(kind, template);
  const { warnings } = await shrinkWithApp();
  expect(sheet() === CSS).toBe(isLeft);
  expect(JSON.stringify(warnings).includes('home.erb')).toBe(isLeft);
});

test.each([
  ['publish/wwwroot', 'publish', 'css/icons.css', true],
  ['publish', 'publish', 'css/icons.css', true],
  ['publish/wwwroot', '.', 'css/icons.css', true],
  ['publish/wwwroot', 'publish', 'other.css', false],
])(
  "%s, with ASP.NET's manifest in %s for %s, is left alone: %s",
  async (dir, at, AssetFile, isLeft) => {
    smallSite();
    writeSite('publish/wwwroot');
    const manifest = { Version: 1, Endpoints: [{ Route: AssetFile, AssetFile }] };
    write({ [`${at}/App.staticwebassets.endpoints.json`]: JSON.stringify(manifest) });
    const { leftAlone, written } = await shrinkSite(dir, unsliced);
    expect(leftAlone.map(({ code }) => code)).toEqual(isLeft ? ['fixed-by-manifest'] : []);
    expect(written.length === 0).toBe(isLeft);
  },
);
