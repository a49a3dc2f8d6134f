// Draws each SVG file under a folder, and sets its glyph against Chromium's picture of the file.
// Usage: node bench/svg-suite.mjs FOLDER [--colors]. The pictures are kept in FOLDER/.chromium.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createJiti } from 'jiti';
import { chromium } from 'playwright-core';
import { PNG } from 'pngjs';
import { globSync } from 'tinyglobby';
import { findChromium } from '../scripts/find-tools.mjs';

const HEIGHT = 100;
const SLACK = 56;
const MAX_WRONG_PIXELS = 12;
const [folder, flag] = process.argv.slice(2);
const files = globSync('**/*.svg', { cwd: folder }).toSorted();
const pictureOf = (file) => join(folder, '.chromium', `${file.replaceAll('/', '--')}.png`);

/** resvg's cases have a black frame, which would earn each of them the warning of several colours. */
const textOf = (file) =>
  readFileSync(join(folder, file), 'utf8').replace(/<rect id="frame"[^>]*\/>/, '');

async function photograph(missing) {
  mkdirSync(join(folder, '.chromium'), { recursive: true });
  // Not the headless shell, whose images match no `systemLanguage`.
  const browser = await chromium.launch({ executablePath: findChromium([]) });
  const page = await browser.newPage({ offline: true });
  for (const file of missing) {
    const png = await page.evaluate(
      async ([text, height]) => {
        const image = new Image();
        image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
        image.style.height = `${height}px`;
        document.body.replaceChildren(image);
        try {
          await image.decode();
        } catch {
          return '';
        }
        const { width } = image.getBoundingClientRect();
        const canvas = document.createElement('canvas');
        Object.assign(canvas, { width: Math.max(1, Math.ceil(width)), height });
        // Drawn larger first, since a hairline that is painted twice would come out darker.
        const large = new OffscreenCanvas(4 * canvas.width, 4 * height);
        large.getContext('2d').drawImage(image, 0, 0, 4 * width, 4 * height);
        const context = Object.assign(canvas.getContext('2d'), { imageSmoothingQuality: 'medium' });
        context.drawImage(large, 0, 0, canvas.width, height);
        return canvas.toDataURL().split(',')[1];
      },
      [textOf(file), HEIGHT],
    );
    writeFileSync(pictureOf(file), Buffer.from(png, 'base64'));
  }
  await browser.close();
}

const missing = files.filter((file) => !existsSync(pictureOf(file)));
if (missing.length > 0) await photograph(missing);

const jiti = createJiti(import.meta.url);
const [{ drawSvg }, { loadRenderer }, { toGlyph }, { glyphSvg }] = await Promise.all(
  ['svg/draw-svg', 'svg/resvg', 'font/glyph', 'core/emit/glyph-svg'].map((name) =>
    jiti.import(`../src/${name}.ts`),
  ),
);
const renderer = await loadRenderer();

/** How dark each pixel is on white, where the file's strongest colour is full ink. */
function inkOf({ data }) {
  const pixels = Array.from({ length: data.length / 4 }, (_, i) => [
    1 - Math.min(data[4 * i], data[4 * i + 1], data[4 * i + 2]) / 255,
    data[4 * i + 3],
  ]);
  const strongest = pixels.reduce(
    (most, [dark, alpha]) => Math.max(most, alpha > 40 ? dark : 0),
    0,
  );
  return pixels.map(([dark, alpha]) => alpha * (strongest > 0.1 ? dark / strongest : 1));
}

/** The pixels of `a` whose tone `b` has nowhere within one pixel. */
function strays(a, b, width) {
  return a.filter((tone, at) => {
    if (Math.abs(tone - b[at]) <= SLACK) return false;
    const near = [-width, 0, width].flatMap((row) => [-1, 0, 1].map((x) => b[at + row + x] ?? 0));
    return tone < Math.min(...near) - SLACK || tone > Math.max(...near) + SLACK;
  }).length;
}

/** In each channel, on white. */
function coloursDiffer(drawing, { data, width }) {
  const layers = drawing.layers.map(({ outline, colour }) => ({
    glyph: toGlyph(outline, drawing),
    colour,
  }));
  const rgba = pixelsOf({ glyph: { ...toGlyph(drawing.ink, drawing), layers } }, width);
  return [0, 1, 2].some((channel) => {
    const expected = Array.from(
      { length: data.length / 4 },
      (_, i) => ((255 - data[4 * i + channel]) * data[4 * i + 3]) / 255,
    );
    return isFar(
      expected,
      expected.map((_, i) => 255 - rgba[4 * i + channel]),
      width,
    );
  });
}

function pixelsOf(layers, width) {
  const size = `width="${width}" height="${HEIGHT}" preserveAspectRatio="xMinYMin"`;
  return renderer.pixels(glyphSvg(layers).replace('<svg', `<svg ${size}`));
}

function isFar(a, b, width) {
  return strays(a, b, width) + strays(b, a, width) > MAX_WRONG_PIXELS;
}

function differs(drawing, picture) {
  const { ink, tone, advance } = drawing;
  const layers = {
    glyph: toGlyph(ink, drawing),
    tone: tone && { glyph: toGlyph(tone.outline, drawing), opacity: tone.opacity },
  };
  if (Math.abs((advance * HEIGHT) / 512 - picture.width) > 1.5) return true;
  if (drawing.layers) return coloursDiffer(drawing, picture);
  const rgba = pixelsOf(layers, picture.width);
  const expected = inkOf(picture);
  const actual = expected.map((_, i) => 255 - rgba[4 * i]);
  return isFar(expected, actual, picture.width);
}

async function judge(file) {
  const bytes = readFileSync(pictureOf(file));
  const picture = bytes.length > 0 ? PNG.sync.read(bytes) : undefined;
  const isBlank = !picture || inkOf(picture).every((tone) => tone < 8);
  try {
    const glyph = {
      svg: textOf(file),
      label: file,
      colors: flag === '--colors',
      layout: { baselineOffset: 0 },
    };
    const drawing = await drawSvg(glyph);
    const isWrong = isBlank || differs(drawing, picture);
    if (isWrong && !isBlank && !glyph.colors && drawing.warnings.length === 0) {
      // Colours that meet get other tones on purpose, so only the layers can be compared.
      const coloured = await drawSvg({ ...glyph, colors: true });
      const colours = new Set(coloured.layers?.map(({ colour }) => colour));
      if (colours.size > 1 && !differs(coloured, picture)) return ['right, in other tones', file];
    }
    if (drawing.warnings.length === 0) return [isWrong ? 'wrong with no warning' : 'right', file];
    return [isWrong ? 'warned, and differs' : 'warned, and alike', drawing.warnings.join(' ')];
  } catch (error) {
    return [isBlank ? 'refused, and blank in Chromium' : 'refused', error.message];
  }
}

const counts = {};
for (const file of files) {
  const [outcome, detail] = await judge(file);
  counts[outcome] = (counts[outcome] ?? 0) + 1;
  if (outcome !== 'right') console.log(`${outcome}: ${detail}`);
}
console.table(counts);
