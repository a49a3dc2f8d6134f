import { build } from 'iconweld';
import * as sass from 'sass';
import { expect, test } from 'vitest';
import { link } from '../../support/browser.ts';
import { wrongGlyphs } from '../../support/pixels.ts';
import { project, quiet, read, root, write } from '../../support/project.ts';

/** Each variable with a value, and the CSS that shows it at work. */
const SETTINGS = {
  'css-prefix': ["'my'", '.my-clock::before{'],
  'font-path': ["'/f'", 'url("/f/'],
  'font-display': ['swap', 'font-display:swap'],
  'style-family': ["'Acme 6'", 'font-family:"Acme 6",'],
  style: ['700', 'font-weight:var(--si-style, 700)'],
  'text-rendering': ['optimizeSpeed', 'text-rendering:optimizeSpeed'],
  display: ['inline-flex', 'display:var(--si-display, inline-flex)'],
  'size-scale-2xs': ['48', '.si-2xs{font-size:3em'],
  'size-scale-xs': ['48', '.si-xs{font-size:3em'],
  'size-scale-sm': ['48', '.si-sm{font-size:3em'],
  'size-scale-base': ['10', '.si-lg{font-size:2em'],
  'size-scale-lg': ['48', '.si-lg{font-size:3em'],
  'size-scale-xl': ['48', '.si-xl{font-size:3em'],
  'size-scale-2xl': ['48', '.si-2xl{font-size:3em'],
  sizes: ["('huge': 48)", '.si-huge{font-size:3em'],
  'fw-width': ['var(--w)', '.si-fw{width:var(--w)'],
  'li-width': ['var(--w)', 'width:var(--si-li-width, var(--w))'],
  'li-margin': ['7px', 'margin-inline-start:var(--si-li-margin, 7px)'],
  'pull-margin': ['7px', 'margin-right:var(--si-pull-margin, 7px)'],
  inverse: ['red', 'color:var(--si-inverse, red)'],
  'border-color': ['red', 'border-color:var(--si-border-color, red)'],
  'border-padding': ['1px 2px', 'padding:var(--si-border-padding, 1px 2px)'],
  'border-radius': ['50%', 'border-radius:var(--si-border-radius, 50%)'],
  'border-style': ['dotted', 'border-style:var(--si-border-style, dotted)'],
  'border-width': ['7px', 'border-width:var(--si-border-width, 7px)'],
  'stack-vertical-align': ['top', 'vertical-align:top'],
  'stack-width': ['7px', 'width:7px'],
  'stack-z-index': ['7', 'z-index:var(--si-stack-z-index, 7)'],
  'style-classes': ["('solid', 'own')", '.si,.si-solid,.si-own{'],
};

async function make(merge) {
  project();
  await build({ ...quiet, outDir: 'out', merge, sources: [{ provider: 'fa', icons: ['clock'] }] });
}

const compiled = (settings, rules = '') =>
  sass.compileString(`@use 'out/scss/all' as * with (${settings}); ${rules}`, {
    loadPaths: ['.'],
    style: 'compressed',
  }).css;

test('each variable can be set', async () => {
  const names = read(`${root}/templates/scss/_variables.scss`).match(/(?<=^\$si-)[\w-]+/gm);
  expect(Object.keys(SETTINGS)).toEqual(names);
  await make(true);
  const withoutEffect = Object.entries(SETTINGS).filter(
    ([name, [value, css]]) => !compiled(`$si-${name}: ${value}`).includes(css),
  );
  expect(withoutEffect).toEqual([]);
});

test.for([false, true])(
  'icons draw with another family, weight and display (merge: %s)',
  async (merge) => {
    await make(merge);
    const settings = ['style-family', 'style', 'display', 'font-display'].map(
      (name) => `$si-${name}: ${SETTINGS[name][0]}`,
    );
    write({ 'out/css/app.css': compiled(settings.join(), ".own { @include si-icon('clock'); }") });
    const cases = [
      ['si si-clock', 'si si-clock'],
      ['si si-regular si-clock', 'si si-regular si-clock'],
      ['si si-clock', 'own'],
    ].map(([expected, actual]) => ({
      label: actual,
      expected: `<i class="${expected}"></i>`,
      actual: `<i class="${actual}"></i>`,
    }));
    expect(await wrongGlyphs(link('out/css/all.css'), link('out/css/app.css'), cases)).toEqual([]);
  },
);
