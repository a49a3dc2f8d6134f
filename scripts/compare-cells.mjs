// Draws pieces of markup in the cells of a grid, on two pages, and finds those that differ.
import { PNG } from 'pngjs';
import { VIEWPORT } from './start-browsers.mjs';

const CELL = { width: 48, height: 40 };
const COLUMNS = VIEWPORT.width / CELL.width;
const CELLS_PER_PAGE = COLUMNS * (VIEWPORT.height / CELL.height);

/** A pixel differs if a colour is further off than this, of 255. */
const TONE_TOLERANCE = 48;
const PIXEL_TOLERANCE = 4;
const BOX_TOLERANCE = 0.1;

/** Runs in the page. It never calls `document.fonts.load`: the browser must choose the faces. */
async function fillGrid({ cells, columns, width, height }) {
  const placed = cells.map((html, index) => {
    const place = `left:${(index % columns) * width}px;top:${Math.floor(index / columns) * height}px`;
    return `<div style="position:absolute;contain:strict;${place};width:${width}px;height:${height}px">${html}</div>`;
  });
  const style = '<style>body{font-size:20px} *,::before{animation:none!important}</style>';
  document.head.insertAdjacentHTML('beforeend', style);
  document.body.innerHTML = placed.join('');
  for (let round = 0; round < 3; round++) {
    document.body.getBoundingClientRect();
    await document.fonts.ready;
    await new Promise((later) => setTimeout(later, 100));
  }
  return [...document.body.children].map((cell) => {
    const origin = cell.getBoundingClientRect();
    const box = cell.querySelector('i').getBoundingClientRect();
    const line = cell.firstChild.getBoundingClientRect();
    // A box with no width shows nothing, however tall it is.
    if (box.width === 0) return [box.x - origin.x, 0, 0, 0, line.height];
    return [box.x - origin.x, box.y - origin.y, box.width, box.height, line.height];
  });
}

/** Runs in the page. */
async function stylesOf(indexes) {
  return indexes.map((index) => {
    const icon = document.body.children[index].querySelector('i');
    const { content, fontWeight, fontFamily } = getComputedStyle(icon, '::before');
    return { content, fontWeight, fontFamily };
  });
}

async function draw(tab, url, cells) {
  await tab.visit(url);
  const boxes = await tab.evaluate(fillGrid, { cells, columns: COLUMNS, ...CELL });
  const picture = PNG.sync.read(await tab.screenshot(), { checkCRC: false });
  if (picture.width < VIEWPORT.width || picture.height < VIEWPORT.height)
    throw new Error(`The screenshot has only ${picture.width} by ${picture.height} pixels.`);
  return { boxes, picture };
}

function countPixels(before, after, index) {
  const left = (index % COLUMNS) * CELL.width;
  const top = Math.floor(index / COLUMNS) * CELL.height;
  let changed = 0;
  let inked = 0;
  for (let y = top; y < top + CELL.height; y++)
    for (let x = left; x < left + CELL.width; x++) {
      const green = 4 * (y * before.width + x) + 1;
      if (Math.abs(before.data[green] - after.data[green]) > TONE_TOLERANCE) changed++;
      if (before.data[green] < 255) inked++;
    }
  return { changed, inked };
}

/** A slice's ligature needs `letter-spacing: 0`, so the icon may lack the spacing that followed it. */
function isSameBox(html, before, after) {
  const spacing = Number(/letter-spacing:(\d+)px/.exec(html)?.[1] ?? 0);
  const [x, y, width, ...heights] = after;
  return [after, [x, y, width + spacing, ...heights]].some((box) =>
    box.every((size, at) => Math.abs(size - before[at]) <= BOX_TOLERANCE),
  );
}

/** One result for each cell, which must hold an `<i>`. One that differs has the original's `style` too. */
export async function compareCells(tab, beforeUrl, afterUrl, allCells) {
  const results = [];
  for (let start = 0; start < allCells.length; start += CELLS_PER_PAGE) {
    const cells = allCells.slice(start, start + CELLS_PER_PAGE);
    const after = await draw(tab, afterUrl, cells);
    const before = await draw(tab, beforeUrl, cells);
    const page = cells.map((html, index) => {
      const { changed, inked } = countPixels(before.picture, after.picture, index);
      const boxes = [before.boxes[index], after.boxes[index]];
      const isMoved = !isSameBox(html, ...boxes);
      return { html, changed, inked, boxes, differs: isMoved || changed > PIXEL_TOLERANCE };
    });
    const suspects = page.flatMap(({ differs }, index) => (differs ? index : []));
    const styles = await tab.evaluate(stylesOf, suspects);
    for (const [at, index] of suspects.entries()) page[index].style = styles[at];
    results.push(...page);
  }
  return results;
}
