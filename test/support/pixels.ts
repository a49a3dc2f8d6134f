import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PNG } from 'pngjs';
import { fileUrl, photograph } from './browser.ts';
import { root, write } from './project.ts';

const WIDTH = 160;
const HEIGHT = 96;
const COLUMNS = 10;
const PER_PAGE = 400;
const MAX_WRONG_PIXELS = 12;
/** Of 255. A second tone is 77 or more from both paper and ink. */
const TONE_SLACK = 40;
/** Of 255: the least step that is an edge in a file, and the least that keeps it in a glyph. */
const EDGE = 20;
const KEPT_EDGE = 6;

const PAGE_STYLE = `<style>
  body { margin: 0; width: ${WIDTH * COLUMNS}px; color: #000; background: #fff }
  .cell { float: left; box-sizing: border-box; width: ${WIDTH}px; height: ${HEIGHT}px; padding: 16px;
    font-size: 64px; line-height: 1; white-space: nowrap; overflow: hidden }
  .cell > * { font-size: 64px !important }
  .cell > img { height: 64px; display: block }
</style>`;

let shots = 0;

/** GLYPH_BROWSER=firefox-esr runs the comparisons in Firefox. */
async function screenshot(html, viewport) {
  const file = `glyphs-${shots++}.html`;
  write({ [file]: `<!doctype html><meta charset="utf-8">${html}` });
  if (process.env.GLYPH_BROWSER) {
    const profile = resolve(mkdtempSync('profile'));
    write({
      [join(profile, 'user.js')]: 'user_pref("security.fileuri.strict_origin_policy", false);',
    });
    const size = `--window-size=${viewport.width},${viewport.height}`;
    const args = [
      '--headless',
      '--offline',
      '--profile',
      profile,
      size,
      '--screenshot',
      resolve('page.png'),
    ];
    execFileSync(process.env.GLYPH_BROWSER, [...args, fileUrl(file)], {
      stdio: 'ignore',
      timeout: 60_000,
    });
    return readFileSync('page.png');
  }
  return photograph(file, viewport);
}

/** Each piece of markup at 64 px, as its red, green and blue: rows of ink from 0 to 255. */
async function renderChannels(head, cells) {
  const body = cells.map((cell) => `<div class="cell">${cell}</div>`).join('');
  const viewport = { width: WIDTH * COLUMNS, height: HEIGHT * Math.ceil(cells.length / COLUMNS) };
  const { data, width } = PNG.sync.read(await screenshot(head + PAGE_STYLE + body, viewport));
  return cells.map((_, index) => {
    const corner = Math.floor(index / COLUMNS) * HEIGHT * width + (index % COLUMNS) * WIDTH;
    return [0, 1, 2].map((channel) => {
      const ink = new Uint8Array(WIDTH * HEIGHT);
      for (let y = 0; y < HEIGHT; y++) {
        for (let x = 0; x < WIDTH; x++)
          ink[y * WIDTH + x] = 255 - data[4 * (corner + y * width + x) + channel];
      }
      return ink;
    });
  });
}

/** Each piece of markup at 64 px, as rows of ink from 0 to 255. */
export async function render(head, cells) {
  return (await renderChannels(head, cells)).map(([, green]) => green);
}

/** The box around the ink and its centre of mass, or undefined for a blank cell. */
export function inkBox(ink) {
  let left = WIDTH;
  let top = HEIGHT;
  let right = -1;
  let bottom = -1;
  let mass = 0;
  let x = 0;
  let y = 0;
  for (let i = 0; i < ink.length; i++) {
    if (ink[i] < 24) continue;
    mass += ink[i];
    x += ink[i] * (i % WIDTH);
    y += ink[i] * Math.floor(i / WIDTH);
    left = Math.min(left, i % WIDTH);
    right = Math.max(right, i % WIDTH);
    top = Math.min(top, Math.floor(i / WIDTH));
    bottom = Math.floor(i / WIDTH);
  }
  if (right < 0) return undefined;
  return { left, top, right, bottom, x: x / mass, y: y / mass };
}

/** The pixels of `a` whose tone `b` has nowhere within one pixel. */
function unmatched(a, b, shift) {
  const wrong = [];
  for (let i = 0; i < a.length; i++) {
    const at = i + shift;
    if (Math.abs(a[i] - (b[at] ?? 0)) <= TONE_SLACK) continue;
    const near = [-WIDTH, 0, WIDTH].flatMap((row) =>
      [-1, 0, 1].map((column) => b[at + row + column] ?? 0),
    );
    if (a[i] < Math.min(...near) - TONE_SLACK || a[i] > Math.max(...near) + TONE_SLACK)
      wrong.push(i);
  }
  return wrong;
}

