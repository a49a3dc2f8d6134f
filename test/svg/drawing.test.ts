import { readdirSync } from 'node:fs';
import { subsetIconfont, SvgProvider } from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { link } from '../support/browser.ts';
import { wrongGlyphs } from '../support/pixels.ts';
import { fixture, installed, project, quiet, rejectedByOts, sample } from '../support/project.ts';
import { svg, writeIcons, wrongSvgGlyphs } from '../support/svg.ts';

beforeEach(() => void project());

test.for(['svg', 'svg-as-saved'])('the files in %s draw as Chromium draws them', async (name) => {
  expect(await wrongSvgGlyphs(fixture(name), readdirSync(fixture(name)), { merge: true })).toEqual(
    [],
  );
  expect(rejectedByOts('out')).toEqual([]);
});

// SVG_SETS names more folders to compare, separated by commas.
const SETS = [
  installed('lucide-static/icons'),
  installed('@mdi/svg/svg'),
  installed('@material-design-icons/svg/two-tone'),
  installed('bootstrap-icons/icons'),
];

test.for(process.env.SVG_SETS?.split(',') ?? SETS)(
  '%s draws as Chromium draws it',
  { timeout: 900_000 },
  async (dir) => {
    const all = readdirSync(dir).filter((file) => file.endsWith('.svg'));
    const hard = all.filter((file) => /^(donut|fish)\./.test(file));
    expect(await wrongSvgGlyphs(dir, [...new Set([...sample(all, 130), ...hard])])).toEqual([]);
  },
);

const LINE = 'fill="none" stroke="#000" stroke-width="2"';
const SQUARE = '<rect x="3" y="3" width="18" height="18"';
const FEATURES = {
  hairline: `<g ${LINE} stroke-linecap="round" stroke-linejoin="round"><path d="M3 12l3 3 3-3-3-3-3 3M9 18l3 3 3-3-3-3-3 3"/><path d="M3 3l18 18"/></g>`,
  miter: `<path ${LINE} d="M3 20L7 8l4 12"/><path ${LINE} stroke-miterlimit="2" d="M13 20l4-12 4 12"/>`,
  caps: `<g ${LINE} stroke-linecap="square"><path stroke-linejoin="bevel" d="M4 4h16v16"/><path d="M8 14z"/></g>`,
  skewedStroke: `<circle ${LINE} r="5" transform="translate(12 12) skewX(30) scale(1.2 .6)"/>`,
  mirroredStroke: `<path ${LINE} d="M-20 12h16" transform="scale(-1 1)"/><path ${LINE} d="M12 4v16"/>`,
  dashList: `<circle ${LINE} cx="12" cy="12" r="9" stroke-dasharray="7 2 1" stroke-dashoffset="-3"/>`,
  dots: `<path ${LINE} d="M3 20Q12-10 21 20" stroke-dasharray="0 4" stroke-linecap="round"/>`,
  pathLength: `<circle ${LINE} cx="12" cy="12" r="9" pathLength="100" stroke-dasharray="70 30"/>`,
  paintOrder: `${SQUARE}/><circle cx="12" cy="12" r="4" stroke="#fff" stroke-width="5" paint-order="stroke"/>`,
  shapes: `<ellipse cx="6" cy="6" rx="5" ry="3"/><polyline points="13 2 22 2 22 10"/><line ${LINE} x1="2" y1="22" x2="9" y2="13"/><rect x="50%" y="50%" width="3mm" height="40%" ry="2"/>`,
  shorthand: '<path d="m2 12s3-12 10-4q3-8 6 0t3 6A4 7 30 1 1 9 18zl4 9h-4z"/>',
  nestedViewport:
    '<g><svg x="2" y="2" width="20" height="10" viewBox="0 0 4 4" preserveAspectRatio="xMinYMid slice"><circle cx="2" cy="2" r="2"/></svg></g>',
  symbol:
    '<symbol id="s" viewBox="0 0 2 2"><path d="M0 0h2L1 2z"/></symbol><use href="#s" width="12" height="12"/><use href="#s" x="12" y="12" width="8" height="12"/>',
  marker: `<marker id="m" refX="1" refY="1.5" orient="auto"><path d="M0 0l3 1.5L0 3z"/></marker><path ${LINE} d="M3 20L16 8" marker-end="url(#m)"/>`,
  overflow: '<circle cx="20" cy="20" r="12"/>',
  plainOverflow: '<path d="M8 8h30v30z"/>',
  boxClip: `<clipPath id="c" clipPathUnits="objectBoundingBox"><path clip-rule="evenodd" d="M0 0h1v1zM.5 .1h.4v.4z"/></clipPath>${SQUARE} clip-path="url(#c)"/>`,
  clipOfClip: `<clipPath id="a"><circle cx="8" cy="12" r="8"/></clipPath><clipPath id="b" clip-path="url(#a)"><circle cx="16" cy="12" r="8"/></clipPath>${SQUARE} clip-path="url(#b)"/>`,
  alphaMask: `<mask id="m" style="mask-type:alpha" maskUnits="userSpaceOnUse" x="0" y="0" width="24" height="24"><circle cx="6" cy="6" r="12" fill="#222"/></mask><g mask="url(#m)">${SQUARE}/></g>`,
  greyMask: `<mask id="m"><circle cx="12" cy="12" r="8" fill="#555" stroke="#fff" stroke-width="2"/></mask><path d="M0 0h24v24H0z" mask="url(#m)"/>`,
  maskRegion: `<mask id="m" x="0" y="0" width=".5" height="1"><rect width="24" height="24" fill="#fff"/></mask><circle cx="12" cy="12" r="9" mask="url(#m)"/>`,
  inkOverWhite: `<circle cx="12" cy="12" r="11"/><circle cx="12" cy="12" r="8" fill="white"/><circle cx="12" cy="12" r="4"/>`,
  whiteBackground: '<rect width="24" height="24" fill="#fff"/><circle cx="12" cy="12" r="6"/>',
  twoTone: `${SQUARE} fill-opacity=".4"/><circle cx="12" cy="12" r="5"/>`,
  groupOpacity:
    '<g opacity=".3"><circle cx="9" cy="12" r="7"/><circle cx="15" cy="12" r="7"/></g><path d="M11 2h2v20h-2z"/>',
  paleWhite: `${SQUARE}/><circle cx="12" cy="12" r="6" fill="#fff" opacity=".6"/>`,
  wideTone: svg(
    '<rect width="36" height="24" opacity=".25"/><circle cx="27" cy="12" r="6"/>',
    'viewBox="0 0 36 24"',
  ),
  hidden: `<style>.h{display:none}</style>${SQUARE} class="h"/><g visibility="hidden">${SQUARE}/><circle visibility="visible" cx="12" cy="12" r="5"/></g>`,
  variables: `<style>:root{--w:3px}</style><circle cx="12" cy="12" r="8" style="fill:var(--f,none);stroke:var(--a,var(--b,rgb(0 0 0)));stroke-width:var(--w)"/>`,
  modernColour: `${SQUARE} style="fill:#000;fill:color(display-p3 0 0 0)"/><circle cx="12" cy="12" r="5" fill="rgb(255 255 255 / 50%)"/>`,
  untidyStyle: `${SQUARE} style=";transform: ;msFilter:;/* a */-x-y:'z';;fill:none;stroke:#000"/>`,
  important: `<style>rect{fill:none!important;stroke:CurrentColor}</style>${SQUARE} fill="#000"/>`,
  cssTransform:
    '<path d="M6 6h12v4H6z" style="transform:rotate(.125turn) translateX(2px);transform-origin:center"/>',
  rootTransform: svg(
    '<path d="M2 2h20L2 12z"/>',
    'viewBox="0 0 24 24" style="transform:rotate(90deg)"',
  ),
  rootPaint: svg(
    '<circle cx="12" cy="12" r="8"/>',
    `viewBox="0,0,24,24" width="100%" height="100%" ${LINE}`,
  ),
  tinyViewBox: svg(
    '<circle cx=".05" cy=".05" r=".04" fill="none" stroke="#000" stroke-width=".01"/>',
    'viewBox="0 0 .1 .1"',
  ),
  editorData: `<?xml version="1.0"?><svg:svg xmlns:svg="http://www.w3.org/2000/svg" xmlns:i="urn:i" viewBox="0 0 24 24"><i:view i:a="1"/><svg:switch><svg:foreignObject requiredExtensions="urn:i"/><svg:circle cx="12" cy="12" r="7"/></svg:switch></svg:svg>`,
  manyShapes: Array.from(
    { length: 900 },
    (_, i) => `<circle cx="${2 + (i % 30) * 0.6}" cy="${2 + Math.floor(i / 30) * 0.6}" r=".5"/>`,
  ).join(''),
};

