import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import fc from 'fast-check';
import { IconweldError, subsetIconfont, SvgProvider } from 'iconweld';
import { beforeEach, expect, test } from 'vitest';
import { checker } from '../../src/svg/check.ts';
import { clipperGeometry } from '../../src/svg/geometry/clipper.ts';
import { composite } from '../../src/svg/paint/composite.ts';
import { rectangle } from '../../src/svg/geometry/curves.ts';
import { drawSvg } from '../../src/svg/draw-svg.ts';
import { SvgFault } from '../../src/svg/faults.ts';
import { parsePathData } from '../../src/svg/geometry/path-data.ts';
import { loadRenderer } from '../../src/svg/resvg.ts';
import { viewportOf } from '../../src/svg/viewport.ts';
import { parseSvg } from '../../src/svg/xml.ts';
import { project, quiet, write } from '../support/project.ts';
import { svg, writeIcons } from '../support/svg.ts';

beforeEach(() => void project());

const DOT = '<circle cx="12" cy="12" r="5"/>';
const make = () => subsetIconfont([new SvgProvider(['__all__'], { dir: 'icons' })], 'out', quiet);

test.for([
  ['<text y="9">A</text>', 'text was left out'],
  ['<image href="data:image/png;base64,AAAA" width="9" height="9"/>', 'raster image was left out'],
  [
    '<filter id="f"><feGaussianBlur stdDeviation="2"/></filter><path filter="url(#f)" d="M1 1h5v5z"/>',
    'filter was ignored',
  ],
  [
    '<linearGradient id="g"><stop/><stop offset="1" stop-color="#111"/></linearGradient><path fill="url(#g)" d="M1 1h5v5z"/>',
    'gradient',
  ],
  [
    '<pattern id="p" width="1" height="1"><path d="M0 0h1v1z"/></pattern><path fill="url(#p)" d="M1 1h5v5z"/>',
    'pattern was left out',
  ],
  ['<path fill="red" d="M2 2h10v20H2z"/><path fill="blue" d="M12 2h10v8H12z"/>', 'several colours'],
  [
    '<path opacity=".2" d="M1 1h5v5z"/><path opacity=".6" d="M18 18h5v5z"/>',
    'several part-transparent tones',
  ],
  ['<animate attributeName="opacity"/>', 'animation was ignored'],
  ['<path stroke="#000" vector-effect="non-scaling-stroke" d="M1 1h5"/>', 'non-scaling stroke'],
])('%s gets a warning with the file and what was done', async ([extra, message]) => {
  writeIcons({ a: DOT + extra });
  const expected = [expect.stringMatching(new RegExp(`^icons/a.svg: .*${message}`))];
  expect((await make()).warnings).toEqual(expected);
  expect((await make()).warnings, 'from the cache').toEqual(expected);
});

