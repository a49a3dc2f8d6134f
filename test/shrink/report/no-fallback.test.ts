import { expect, test } from 'vitest';
import { iconweld, write } from '../../support/project.ts';
import { links, page, shrink, site } from '../../support/shrink.ts';

const showing = (name, head = '') =>
  page(`${head}${links('mi')}<i class="material-icons">${name}</i>`);
const BY_ATTRIBUTE = `<style>i::after { font-family: 'Material Icons'; content: attr(title) }</style>`;
const INLINE_FACE = `<style>@font-face { font-family: 'Material Icons'; src: url(mi/material-icons.woff2) }</style>`;

test.for([
  ['', [], /from a server, will show as letters or as a blank\.\nTo mend that, use --guard.*\n$/],
  [
    BY_ATTRIBUTE,
    ['--guard'],
    /will show as letters or as a blank\.\nThe guard cannot work there.*--keep\.\n$/,
  ],
  [INLINE_FACE, [], /To mend that, use --guard.*\n$/],
  ['', ['--guard'], /^(?![^]*as letters)[^]*Estimate/],
])('how the summary ends, with %j and %j', ([head, flags, ending]) => {
  site({ 'index.html': showing('home', head) }, ['mi']);
  expect(iconweld('shrink', 'site', '--no-slices', ...flags).stdout).toMatch(ending);
});

test.for([
  ['pets', {}, [expect.stringMatching(/mi\/filled\.css keeps its name.*newly added/)]],
  ['home', {}, []],
  ['pets', { guard: true }, []],
])('the warnings of a second run that shows %s, with %j', async ([name, options, warnings]) => {
  site({ 'index.html': showing('home') }, ['mi']);
  expect((await shrink(options)).warnings).toEqual([]);
  write({ 'site/index.html': showing(name) });
  expect((await shrink(options)).warnings).toEqual(warnings);
});