/** Where any channel steps from one flat area to another, and all of `glyph`'s are flat for two pixels each way. */
function lostEdges(channels, glyph, shift) {
  const lost = [];
  for (const ink of channels) {
    for (const step of [1, WIDTH]) {
      for (let i = 2 * step; i < ink.length - 2 * step; i++) {
        const rise = Math.abs(ink[i + step] - ink[i - step]);
        if (rise < EDGE) continue;
        const isFlat = (side) => Math.abs(ink[i + 2 * side] - ink[i + side]) <= rise / 4;
        if (!isFlat(step) || !isFlat(-step)) continue;
        const isKept = glyph.some((drawn) => {
          const across = [-2, -1, 0, 1, 2].map((k) => drawn[i + shift + k * step] ?? 0);
          return Math.max(...across) - Math.min(...across) >= KEPT_EDGE;
        });
        if (!isKept) lost.push(i);
      }
    }
  }
  return lost;
}

function saveFailure(label, expected, actual, wrong) {
  const png = new PNG({ width: WIDTH, height: 3 * HEIGHT });
  const difference = new Uint8Array(expected.length);
  for (const i of wrong) difference[i] = 255;
  [...expected, ...actual, ...difference].forEach((ink, i) =>
    png.data.set([255 - ink, 255 - ink, 255 - ink, 255], 4 * i),
  );
  write({
    [join(root, 'test/.failures', `${label.replace(/\W+/g, '-')}.png`)]: PNG.sync.write(png),
  });
}

/**
 * Draws each case's `expected` and `actual` markup, centres both on their ink, and returns the
 * labels of those that differ or are blank. Their pictures go to test/.failures.
 * With `edgesOnly`, for a file in colours, the glyph may have other tones, but must lose no edge.
 */
export async function wrongGlyphs(expectedHead, actualHead, cases, { edgesOnly = false } = {}) {
  if (cases.length === 0) throw new Error('Nothing to compare');
  const faults = [];
  for (let start = 0; start < cases.length; start += PER_PAGE) {
    const some = cases.slice(start, start + PER_PAGE);
    const [channels, actualChannels] = await Promise.all([
      renderChannels(
        expectedHead,
        some.map((one) => one.expected),
      ),
      renderChannels(
        actualHead,
        some.map((one) => one.actual),
      ),
    ]);
    const expected = channels.map((rgb) =>
      edgesOnly ? rgb[0].map((red, at) => Math.max(red, rgb[1][at], rgb[2][at])) : rgb[1],
    );
    const actual = actualChannels.map(([, green]) => green);
    some.forEach(({ label }, i) => {
      const a = inkBox(expected[i]);
      const b = inkBox(actual[i]);
      // By the ink's box and by its weight, since either can round the wrong way.
      const shifts =
        a && b
          ? [
              [b.x - a.x, b.y - a.y],
              [b.left - a.left, b.top - a.top],
              [b.right - a.right, b.bottom - a.bottom],
            ]
          : [[0, 0]];
      let wrong;
      for (const [x, y] of shifts) {
        const shift = Math.round(y) * WIDTH + Math.round(x);
        const tones = edgesOnly
          ? []
          : [
              ...unmatched(expected[i], actual[i], shift),
              ...unmatched(actual[i], expected[i], -shift).map((at) => at - shift),
            ];
        const found = new Set([...tones, ...lostEdges(channels[i], actualChannels[i], shift)]);
        if (!wrong || found.size < wrong.size) wrong = found;
        if (wrong.size <= MAX_WRONG_PIXELS) break;
      }
      const count = wrong.size;
      if (a && b && count <= MAX_WRONG_PIXELS) return;
      saveFailure(label, expected[i], actual[i], wrong);
      faults.push(`${label}: ${a && b ? `${count} pixels` : 'blank'}`);
    });
  }
  return faults;
}

/** One case for each style of each icon in a result. The default style goes without its class. */
export function casesOf({ icons, prefix }, expected) {
  return Object.entries(icons).flatMap(([name, icon]) =>
    icon.styles.map((style, index) => ({
      label: `${name} ${style}`,
      expected: expected(icon, style),
      actual: `<i class="${prefix} ${index > 0 ? `${prefix}-${style}` : ''} ${prefix}-${name}"></i>`,
    })),
  );
}
