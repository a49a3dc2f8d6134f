import { join } from 'node:path';
import { subsetIconfont, SvgProvider } from 'iconweld';
import { fileUrl, link } from './browser.ts';
import { wrongGlyphs } from './pixels.ts';
import { quiet, write } from './project.ts';

export const svg = (body, attributes = 'viewBox="0 0 24 24"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${body}</svg>`;

/** Writes icons/<name>.svg for each entry: a whole file, or the body of one. */
export function writeIcons(icons) {
  const isWhole = (text) => typeof text !== 'string' || /^\s*(<svg|<\?|<!|$)/.test(text);
  write(
    Object.fromEntries(
      Object.entries(icons).map(([name, text]) => [
        `icons/${name}.svg`,
        isWhole(text) ? text : svg(text),
      ]),
    ),
  );
}

/** Builds these files of a folder, and compares each glyph with its file in an `<img>`. */
export async function wrongSvgGlyphs(dir, files, { edgesOnly, ...options } = {}) {
  const provider = new SvgProvider(['__all__'], {
    dir,
    files: files.length > 500 ? '*.svg' : files,
    getIconId: ({ basename }) => `i-${basename}`,
  });
  const { warnings } = await subsetIconfont([provider], 'out', {
    ...quiet,
    writeOutFiles: ['css', 'webfonts'],
    ...options,
  });
  // Chromium refuses latin1.svg in an <img>; the other file has the same triangle.
  const cases = files.map((file) => ({
    label: file,
    expected: `<img src="${fileUrl(join(dir, file === 'latin1.svg' ? 'doctype-entities.svg' : file))}">`,
    actual: `<i class="si si-i-${file.slice(0, -4)}"></i>`,
  }));
  return [...warnings, ...(await wrongGlyphs('', link('out/css/all.css'), cases, { edgesOnly }))];
}
