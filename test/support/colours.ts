/**
 * Runs in a page that links the build's stylesheet. Draws each icon's glyph and its SVG on white, and
 * gives those with more than a few pixels whose colour the other has nowhere within one pixel.
 */
export async function wrongColours(icons) {
  const SIZE = 64;
  const WIDTH = 160;
  const SLACK = 40;
  const MAX_WRONG = 12;
  const INK = '#1060c0';
  const canvas = Object.assign(document.createElement('canvas'), { width: WIDTH, height: SIZE });
  const context = canvas.getContext('2d', { willReadFrequently: true });
  const picture = (draw) => {
    context.fillStyle = '#fff';
    context.fillRect(0, 0, WIDTH, SIZE);
    context.fillStyle = INK;
    draw();
    return context.getImageData(0, 0, WIDTH, SIZE).data;
  };
  const near = [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((x) => 4 * (y * WIDTH + x)));
  const unmatched = (a, b) => {
    const wrong = new Set();
    for (let at = 0; at < a.length; at++) {
      if (Math.abs(a[at] - b[at]) <= SLACK) continue;
      const others = near.map((step) => b[at + step] ?? 255);
      if (a[at] < Math.min(...others) - SLACK || a[at] > Math.max(...others) + SLACK)
        wrong.add(at >> 2);
    }
    return [...wrong];
  };

  const faults = [];
  const element = document.body.appendChild(document.createElement('i'));
  for (const [name, svg] of icons) {
    element.className = `si si-${name}`;
    const { content, fontFamily } = getComputedStyle(element, '::before');
    const [, text] = [...content];
    context.font = `${SIZE}px ${fontFamily}`;
    context.textRendering = 'geometricPrecision';
    await document.fonts.load(context.font, text);
    const { width } = context.measureText(text);
    const image = new Image();
    const sized = svg.replace('<svg', `<svg width="${width}" height="${SIZE}" color="${INK}"`);
    image.src = `data:image/svg+xml,${encodeURIComponent(sized)}`;
    await image.decode();
    const expected = picture(() => context.drawImage(image, 8, 0));
    const actual = picture(() => context.fillText(text, 8, (SIZE * 7) / 8));
    const { size } = new Set([...unmatched(expected, actual), ...unmatched(actual, expected)]);
    if (size > MAX_WRONG) faults.push(`${name}: ${size} pixels`);
  }
  return faults;
}

/** The input of `wrongColours`, for a build of SVG sources. */
export function svgsOf({ icons }) {
  return Object.entries(icons).map(([name, { svgDataObjects }]) => [
    name,
    svgDataObjects[0].svgData,
  ]);
}