test('all bad files are reported together, with line and cause, and nothing is written', async () => {
  writeIcons({
    good: DOT,
    unclosed: '\n<svg viewBox="0 0 24 24">\n<g>\n</svg>',
    empty: '',
    blank: '<path fill="none" d="M0 0h24v24H0z"/>',
    words: '<text>A</text>',
    path: '\n\n<path d="M1 1h5vx5"/>',
    box: svg(DOT, 'viewBox="0 0 0 24"'),
    page: '<!doctype html><html></html>',
    loop: '<g id="a"><use href="#a"/></g>',
  });
  const error = await make().catch((thrown) => thrown);
  expect(error.message.split('\n')).toEqual(
    [
      /blank.svg:1: it draws nothing/,
      /box.svg:1: its viewBox/,
      /empty.svg:1: it is empty/,
      /loop.svg:1: .*refers to itself/,
      /page.svg:1: it is not well-formed/,
      /path.svg:1: it draws nothing; its path data is malformed on line 3/,
      /unclosed.svg:4: .*end tag/,
      /words.svg:1: it draws nothing; its text was left out/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(existsSync('out')).toBe(false);
});

test('an SVG reads no other file and no network', async () => {
  const requests = [];
  const server = createServer((request, response) =>
    response.end(String(requests.push(request.url))),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${server.address().port}`;
  write({ 'other.svg': svg('<rect id="a" width="24" height="24"/>') });
  writeIcons({
    plain: DOT,
    links: `<style>@import url(${url}/a.css);</style>${DOT}<use href="../other.svg#a"/><image href="../other.svg" width="24" height="24"/><use href="${url}/b.svg#a"/>`,
  });
  const { icons, warnings } = await subsetIconfont(
    [new SvgProvider(['__all__'], { dir: 'icons' })],
    'out',
    { ...quiet, formats: ['svg'] },
  );
  expect(Object.keys(icons)).toEqual(['links', 'plain']);
  expect(warnings.join()).toContain('another file was not followed');
  const [links, plain] = await Promise.all(
    [icons.links, icons.plain].map((icon) =>
      drawSvg({ svg: icon.svgDataObjects[0].svgData, label: '' }),
    ),
  );
  expect(links.ink).toEqual(plain.ink);
  writeIcons({
    entity: `<!DOCTYPE svg [<!ENTITY x SYSTEM "${url}/c">]>${svg(`<title>&x;</title>${DOT}`)}`,
  });
  await expect(make()).rejects.toThrow(/entity.svg:1: .*&x;/);
  server.close();
  expect(requests).toEqual([]);
});

test('the check sees a lost hole, and the second method keeps it', async () => {
  const root = parseSvg(
    svg(
      '<path fill-rule="evenodd" d="M0 0h512v512H0zM250 250h16v16h-16z"/>',
      'viewBox="0 0 512 512"',
    ),
  );
  const paint = { rgb: [0, 0, 0], alpha: 1, current: 0, flattened: false };
  const wrongPixels = checker(root, [paint], viewportOf(root), await loadRenderer());
  const outline = [...rectangle(0, 0, 512, 512), ...rectangle(250, 250, 16, 16)];
  expect(wrongPixels([{ outline, paint }])).toBeGreaterThan(12);
  expect(
    wrongPixels(composite({ outline, evenOdd: true, paint }, clipperGeometry, 'visible')),
  ).toBe(0);
});

test('any path data is parsed or refused as a fault', () => {
  const token = fc.constantFrom(...'MmLlHVvCcSsQqTtAaZz ,-+.e0159'.split(''), '1e999', '10 ');
  fc.assert(
    fc.property(fc.array(token, { maxLength: 40, size: 'max' }), (tokens) => {
      let outcome;
      try {
        outcome = parsePathData(`M0 0${tokens.join('')}`).every(
          ({ points }) => points.length % 3 === 0 && !points.some(Number.isNaN),
        );
      } catch (error) {
        outcome = error instanceof SvgFault;
      }
      expect(outcome).toBe(true);
    }),
  );
});

test('a file with bytes changed or cut is drawn or refused by name', async () => {
  const original = svg(
    `<style>.a{stroke:#000;stroke-dasharray:2 1}</style><mask id="m"><path fill="#fff" d="M0 0h20v20z"/></mask><g mask="url(#m)" transform="scale(1.1)"><path id="p" class="a" d="M2 2a9 9 0 0 1 9 9z"/><use href="#p" x="5"/></g>`,
  );
  const edit = fc.tuple(
    fc.nat(original.length),
    fc.nat(3),
    fc.constantFrom('', '0', '-', '9e9', '999', '"', '<', ' ', '.001'),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
      const text = edits.reduce(
        (all, [at, cut, added]) => all.slice(0, at) + added + all.slice(at + cut),
        original,
      );
      const outcome = await drawSvg({ svg: text, label: 'a.svg' }).then(
        ({ ink }) => (ink.flat().every(Number.isFinite) ? 'drawn' : 'not finite'),
        (error) => (error.name === IconweldError.name ? error.message : error.stack),
      );
      expect(outcome).toMatch(/^(drawn$|a\.svg:\d+: )/);
    }),
  );
});
