import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { changesBetween, editJson } from '../../../src/project/edit/json-changes.ts';
import { iconweld, project, read, readJson } from '../../support/project.ts';
import { svg } from '../../support/svg.ts';

const CONFIG = 'iconweld.config.json';
const DOT = svg('<circle cx="12" cy="12" r="9"/>');

test('add, remove and update edit a JSON config and keep its formatting', () => {
  const original =
    '\ufeff{\r\n\t// Ours\r\n\t"outDir": "out",\r\n\t"sources": [\r\n\t\t{ "provider": "fa", "icons": ["clock"] } // first\r\n\t]\r\n}\r\n';
  project({
    [CONFIG]: original,
    'art/logo.svg': DOT,
    'art/clock.svg': DOT,
    'art/bad.svg': svg(''),
  });
  iconweld('add', 'fa:bell', 'art/logo.svg');
  expect(read(CONFIG)).toBe(
    original.replace(
      '["clock"] } // first',
      '["clock", "bell"] }, // first\r\n\t\t{ "provider": "svg", "files": ["art/logo.svg"], "icons": ["__all__"] }',
    ),
  );
  iconweld('remove', 'bell', 'art/logo.svg');
  expect(read(CONFIG)).toBe(original);
  for (const args of [
    ['add', 'fa:bell', 'fa:clcok'],
    ['add', 'art/bad.svg'],
    ['remove', 'fa:car'],
    ['update', 'bi:gem'],
  ]) {
    expect([iconweld(...args).status, read(CONFIG)]).toEqual([1, original]);
  }
  for (const [reference, from] of [
    ['bi:clock', /^bootstrap/],
    ['art/clock.svg', /^SVG/],
    ['fa:clock', /^@fort/],
  ]) {
    iconweld('update', reference);
    iconweld('build');
    expect(readJson('out/metadata.json')).toEqual({
      clock: expect.objectContaining({
        metaFromPackage: expect.objectContaining({ packageInfo: expect.stringMatching(from) }),
      }),
    });
  }
});

test('for a config that is code, the change is printed', () => {
  const code =
    "export default { outDir: 'out', sources: [{ provider: 'fa', icons: ['__all__'] }] }";
  project({ 'iconweld.config.js': code });
  expect(iconweld('remove', 'fa:clock').stdout).toContain('set sources[0].exclude to ["clock"]');
  expect(read('iconweld.config.js')).toBe(code);
});

test('any change to any JSON gives that JSON, and keeps its comments', () => {
  const list = fc.uniqueArray(fc.constantFrom('a', 'b', 'c"', '//'));
  const source = fc.record(
    {
      provider: fc.constantFrom('fa', 'bi'),
      icons: list,
      rename: fc.dictionary(fc.constantFrom('a', 'b'), fc.string(), { noNullPrototype: true }),
    },
    { requiredKeys: ['provider'], noNullPrototype: true },
  );
  const config = fc.record(
    { merge: fc.boolean(), sources: fc.array(source, { maxLength: 3 }) },
    { requiredKeys: ['sources'], noNullPrototype: true },
  );
  fc.assert(
    fc.property(
      config,
      config,
      fc.constantFrom(0, 2),
      fc.boolean(),
      (before, after, indent, commas) => {
        const json = JSON.stringify(before, null, indent);
        const text = `// top\n${commas ? json.replace(/([^[{])(\n\s*[\]}])/g, '$1,$2') : json}`;
        const edited = editJson(text, changesBetween(before, after));
        const errors = [];
        expect([
          parse(edited, errors, { allowTrailingComma: true }),
          errors,
          edited.slice(0, 6),
        ]).toEqual([after, [], '// top']);
      },
    ),
  );
});

test('a config in a legacy code page builds with a warning, and is not edited', () => {
  const config = Buffer.from(
    '{ "outDir": "o", "fontName": "Café", "sources": [{ "provider": "bi", "icons": ["gem"] }] }',
    'latin1',
  );
  project({ 'iconweld.config.json': config });
  expect(iconweld('build')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Windows-1252'),
  });
  expect(read('o/index.html')).toContain('Café');
  expect(iconweld('add', 'bi:alarm')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Save it as UTF-8 first'),
  });
});
