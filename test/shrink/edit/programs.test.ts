// Programs and templates are read, and never edited.
import { expect, test } from 'vitest';
import { isStaticPage, isStaticStylesheet } from '../../../src/site/programs.ts';
import { iconweld, read, snapshot, write } from '../../support/project.ts';
import { shrink } from '../../support/shrink.ts';
import { CSS, LINK, pageWith, smallSite, sri } from '../../support/small-site.ts';

test.for([
  ['index.html', '', true],
  ['INDEX.HTM', '', true],
  ['about', '', true],
  ['page.html?lang=en', '', true],
  ['a.xhtml', '<?xml version="1.0"?>', true],
  ['a.html', '<script>f(function(){{a();}},`${b}`,{a:{b:1}})</script>', true],
  ['a.html', '<style>a{width:100%}@media print{b{top:0}}</style><o:p></o:p>', true],
  ['a.html', '<svg><rdf:RDF/></svg><pre>${HOME}</pre>', true],
  ...['a.php', 'a.jsp', 'a.html.erb', 'a.md', 'a.shtml', 'a.blade.html', 'a.vue'].map((name) => [
    name,
    '',
    false,
  ]),
  ...[
    '<?php echo 1 ?>',
    '<?= $a ?>',
    '<%= a %>',
    '<% if (a) { %>',
    '{{ a }}',
    '{% block a %}',
    '[% INCLUDE a %]',
    '${a}',
    '{$a}',
    '<!--#include virtual="a" -->',
    '<roundcube:object name="a" />',
    '<p th:text="a">',
  ].map((syntax) => ['a.html', syntax, false]),
])('%s with "%s" is a static page: %s', ([name, text, isStatic]) => {
  expect(isStaticPage(name, pageWith() + text)).toBe(isStatic);
});

test.for([
  ['a.css', '', true],
  ['css?family=Icons', '', true],
  ['theme.less.css', '/* {{ version }} */', true],
  ['a.css', `b{background:url("data:image/svg+xml,<?xml?><style>a{%20top:0%}<%2Fsvg>")}`, true],
  ['theme.php', '', false],
  ['a.css', 'b{background:url({% static "a.png" %})}', false],
])('%s with "%s" is a static stylesheet: %s', ([name, text, isStatic]) => {
  expect(isStaticStylesheet(name, CSS + text)).toBe(isStatic);
});

const PRELOAD = '<link rel="preload" as="font" href="fonts/icons.woff2">';
const PROGRAMS = {
  'in-string.php': '<?php\n$shell = "<html><head></head></html>"; // A stylesheet comes later.',
  'export.php': '<?php\necho "<html><head>";\necho "<style>";\necho "p { margin: 0 }</style>";',
  'view.jsp': pageWith(PRELOAD + LINK, 'bell'),
  'layout.html': `${pageWith(PRELOAD + LINK)}{{ body }}`,
  'inline.html': `${pageWith(`<style>${CSS.replace('../', '')}</style>`)}{% include "a" %}`,
};

test.for([[[]], [['--guard']], [['--prune']]])(
  'shrink %j counts the icons of programs, and leaves them byte for byte',
  ([flags]) => {
    smallSite(PROGRAMS);
    const { stdout, stderr } = iconweld('shrink', 'site', '--no-slices', ...flags);
    expect(snapshot('site')).toMatchObject(PROGRAMS);
    expect(stdout).toContain('2 of 31 icons');
    expect(stderr).toMatch(/layout\.html.* names fonts\/icons\.woff2.*remove that preload/);
  },
);

test('a hash in a template keeps its stylesheet as it is', async () => {
  smallSite({ 'a.php': pageWith(LINK.replace('>', ` integrity="${sri('sha384', CSS)}">`)) });
  expect(await shrink()).toMatchObject({ written: [], leftAlone: [{ code: 'pinned-by-hash' }] });
});

test('undo takes out the tags that release 18300e0 put into programs, and nothing else does', async () => {
  smallSite(PROGRAMS);
  const original = snapshot('site');
  const tag = '<script data-iconweld="" defer="" src="iconweld-guard.js"></script>';
  const broken = read('site/export.php').replace('<style>', `${tag}<style>`);
  write({ 'site/export.php': broken, 'site/iconweld-guard.js': '' });
  expect((await shrink()).warnings).toContainEqual(expect.stringMatching(/export\.php.*--undo/));
  expect(read('site/export.php')).toBe(broken);
  expect((await shrink({ undo: true })).leftAlone).toEqual([]);
  expect(snapshot('site')).toEqual(original);
});
