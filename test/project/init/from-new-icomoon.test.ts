import { expect, test } from 'vitest';
import { move } from '../../support/init-from.ts';
import { filesIn, iconweld, project, read } from '../../support/project.ts';
import { startStudio } from '../../support/studio.ts';

const tag = (name, ...args) => ({ tag: name, args });
const node = (tagName, attributes, ...children) =>
  tag('Element', {
    tagName,
    attributes: Object.fromEntries(
      Object.entries(attributes).map(([name, value]) => [name, tag('Value', value)]),
    ),
    children,
  });
const lineTo = (...point) => tag('LineTo', { point });
const shape = (cmds, attributes, ending = 'Connected') =>
  node('path', {
    d: tag('Paths', [{ start: [2, 20], endings: tag(ending), cmds }]),
    ...attributes,
  });
const newGlyph = (name, codePoint, ...children) => ({
  extras: { name, codePoint },
  node: node(
    'svg',
    { viewBox: tag('ViewBox', { minX: 0, minY: 0, width: 24, height: 24 }) },
    ...children,
  ),
});
const NEW_APP = {
  formats: [
    { item: tag('ItemSvg', {}) },
    { item: tag('ItemFont', { fontFamily: { value: 'app' }, prefix: { value: 'my-' } }) },
  ],
  glyphs: [
    newGlyph(
      'dome',
      0xf000,
      shape([tag('BezierCurveTo', tag('CParams', { c1: [2, 0], c2: [14, 0], end: [14, 20] }))]),
    ),
    newGlyph(
      'tick',
      0xf001,
      node(
        'g',
        { transform: tag('Transform', { a: 1, b: 0, c: 0, d: 1, e: 2, f: -2 }) },
        shape(
          [lineTo(10, 4), lineTo(18, 20)],
          {
            fill: tag('Paint', tag('NoPaint')),
            stroke: tag('Paint', tag('CurrentColor')),
            'stroke-width': tag('Length', tag('Px', 3)),
            'stroke-linecap': tag('StrokeLineCap', tag('RoundCap')),
          },
          'Disconnected',
        ),
      ),
    ),
    newGlyph('gap', 0xf002),
    newGlyph('odd', 0xf003, shape([tag('SpiralTo', {})])),
    newGlyph(
      'wide',
      0xf004,
      shape([lineTo(9, 9)], { 'stroke-width': tag('Length', tag('Em', 1)) }),
    ),
  ],
};

test("the JSON of IcoMoon's new app moves, and what is not understood is named", async () => {
  project({ 'app.icomoon.json': NEW_APP, 'odd.json': { glyphs: NEW_APP.glyphs.slice(3) } });
  expect(iconweld('init', '--from', 'odd.json')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/No icon of .*odd\.json.*provider "font"/),
  });
  const { glyph, notes } = move('app.icomoon.json', 1);
  expect(notes).toContain('odd (SpiralTo), wide (Em in stroke-width)');
  expect(['dome', 'tick', 'gap'].map((name) => glyph(`my-${name}`))).toMatchObject([
    { code: 'f000', ink: expect.closeTo(0.5) },
    { code: 'f001' },
    { code: 'f002', ink: 0 },
  ]);
  expect(read('icon-sources/app/tick.svg')).toContain(
    '<g transform="matrix(1 0 0 1 2 -2)"><path d="M2 20L10 4L18 20" fill="none" stroke="currentColor" stroke-width="3" stroke-linecap="round"/></g>',
  );

  project({}, []);
  const url = await startStudio();
  const response = await fetch(new URL('/api/upload?name=app.icomoon.json', url), {
    method: 'POST',
    body: JSON.stringify(NEW_APP),
    headers: { origin: new URL(url).origin },
  });
  expect((await response.json()).notes.join()).toContain('odd (SpiralTo)');
  expect(filesIn('icon-sources')).toEqual(['app/dome.svg', 'app/gap.svg', 'app/tick.svg']);
});

const arc = (rx, ry, phi) =>
  tag('EllipticArcTo', { rx, ry, phi, fA: false, fS: true, end: [22, 20] });
const wedge = (attributes) => shape([lineTo(12, 2), lineTo(22, 20)], attributes);
const palette = (...colours) => [{}, colours.map((colour) => tag('Color', colour))];
const RED = { r: 1, g: 0, b: 0, a: 1 };
const BLUE = { r: 0, g: 0.2, b: 1, a: 0.6 };

test('curves, arcs, colours, dashes and spaces all move', () => {
  const parts = [
    [
      'quadratic',
      shape([tag('BezierCurveTo', tag('QParams', { c: [12, 0], end: [22, 20] }))]),
      'Q12 0 22 20Z',
    ],
    ['arc', shape([arc(10, 8, 0)]), 'A10 8 0 0 1 22 20Z'],
    ['tilted', shape([arc(10, 8, 30)]), 'A10 8 30 0 1 22 20Z'],
    ['round', shape([arc(10, 10, 1)]), 'A10 10 1 0 1 22 20Z'],
    ['plain', wedge({ fill: tag('Paint', tag('PlainColor', RED)) }), 'fill="#ff0000"'],
    ['painted', wedge({ fill: tag('ColorReference', 1) }), 'fill="#0033ff99"'],
    [
      'dashed',
      wedge({
        stroke: tag('Paint', tag('CurrentColor')),
        'stroke-dasharray': tag('StrokeDashArray', [tag('Px', 6), tag('Px', 2)]),
      }),
      'stroke-dasharray="6 2"',
    ],
    [
      'polygon',
      node('polygon', {
        points: tag('Points', [
          [2, 2],
          [9, 2],
          [9, 9],
        ]),
      }),
      'points="2 2 9 2 9 9"',
    ],
  ];
  const palettes = { index: 1, table: [palette(BLUE, RED), palette(RED, BLUE)] };
  const glyphs = [
    ...parts.map(([name, part], index) => ({ ...newGlyph(name, 0xf000 + index, part), palettes })),
    newGlyph('gap', 0xf100, tag('Text', '\n'), node('path', { d: tag('Paths', []) })),
  ];
  project({ 'app.icomoon.json': { glyphs } }, []);
  const { glyph, notes, font } = move('app.icomoon.json');
  for (const [name, , markup] of parts) {
    expect(read(`icon-sources/icomoon/${name}.svg`)).toContain(markup);
    expect(glyph(`icon-${name}`).ink, name).toBeGreaterThan(0.25);
  }
  expect(glyph('icon-gap').ink).toBe(0);
  expect(notes).toMatch(/keep their own colours.*: painted\./);
  expect(notes).toContain('0.0625 em lower');
  expect(font.COLR.baseGlyphRecord).toHaveLength(1);
});

test('a part whose meaning is in doubt is named, and init exits 1', () => {
  const glyphs = [
    newGlyph('fine', 0xf000, wedge()),
    newGlyph('tilted', 0xf001, shape([arc(10, 8, 1.5)])),
    newGlyph('lost', 0xf002, wedge({ fill: tag('ColorReference', 0) })),
    newGlyph('linked', 0xf003, wedge({ fill: tag('Paint', tag('Link', 'shade')) })),
  ];
  project({ 'app.icomoon.json': { glyphs } }, []);
  expect(iconweld('init', '--from', 'app.icomoon.json')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(
      'tilted (the angle of an arc), lost (palettes), linked (Link in fill)',
    ),
  });
  expect(filesIn('icon-sources')).toEqual(['icomoon/fine.svg']);
});
