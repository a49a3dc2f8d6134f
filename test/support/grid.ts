// For the grid of the gallery and the studio.

const drawn = (page) =>
  page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );

/** The names of the tiles whose middle is in the window and not covered. */
export async function namesInSight(page) {
  await drawn(page);
  return page.$$eval('#icons ._tile', (tiles) =>
    tiles
      .filter((tile) => {
        const { x, y, width, height } = tile.getBoundingClientRect();
        return tile.contains(document.elementFromPoint(x + width / 2, y + height / 2));
      })
      .map((tile) => tile.querySelector('._name').textContent),
  );
}

/** Scrolls the window until a row half way down is just below the bars, and names its first tile. */
export async function scrollToMiddle(page) {
  await page.evaluate(() => scrollTo(0, document.documentElement.scrollHeight / 2));
  await drawn(page);
  const name = await page.$$eval('#icons ._tile', (tiles) => {
    const first = tiles.find((tile) => tile.getBoundingClientRect().top > 0);
    first.scrollIntoView();
    return first.querySelector('._name').textContent;
  });
  await drawn(page);
  return name;
}

export function turn(page) {
  const { width, height } = page.viewportSize();
  return page.setViewportSize({ width: height, height: width });
}
