import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { drawSvg } from '../../src/svg/draw-svg.ts';
import { areaOf } from '../../src/svg/paint/parts.ts';
import { wrongGlyphs } from '../support/pixels.ts';
import { fixture, project } from '../support/project.ts';
import { svg, writeIcons, wrongSvgGlyphs } from '../support/svg.ts';

beforeEach(() => void project());

const draw = (body, options) => drawSvg({ svg: svg(body), label: 'a.svg', ...options });
const box = (x, y, width, height, paint = '') =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" ${paint}/>`;
/** In the file's square units, on a grid of 24. */
const area = (outline = []) => Math.round(Math.abs(areaOf(outline)) * (24 / 512) ** 2);
const areas = ({ ink, tone, warnings }) => [area(ink), area(tone?.outline), ...warnings];

const GRADIENT =
  '<linearGradient id="g"><stop stop-color="#f00"/><stop offset=".5" stop-color="#00f"/></linearGradient>';
const THREE_THAT_MEET =
  box(2, 2, 10, 20, 'fill="#c00"') +
  box(12, 2, 10, 14, 'fill="#00c"') +
  box(12, 16, 10, 6, 'fill="#060"');

describe('in one ink', () => {
  test.for([
    ['all-pale-becomes-block', 153, 0],
    ['dark-symbol-on-colour', 44, 336],
    ['false-colours-warning', 153, 0],
    ['near-colours-merge', 336, 44],
    ['tones-take-largest-area', 44, 342],
    ['unseen-paint-greys-icon', 153, 0],
    ['unseen-paint-refuses-white', 153, 0],
    ['white-icon-faint-shadow', 153, 0],
  ])('%s has %d of ink and %d of tone, and no warning', async ([name, ink, tone]) => {
    const text = readFileSync(join(fixture('svg-paint'), `${name}.svg`), 'utf8');
    expect(areas(await drawSvg({ svg: text, label: name }))).toEqual([ink, tone]);
  });

  test.for([
    ['covered paint', box(4, 4, 8, 8) + box(2, 2, 20, 20, 'fill="#bbb"'), 400, 0],
    [
      'a covered gradient',
      GRADIENT + box(4, 4, 8, 8, 'fill="url(#g)"') + box(2, 2, 20, 20),
      400,
      0,
    ],
    ['paint outside the viewBox', box(30, 0, 8, 8) + box(2, 2, 20, 20, 'fill="#bbb"'), 400, 0],
    [
      'colours that do not meet',
      box(2, 2, 8, 8, 'fill="red"') + box(12, 2, 8, 8, 'fill="blue"'),
      128,
      0,
    ],
    [
      'white on a very pale ground',
      box(2, 2, 20, 20, 'fill="#f1f1f1"') + box(4, 4, 8, 8, 'fill="#fff"'),
      336,
      0,
    ],
    [
      'a very pale part within white',
      box(2, 2, 20, 20, 'fill="#fff"') + box(4, 4, 8, 8, 'fill="#f1f1f1"'),
      336,
      64,
    ],
    [
      'two whites that meet',
      box(2, 2, 10, 20, 'fill="#f1f1f1"') + box(12, 2, 10, 20, 'fill="#fff"'),
      400,
      0,
    ],
    ['two blacks that meet', box(2, 2, 10, 20, 'fill="#231f20"') + box(12, 2, 10, 20), 400, 0],
    ['a black within another', box(2, 2, 20, 20, 'fill="#222"') + box(4, 4, 8, 8), 64, 336],
    [
      'strokes of nearly full opacity that cross',
      box(2, 10, 20, 4, 'opacity=".9"') + box(10, 2, 4, 20, 'opacity=".9"'),
      144,
      0,
    ],
    [
      'off-white on white',
      box(0, 0, 24, 24, 'fill="#fff"') + box(4, 4, 8, 8, 'fill="#f6f6f6"'),
      64,
      0,
    ],
    ['a white backing', box(2, 2, 20, 20, 'fill="#fff"') + box(4, 4, 8, 8, 'fill="red"'), 64, 0],
    [
      'white beside a colour',
      box(2, 2, 8, 8, 'fill="red"') + box(12, 2, 5, 8, 'fill="#fff"'),
      64,
      40,
    ],
    [
      'white on a faint plate',
      box(2, 2, 20, 20, 'opacity=".2"') + box(4, 4, 8, 8, 'fill="#fff"'),
      0,
      336,
    ],
    [
      'a shaded white icon',
      box(2, 2, 20, 20, 'fill="#fff"') + box(2, 2, 20, 5, 'opacity=".1"'),
      300,
      100,
    ],
  ])('%s', async ([, body, ink, tone]) => {
    expect(areas(await draw(body))).toEqual([ink, tone]);
  });

  test('a mask that fades from clear white to black lets through what lies between', async () => {
    const fade =
      '<linearGradient id="g"><stop stop-color="#fff" stop-opacity="0"/><stop offset="1"/></linearGradient>';
    const mask = `<mask id="m">${box(4, 4, 8, 8, 'fill="url(#g)"')}</mask>`;
    const drawing = await draw(fade + mask + box(2, 2, 20, 20, 'mask="url(#m)"'));
    expect(areas(drawing)).toEqual([0, 64, 'a.svg: its gradient became one flat tone.']);
    expect(drawing.tone.opacity).toBeCloseTo(1 / 6);
  });

  test('a lost edge is named, with the option that keeps it', async () => {
    expect((await draw(THREE_THAT_MEET)).warnings).toEqual([
      'a.svg: it has several colours, and in one ink its #006600 part at the bottom right runs into the #cc0000 one beside it. Set `colors: true` to keep the colours.',
    ]);
  });

  test('every edge that Chromium shows in the file is in the glyph', async () => {
    const dir = fixture('svg-paint');
    const onWhite = readdirSync(dir).filter((file) => !file.includes('white'));
    writeIcons({
      ...Object.fromEntries(
        onWhite.map((file) => [file.slice(0, -4), readFileSync(join(dir, file), 'utf8')]),
      ),
      stripes: ['#00a', '#c00', '#070', '#00a']
        .map((fill, i) => box(2 + 5 * i, 2, 5, 20, `fill="${fill}"`))
        .join(''),
      rings: ['#fc0', '#f80', '#000', '#08f']
        .map((fill, i) => `<circle cx="12" cy="12" r="${11 - 2.5 * i}" fill="${fill}"/>`)
        .join(''),
      overlap: box(2, 2, 14, 14, 'opacity=".4"') + box(8, 8, 14, 14, 'opacity=".4"'),
    });
    expect(await wrongSvgGlyphs('icons', readdirSync('icons'), { edgesOnly: true })).toEqual([]);
  });

  test('the comparison sees a lost symbol that is as dark as its ground', async () => {
    const ground = box(2, 2, 20, 20, 'fill="#f00"');
    const cases = [
      {
        label: 'plain',
        expected: svg(ground + box(8, 8, 8, 8), 'viewBox="0 0 24 24" height="64"'),
        actual: svg(box(2, 2, 20, 20), 'viewBox="0 0 24 24" height="64"'),
      },
    ];
    expect(await wrongGlyphs('', '', cases)).toEqual([expect.stringMatching(/^plain: \d+ pixels/)]);
  });
});

