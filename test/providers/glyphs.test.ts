import {
  BiProvider,
  Fa4Provider,
  FaFreeProvider,
  MdiProvider,
  MiProvider,
  subsetIconfont,
} from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { link, show } from '../support/browser.ts';
import { casesOf, inkBox, render, wrongGlyphs } from '../support/pixels.ts';
import { project, quiet, rejectedByOts, sample } from '../support/project.ts';
import { namesOf, VENDORS } from '../support/vendors.ts';

beforeEach(() => void project());

const ours = () => link('out/css/all.min.css');

test.for(Object.keys(VENDORS))(
  '%s draws as its own stylesheet does',
  { timeout: 900_000 },
  async (id) => {
    const { Provider, options, css, markup } = VENDORS[id];
    const names = sample(await namesOf(new Provider([], options)), id === 'mi' ? 70 : 200);
    const formats = ['woff2', 'woff', 'ttf'];
    const result = await subsetIconfont([new Provider(names, options)], 'out', {
      ...quiet,
      formats,
    });
    const cases = casesOf(result, (icon, style) => markup(icon.originalName, style));
    expect(cases.length).toBeGreaterThanOrEqual(200);
    expect(await wrongGlyphs(link(css), ours(), cases)).toEqual([]);
    expect(rejectedByOts('out')).toEqual([]);
  },
);

test('the comparison tells icons, styles and tones apart', async () => {
  await subsetIconfont([new MiProvider(['home', 'star'])], 'out');
  const { css, markup } = VENDORS.mi;
  const faults = await wrongGlyphs(link(css), ours(), [
    {
      label: 'self-check icon',
      expected: markup('home', 'filled'),
      actual: '<i class="si si-star"></i>',
    },
    {
      label: 'self-check tone',
      expected: markup('home', 'two-tone'),
      actual: '<i class="si si-outlined si-home"></i>',
    },
    { label: 'self-check blank', expected: '', actual: '' },
  ]);
  expect(faults).toHaveLength(3);
});

test.for([false, true])(
  'names and code points that collide keep their own glyphs (merge: %s)',
  async (merge) => {
    const providers = [
      new BiProvider(['alarm', 'border', 'star']),
      new Fa4Provider(['angle-double-up', 'star']),
      new MdiProvider(['solid', 'pulse']),
      new FaFreeProvider(['star', 'plus', 'github', 'home']),
      new MiProvider(['flip', 'add']),
    ];
    await subsetIconfont(providers, 'out', { ...quiet, merge });
    const expectations = {
      bi: { alarm: 'alarm', 'border-bi': 'border', 'star-bi': 'star' },
      fa4: { 'angle-double-up': 'angle-double-up', 'star-fa4': 'star' },
      mdi: { 'solid-mdi': 'solid', 'pulse-mdi': 'pulse' },
      fa7: {
        'star-fa': 'star solid',
        'star-fa si-solid': 'star solid',
        'star-fa si-regular': 'star regular',
        'plus si-regular': 'plus solid',
        github: 'github brands',
        home: 'house solid',
      },
      mi: {
        'flip-mi': 'flip filled',
        'add si-sharp': 'add sharp',
        'flip-mi si-two-tone': 'flip two-tone',
      },
    };
    for (const [id, table] of Object.entries(expectations)) {
      const cases = Object.entries(table).map(([classes, original]) => ({
        label: classes,
        expected: VENDORS[id].markup(...original.split(' ')),
        actual: `<i class="si si-${classes}"></i>`,
      }));
      expect(await wrongGlyphs(link(VENDORS[id].css), ours(), cases)).toEqual([]);
    }
  },
);

test('discs from every package stand at one height', async () => {
  const { icons } = await subsetIconfont(
    [
      new FaFreeProvider(['circle']),
      new Fa4Provider(['circle']),
      new MdiProvider(['circle']),
      new BiProvider(['circle-fill']),
      new MiProvider(['circle']),
    ],
    'out',
    quiet,
  );
  const cells = await render(
    ours(),
    Object.keys(icons).map((name) => `<i class="si si-${name}"></i>`),
  );
  const centres = cells.map((ink) => inkBox(ink).y);
  expect(Math.max(...centres) - Math.min(...centres)).toBeLessThanOrEqual(0.5);
});

test('both tones follow color, also in fixed width, right to left and under letter-spacing', async () => {
  await subsetIconfont([new MiProvider(['home'])], 'out');
  const icon = '<i class="si si-two-tone si-home"></i>';
  const [red] = await render(`${ours()}<style>i { color: #ff8000 }</style>`, [icon]);
  // The green channel: 127 below white for ink, and 0.3 of that for the second tone.
  expect(Math.max(...red)).toBe(127);
  expect(red.filter((value) => Math.abs(value - 38) <= 1).length).toBeGreaterThan(200);
  const cases = [
    '<i class="si si-two-tone si-home si-fw"></i>',
    `<div dir="rtl">${icon}</div>`,
    `<div style="letter-spacing: 9px">${icon}</div>`,
  ].map((actual, index) => ({ label: `two-tone ${index}`, expected: icon, actual }));
  expect(await wrongGlyphs(ours(), ours(), cases)).toEqual([]);
});

test('screen readers get the label and not the glyph', async () => {
  await subsetIconfont([new FaFreeProvider(['plus'])], 'out');
  const page = await show(`${ours()}<button><i class="si si-plus"></i>Add</button>`);
  const session = await page.context().newCDPSession(page);
  const { nodes } = await session.send('Accessibility.getFullAXTree');
  expect(nodes.find(({ role }) => role.value === 'button').name.value).toBe('Add');
});
