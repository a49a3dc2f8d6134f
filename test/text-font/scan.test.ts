import * as fontkit from 'fontkit';
import { subsetFontFile } from 'iconweld';
import { expect, test } from 'vitest';
import { findChromium } from '../../scripts/find-tools.mjs';
import { scanText } from '../../src/text-font/scan-text.ts';
import { installed, project, quiet } from '../support/project.ts';

async function scan(files, glob = '**/*.html') {
  const warnings = [];
  const shown = await scanText([glob], project(files, []), (message) => warnings.push(message));
  const { text, extra } = shown.result();
  return { kept: text + extra, warnings };
}

const bytes = (text) => Buffer.from(text, 'latin1');
const page = (html) => ({ 'a.html': html });

test.for([
  ['list numbers', page('<ol><li>x</ol><ol type=I></ol>'), '129.IV'],
  ['counters', page('<style>a::before{content:counter(s,lower-greek) "§"}</style>'), 'α§'],
  ['markers', page('<ul style="list-style:\'→\'"><li style="list-style-type:thai">'), '→๑'],
  ['own counters', page('<style>@counter-style x{symbols:† \\2021}</style>'), '†‡'],
  ['quotes', page('<html lang=de><q>x</q>'), '„“'],
  ['attr()', page('<p data-t=Z><style>p::after{content:attr(data-t)}</style>'), 'Z'],
  ['hyphens', page('co&shy;op'), '-\u2010'],
  ['an ellipsis', page('<p style="text-overflow:ellipsis">'), '…'],
  ['Turkish capitals', page('<p lang=tr style="text-transform:uppercase">i'), 'İ'],
  ['scripts', page('<script>a("Ж\\u00e9\\ud83d\\ude00")</script><a onclick="b(\'ñ\')">'), 'Жé😀ñ'],
  ['templates', page('<script type=text/x-template><p>ß&copy;</p></script>'), 'ß©'],
  ['a slip in CSS', page('<style>a{content:"\\2192"} }</style>'), '→'],
  ['a charset', page(bytes('<meta charset="windows-1251">\xc6\xf3\xea')), 'Жук'],
  [
    'Latin-1',
    page(bytes('<meta http-equiv=Content-Type content="text/html; charset=iso-8859-1">\x80')),
    '€',
  ],
  [
    'linked files',
    {
      'site/b/a.html':
        '<link rel=stylesheet href="/app/my%20a.css?v=1"><script src=../a.js></script>yö',
      'site/my a.css': '@import "b/b.css";p{text-transform:uppercase}',
      'site/b/b.css': bytes('@charset "koi8-r";@import "../my a.css";p::after{content:"\xf6"}'),
      'site/a.js': 'a("\\xf1")',
    },
    'YÖЖñ',
  ],
])('scan keeps %s', async ([, files, characters]) => {
  const { kept, warnings } = await scan(files);
  expect([...characters].filter((one) => !kept.includes(one))).toEqual([]);
  expect(warnings).toEqual([]);
});

test('scan spells out the escapes of sources', async () => {
  const files = { 'a.js': 'a = "caf\\u00e9"', 'a.vue': '<template>&copy; &#8364;</template>' };
  const { kept } = await scan(files, '*.{js,vue}');
  expect([...'é©€'].filter((one) => !kept.includes(one))).toEqual([]);
});

test('scan says what it could not read', async () => {
  const { warnings } = await scan(page(bytes('<link rel=stylesheet href=gone.css>\xc6')));
  expect(warnings).toEqual([
    expect.stringContaining('a.html is not UTF-8'),
    expect.stringContaining('a.html loads gone.css'),
  ]);
});

test('crawl keeps what the pages draw in the family', async () => {
  project({
    'site/index.html':
      '<p style="font-family:Body">ab</p><a href=b.html style="font-family:serif">z</a>',
    'site/b.html':
      '<body style="font-family:Body"><script>document.body.append(String.fromCharCode(233))</script>',
  });
  const { files } = await subsetFontFile(
    installed('@fontsource/roboto/files/roboto-latin-400-normal.woff'),
    { ...quiet, crawl: 'site', family: 'Body', browser: findChromium(), maxPages: 5, css: true },
  );
  const kept = String.fromCodePoint(...fontkit.create(files[0].data).characterSet);
  expect(kept.match(/\p{L}/gu).join('')).toBe('abé');
  expect(String(files[1].data)).toContain('font-family: "Body"');
});