describe('with colors', () => {
  const layersOf = async (body, options) => {
    const { layers, warnings } = await draw(body, { colors: true, ...options });
    return [
      ...(layers ?? []).map(({ colour, outline }) => `${colour ?? 'current'} ${area(outline)}`),
      ...warnings,
    ];
  };
  const BIG = (paint) => box(2, 2, 20, 20, paint);
  const SMALL = (paint) => box(4, 4, 8, 8, paint);

  test.for([
    ['one plain path', '<path fill="#f00" d="M2 2h8v8H2z"/>', ['#ff0000ff 64']],
    [
      'layers stay whole',
      BIG('fill="#fff"') + SMALL('fill="red" opacity=".5"'),
      ['#ffffffff 400', '#ff000080 64'],
    ],
    [
      'a stroke',
      SMALL('fill="red" stroke="blue" stroke-width="2"'),
      ['#ff0000ff 64', '#0000ffff 64'],
    ],
    [
      'a clip cuts each layer',
      `<clipPath id="c">${box(0, 0, 8, 24)}</clipPath><g clip-path="url(#c)">${BIG('fill="red"')}${SMALL('fill="blue"')}</g>`,
      ['#ff0000ff 120', '#0000ffff 32'],
    ],
    [
      'group opacity cuts them apart',
      `<g opacity=".5">${BIG('fill="red"')}${SMALL('fill="blue"')}</g>`,
      ['#ff000080 336', '#0000ff80 64'],
    ],
    [
      'a soft mask',
      `<mask id="m">${SMALL('fill="#666"')}</mask>${BIG('fill="red" mask="url(#m)"')}`,
      ['#ff000066 64'],
    ],
    [
      'currentColor',
      BIG('fill="currentColor"') + SMALL('fill="red"'),
      ['current 400', '#ff0000ff 64'],
    ],
    [
      'currentColor handed on',
      `<g color="currentColor">${BIG('fill="currentColor" style="color:inherit"')}</g>${SMALL('fill="red"')}`,
      ['current 400', '#ff0000ff 64'],
    ],
    ['a color of its own', BIG('color="blue" fill="currentColor"'), ['#0000ffff 400']],
    [
      'the default black beside a colour',
      BIG() + SMALL('fill="red"'),
      ['#000000ff 400', '#ff0000ff 64'],
    ],
    ['no paint that shows', BIG('fill="red" opacity="0"') + SMALL(), []],
    [
      'only currentColor',
      BIG('fill="currentColor" opacity=".2"') + SMALL('fill="currentColor"'),
      [],
    ],
    [
      'no word of the plain glyph',
      THREE_THAT_MEET,
      ['#cc0000ff 200', '#0000ccff 140', '#006600ff 60'],
    ],
    [
      'a gradient',
      GRADIENT + BIG('fill="url(#g)"'),
      ['#4000bfff 400', 'a.svg: its gradient became one flat colour.'],
    ],
    [
      'part-transparent currentColor',
      BIG('fill="currentColor" opacity=".2"') + SMALL('fill="red"'),
      ['#00000033 400', '#ff0000ff 64', expect.stringContaining('currentColor became black')],
    ],
  ])('%s', async ([, body, expected]) => {
    expect(await layersOf(body)).toEqual(expected);
  });

  test('layers are laid out with the ink, and white counts towards the fit', async () => {
    const body = box(6, 6, 12, 12, 'fill="#fff"') + box(8, 8, 4, 4, 'fill="red"');
    expect(await layersOf(body, { layout: { fit: 'ink' } })).toEqual([
      '#ffffffff 576',
      '#ff0000ff 64',
    ]);
  });
});