test('what design tools export draws as Chromium draws it', async () => {
  writeIcons(FEATURES);
  expect(await wrongSvgGlyphs('icons', readdirSync('icons'))).toEqual([]);
});

test('an icon in one colour, even white, is ink; so is one with a size and no viewBox', async () => {
  const ring = (colour) =>
    `<circle cx="12" cy="12" r="8" fill="none" stroke="${colour}" stroke-width="3"/>`;
  writeIcons({
    black: ring('#000'),
    white: ring('#fff'),
    yellow: ring('gold'),
    sized: svg(ring('#000'), 'width="18pt" height="24"'),
  });
  const { warnings } = await subsetIconfont(
    [new SvgProvider(['__all__'], { dir: 'icons' })],
    'out',
    quiet,
  );
  const cases = ['white', 'yellow', 'sized'].map((label) => ({
    label,
    expected: '<i class="si si-black"></i>',
    actual: `<i class="si si-${label}"></i>`,
  }));
  expect([
    ...warnings,
    ...(await wrongGlyphs(link('out/css/all.css'), link('out/css/all.css'), cases)),
  ]).toEqual([]);
});

test('an animated icon is drawn as it comes to rest', async () => {
  const freeze = (name, values, begin = '0s') =>
    `<animate attributeName="${name}" values="${values}" begin="${begin}" dur="1s" fill="freeze"/>`;
  writeIcons({
    moving: `
      <path ${LINE} d="M3 4h18" style="stroke-dasharray:20;stroke-dashoffset:20">${freeze('stroke-dashoffset', '20;0;')}</path>
      <circle cx="6" cy="14" r="0">${freeze('r', '9;4', '2s')}${freeze('r', '0;9', '500ms')}</circle>
      <rect width="6" height="6" opacity="0">
        <set attributeName="opacity" to="1" begin="1s"/>
        <animateTransform attributeName="transform" type="translate" to="14 12" dur="1s" fill="freeze"/>
        ${freeze('width', '6;0', 'click')}
      </rect>`,
    still: `<path ${LINE} d="M3 4h18"/><circle cx="6" cy="14" r="4"/><rect x="14" y="12" width="6" height="6"/>`,
  });
  const provider = new SvgProvider(['moving'], { dir: 'icons' });
  const { warnings } = await subsetIconfont([provider], 'out', quiet);
  expect(warnings).toEqual([
    'icons/moving.svg: its animation was drawn as it ends.',
    'icons/moving.svg: its animation was ignored.',
  ]);
  const moving = {
    label: 'moving',
    expected: '<img src="icons/still.svg">',
    actual: '<i class="si si-moving"></i>',
  };
  expect(await wrongGlyphs('', link('out/css/all.css'), [moving])).toEqual([]);
});
