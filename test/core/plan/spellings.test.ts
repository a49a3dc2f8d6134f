import CleanCSS from 'clean-css';
import { build } from 'iconweld';
import { compile } from 'sass';
import { beforeEach, expect, test } from 'vitest';
import { link } from '../../support/browser.ts';
import { typeErrors } from '../../support/generated-code.ts';
import { wrongGlyphs } from '../../support/pixels.ts';
import { iconweld, project, quiet, read, write } from '../../support/project.ts';

beforeEach(() => void project());

const make = (sources, options) =>
  build({ ...quiet, outDir: 'out', merge: true, sources, ...options });
const material = (...icons) => ({ provider: 'mi', icons, styles: ['filled'] });

test('both spellings draw, whichever was listed', async () => {
  await make([material('rocket_launch', 'arrow-back')], {
    ligatures: true,
    generateMinCss: true,
    cssChoices: ['data-attribute'],
    writeOutFiles: ['webfonts', 'css', 'scss', 'ts'],
  });
  const forms = [
    '<i class="si si-NAME"></i>',
    '<i class="si">NAME</i>',
    '<a data-icon="NAME"></a>',
  ];
  const cases = forms.flatMap((form) =>
    [
      ['rocket_launch', 'rocket-launch'],
      ['arrow-back', 'arrow_back'],
    ].map(([listed, other]) => ({
      label: form.replace('NAME', other),
      expected: form.replace('NAME', listed),
      actual: form.replace('NAME', other),
    })),
  );
  expect(await wrongGlyphs(link('out/css/all.css'), link('out/css/all.min.css'), cases)).toEqual(
    [],
  );
  expect(read('out/css/all.min.css')).toContain('.si-arrow-back::before,.si-arrow_back::before{');
  const minify = (css) => new CleanCSS().minify(css).styles;
  expect(minify(compile('out/scss/all.scss').css)).toBe(minify(read('out/css/all.css')));
  const use = `import { iconClass } from './out/subset-iconfont';
    iconClass('rocket-launch');
    iconClass('arrow_back');`;
  expect(typeErrors({ 'use.ts': use })).toBe('');
});

test.for([
  [[{ provider: 'fa', icons: ['arrow-left', 'arrow_right'] }], { arrow_right: 'arrow-right' }],
  [[material('arrow_back', 'arrow-back', 'home')], {}],
  [[{ ...material('arrow-back'), rename: { 'arrow-back': 'go-back' } }], {}],
  [[material('rocket_launch'), { provider: 'mdi', icons: ['rocket-launch'] }], {}],
  [[{ provider: 'svg', dir: 'art' }], {}],
])('the other spellings of %j', async ([sources, expected]) => {
  write({ 'art/my_logo.svg': '<svg viewBox="0 0 9 9"><path d="M1 1h7v7z"/></svg>' });
  const { icons } = await make(sources);
  const spellings = Object.entries(icons).flatMap(([name, { otherSpelling }]) =>
    otherSpelling ? [[name, otherSpelling]] : [],
  );
  expect(Object.fromEntries(spellings)).toEqual(expected);
});

test('going from a list to __all__ keeps the class and its code point', async () => {
  const options = {
    lockFile: 'lock.json',
    formats: ['ttf'],
    writeOutFiles: ['webfonts', 'css', 'metadata'],
  };
  const old = await make([material('rocket_launch')], { ...options, outDir: 'old' });
  const { icons } = await make([material('__all__')], options);
  expect(icons['rocket-launch'].unicode).toBe(old.icons.rocket_launch.unicode);
  expect(read('out/css/all.css')).toContain(
    '.si-rocket-launch::before, .si-rocket_launch::before {',
  );
  expect(iconweld('diff', 'old', 'out').status).toBe(0);
});

test('both spellings are mirrored in right-to-left text', async () => {
  await make([material('arrow_back')], { mirrorInRtl: ['arrow-*'] });
  expect(read('out/css/all.css')).toMatch(/\.si-arrow-back,\s*\.si-arrow_back \{\s*scale:/);
});
